import { resolve } from "node:path";
import { fileKindOf, type FileKind } from "../../bazel/file-kinds";
import {
  DEFAULT_TABLES,
  extendTables,
  replaceTables,
  type TableDefinitions,
  type Tables,
} from "../../bazel/tables";
import type { FormatSettings, LineEndings } from "../../format/format";
import {
  DEFAULT_CHOICE,
  type CustomRule,
  type LintSettings,
  type RuleChoice,
  type RuleSetting,
} from "../../lint/settings";
import { remember } from "../../text/remember";
import type { Checkout } from "../disk/checkout";
import type { Folder } from "../disk/folders";
import { Patterns } from "../disk/patterns";
import type { CarriedOver } from "./carry-over";
import { readJsonFile } from "./json";
import type { FileSettings, SettingsFile } from "./settings-file";
import { TABLES_SCHEMA } from "./validate";

/** Keeps a glob for files from also matching a folder of that name, and all in it. */
const NO_FOLDER = "!*/";

/** The top level of a settings file, or one of its overrides. */
interface Layer {
  readonly files: Patterns | null;
  readonly settings: FileSettings;
  readonly tables: TableDefinitions | undefined;
  readonly addTables: TableDefinitions | undefined;
}

interface Merged extends Omit<FileSettings, "tables" | "rules"> {
  readonly tables: Tables;
  readonly rules: RuleChoice["rules"];
  /** The file of each of the project's own rules. */
  readonly custom: ReadonlyMap<string, string>;
  choice?: RuleChoice;
}

/** Where settings come from. */
export interface Origin {
  /** Globs and paths start here. */
  readonly home: Folder;
  /** The path is null for the defaults. */
  readonly path: string | null;
  readonly checkout: Checkout;
  /** What a `.buildifier.json` can say and our own file cannot. */
  readonly borrowed?: Pick<CarriedOver, "runsDefaults" | "disabledRewrites">;
}

/** One settings file, ready to answer for any file below it. A file is given as its folder and its name. */
export class Settings {
  readonly path: string | null;
  private readonly home: Folder;
  /** The absolute path of each external repository that the settings name. */
  readonly repositories: Readonly<Record<string, string>>;
  /** The absolute path of each model that the settings name. */
  readonly models: readonly string[];
  private readonly exclusions: Patterns | null;
  private readonly kinds: readonly { readonly files: Patterns; readonly kind: FileKind }[];
  private readonly layers: readonly Layer[];
  /** The key says which layers apply, so that files share their tables and their choice of rules. */
  private readonly merged = new Map<string, Merged>();
  /** This serves every file where there are no overrides. */
  private plain: Merged | undefined;

  constructor(
    file: SettingsFile,
    private readonly origin: Origin,
    /** The settings above, of which only `exclude` still holds. */
    private readonly outer: Settings | null = null,
  ) {
    const { home, checkout } = origin;
    this.path = origin.path;
    this.home = home;
    this.repositories = Object.fromEntries(
      Object.entries(file.repositories ?? {}).map(([name, path]) => [
        name.replace(/^@+/, ""),
        resolve(home.path, path),
      ]),
    );
    this.models = (file.models ?? []).map((path) => resolve(home.path, path));
    if (this.path !== null)
      for (const folder of [...Object.values(this.repositories), ...this.models])
        checkout.allowIfNamedByUser(folder, this.path);
    this.exclusions = file.exclude ? Patterns.fromGlobs(file.exclude) : null;
    this.kinds = Object.entries(file.fileKinds ?? {}).map(([glob, kind]) => ({
      files: Patterns.fromGlobs(glob.endsWith("/") ? [glob] : [glob, NO_FOLDER]),
      kind,
    }));
    const layer = (settings: FileSettings, files: Patterns | null): Layer => ({
      files,
      settings,
      tables: this.definitions(settings.tables),
      addTables: this.definitions(settings.addTables),
    });
    const overrides = (file.overrides ?? []).map((override) =>
      layer(override, Patterns.fromGlobs([override.files].flat())),
    );
    this.layers = [layer(file, null), ...overrides];
  }

  /** A folder's name must end in `/`. */
  excludes(folder: Folder, name: string): boolean {
    return (
      this.exclusions?.matches(this.home.pathTo(folder, name)) === true ||
      this.outer?.excludes(folder, name) === true
    );
  }

  get claimsAny(): boolean {
    return this.kinds.length > 0;
  }

  /** Whether `fileKinds` declares the file to be Starlark. */
  claims(folder: Folder, name: string): boolean {
    return this.declaredKind(folder, name) !== undefined;
  }

  lineEndings(folder: Folder, name: string): LineEndings | undefined {
    return this.mergedFor(folder, name).lineEndings;
  }

  formatSettings(folder: Folder, name: string, forcedKind?: FileKind): FormatSettings {
    const { tables, lineEndings = "auto", buildtools } = this.mergedFor(folder, name);
    const packagePath = tables.stripLeadingSlashes || tables.relativeLabels ? this.packagePath(folder) : "";
    const kind = forcedKind ?? this.kindOf(folder, name);
    const disabledRewrites = this.origin.borrowed?.disabledRewrites;
    return { kind, tables, lineEndings, packagePath, buildtools, disabledRewrites };
  }

  /** `overrides` come from the command line, so they are the same for every file. */
  lintSettings(
    folder: Folder,
    name: string,
    overrides: Partial<RuleChoice>,
    forcedKind?: FileKind,
  ): LintSettings {
    const merged = this.mergedFor(folder, name);
    const { tables, presets = DEFAULT_CHOICE.presets, rules, dialect = "auto", globals, buildtools } = merged;
    const isListed = this.origin.borrowed?.runsDefaults === false && !overrides.presets;
    const choice = (merged.choice ??= {
      presets,
      exceptPreset: isListed ? "buildifier" : undefined,
      rules,
      custom: this.customRulesOf(merged),
      ...overrides,
    });
    return { kind: forcedKind ?? this.kindOf(folder, name), tables, choice, dialect, globals, buildtools };
  }

  /** The names of the rules that the top level turns on or off. */
  get namedRules(): string[] {
    return Object.keys(this.layers[0]?.settings.rules ?? {});
  }

  /** All the custom rules, including those that only an override declares. */
  get customRules(): CustomRule[] {
    return this.customRulesOf(merge(this.layers));
  }

  private customRulesOf({ custom }: Merged): CustomRule[] {
    return Array.from(custom, ([name, file]) => ({ name, file: this.fileAt(file) }));
  }

  private kindOf(folder: Folder, name: string): FileKind {
    return this.declaredKind(folder, name) ?? fileKindOf(name, this.mergedFor(folder, name).buildtools);
  }

  private mergedFor(folder: Folder, name: string): Merged {
    if (this.layers.length === 1) return (this.plain ??= merge(this.layers));
    const applies = this.layers.map(({ files }) => files?.matches(this.home.pathTo(folder, name)) ?? true);
    return remember(this.merged, applies.join(), () =>
      merge(this.layers.filter((_, index) => applies[index])),
    );
  }

  private declaredKind(folder: Folder, name: string): FileKind | undefined {
    if (this.kinds.length === 0) return undefined;
    const path = this.home.pathTo(folder, name);
    return this.kinds.findLast(({ files }) => files.matches(path))?.kind;
  }

  private packagePath(folder: Folder): string {
    return (folder.workspaceRoot() ?? this.home).pathTo(folder, "").replace(/\/$/, "");
  }

  private definitions(given: TableDefinitions | string | undefined): TableDefinitions | undefined {
    const loosely = this.origin.borrowed !== undefined;
    return typeof given === "string" ? readTablesFile(this.fileAt(given), { loosely }) : given;
  }

  private fileAt(path: string): string {
    return this.origin.checkout.pathNamedBy(this.path ?? "", resolve(this.home.path, path));
  }
}

/** A later layer adds to `globals`, and changes only what it says of a rule. */
function merge(layers: readonly Layer[]): Merged {
  const rules = new Map<string, RuleSetting>();
  const custom = new Map<string, string>();
  let merged: Merged = { tables: DEFAULT_TABLES, rules, custom };
  for (const { settings, tables, addTables } of layers) {
    const base = tables ? replaceTables(tables) : merged.tables;
    const globals = settings.globals ? [...(merged.globals ?? []), ...settings.globals] : merged.globals;
    merged = {
      ...merged,
      ...settings,
      tables: addTables ? extendTables(base, addTables) : base,
      rules,
      globals,
    };
    for (const [name, value] of Object.entries(settings.customRules ?? {})) {
      const { file, severity = "warning", options } = typeof value === "string" ? { file: value } : value;
      custom.set(name, file);
      rules.set(name, { severity, options });
    }
    for (const [name, value] of Object.entries(settings.rules ?? {})) {
      const earlier = rules.get(name);
      const setting = typeof value === "string" ? { severity: value } : value;
      rules.set(name, {
        severity: setting.severity ?? earlier?.severity,
        options: { ...earlier?.options, ...setting.options },
      });
    }
  }
  return merged;
}

export function readTablesFile(path: string, options?: { loosely: boolean }): TableDefinitions {
  return readJsonFile(path, TABLES_SCHEMA, options);
}

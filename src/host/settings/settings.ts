import { resolve } from "node:path";
import { fileKindOf, type FileKind } from "../../bazel/file-kinds";
import {
  DEFAULT_TABLES,
  extendTables,
  replaceTables,
  type TableDefinitions,
  type Tables,
} from "../../bazel/tables";
import type { FormatSettings } from "../../format/format";
import { fromHere, type Folder } from "../folders";
import { Patterns } from "../patterns";
import { readSettingsText } from "../read";
import { parseJson } from "./json";
import type { FileSettings, SettingsFile } from "./settings-file";
import { validateTables } from "./validate";

/** Keeps a glob for files from also matching a folder of that name, and all in it. */
const NO_FOLDER = "!*/";

/** The top level of a settings file, or one of its overrides. */
interface Layer {
  readonly files: Patterns | null;
  readonly settings: FileSettings;
  readonly tables: TableDefinitions | undefined;
  readonly addTables: TableDefinitions | undefined;
}

/** One settings file, ready to answer for any file below it. A file is given as its folder and its name. */
export class Settings {
  private readonly exclusions: Patterns | null;
  private readonly kinds: readonly { readonly files: Patterns; readonly kind: FileKind }[];
  private readonly layers: readonly Layer[];
  /** By the layers that apply, so that files share their tables. */
  private readonly tables = new Map<string, Tables>();

  constructor(
    file: SettingsFile,
    private readonly home: Folder,
    /** The settings above, of which only `exclude` still holds. */
    private readonly outer: Settings | null = null,
  ) {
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

  /** Whether `fileKinds` declares the file to be Starlark. */
  claims(folder: Folder, name: string): boolean {
    return this.declaredKind(folder, name) !== undefined;
  }

  formatSettings(folder: Folder, name: string, forcedKind?: FileKind): FormatSettings {
    const layers = this.layersFor(folder, name);
    const tables = this.tablesOf(layers);
    return {
      kind: forcedKind ?? this.declaredKind(folder, name) ?? fileKindOf(name),
      tables,
      lineEndings: layers.findLast(({ settings }) => settings.lineEndings)?.settings.lineEndings ?? "auto",
      packagePath: tables.stripLeadingSlashes || tables.relativeLabels ? this.packagePath(folder) : "",
    };
  }

  private layersFor(folder: Folder, name: string): readonly Layer[] {
    return this.layers.filter(({ files }) => files?.matches(this.home.pathTo(folder, name)) ?? true);
  }

  private declaredKind(folder: Folder, name: string): FileKind | undefined {
    if (this.kinds.length === 0) return undefined;
    const path = this.home.pathTo(folder, name);
    return this.kinds.findLast(({ files }) => files.matches(path))?.kind;
  }

  private packagePath(folder: Folder): string {
    return (folder.workspaceRoot() ?? this.home).pathTo(folder, "").replace(/\/$/, "");
  }

  private tablesOf(layers: readonly Layer[]): Tables {
    const key = layers.map((layer) => this.layers.indexOf(layer)).join();
    let result = this.tables.get(key);
    if (result) return result;
    result = DEFAULT_TABLES;
    for (const { tables, addTables } of layers) {
      if (tables) result = replaceTables(tables);
      if (addTables) result = extendTables(result, addTables);
    }
    this.tables.set(key, result);
    return result;
  }

  private definitions(given: TableDefinitions | string | undefined): TableDefinitions | undefined {
    return typeof given === "string" ? readTablesFile(resolve(this.home.path, given)) : given;
  }
}

export function readTablesFile(path: string): TableDefinitions {
  const shown = fromHere(path);
  const definitions = parseJson(readSettingsText(path, shown), shown);
  validateTables(definitions, shown);
  return definitions as TableDefinitions;
}

/** Works out what is to be done from buildifier's flags, environment and `.buildifier.json`. */
import { resolve } from "node:path";
import type { BuildtoolsRelease } from "../../../bazel/buildtools";
import { FILE_KINDS, type FileKind } from "../../../bazel/file-kinds";
import {
  DEFAULT_TABLES,
  extendTables,
  replaceTables,
  type TableDefinitions,
  type Tables,
} from "../../../bazel/tables";
import type { Checkout } from "../../../host/disk/checkout";
import { Failure } from "../../../host/failure";
import {
  BUILDIFIER_CONFIG,
  disabledRewritesOf,
  findTablesFile,
  findUpwards,
  parseWarnings,
  readBuildifierConfig,
  type BuildifierConfig,
  type WarningChoice,
} from "../../../host/settings/buildifier-config";
import { readTablesFile } from "../../../host/settings/settings";
import { rejectChoice } from "../../options/arguments";
import { NO_CACHE_OPTION } from "../../options/caching";
import type { GoValues } from "../../options/go-flags";

export const FLAGS = {
  mode: { type: "string", help: "fix (the default), check, diff or print_if_changed" },
  d: { type: "boolean", help: "The same as -mode=diff" },
  lint: { type: "string", help: "off (the default), warn or fix" },
  warnings: { type: "string", help: "all, default, a list of names, or a list of +name and -name" },
  format: { type: "string", help: "With -mode=check: report on standard output, as text or json" },
  r: { type: "boolean", help: "Search folders" },
  type: { type: "string", help: "auto (the default), build, bzl, workspace, module or default" },
  path: { type: "string", help: "Treat the one input as the file of this path" },
  config: { type: "string", help: `A ${BUILDIFIER_CONFIG} to use; or off; or example, to print one` },
  tables: { type: "string", help: "A file of tables that replace the built-in ones" },
  add_tables: { type: "string", help: "A file of tables that add to the built-in ones" },
  allowsort: { type: "list", help: "Also sort this rule.attribute" },
  buildifier_disable: { type: "list", help: "Turn this rewrite off" },
  diff_command: { type: "string", help: "The shell command that shows a diff" },
  multi_diff: { type: "boolean", help: "The diff command takes all files at once, as tkdiff does" },
  "no-cache": { type: "boolean", help: NO_CACHE_OPTION["no-cache"].help },
  v: { type: "boolean", help: "Say what is done" },
  version: { type: "boolean", help: "Print the version" },
  help: { type: "boolean", help: "Print this help" },
  h: { type: "boolean", help: "The same as -help" },
} as const;

const MODES = ["fix", "check", "diff", "print_if_changed"] as const;

export interface Plan {
  readonly release: BuildtoolsRelease;
  readonly mode: (typeof MODES)[number];
  readonly lint: "off" | "warn" | "fix";
  readonly format: "text" | "json" | undefined;
  readonly kind: FileKind | undefined;
  readonly warnings: WarningChoice;
  readonly tables: Tables;
  readonly disabledRewrites: readonly string[];
  /** The file's settings, with the flags laid over them. */
  readonly config: BuildifierConfig;
}

export function configPath(flags: GoValues<typeof FLAGS>): string {
  return flags.config || (process.env["BUILDIFIER_CONFIG"] ?? findUpwards(BUILDIFIER_CONFIG) ?? "");
}

export function makePlan(
  flags: GoValues<typeof FLAGS>,
  fileCount: number,
  release: BuildtoolsRelease,
  checkout: Checkout,
): Plan {
  const path = configPath(flags);
  const hasFile = path !== "" && path !== "off";
  if (hasFile) checkout.admitSettings(resolve(path));
  const file = hasFile ? readBuildifierConfig(path) : {};
  const config = {
    ...file,
    warnings: flags.warnings ?? file.warnings,
    recursive: flags.r ?? file.recursive,
    verbose: flags.v ?? file.verbose,
    diffCommand: flags.diff_command ?? file.diffCommand,
    multiDiff: flags.multi_diff ?? file.multiDiff,
    path: (flags.path ?? file.path) || undefined,
  };
  const namedMode = flags.mode ?? file.mode;
  const isDiff = flags.d ?? file.diffMode;
  if (isDiff && namedMode) throw new Failure("give either `-d` or `-mode`");
  const mode = oneOf("mode", isDiff ? "diff" : namedMode, MODES) ?? "fix";
  const lint = oneOf("lint", flags.lint ?? file.lint, ["off", "warn", "fix"] as const) ?? "off";
  const format = oneOf("format", flags.format ?? file.format, ["text", "json"] as const);
  const type = oneOf("type", flags.type ?? file.type, ["auto", ...FILE_KINDS] as const);
  if (format && mode !== "check") throw new Failure("`-format` needs `-mode=check`");
  if (lint === "fix" && mode !== "fix") throw new Failure("`-lint=fix` needs `-mode=fix`");
  if (fileCount > 1 && (config.path !== undefined || mode === "print_if_changed")) {
    throw new Failure("`-path` and `-mode=print_if_changed` take just one file");
  }

  const disabled = [...(file.buildifier_disable ?? []), ...(flags.buildifier_disable ?? [])];
  return {
    release,
    mode,
    lint,
    format,
    config,
    kind: type === "auto" ? undefined : type,
    warnings: parseWarnings(config),
    tables: tablesOf(flags, file, disabled, { path, checkout }),
    disabledRewrites: disabledRewritesOf(disabled),
  };
}

function tablesOf(
  flags: GoValues<typeof FLAGS>,
  file: BuildifierConfig,
  disabled: readonly string[],
  origin: { path: string; checkout: Checkout },
): Tables {
  const allowed = disabled.includes("unsafesort")
    ? []
    : [...(file.allowsort ?? []), ...(flags.allowsort ?? [])];
  const readTables = (
    given: string | undefined,
    inFile: string | undefined,
  ): TableDefinitions | undefined => {
    const found =
      given === undefined
        ? inFile && findTablesFile(inFile, process.cwd(), origin)
        : given && (findUpwards(given) ?? given);
    return found ? readTablesFile(found, { loosely: true }) : undefined;
  };
  const replacing = readTables(flags.tables, file.tables);
  const adding = readTables(flags.add_tables, file.addTables);
  const additions = [
    adding ?? {},
    { SortableAllowlist: Object.fromEntries(allowed.map((context) => [context, true])) },
  ];
  return additions.reduce(extendTables, replacing ? replaceTables(replacing) : DEFAULT_TABLES);
}

function oneOf<Word extends string>(
  flag: string,
  value: string | undefined,
  words: readonly Word[],
): Word | undefined {
  return value ? (words.find((word) => word === value) ?? rejectChoice(`-${flag}`, value, words)) : undefined;
}

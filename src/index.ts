/** The library. All that is exported here keeps working in later releases. */
import { BUILDTOOLS_RELEASES, DEFAULT_BUILDTOOLS, type BuildtoolsRelease } from "./bazel/buildtools";
import { FILE_KINDS, fileKindOf, type FileKind } from "./bazel/file-kinds";
import { DEFAULT_TABLES, extendTables, replaceTables, type TableDefinitions } from "./bazel/tables";
import type { EditOptions } from "./edit/command";
import { editTree, type Edited } from "./edit/in-memory";
import { splitPath } from "./files/file-tree";
import { formatTree, type FormatSettings, type LineEndings } from "./format/format";
import { TABLES_SCHEMA, validateAgainst } from "./host/settings/validate";
import { lintInLibrary, type Linted, type LintOptions } from "./library/lint";
import { loadRe2 } from "./project/edit/edit-task";
import type { SyntaxTree } from "./syntax/nodes";
import { parseSource } from "./syntax/parse";
import { Source } from "./text/source";
import { listOf } from "./text/spelling";

export type { BuildtoolsRelease, Edited, FileKind, LineEndings, TableDefinitions };
export { EditError } from "./edit/error";
export type { JsonValue } from "./edit/records";
export { evaluate, type Evaluated, type EvaluateOptions } from "./library/evaluate";
export {
  openWorkspace,
  query,
  type QueryOptions,
  type QueryResult,
  type Workspace,
  type WorkspaceOptions,
} from "./library/workspace";
export type { AttributeRecord, TargetRecord } from "./query/outputs/record-types";
export type { LintContext, Linted, LintOptions, LintRule } from "./library/lint";
export { HostValue } from "./starlark/convert";
export type { Dialect } from "./starlark/dialect";
export { CancelledError } from "./starlark/limits";
export { StarlarkError, type StackEntry } from "./starlark/error";
export type { Limits, RunLimits } from "./starlark/limits";
export type * from "./syntax/nodes";
export { unparse } from "./syntax/unparse";
export { forEachChild } from "./syntax/walker.generated";
export { SourceError, type Diagnostic } from "./text/diagnostic";
export { decode, encode } from "./text/encoding";
export type { Position, Span } from "./text/source";

export interface ParseOptions {
  /** The file's path from the workspace root. It names the file in errors; nothing is read from it. */
  readonly path?: string;
}

export interface FormatOptions extends ParseOptions {
  /** The default is the kind that `path` implies, or plain Starlark if there is no path. */
  readonly kind?: FileKind;
  readonly lineEndings?: LineEndings;
  /** Replaces the built-in attribute tables. */
  readonly tables?: TableDefinitions;
  /** Adds to the attribute tables. */
  readonly addTables?: TableDefinitions;
  /** The release of buildifier and buildozer whose results are given; `8.2.1` by default. */
  readonly buildtools?: BuildtoolsRelease;
}

/** Parses Starlark. Throws a `SourceError` that says where and why, if the text does not parse. */
export function parse(text: string, { path = "<input>" }: ParseOptions = {}): SyntaxTree {
  if (typeof text !== "string")
    throw new TypeError("expected the file's text as a string; `decode` turns bytes into one");
  return parseSource(new Source(path, text));
}

export interface EditTextOptions extends FormatOptions, Partial<Omit<EditOptions, "asBuildozer">> {}

/** Formats text, or a tree from `parse`. Throws a `SourceError` if the text does not parse. */
export function format(input: string | SyntaxTree, options: FormatOptions = {}): string {
  const tree = treeOf(input, options);
  return formatTree(tree, settingsFor(pathOf(tree, options), options));
}

/**
 * Applies edit commands to text, or to a tree from `parse`. Each is a line of a command file, such as
 * `add deps :log|:app`, or an array of its commands and targets. Throws an `EditError` if one fails.
 */
export function edit(
  input: string | SyntaxTree,
  commands: string | readonly (string | readonly string[])[],
  options: EditTextOptions = {},
): Edited {
  const tree = treeOf(input, options);
  const path = pathOf(tree, options);
  const settings = settingsFor(path, options);
  const disabledRewrites = options.shortenLabels === false ? ["labels"] : [];
  const file = { path, package: settings.packagePath, format: { ...settings, disabledRewrites } };
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  return editTree(tree, file, typeof commands === "string" ? [commands] : commands, given, loadRe2);
}

/** Lints one text with larkit's rules and your own. Rules that look at other files find nothing here. */
export function lint(input: string | SyntaxTree, options: ParseOptions & LintOptions = {}): Linted {
  const tree = treeOf(input, options);
  return lintInLibrary(tree, pathOf(tree, options), { ...options, buildtools: releaseOf(options) });
}

function treeOf(input: string | SyntaxTree, options: ParseOptions): SyntaxTree {
  return typeof input === "object" && "root" in input ? input : parse(input, options);
}

function pathOf({ source }: SyntaxTree, { path = source.path }: ParseOptions): string {
  return path.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
}

function settingsFor(path: string, options: FormatOptions): FormatSettings {
  for (const tables of [options.tables, options.addTables])
    if (tables !== undefined) validateAgainst(TABLES_SCHEMA, tables, "the tables");
  const base = options.tables ? replaceTables(options.tables) : DEFAULT_TABLES;
  const buildtools = releaseOf(options);
  return {
    buildtools,
    kind: oneOf("kind", options.kind ?? fileKindOf(path, buildtools), FILE_KINDS),
    tables: options.addTables ? extendTables(base, options.addTables) : base,
    lineEndings: oneOf("lineEndings", options.lineEndings ?? "auto", ["auto", "lf", "crlf"]),
    packagePath: splitPath(path)[0],
  };
}

function releaseOf({
  buildtools = DEFAULT_BUILDTOOLS,
}: Pick<FormatOptions, "buildtools">): BuildtoolsRelease {
  return oneOf("buildtools", buildtools, BUILDTOOLS_RELEASES);
}

function oneOf<T extends string>(option: string, value: T, allowed: readonly T[]): T {
  if (allowed.includes(value)) return value;
  throw new TypeError(`\`${option}\` must be ${listOf(allowed, "or")}, not ${JSON.stringify(value)}`);
}

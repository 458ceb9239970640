/** The library. All that is exported here keeps working in later releases. */
import { FILE_KINDS, fileKindOf, type FileKind } from "./bazel/file-kinds";
import { DEFAULT_TABLES, extendTables, replaceTables, type TableDefinitions } from "./bazel/tables";
import { formatTree, type LineEndings } from "./format/format";
import { TABLES_SCHEMA, validateAgainst } from "./host/settings/validate";
import type { SyntaxTree } from "./syntax/nodes";
import { parseSource } from "./syntax/parse";
import { Source } from "./text/source";
import { listOf } from "./text/spelling";

export type { FileKind, LineEndings, TableDefinitions };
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
  /** By default the kind that `path` implies, and plain Starlark without one. */
  readonly kind?: FileKind;
  readonly lineEndings?: LineEndings;
  /** Replaces the built-in attribute tables. */
  readonly tables?: TableDefinitions;
  /** Adds to the attribute tables. */
  readonly addTables?: TableDefinitions;
}

/** Parses Starlark. Throws a `SourceError` that says where and why, if the text does not parse. */
export function parse(text: string, { path = "<input>" }: ParseOptions = {}): SyntaxTree {
  if (typeof text !== "string")
    throw new TypeError("expected the file's text as a string; `decode` turns bytes into one");
  return parseSource(new Source(path, text));
}

/** Formats text, or a tree from `parse`. Throws a `SourceError` if the text does not parse. */
export function format(input: string | SyntaxTree, options: FormatOptions = {}): string {
  const tree = typeof input === "object" && "root" in input ? input : parse(input, options);
  const path = (options.path ?? tree.source.path).replaceAll("\\", "/").replace(/^(\.\/)+/, "");
  for (const tables of [options.tables, options.addTables])
    if (tables !== undefined) validateAgainst(TABLES_SCHEMA, tables, "the tables");
  const base = options.tables ? replaceTables(options.tables) : DEFAULT_TABLES;
  return formatTree(tree, {
    kind: oneOf("kind", options.kind ?? fileKindOf(path), FILE_KINDS),
    tables: options.addTables ? extendTables(base, options.addTables) : base,
    lineEndings: oneOf("lineEndings", options.lineEndings ?? "auto", ["auto", "lf", "crlf"]),
    packagePath: path.slice(0, Math.max(0, path.lastIndexOf("/"))),
  });
}

function oneOf<T extends string>(option: string, value: T, allowed: readonly T[]): T {
  if (allowed.includes(value)) return value;
  throw new TypeError(`\`${option}\` must be ${listOf(allowed, "or")}, not ${JSON.stringify(value)}`);
}

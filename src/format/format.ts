import type { BuildtoolsRelease } from "../bazel/buildtools";
import { FILE_KINDS, type FileKind } from "../bazel/file-kinds";
import type { Tables } from "../bazel/tables";
import { withComments } from "../syntax/comments";
import type { Expression, SyntaxTree } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { diagnose, SourceError } from "../text/diagnostic";
import { convertLineEndings } from "../text/line-endings";
import { Source } from "../text/source";
import type { FormatContext } from "./context";
import { printFile } from "./print";
import { RewritePass } from "./rewrite";
import { REWRITES } from "./rewrites";
import { maskUnformatted } from "./unformatted";
import { Wrapping } from "./wrapping";
import { Writer } from "./writer";

/** `auto` keeps the line ending that most of the file's lines have. */
export type LineEndings = "auto" | "lf" | "crlf";

export interface FormatSettings {
  readonly kind: FileKind;
  readonly tables: Tables;
  readonly lineEndings: LineEndings;
  /** The file's folder, from the workspace root. Only two table settings about labels use it. */
  readonly packagePath: string;
  readonly buildtools?: BuildtoolsRelease | undefined;
  /** The names of the rewrites to leave out. Only buildifier's `-buildifier_disable` turns any off. */
  readonly disabledRewrites?: readonly string[] | undefined;
}

/** Formatting settles within three passes in practice; each further one is for a rarer comment. */
const MOST_PASSES = 12;

const PASSES = new Map(FILE_KINDS.map((kind) => [kind, passesFor(kind, [])]));

function passesFor(kind: FileKind, disabled: readonly string[]): RewritePass[] {
  return REWRITES.map(
    (all) =>
      new RewritePass(all.filter(({ name, appliesTo }) => appliesTo(kind) && !disabled.includes(name))),
  );
}

export function isFormatted(tree: SyntaxTree, settings: FormatSettings): boolean {
  return formatOnce(tree, settings) === tree.source.text;
}

/**
 * The final text of a file. Moving a comment or a line break can change how the next pass sees it, so
 * changed text is parsed and formatted again until it settles. That also proves that the result parses.
 */
export function formatTree(tree: SyntaxTree, settings: FormatSettings): string {
  let current = tree;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const text = formatOnce(current, settings);
    if (text === current.source.text) return text;
    current = parseOwnOutput(tree.source, text);
  }
  throw cannotFormat(tree.source, "its formatting does not settle");
}

/** Makes one pass. Its result differs from the source exactly when the final text would. */
export function formatOnce(tree: SyntaxTree, settings: FormatSettings): string {
  const { source } = tree;
  const masked = maskUnformatted(tree);
  const text = masked
    ? masked.restore(print(parseOwnOutput(source, masked.text), settings, masked.isPlaceholder))
    : print(tree, settings, () => false);
  const { lineEndings } = settings;
  const converted =
    lineEndings === "auto" ? text : convertLineEndings(text, lineEndings === "lf" ? "\n" : "\r\n");
  return source.text.slice(0, source.contentStart) + converted;
}

/** One expression of a tree as the printer lays it out, with no rewrite and without the comments around it. */
export function layOut(tree: SyntaxTree, expression: Expression, settings: FormatSettings): string {
  const out = new Writer(tree.source.text, "\n");
  const body = [withComments(expression, { before: [], suffix: [], after: [] })];
  printFile(
    { ...tree.root, comments: null, body },
    out,
    contextFor(tree, settings, () => false),
  );
  return out.finish().trimEnd();
}

function contextFor(
  tree: SyntaxTree,
  settings: FormatSettings,
  isUnformatted: FormatContext["isUnformatted"],
): FormatContext {
  const { kind, tables, packagePath, disabledRewrites = [] } = settings;
  return {
    tree,
    kind,
    tables,
    packagePath,
    disabledRewrites,
    wrapping: new Wrapping(tree.source),
    isUnformatted,
  };
}

function print(
  tree: SyntaxTree,
  settings: FormatSettings,
  isUnformatted: FormatContext["isUnformatted"],
): string {
  const { source } = tree;
  const context = contextFor(tree, settings, isUnformatted);
  const { kind, disabledRewrites } = context;
  const passes =
    (disabledRewrites.length === 0 ? PASSES.get(kind) : undefined) ?? passesFor(kind, disabledRewrites);
  const file = passes.reduce((root, pass) => pass.apply(root, context), tree.root);
  const out = new Writer(source.text, source.lineEnding);
  printFile(file, out, context);
  if (out.commentsWritten !== tree.comments.length) throw cannotFormat(source, "a comment would be lost");
  return out.finish();
}

function parseOwnOutput(original: Source, text: string): SyntaxTree {
  try {
    return parseSource(new Source(original.path, text));
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const { message, line } = error.diagnostic;
    throw cannotFormat(original, `the result would not parse (on its line ${line}, ${message})`);
  }
}

function cannotFormat(source: Source, cause: string): SourceError {
  const message = `cannot format this file: ${cause}`;
  const hint = "unless that is one of larkit's limits, it is a bug in larkit; please report it with the file";
  return new SourceError(
    diagnose(source, { start: 0, end: 0 }, { rule: "format", severity: "error", message, hint }),
  );
}

/** The text of a draft: formatted as a whole, or with no change beyond the edits. */
import { isDeclarative } from "../../bazel/file-kinds";
import { formatTree, isFormatted, type FormatSettings } from "../../format/format";
import type { Statement, SyntaxTree } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";
import { SourceError } from "../../text/diagnostic";
import { Source } from "../../text/source";
import { EditError } from "../error";
import { assemble } from "./assemble";
import type { Draft } from "./draft";
import { isNew, originOf } from "./nodes";
import { Renderer } from "./render";

/** As buildozer does, this takes a file of no known kind for a BUILD file, but it moves no load in it. */
export function asBuildFile(format: FormatSettings): FormatSettings {
  if (format.kind !== "default") return format;
  const disabledRewrites = [...(format.disabledRewrites ?? []), "loads-on-top", "merged-loads"];
  return { ...format, kind: "build", disabledRewrites };
}

export function writeFormatted(draft: Draft, format: FormatSettings): string {
  if (!draft.isChanged) return formatTree(draft.tree, format);
  const renderer = rendererFor(draft.tree, format, true);
  const text = assemble(draft, renderer.newline, (statement) => renderer.statement(statement));
  return formatTree(parseResult(draft.tree, text), format);
}

/** What was formatted stays formatted, be it the file or just the edited statement. All else keeps its layout. */
export function writeMinimal(draft: Draft, given: FormatSettings): string {
  const { tree } = draft;
  if (!draft.isChanged) return tree.source.text;
  const own: FormatSettings = { ...given, lineEndings: "auto" };
  const asBuild = asBuildFile(own);
  const formats = asBuild === own ? [own] : [asBuild, own];
  const plain = rendererFor(tree, asBuild, false);
  // Most edits give a formatted file as they are, and then it does not matter what the file was.
  const direct = parseResult(
    tree,
    assemble(draft, plain.newline, (statement) => plain.statement(statement)),
  );
  if (!plain.dependsOnFormatting && isFormatted(direct, asBuild)) return direct.source.text;
  const whole = formats.find((format) => isFormatted(tree, format));
  if (whole) return writeFormatted(draft, whole);

  const renderers = new Map(formats.map((format) => [format, rendererFor(tree, format, true)]));
  const alone = (text: string): SyntaxTree => parseResult(tree, text + plain.newline);
  const draw = (statement: Statement): string => {
    // A block's last comments lie beyond its end, and formatting it alone would misplace them.
    if (statement.kind === "CommentBlock" || statement.kind === "If" || "body" in statement)
      return plain.statement(statement);
    const written = isNew(statement) ? null : alone(tree.source.slice(originOf(statement)));
    const [format, renderer] = [...renderers].find(([each]) => !written || isFormatted(written, each)) ?? [];
    if (!format || !renderer) return plain.statement(statement);
    return formatTree(alone(renderer.statement(statement)), format).trimEnd();
  };
  return parseResult(tree, assemble(draft, plain.newline, draw)).source.text;
}

function rendererFor(tree: SyntaxTree, { kind, tables }: FormatSettings, willBeFormatted: boolean): Renderer {
  return new Renderer(tree, { willBeFormatted, isDeclarative: isDeclarative(kind), tables });
}

export function parseResult({ source }: SyntaxTree, text: string): SyntaxTree {
  try {
    return parseSource(new Source(source.path, text));
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw new EditError(`the result would not parse: ${error.diagnostic.message}`);
  }
}

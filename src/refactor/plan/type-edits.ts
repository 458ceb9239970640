/** The text edits that write one statement's types as annotations, or as a comment. */
import type { Def, Expression, SyntaxTree } from "../../syntax/nodes";
import { Token } from "../../syntax/parsing/tokens";
import { colonOf, type TypedStatement, type TypeSubject } from "../../syntax/types/declared-types";
import { readType, tokenBefore, type TypeComment } from "../../syntax/types/type-comments";
import { insert, replace, type TextEdit } from "../../text/edit";
import type { Span } from "../../text/source";

/** Why something is left as it is. */
export interface Obstacle {
  readonly span: Span;
  readonly reason: string;
}

type Texts = ReadonlyMap<TypeSubject, string>;

export function asAnnotations(
  statement: TypedStatement,
  texts: Texts,
  comments: readonly TypeComment[],
  tree: SyntaxTree,
): TextEdit[] | Obstacle {
  const edits = comments.map((comment) => removal(comment, tree));
  if (statement.kind === "Def") {
    for (const parameter of statement.parameters) {
      const text = texts.get(parameter);
      if (text !== undefined && parameter.name && !parameter.type)
        edits.push(insert(parameter.name.end, `: ${text}`));
    }
    const result = texts.get(statement);
    if (result !== undefined && !statement.returnType)
      edits.push(insert(tree.tokens.end(colonOf(statement, tree) - 1), ` -> ${result}`));
    return edits;
  }
  const { target } = statement;
  const text = target.kind === "Identifier" ? texts.get(target) : undefined;
  if (statement.kind === "For" || text === undefined)
    return obstacle(target, "only an assignment to one name can have an annotation");
  return statement.type ? edits : [insert(target.end, `: ${text}`), ...edits];
}

export function asComments(
  statement: TypedStatement,
  texts: Texts,
  comments: readonly TypeComment[],
  tree: SyntaxTree,
): TextEdit[] | Obstacle {
  if (statement.kind === "Def") return asSignature(statement, texts, comments, tree);
  if (statement.kind !== "Assignment" || !statement.type)
    return obstacle(statement, "a declaration with no value has no form as a comment");
  const { tokens } = tree;
  const text = onOneLine(statement.type, tree);
  if (typeof text !== "string") return text;
  if (tokens.kind(tokens.indexAt(statement.end)) === Token.Semicolon)
    return obstacle(statement, "a `;` follows this assignment; give it a line of its own");
  const edits = [annotationRemoval(statement.type, tree)];
  return comments.length > 0 ? edits : [...edits, insert(statement.end, `  # type: ${text}`)];
}

function asSignature(
  def: Def,
  texts: Texts,
  comments: readonly TypeComment[],
  tree: SyntaxTree,
): TextEdit[] | Obstacle {
  const { source, tokens } = tree;
  const colon = colonOf(def, tree);
  if (tokens.kind(colon + 1) !== Token.Newline)
    return obstacle(def.name, "the body is on the line of the `def`; move it to a line of its own");

  const edits: TextEdit[] = [];
  const words: string[] = [];
  for (const subject of [...def.parameters.filter(({ name }) => name), def]) {
    const annotation = subject.kind === "Def" ? subject.returnType : subject.type;
    const text = annotation ? onOneLine(annotation, tree) : (texts.get(subject) ?? "Any");
    if (typeof text !== "string") return text;
    if (annotation) edits.push(annotationRemoval(annotation, tree));
    words.push(subject.kind === "Def" ? text : subject.prefix + text);
  }
  const result = words.pop() ?? "Any";
  const hasOnlyResult = words.length > 0 && def.parameters.every((parameter) => !texts.has(parameter));
  const signature = `# type: (${hasOnlyResult ? "..." : words.join(", ")}) -> ${result}`;

  const old = comments.find(({ anchor }) => anchor === tokens.end(colon));
  edits.push(...comments.filter((comment) => comment !== old).map((comment) => removal(comment, tree)));
  if (old) return [...edits, replace(old, old.remark === "" ? signature : `${signature}  ${old.remark}`)];
  const first = def.body.find(({ kind }) => kind !== "CommentBlock")?.start ?? def.end;
  const indent = source.text.slice(source.lineStart(first), first);
  const headerEnd = source.lineSpan(source.line(tokens.start(colon))).end;
  return [...edits, insert(headerEnd, source.lineEnding + indent + signature)];
}

/** The annotation's text, if a comment can hold it. */
function onOneLine(annotation: Expression, tree: SyntaxTree): string | Obstacle {
  const { start, end } = annotationRemoval(annotation, tree);
  if (tree.source.slice({ start, end }).includes("#"))
    return obstacle(annotation, "this annotation holds a `#`; move the comment out of it");
  const text = tree.source
    .slice(annotation)
    .replace(/([[({])\s*\n\s*/g, "$1")
    .replace(/,\s*\n\s*(?=[\]}])|\s*\n\s*(?=[\])}])/g, "")
    .replace(/\s*\\?\r?\n\s*/g, " ");
  const isReadable = !text.includes("->") && readType(text) !== undefined;
  return isReadable
    ? text
    : obstacle(annotation, "a comment cannot hold this expression; name it, and use the name");
}

/** Takes the `:` or the `->` along. */
function annotationRemoval({ start, end }: Expression, { tokens }: SyntaxTree): TextEdit {
  return { start: tokens.end(tokenBefore(tokens, start) - 1), end, text: "" };
}

/** Keeps any remark that follows the type. */
function removal(comment: TypeComment, { source }: SyntaxTree): TextEdit {
  if (comment.remark !== "") return replace(comment, comment.remark);
  const line = source.line(comment.start);
  const { start, end } = source.lineSpan(line);
  if (comment.isAlone) return { start, end: source.lineSpan(line + 1).start, text: "" };
  return { start: start + source.text.slice(start, comment.start).trimEnd().length, end, text: "" };
}

function obstacle({ start, end }: Span, reason: string): Obstacle {
  return { span: { start, end }, reason };
}

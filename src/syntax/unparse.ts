import type { Comment, Node, SyntaxTree } from "./nodes";
import { SPELLINGS } from "./parsing/tokens";
import { forEachChild } from "./walker.generated";

/**
 * Prints a tree back exactly as it was written. Names and literals come from their nodes, comments from
 * the nodes that hold them, and keywords and punctuation from the token kinds. Only white space and line
 * continuations are taken from the source.
 */
export function unparse({ source, tokens, root }: SyntaxTree): string {
  const pieces: { start: number; text: string }[] = [];
  const addComments = (comments: readonly Comment[]): void => {
    for (const comment of comments) pieces.push(comment);
  };
  const visit = (node: Node): void => {
    if (node.comments) Object.values(node.comments).forEach(addComments);
    if (node.kind === "CommentBlock") addComments(node.lines);
    else if (node.kind === "Identifier") pieces.push({ start: node.start, text: node.name });
    else if (node.kind === "Dot") pieces.push({ start: node.end - node.name.length, text: node.name });
    else if (node.kind === "TypeAlias") pieces.push({ start: node.start, text: "type" });
    else if ("text" in node) pieces.push(node);
    forEachChild(node, visit);
  };
  visit(root);
  for (let index = 0; index < tokens.count; index++) {
    const text = SPELLINGS.get(tokens.kind(index));
    if (text !== undefined) pieces.push({ start: tokens.start(index), text });
  }
  pieces.sort((a, b) => a.start - b.start);
  pieces.push({ start: source.text.length, text: "" });

  let result = "";
  let end = 0;
  for (const piece of pieces) {
    result += source.text.slice(end, piece.start).replace(/[^\s\\]/g, "") + piece.text;
    end = piece.start + piece.text.length;
  }
  return result;
}

/** Clears up after an edit: what it left unused goes, and lists that it put side by side are joined. */
import { removeLoadSymbols } from "../../bazel/load-edits";
import { isSum } from "../../edit/values/lists";
import { commentsOf } from "../../syntax/comments";
import type { Node, Statement, SyntaxTree } from "../../syntax/nodes";
import { Token } from "../../syntax/parsing/tokens";
import { ownLines, skipBlankLines } from "../../syntax/patch/lines";
import { linesOfStatement, removeStatement } from "../../syntax/patch/statements";
import { resolveScopes } from "../../syntax/scopes";
import { isLoad, localName } from "../../syntax/statements";
import { forEachChild } from "../../syntax/walker.generated";
import { replace, type TextEdit } from "../../text/edit";
import type { Plan } from "./plan";

/** The top-level names that the file reads. */
export function usedNames({ root }: SyntaxTree): Set<string> {
  const { bindings } = resolveScopes(root).file;
  return new Set([...bindings.values()].filter(({ uses }) => uses.length > 0).map(({ name }) => name));
}

/** Removes the loads, and in a BUILD file the variables, that were used and no longer are. Their comments stay. */
export function removeLeftovers(plan: Plan, path: string, wereUsed: ReadonlySet<string>): void {
  for (;;) {
    const tree = plan.tree(path);
    const used = usedNames(tree);
    const isLeft = (name: string): boolean => wereUsed.has(name) && !used.has(name);
    const edits = tree.root.body.flatMap((statement): TextEdit[] => {
      if (isLoad(statement)) {
        const symbols = new Set(statement.symbols.filter((symbol) => isLeft(localName(symbol))));
        if (symbols.size === statement.symbols.length && symbols.size > 0)
          return [keepingComments(tree, statement)];
        return symbols.size > 0 ? removeLoadSymbols(tree, statement, symbols) : [];
      }
      const name =
        statement.kind === "Assignment" && statement.target.kind === "Identifier"
          ? statement.target.name
          : "";
      return isLeft(name) && (!path.endsWith(".bzl") || name.startsWith("_"))
        ? [keepingComments(tree, statement)]
        : [];
    });
    if (edits.length === 0) return;
    plan.edit(path, edits);
  }
}

/** Unlike the editor, this also takes the comment above a file's first statement, which goes where the statement does. */
export function removeWithComments(tree: SyntaxTree, statement: Statement): TextEdit {
  const lines = statement === tree.root.body[0] ? linesOfStatement(tree, statement) : null;
  return lines
    ? replace({ start: lines.start, end: skipBlankLines(tree.source, lines.end) }, "")
    : removeStatement(tree, statement);
}

/** Removes a statement, and leaves in its place those of its comments that stand nowhere else. */
export function keepingComments(tree: SyntaxTree, statement: Statement, text = ""): TextEdit {
  const { source, comments } = tree;
  const end = ownLines(source, statement)?.end ?? statement.end;
  const isInside = ({ start }: { start: number }): boolean => start >= statement.start && start < end;
  const elsewhere = new Set(comments.filter((comment) => !isInside(comment)).map((comment) => comment.text));
  const kept = comments.filter(
    (comment) => isInside(comment) && !elsewhere.has(comment.text) && !text.includes(comment.text.trim()),
  );
  const lines = [...kept.map((comment) => comment.text.trim()), ...(text ? [text] : [])]
    .map((line) => `${line}\n`)
    .join("");
  const isBare =
    lines === "" &&
    commentsOf(statement).before.length === 0 &&
    /(^|\n\r?\n)$/.test(source.text.slice(Math.max(0, statement.start - 3), statement.start));
  return replace(
    { start: statement.start, end: isBare ? skipBlankLines(source, end) : end },
    source.text.includes("\r\n") ? lines.replace(/\r?\n/g, "\r\n") : lines,
  );
}

/** Turns `[a] + [b]` into `[a, b]`, in the sums whose text is not among `old`. */
export function joinLists(plan: Plan, path: string, old: string): void {
  for (;;) {
    const tree = plan.tree(path);
    const { source, tokens } = tree;
    const edits: TextEdit[] = [];
    const visit = (node: Node): void => {
      if (!isSum(node) || old.includes(source.slice(node))) return forEachChild(node, visit);
      const at = node.operands.findIndex((operand, index) => {
        const next = node.operands[index + 1];
        return (
          operand.kind === "List" &&
          next?.kind === "List" &&
          !source.text.slice(operand.end, next.start).includes("#")
        );
      });
      const [first, second] = at < 0 ? [] : node.operands.slice(at);
      if (first?.kind !== "List" || !second) return forEachChild(node, visit);
      const last = first.items.at(-1);
      if (last && tokens.kind(tokens.indexAt(last.end)) !== Token.Comma)
        edits.push(replace({ start: last.end, end: last.end }, ","));
      // A blank line between the two halves would keep the formatter from sorting them as one.
      const start = source.text.slice(0, first.end - 1).trimEnd().length;
      const opensWithBreak = /^[ \t]*\r?\n/.test(source.text.slice(second.start + 1, second.start + 80));
      const gap = source.text.slice(start, first.end - 1) || " ";
      edits.push(replace({ start, end: second.start + 1 }, opensWithBreak ? "" : gap));
    };
    visit(tree.root);
    if (edits.length === 0) return;
    plan.edit(path, edits);
  }
}

/** Prints expressions, and the comments of every node. */
import { isDeclarative } from "../bazel/file-kinds";
import { calledName } from "../syntax/calls";
import { commentsOf, hasCommentsBefore, withComments } from "../syntax/comments";
import type * as N from "../syntax/nodes";
import type { FormatContext } from "./context";
import { respell, spellLiteral } from "./literals";
import { itemsOf, type Bracketed } from "./wrapping";
import type { Writer } from "./writer";

export const INDENT = 4;

/** In MODULE.bazel these stay on one line when they are written on one. */
export const ONE_LINE_MODULE_CALLS = ["bazel_dep", "use_extension", "use_repo"];

export type Inline = N.Expression | Exclude<N.Part, N.Branch>;

export class ExpressionPrinter {
  /** How many blocks enclose the current statement. */
  protected blockDepth = 0;
  private openBrackets = 0;
  /** Whether a line can end without a backslash. In a subscript it could, but buildifier writes one. */
  private breaksFreely = false;

  constructor(
    protected readonly out: Writer,
    protected readonly context: FormatContext,
  ) {}

  protected inline(node: Inline, parenthesize = false): void {
    const { comments } = node;
    if (comments !== null) this.innerComments(comments.before);
    if (parenthesize) {
      const outer = this.open("(");
      this.bare(node);
      this.close(")", outer);
    } else {
      this.bare(node);
    }
    if (comments !== null) this.suffixComments(comments.suffix);
  }

  /** Prints a node without the comments around it. */
  protected bare(node: Inline): void {
    const { out } = this;
    switch (node.kind) {
      case "Identifier":
      case "Ellipsis":
        return out.copy(node);
      case "String":
      case "Bytes":
      case "FString":
        return out.write(spellLiteral(node));
      case "Keyword":
        return this.binding(node.name, null, "=", node.value);
      case "Call":
        this.inline(node.callee);
        return this.bracketed(node, "(", ")");
      case "Dot":
        return this.dot(node);
      case "List":
        return this.bracketed(node, "[", "]");
      case "Binary":
        return this.binary(node);
      case "Entry":
        this.inline(node.key);
        return this.annotation(node.value);
      case "Dict":
      case "Set":
        return this.bracketed(node, "{", "}");
      case "Number":
        return out.write(node.text);
      case "Parameter":
        out.write(node.prefix);
        return node.name ? this.binding(node.name, node.type, "=", node.value) : undefined;
      case "LoadSymbol":
        return this.loadSymbol(node);
      case "Index":
      case "Slice":
        return this.subscript(node);
      case "Paren":
        return this.bracketed(node, "(", ")");
      case "Tuple":
        return node.parenthesized || node.items.length === 1
          ? this.bracketed(node, "(", ")")
          : this.bareTuple(node);
      case "Unary":
        return this.unary(node);
      case "Unpack":
        out.write(node.operator);
        return this.inline(node.value, isLoose(node.value));
      case "Conditional":
        this.inline(node.whenTrue, node.whenTrue.kind === "Lambda");
        this.out.infix("if");
        this.inline(node.condition, node.condition.kind === "Lambda");
        this.out.infix("else");
        return this.inline(node.whenFalse, node.whenFalse.kind === "Lambda");
      case "Comprehension":
        return this.comprehension(node);
      case "ForClause":
        return this.loopHeader(node);
      case "IfClause":
        return this.prefixed("if", node.condition);
      case "Lambda":
        out.write("lambda");
        if (node.parameters.length > 0) out.space();
        this.inRow(node.parameters);
        return this.annotation(node.result);
    }
  }

  protected prefixed(keyword: string, node: Inline): void {
    this.out.write(keyword);
    this.out.space();
    this.inline(node);
  }

  protected loopHeader(loop: N.For | N.ForClause): void {
    this.prefixed("for", loop.target);
    this.out.infix("in");
    this.inline(loop.iterable);
  }

  /** Prints `target: type = value`, where the type and the value may be missing. */
  protected binding(target: Inline, type: Inline | null, operator: string, value: Inline | null): void {
    const { out } = this;
    const { margin } = out;
    const breaks = value !== null && this.context.wrapping.breaksBetween(type ?? target, value);
    if (breaks) out.margin = out.column + INDENT;
    this.inline(target);
    if (type) this.annotation(type);
    if (value) {
      this.operator(operator, breaks);
      this.inline(value);
    }
    out.margin = margin;
  }

  protected open(bracket: string): boolean {
    const outer = this.breaksFreely;
    this.out.write(bracket);
    this.openBrackets++;
    this.breaksFreely = true;
    return outer;
  }

  protected close(bracket: string, outer: boolean): void {
    this.out.write(bracket);
    this.openBrackets--;
    this.breaksFreely = outer;
  }

  protected inRow(items: readonly Inline[]): void {
    for (let index = 0; index < items.length; index++) {
      if (index > 0) {
        this.out.write(",");
        this.out.space();
      }
      this.inline(items[index] as Inline);
    }
  }

  /** Prints one item to a line, at the current margin. */
  protected inColumn(items: readonly Inline[], trailingComma: boolean): void {
    const { out } = this;
    if (items.length > 0 && out.hasWaitingComments) {
      // They would look like comments on the bracket, so they go above the first item.
      out.bareNewline();
      out.releaseComments();
    }
    for (let index = 0; index < items.length; index++) {
      out.newline();
      this.inline(items[index] as Inline);
      if (trailingComma || index < items.length - 1) out.write(",");
    }
  }

  /** Prints the inside of expanded brackets: the items, indented, and then the comments above the closing bracket. */
  protected expanded(owner: N.Node, items: readonly Inline[], trailingComma: boolean): void {
    this.out.margin += INDENT;
    this.inColumn(items, trailingComma);
    this.endExpansion(owner);
  }

  protected commentLines(comments: readonly N.Comment[]): void {
    for (const comment of comments) {
      this.ownLineComment(comment);
      this.out.newline();
    }
  }

  protected suffixComments(comments: readonly N.Comment[]): void {
    for (const comment of comments) this.out.commentAtLineEnd(comment);
  }

  private ownLineComment(comment: N.Comment): void {
    if (comment.afterBlankLine && comment.placement === "leading") this.out.newline();
    this.out.comment(comment);
  }

  private innerComments(comments: readonly N.Comment[]): void {
    if (comments.length === 0) return;
    // Outside brackets, a line of its own would end the statement.
    if (this.openBrackets === 0) return this.suffixComments(comments);
    this.out.startLine();
    this.commentLines(comments);
  }

  private endExpansion(owner: N.Node): void {
    const { out } = this;
    owner.comments?.closing.forEach((comment) => {
      out.newline();
      this.ownLineComment(comment);
    });
    out.margin -= INDENT;
    out.newline();
  }

  private annotation(node: Inline): void {
    this.prefixed(":", node);
  }

  private operator(operator: string, breaks: boolean): void {
    if (!breaks) return this.out.infix(operator);
    this.out.space();
    this.out.write(operator);
    this.breakLine();
  }

  private breakLine(): void {
    if (this.breaksFreely) return this.out.newline();
    this.out.write(" \\");
    this.out.bareNewline();
  }

  private bracketed(node: Bracketed, opening: string, closing: string): void {
    const items = itemsOf(node) as readonly Inline[];
    const outer = this.open(opening);
    if (hasClosingComments(node) || items.some(hasLineComments) || this.wantsExpansion(node, items.length)) {
      this.expanded(node, items, node.kind !== "Paren" && items.at(-1)?.kind !== "Unpack");
    } else {
      this.inRow(items);
      if (node.kind === "Tuple" && items.length === 1) this.out.write(",");
    }
    this.close(closing, outer);
  }

  private wantsExpansion(node: Bracketed, count: number): boolean {
    const { kind, wrapping, tree } = this.context;
    if (node.kind === "Call" && count === 0 && !this.context.disabledRewrites.includes("empty-calls"))
      return false;
    if (this.blockDepth > 0 || !isDeclarative(kind)) return wrapping.isBroken(node);
    if (kind === "module" && count > 1 && ONE_LINE_MODULE_CALLS.includes(calledName(node))) {
      return !tree.source.onOneLine(node.start, node.end);
    }
    return wrapping.isExpanded(node);
  }

  private bareTuple(node: N.Tuple): void {
    const outer = this.breaksFreely;
    this.breaksFreely = this.openBrackets > 0;
    // With no brackets of its own it has no expanded form, so comment lines in it go to the end of the line.
    this.inRow(node.items.map((item) => (hasCommentsBefore(item) ? withCommentsAsSuffix(item) : item)));
    this.breaksFreely = outer;
  }

  private comprehension(node: N.Comprehension): void {
    const { out } = this;
    const parts = [node.element, ...node.clauses];
    const expand =
      hasClosingComments(node) || this.context.wrapping.hasBreak(node.start, parts, node.end - 1);
    const isDict = node.element.kind === "Entry";
    const outer = this.open(isDict ? "{" : "[");
    if (expand) out.margin += INDENT;
    for (const part of parts) {
      if (expand) out.newline();
      else if (part !== node.element) out.space();
      this.inline(part);
    }
    if (expand) this.endExpansion(node);
    this.close(isDict ? "}" : "]", outer);
  }

  private dot(node: N.Dot): void {
    const { out } = this;
    this.inline(node.object);
    const { object, end } = node;
    if (object.kind === "Identifier" && object.end + 1 + node.name.length === end)
      return out.copy({ start: object.end, end });
    if (!this.context.tree.source.onOneLine(node.object.end, node.end - node.name.length)) {
      out.margin += INDENT;
      this.breakLine();
      out.margin -= INDENT;
    } else if (node.object.kind === "Number" && /^\d+$/.test(node.object.text)) {
      out.space();
    }
    out.write(".");
    out.write(node.name);
  }

  private subscript(node: N.Index | N.Slice): void {
    this.inline(node.object);
    const outer = this.open("[");
    this.breaksFreely = outer;
    if (node.kind === "Index") {
      this.inline(node.index);
    } else {
      if (node.from) this.inline(node.from);
      this.out.write(":");
      if (node.to) this.inline(node.to);
      if (node.hasSecondColon) this.out.write(":");
      if (node.step) this.inline(node.step);
    }
    this.close("]", outer);
  }

  private unary(node: N.Unary): void {
    if (node.operand.kind === "Binary") return this.inline(negateFirstOperand(node, node.operand));
    this.out.write(node.operator);
    if (node.operator === "not") this.out.space();
    this.inline(node.operand, isLoose(node.operand));
  }

  /** Operands on new lines line up with the first, and so does all that precedes the last line break. */
  private binary({ operands, operators }: N.Binary): void {
    const { out } = this;
    const { margin } = out;
    const breaksBefore = (operand: N.Expression, index: number): boolean =>
      index > 0 && this.context.wrapping.breaksBetween(operands[index - 1] ?? operand, operand);
    const lastBreak = operands.findLastIndex(breaksBefore);
    if (lastBreak > 0) out.margin = out.column;
    operands.forEach((operand, index) => {
      if (index > 0)
        this.operator(operators[index - 1] ?? "", index <= lastBreak && breaksBefore(operand, index));
      this.inline(operand, operand.kind === "Lambda");
      if (index === lastBreak) out.margin = margin;
    });
  }

  private loadSymbol({ alias, name }: N.LoadSymbol): void {
    const isPlain = name.text.length === name.value.length + 2 && /^"\w*"$/.test(name.text);
    const symbol = isPlain ? name : { ...name, text: respell(name.value, name.text, false) };
    if (alias) {
      this.inline(alias);
      this.out.infix("=");
    }
    this.inline(symbol);
  }
}

export function hasClosingComments(node: N.Node): boolean {
  return node.comments !== null && node.comments.closing.length > 0;
}

export function hasLineComments(node: N.Node): boolean {
  return node.comments !== null && node.comments.before.length + node.comments.suffix.length > 0;
}

function withCommentsAsSuffix(node: N.Expression): N.Expression {
  const { before, suffix } = commentsOf(node);
  return withComments(node, { before: [], suffix: [...before, ...suffix] });
}

/** Whether the node gets parentheses after a prefix operator: `-(-x)`, `*(a + b)`. */
function isLoose(node: N.Expression): boolean {
  return node.kind === "Unary" || node.kind === "Binary" || node.kind === "Lambda";
}

/** `not a == b` is laid out as `(not a) == b` would be, so that continuation lines align with the `not`. */
function negateFirstOperand(not: N.Unary, operand: N.Expression): N.Expression {
  const first = operand.kind === "Binary" ? operand.operands[0] : undefined;
  if (!first || operand.kind !== "Binary") return { ...not, end: operand.end, comments: null, operand };
  const moved = hasCommentsBefore(operand)
    ? withComments(first, { before: commentsOf(operand).before })
    : first;
  return withComments(
    { ...operand, operands: operand.operands.with(0, negateFirstOperand(not, moved)) },
    { before: [] },
  );
}

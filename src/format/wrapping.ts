/**
 * Decides which brackets get one item per line, and which operators end a line. The format has no line
 * limit: the decisions come from how many items there are and from where the author broke lines.
 */
import type { Call, Dict, Expression, List, Node, Paren, SetLiteral, Tuple } from "../syntax/nodes";
import type { Source } from "../text/source";

export type Bracketed = Call | List | Tuple | SetLiteral | Dict | Paren;

/** What the author asked for. With `open`, the number of items decides. */
type Wish = "expanded" | "compact" | "open";

export class Wrapping {
  /** The key is a node's end offset, which a rewritten copy shares with its original. */
  private readonly wishes = new Map<number, Wish>();
  /** The start offsets of operands that rewrites pulled up to their operator's line. */
  private readonly pulledUp = new Set<number>();

  constructor(private readonly source: Source) {}

  /** Call before changing a node's items, so that it is still wrapped as its author wrote it. */
  remember(node: Bracketed): void {
    this.wishes.set(node.end, this.wish(node));
  }

  expand(node: Bracketed): void {
    this.wishes.set(node.end, "expanded");
  }

  pullUp(operand: Expression): void {
    this.pulledUp.add(operand.start);
  }

  breaksBetween(left: Node, right: Node): boolean {
    return !this.source.onOneLine(left.end, right.start) && !this.pulledUp.has(right.start);
  }

  /** In declarations, several items go one to a line. */
  isExpanded(node: Bracketed): boolean {
    const wish = this.wish(node);
    return wish === "open" ? itemsOf(node).length > 1 : wish === "expanded";
  }

  wish(node: Bracketed): Wish {
    const remembered = this.wishes.size > 0 ? this.wishes.get(node.end) : undefined;
    if (remembered) return remembered;
    const items = itemsOf(node);
    if (items.length <= 1) return this.isBroken(node) ? "expanded" : "open";
    const mayStayCompact = (node.kind === "Call" || node.kind === "Tuple") && items.every(isTrivial);
    return mayStayCompact && !this.isBroken(node) ? "compact" : "open";
  }

  /** In code, a line break anywhere between the items or next to a bracket expands them all. */
  isBroken(node: Bracketed): boolean {
    return this.hasBreak(node.kind === "Call" ? node.open : node.start, itemsOf(node), node.end - 1);
  }

  hasBreak(open: number, items: readonly Node[], close: number | null): boolean {
    let previous = open;
    for (let index = 0; index < items.length; index++) {
      const item = items[index] as Node;
      if (!this.source.onOneLine(previous, item.start)) return true;
      previous = item.end;
    }
    return close !== null && !this.source.onOneLine(previous, close);
  }
}

export function itemsOf(node: Bracketed): readonly Node[] {
  if (node.kind === "Call") return node.args;
  return node.kind === "Paren" ? [node.inner] : node.items;
}

function isTrivial(node: Node): boolean {
  if (node.kind === "Unary" || node.kind === "Unpack") {
    const { kind } = node.kind === "Unary" ? node.operand : node.value;
    return kind === "Identifier" || kind === "Number";
  }
  if ("items" in node) return node.items.length === 0;
  return node.kind === "Identifier" || node.kind === "Ellipsis" || "text" in node;
}

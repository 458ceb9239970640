/**
 * Lays out the items between a pair of brackets. Each item that was there keeps its *cell*: the spacing and
 * comments before it, and the comma and comment after it. New items take after their neighbours.
 */
import { commentsOf } from "../../syntax/comments";
import type { Comment, Node, SyntaxTree } from "../../syntax/nodes";
import { commaAfter } from "../../syntax/patch/items";
import { isNew, originOf } from "./nodes";

interface Cell {
  readonly lead: string;
  readonly comma: string;
  readonly trailer: string;
  readonly previous: Node | undefined;
}

/** Where some text goes. */
export interface Margin {
  /** The indentation of the line on which the text starts. */
  readonly indent: string;
  /** The indentation that one further level adds. */
  readonly step: string;
}

/** `kept` follows the source; a `column` has one item to a line, and a `row` all on one. */
export type Shape = "kept" | "column" | "row";

/** Gives an item's text. `ownsLine` says that it starts a line. */
export type Draw = (item: Node, margin: Margin, ownsLine: boolean) => string;

const LINE_COMMENT = /[ \t]*#[^\r\n]*/y;

export class Cells {
  /** A comment on the line of the opening bracket. */
  private readonly opening: string = "";
  private readonly closing: string = "";
  private readonly cells = new Map<Node, Cell>();
  /** The last cell that starts a line. */
  private readonly lined: Cell | undefined;

  /** `start` and `end` bound the text between the brackets. */
  constructor(
    tree: SyntaxTree,
    private readonly written: readonly Node[],
    private readonly start: number,
    end: number,
    private readonly newline: string,
  ) {
    if (start < 0) return;
    const { text } = tree.source;
    const commentAt = (offset: number): string => {
      LINE_COMMENT.lastIndex = offset;
      return LINE_COMMENT.test(text) ? text.slice(offset, LINE_COMMENT.lastIndex) : "";
    };
    this.opening = commentAt(start);
    let at = start + this.opening.length;
    let previous: Node | undefined;
    for (const item of written) {
      const comma =
        text[item.end] === "," ? "," : text.slice(item.end, commaAfter(tree, item)?.end ?? item.end);
      const cell = {
        lead: text.slice(at, item.start),
        comma,
        trailer: commentAt(item.end + comma.length),
        previous,
      };
      this.cells.set(item, cell);
      if (cell.lead.includes("\n")) this.lined = cell;
      at = item.end + comma.length + cell.trailer.length;
      previous = item;
    }
    this.closing = text.slice(at, end);
  }

  /** Whether the source has a line break before an item, or before the closing bracket. */
  get isBroken(): boolean {
    return this.lined !== undefined || this.closing.includes("\n");
  }

  get hasCommentBeforeComma(): boolean {
    for (const { comma } of this.cells.values()) if (comma.includes("#")) return true;
    return false;
  }

  get hasOwnComments(): boolean {
    return this.opening !== "" || this.closing.includes("#");
  }

  layOut(items: readonly Node[], shape: Shape, margin: Margin, draw: Draw): string {
    if (shape === "row") return items.map((item) => draw(item, margin, false)).join(", ");
    const { newline, lined } = this;
    const first = this.cellAt(0);
    const last = this.cellAt(-1);
    const indent = lined ? lastLine(lined.lead) : margin.indent + margin.step;
    const step =
      indent.length > margin.indent.length && lined ? indent.slice(margin.indent.length) : margin.step;
    const ownLine = newline + indent;
    const isColumn = shape === "column" || (!first && this.isBroken);
    const between = isColumn || last?.lead.includes("\n") || (this.isBroken && !lined) ? ownLine : " ";
    const atStart = isColumn || first?.lead.includes("\n") ? ownLine : (first?.lead ?? "");
    const endsWithComma = isColumn || (last !== undefined && last.comma !== "");

    let text = this.opening;
    let endsInComment = text !== "";
    let lastComma = "";
    items.forEach((item, index) => {
      const origin = originOf(item);
      const cell = this.cells.get(origin);
      const now = commentsOf(item);
      const then = commentsOf(origin);
      const previous = index > 0 ? items[index - 1] : undefined;
      const keepsLead =
        cell !== undefined &&
        now.before === then.before &&
        (cell.lead.includes("\n") || (!isColumn && cell.previous === (previous && originOf(previous))));
      // A comment before a comma belongs to the next item, but has been written with that comma.
      const above = keepsLead
        ? []
        : now.before.filter((comment) => !this.isOpening(comment) && !lastComma.includes(comment.text));
      const usualLead = index === 0 ? atStart : between;
      let lead = keepsLead ? cell.lead : usualLead;
      if (above.length > 0 || (endsInComment && !lead.includes("\n")))
        lead = above.map((comment) => ownLine + comment.text).join("") + ownLine;

      const ownsLine = lead.includes("\n");
      const drawn = draw(item, ownsLine ? { indent: lastLine(lead), step } : margin, ownsLine);
      const needsComma = index < items.length - 1 || (endsWithComma && item.kind !== "Unpack");
      const comma = commaOf(cell, needsComma);
      const trailer =
        cell && now.suffix === then.suffix
          ? cell.trailer
          : now.suffix.map((comment, at) => (at === 0 ? "  " : ownLine) + comment.text).join("");
      text += lead + drawn + comma + trailer;
      endsInComment = trailer !== "";
      lastComma = comma;
    });
    const needsBreak = (endsInComment || isColumn) && !this.closing.includes("\n");
    return text + (needsBreak ? newline + margin.indent : this.closing);
  }

  private cellAt(index: number): Cell | undefined {
    const item = this.written.at(index);
    return item && this.cells.get(item);
  }

  private isOpening(comment: Comment): boolean {
    return !isNew(comment) && comment.start >= this.start && comment.end <= this.start + this.opening.length;
  }
}

/** A comma that is not needed stays only if a comment stands before it. */
function commaOf(cell: Cell | undefined, isNeeded: boolean): string {
  const written = cell?.comma ?? "";
  if (isNeeded) return written || ",";
  return written.includes("#") ? written : "";
}

function lastLine(text: string): string {
  return text.slice(text.lastIndexOf("\n") + 1);
}

/** Turns an edited node into text. Whatever was not edited is copied from the source. */
import { priorityOf, type Tables } from "../../bazel/tables";
import { hasLineComments, ONE_LINE_MODULE_CALLS } from "../../format/print-expression";
import { LEAVE_ALONE } from "../../format/rewrite";
import { dottedName } from "../../syntax/calls";
import { commentsOf, isMarked } from "../../syntax/comments";
import type * as N from "../../syntax/nodes";
import { indentationAt } from "../../syntax/patch/lines";
import { forEachChild } from "../../syntax/walker.generated";
import { Cells, type Margin, type Shape } from "./cells";
import { isNew, isUntouched, originOf } from "./nodes";

export interface Style {
  /** Whether the formatter will see the result. It takes some line breaks as wishes, so those must be right. */
  readonly willBeFormatted: boolean;
  /** Whether the file is of a kind in which several items go one to a line, and attributes have an order. */
  readonly isDeclarative: boolean;
  readonly tables: Tables;
  /** Whether new attributes stay last, as `print rule` shows them. */
  readonly appends?: boolean;
}

interface Place extends Margin {
  readonly isDeclarative: boolean;
  /** Whether brackets here may be opened up into a column. */
  readonly hasRoom: boolean;
  /** A dict that is joined to others with `|` stays a column, however few entries it keeps. */
  readonly isInUnion?: boolean;
}

type Bracketed = N.List | N.Dict | N.Call | N.Load;

const CLOSING = { List: "]", Dict: "}", Call: ")", Load: ")" };

export class Renderer {
  readonly newline: string;
  /** Whether a column was kept or closed up in a way that the formatter would not make up for. */
  dependsOnFormatting = false;

  constructor(
    private readonly tree: N.SyntaxTree,
    private readonly style: Style,
  ) {
    this.newline = tree.source.lineEnding;
  }

  /** Gives the text of a statement, without the comments around it. */
  statement(node: N.Node): string {
    const { isDeclarative, willBeFormatted } = this.style;
    const isRule = (node.kind === "Assignment" ? node.value : node).kind === "Call";
    const hasRoom = isDeclarative && (willBeFormatted || isNew(node) || !isRule);
    return this.node(node, { indent: "", step: "    ", isDeclarative, hasRoom });
  }

  private node(node: N.Node, place: Place): string {
    if (isUntouched(node)) return this.tree.source.slice(node);
    switch (node.kind) {
      case "String":
        return node.text;
      case "Identifier":
        return node.name;
      case "List":
      case "Dict":
      case "Call":
      case "Load":
        return this.bracketed(node, place);
      case "Binary":
        return this.sum(node, place);
      default:
        return isNew(node) ? this.fresh(node, place) : this.withChildren(node, place);
    }
  }

  private fresh(node: N.Node, place: Place): string {
    const draw = (child: N.Node): string => this.node(child, place);
    switch (node.kind) {
      case "Keyword":
        return `${node.name.name} = ${draw(node.value)}`;
      case "Assignment":
        return `${draw(node.target)} ${node.operator} ${draw(node.value)}`;
      case "Entry":
        return `${draw(node.key)}: ${draw(node.value)}`;
      case "Paren":
        return `(${draw(node.inner)})`;
      case "LoadSymbol":
        return node.alias ? `${node.alias.name} = ${node.name.text}` : node.name.text;
      case "CommentBlock":
        return node.lines.map(({ text }) => text).join(this.newline);
      default:
        throw new Error(`cannot write a new ${node.kind}`);
    }
  }

  /** Draws a node whose children were replaced one for one. */
  private withChildren(node: N.Node, outer: Place): string {
    const { source } = this.tree;
    const place = "body" in node ? { ...outer, isDeclarative: false, hasRoom: false } : outer;
    const children = childrenOf(node);
    let text = "";
    let at = node.start;
    childrenOf(originOf(node)).forEach((old, index) => {
      const child = children[index];
      if (!child || child === old) return;
      const indent = indentationAt(source, old.start);
      const { before } = commentsOf(child);
      const isRecommented = originOf(child) === old && indent !== null && before !== commentsOf(old).before;
      const first = isRecommented ? (commentsOf(old).before[0] ?? old) : old;
      text += source.text.slice(at, Math.max(at, first.start));
      if (isRecommented) text += before.map((comment) => comment.text + this.newline + indent).join("");
      text += this.node(child, indent === null ? place : { ...place, indent });
      at = old.end;
    });
    return text + source.text.slice(at, node.end);
  }

  /** An operand keeps the operator, line break and comments that stood before it. */
  private sum(sum: N.Binary, place: Place): string {
    const written = isNew(sum) ? [] : originOf(sum).operands;
    const isSameRun = written.length === sum.operands.length;
    const isInUnion = sum.operators.includes("|");
    return sum.operands.reduce((text, operand, index) => {
      const at = isSameRun ? index : written.indexOf(originOf(operand));
      const [left, right] = at > 0 ? [written[at - 1], written[at]] : [];
      const gap =
        left && right
          ? this.tree.source.text.slice(left.end, right.start)
          : ` ${sum.operators[index - 1] ?? "+"} `;
      const indent = (right && indentationAt(this.tree.source, right.start)) ?? place.indent;
      return text + (index > 0 ? gap : "") + this.node(operand, { ...place, indent, isInUnion });
    }, "");
  }

  private bracketed(node: Bracketed, place: Place): string {
    const origin = originOf(node);
    const written = isNew(node) ? [] : itemsOf(origin);
    const items = node.kind === "Call" ? this.placeAttributes(node, place) : itemsOf(node);
    const open = "open" in origin ? origin.open : origin.start;
    const cells = new Cells(this.tree, written, isNew(node) ? -1 : open + 1, node.end - 1, this.newline);
    const shape = this.shapeOf(node, written.length, cells, place);
    const inside = cells.layOut(items, shape, place, (item, margin, ownsLine) => {
      const hasRoom = ownsLine ? place.isDeclarative : place.hasRoom && items.length === 1;
      return this.node(item, {
        indent: margin.indent,
        step: margin.step,
        isDeclarative: place.isDeclarative,
        hasRoom,
      });
    });
    return this.head(node, place) + inside + CLOSING[node.kind];
  }

  /** Gives the text up to and including the opening bracket. */
  private head(node: Bracketed, place: Place): string {
    const { text } = this.tree.source;
    if (node.kind === "Load") return isNew(node) ? "load(" : text.slice(node.start, node.open + 1);
    if (node.kind !== "Call") return node.kind === "List" ? "[" : "{";
    const bracket = isNew(node) ? "(" : text.slice(originOf(node).callee.end, node.open + 1);
    return this.node(node.callee, place) + bracket;
  }

  private shapeOf(node: Bracketed, written: number, cells: Cells, place: Place): Shape {
    const items = itemsOf(node);
    const { willBeFormatted } = this.style;
    const isCommented = items.some(hasLineComments);
    if (!cells.isBroken) {
      if (cells.hasCommentBeforeComma && items.length <= written) return "kept";
      const isOneLiner =
        node.kind === "Load" ||
        (node.kind === "Call" && ONE_LINE_MODULE_CALLS.includes(dottedName(node.callee)));
      const grows = items.length > Math.max(1, written) && (written <= 1 || willBeFormatted);
      return isCommented || (grows && place.hasRoom && !isOneLiner) ? "column" : "kept";
    }
    if (isCommented || cells.hasOwnComments || node.kind === "Load") return "kept";
    // A column that several items made is no wish of the author's, so it ends when one is left.
    const shrinks = place.isDeclarative && written > 1 && items.length <= (place.isInUnion ? 0 : 1);
    this.dependsOnFormatting ||= shrinks !== (items.length === 0);
    return (willBeFormatted ? shrinks : items.length === 0) ? "row" : "kept";
  }

  /** New attributes go where the formatter would put them, and in any case before `*args` and `**kwargs`. */
  private placeAttributes(call: N.Call, place: Place): readonly N.Argument[] {
    const { callee, args } = call;
    if (!args.some(isNew)) return args;
    const rule = dottedName(callee);
    const rank = (name: string): number => priorityOf(rule, name, this.style.tables);
    const isAdded = (arg: N.Argument): arg is N.Keyword => arg.kind === "Keyword" && isNew(arg);
    const placed = args.filter((arg): boolean => !isAdded(arg));
    const isOrdered =
      place.isDeclarative &&
      !this.style.appends &&
      !isMarked(call, LEAVE_ALONE) &&
      !placed.some(({ kind }) => kind === "Unpack");
    for (const added of args.filter(isAdded)) {
      const { name } = added.name;
      const follows = (arg: N.Argument): boolean =>
        arg.kind === "Keyword"
          ? isOrdered && (rank(arg.name.name) - rank(name) || Number(arg.name.name > name)) > 0
          : arg.kind === "Unpack";
      placed.splice(placed.findLastIndex((arg) => !follows(arg)) + 1, 0, added);
    }
    return placed;
  }
}

function itemsOf(node: Bracketed): readonly N.Node[] {
  if (node.kind === "Load") return [node.module, ...node.symbols];
  return node.kind === "Call" ? node.args : node.items;
}

function childrenOf(node: N.Node): N.Node[] {
  const children: N.Node[] = [];
  forEachChild(node, (child) => children.push(child));
  return children;
}

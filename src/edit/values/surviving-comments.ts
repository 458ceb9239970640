/** When a value is replaced as a whole, the items and entries that are in both keep their comments. */
import { commentsOf } from "../../syntax/comments";
import type { Expression, Node } from "../../syntax/nodes";
import { forEachChild, mapChildren } from "../../syntax/walker.generated";
import { remember } from "../../text/remember";
import { revise, reviseComments, withCommentsOf } from "../draft/nodes";
import { codeOf, holdsComments } from "./code";
import { orderComments, withItems } from "./lists";
import { openCode } from "./words";

type KeyOf = (node: Node) => string;

/** Gives `value` with the comments of the parts of `old` that it has too. */
export function withSurvivingComments(old: Expression, value: Expression, keyOf: KeyOf): Expression {
  if (old === value || !holdsComments(old)) return value;
  const heirs = new Heirs(keyOf);
  const open = heirs.enter(value);
  const keepsBrackets = old.kind === open.kind && (old.kind === "List" || old.kind === "Dict");
  // What stands around the value belongs to the attribute, and stays where it is.
  const closing = keepsBrackets ? [] : commentsOf(old).closing;
  const survives = heirs.collect(reviseComments(old, { before: [], suffix: [], after: [], closing }));
  const result = heirs.handOver(open) as Expression;
  if (old.kind === "List" && result.kind === "List" && (survives || orderComments(old).length > 0))
    return withItems(old, result.items);
  if (old.kind === "Dict" && result.kind === "Dict" && survives) return revise(old, { items: result.items });
  return result === open ? value : result;
}

/** The items and entries of the new value, and the old nodes whose comments each of them gets. */
class Heirs {
  /** Each heir is listed by its key, and also by its key within an entry such as a branch. The first of several counts. */
  private readonly byKey = new Map<string, Node>();
  private readonly inherited = new Map<Node, Node[]>();

  constructor(private readonly keyOf: KeyOf) {}

  /** Gives the value with its code opened up, so that the lists within can take comments. */
  enter(value: Expression): Expression {
    const open = (node: Node): Node => {
      const code = codeOf(node);
      return code ? openCode(code) : revise(node, mapChildren(node, open));
    };
    const index = (parent: Node, scope: string): void =>
      forEachChild(parent, (node) => {
        const key = this.keyIn(parent, node);
        if (key !== undefined)
          for (const each of [`${scope}\n${key}`, key]) remember(this.byKey, each, () => node);
        index(node, node.kind === "Entry" ? (key ?? scope) : scope);
      });
    const opened = open(value) as Expression;
    index(opened, "");
    return opened;
  }

  /**
   * Notes the heir of each commented node: its counterpart, or else the first survivor within it, or else the
   * surviving item that it is a part of. Gives the heir of the node itself.
   */
  collect(node: Node, parent?: Node, scope = "", item?: Node): Node | undefined {
    const key = parent && this.keyIn(parent, node);
    const own = key === undefined ? undefined : (this.byKey.get(`${scope}\n${key}`) ?? this.byKey.get(key));
    let first: Node | undefined;
    forEachChild(node, (child) => {
      const found =
        node.kind === "Entry"
          ? this.collect(child, node, key ?? scope, item)
          : this.collect(child, node, scope, own ?? item);
      first ??= found;
    });
    const heir = own ?? first ?? item;
    if (heir && node.comments) remember(this.inherited, heir, () => []).push(node);
    return heir;
  }

  handOver(node: Node): Node {
    const revised = revise(
      node,
      mapChildren(node, (child) => this.handOver(child)),
    );
    const held = textsOf(node);
    const news = (this.inherited.get(node) ?? []).filter((old) =>
      textsOf(old).some((text) => !held.includes(text)),
    );
    return withCommentsOf(revised, news);
  }

  private keyIn(parent: Node, node: Node): string | undefined {
    if (parent.kind === "List") return this.keyOf(node);
    return parent.kind === "Dict" && node.kind === "Entry" ? `entry ${this.keyOf(node.key)}` : undefined;
  }
}

function textsOf(node: Node): string[] {
  const { before, suffix, after, closing } = commentsOf(node);
  return [...before, ...suffix, ...after, ...closing].map(({ text }) => text);
}

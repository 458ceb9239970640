/** The command that moves items from one list to another, with the comments that are about them. */
import { commentsAround, commentsOf } from "../../syntax/comments";
import type { Comment, Expression, Node } from "../../syntax/nodes";
import type { CommandSpec, TargetContext } from "../command";
import { reviseComments, withCommentsOf } from "../draft/nodes";
import { EditError } from "../error";
import { Attribute } from "../values/attribute";
import { Items } from "../values/items";
import { isOrderComment, partsOf } from "../values/lists";
import { checkName } from "../values/words";
import { missingAttribute } from "./attributes";
import { KEEP } from "./comments";
import { listAttribute, parseSourceAttribute, takeOut } from "./lists";

export const MOVE_COMMAND: CommandSpec = {
  name: "move",
  usage: "OLD_ATTR[:TYPE] NEW_ATTR VALUE...",
  summary: "Move values from one list to another; `*` is all of them",
  effect: "changes",
  assigns: 1,
  prepare(words) {
    const [source = "", newName = "", ...values] = words.args;
    const { name, type } = parseSourceAttribute(source);
    checkName(newName, "an attribute");
    if (values.length === 1 && values[0] === "*") return (context) => moveAll(context, name, newName);
    const items = new Items(words, 2, type);
    return (context) => moveSome(context, name, newName, items.sought(context));
  },
};

function moveSome(
  context: TargetContext,
  oldName: string,
  newName: string,
  sought: readonly Expression[],
): void {
  const { subject, options } = context;
  const source = new Attribute(context, oldName);
  const whole = subject.binding(oldName);
  const taken = takeOut(context, source, sought);
  if (!whole || taken.length === 0) return;
  const emptied = subject.binding(oldName);
  source.dropIfEmpty();
  // The comments of an attribute that goes were about the values that it had.
  const orphans = emptied && !subject.binding(oldName) ? [emptied, emptied.value] : [];
  const takesOver = orphans.length > 0 && !subject.binding(newName);
  // buildozer's bytes hold as long as no comment is lost.
  const addsNothing = takesOver || oldName === newName || (options.asBuildozer && orphans.length === 0);
  const keep = addsNothing ? undefined : keepOf(whole);
  const fromBranches = options.asBuildozer ? undefined : commentsFromBranches(whole.value);

  const order = new Map(sought.map((item, index) => [source.keyOf(item), index]));
  const items = taken
    .map((item) => ({ item, index: order.get(source.keyOf(item)) ?? 0 }))
    .reverse()
    .sort((a, b) => a.index - b.index)
    .map(({ item }, index) => {
      const own = orphans.length > 0 ? item : withoutOrderComments(item);
      const heir = index === 0 && !takesOver ? withCommentsOf(own, orphans) : own;
      return withComment(withComment(heir, fromBranches?.get(item)), keep);
    });
  listAttribute(context, newName).add(items);
  const binding = subject.binding(newName);
  if (takesOver && binding) subject.rebind(newName, withCommentsOf(binding, orphans));
}

function keepOf(node: Node): Comment | undefined {
  return commentsAround(node).find(({ text }) => KEEP.test(text));
}

/** A branch's `# keep` is about all its items, and any comment beside a branch of one item is about that item. */
function commentsFromBranches(value: Expression): Map<Expression, Comment> {
  const found = new Map<Expression, Comment>();
  for (const { part, branch } of partsOf(value)) {
    if (!branch || part.kind !== "List") continue;
    const comment = keepOf(branch) ?? (part.items.length === 1 ? commentsOf(branch).suffix[0] : undefined);
    if (comment) for (const item of part.items) found.set(item, comment);
  }
  return found;
}

function withComment(item: Expression, comment: Comment | undefined): Expression {
  if (!comment || commentsAround(item).some(({ text }) => text === comment.text)) return item;
  const { before, suffix } = commentsOf(item);
  return reviseComments(item, { before: [...before, ...suffix], suffix: [comment] });
}

/** Comments on order stay with the list that they are about. */
function withoutOrderComments(item: Expression): Expression {
  const { before } = commentsOf(item);
  if (!before.some(isOrderComment)) return item;
  return reviseComments(item, { before: before.filter((comment) => !isOrderComment(comment)) });
}

function moveAll(context: TargetContext, oldName: string, newName: string): void {
  const { subject } = context;
  const value = subject.get(oldName);
  if (!value) throw missingAttribute(subject, oldName);
  if (oldName === newName) return;
  if (!subject.get(newName)) return subject.rename(oldName, newName);
  if (value.kind !== "List")
    throw new EditError(`\`${oldName}\` is not a plain list, so it cannot be merged into \`${newName}\``);
  const target = listAttribute(context, newName);
  target.add(value.items);
  const from = subject.binding(oldName);
  const to = subject.binding(newName);
  if (from && to) subject.rebind(newName, withCommentsOf(to, [from, value]));
  subject.remove(oldName);
}

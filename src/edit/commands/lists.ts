/** Commands that add, remove and move the items of lists. */
import type { Expression } from "../../syntax/nodes";
import type { CommandSpec, TargetContext } from "../command";
import { withCommentsOf } from "../draft/nodes";
import { EditError } from "../error";
import { Attribute } from "../values/attribute";
import { mapItems } from "../values/lists";
import { parseTyped, requireCode } from "../values/typed";
import { checkName, parseCode, stringOf } from "../values/words";
import { missingAttribute } from "./attributes";

export const LIST_COMMANDS: readonly CommandSpec[] = [
  {
    name: "add",
    usage: "ATTR[:TYPE] VALUE...",
    summary: "Add values to a list, unless it has them",
    prepare({ args: [target = "", ...words], from }) {
      const { name, type } = parseTyped(target);
      const whole = type === "expr" ? parseCode(from(1)) : undefined;
      const code = type === "expr" ? (whole ? [whole] : words.map(requireCode)) : undefined;
      const strings = words.map(stringOf);
      return (context) => {
        const attribute = listAttribute(context, name);
        const items = code?.map(({ value }) => value) ?? strings.map((each) => attribute.spell(each));
        if (items.filter((item) => attribute.add(item)).length > 0) attribute.simplify();
      };
    },
  },
  {
    name: "remove",
    usage: "ATTR [VALUE...]",
    summary: "Remove an attribute, or values from its lists; `*` is every attribute",
    effect: "changes",
    prepare({ args: [target = "", ...words] }) {
      const name = target.includes(":") ? parseTyped(target).name : target;
      const values = words.map((word) => stringOf(word).value);
      return (context) => {
        for (const attribute of Attribute.matching(context, name)) {
          if (values.length === 0) {
            if (name !== "*" || attribute.name !== "name") context.subject.remove(attribute.name);
            continue;
          }
          context.draft.isTouched = true;
          const removed = values.flatMap((value) => takeOut(context, attribute, value));
          if (removed.length === 0) continue;
          attribute.simplify();
          attribute.dropIfEmpty();
        }
      };
    },
  },
  {
    name: "move",
    usage: "OLD_ATTR NEW_ATTR VALUE...",
    summary: "Move values from one list to another; `*` is all of them",
    effect: "changes",
    prepare({ args: [oldName = "", newName = "", ...words] }) {
      checkName(newName, "an attribute");
      if (words.length === 1 && words[0] === "*") return (context) => moveAll(context, oldName, newName);
      const values = words.map((word) => stringOf(word).value);
      return (context) => {
        const source = new Attribute(context, oldName);
        for (const value of values) {
          const item = takeOut(context, source, value).at(-1);
          if (!item) continue;
          source.dropIfEmpty();
          listAttribute(context, newName).add(item);
        }
      };
    },
  },
];

export function listAttribute(context: TargetContext, name: string): Attribute {
  const attribute = new Attribute(context, name);
  const kind = attribute.value?.kind;
  if (kind === "String" || kind === "Number" || kind === "Dict")
    throw new EditError(`\`${name}\` is not a list; use \`${kind === "Dict" ? "dict_add" : "set"}\``);
  return attribute;
}

/** Gives the items that it removed. */
function takeOut({ options }: TargetContext, attribute: Attribute, value: string): Expression[] {
  const matches = attribute.matcher(value);
  const removed: Expression[] = [];
  attribute.change(
    (whole, isApplied) =>
      mapItems(whole, (item) => {
        if (!matches(item) || (item.comments !== null && !options.deleteWithComments)) return item;
        if (isApplied) removed.push(item);
        return [];
      }),
    value,
  );
  return removed;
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
  for (const item of value.items) target.add(item);
  const [from, to] = [subject.binding(oldName), subject.binding(newName)];
  if (from && to) subject.rebind(newName, withCommentsOf(to, [from, value]));
  subject.remove(oldName);
}

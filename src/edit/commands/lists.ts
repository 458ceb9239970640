/** Commands that add and remove the items of lists. */
import type { Entry, Expression } from "../../syntax/nodes";
import type { CommandSpec, TargetContext } from "../command";
import { newList, revise } from "../draft/nodes";
import { EditError } from "../error";
import { Attribute } from "../values/attribute";
import { Items } from "../values/items";
import { isSum, mapItems, mapParts, partsOf } from "../values/lists";
import { shapeOf } from "../values/shapes";
import { bareWordOf, parseTyped } from "../values/words";

export const LIST_COMMANDS: readonly CommandSpec[] = [
  {
    name: "add",
    usage: "ATTR[:TYPE] VALUE...",
    summary: "Add values to a list, unless it has them",
    assigns: 0,
    valuesFrom: 1,
    prepare(words) {
      const { name, type } = parseTyped(words.args[0] ?? "");
      const items = new Items(words, 1, type);
      return (context) => {
        const attribute = listAttribute(context, name);
        if (attribute.add(items.written(context, attribute))) attribute.simplify();
      };
    },
  },
  {
    name: "remove",
    usage: "ATTR[:TYPE] [VALUE...]",
    summary: "Remove an attribute, or values from its lists; `*` is every attribute",
    effect: "changes",
    valuesFrom: 1,
    prepare(words) {
      const { name, type } = parseSourceAttribute(words.args[0] ?? "");
      const items = words.args.length > 1 ? new Items(words, 1, type) : undefined;
      return (context) => {
        for (const attribute of Attribute.matching(context, name)) {
          if (!items) {
            if (name !== "*" || attribute.name !== "name") context.subject.remove(attribute.name);
            continue;
          }
          context.draft.isTouched = true;
          const sought = items.sought(context);
          if (takeOut(context, attribute, sought).length + dropTerms(attribute, sought) === 0) continue;
          attribute.simplify();
          attribute.dropIfEmpty();
        }
      };
    },
  },
];

/** Splits `attr:type` for a command that only takes values out. A name that no attribute can have just finds nothing. */
export function parseSourceAttribute(word: string): ReturnType<typeof parseTyped> {
  const [name = ""] = word.split(":");
  return { name, type: parseTyped(`_${word.slice(name.length)}`).type };
}

export function listAttribute(context: TargetContext, name: string): Attribute {
  const attribute = new Attribute(context, name);
  const { value } = attribute;
  if (!value || value.kind === "List") return attribute;
  const shape = shapeOf(value, attribute.resolver());
  if (shape === undefined || shape === "list") return attribute;
  const message = `\`${name}\` is not a list; use \`${shape === "dict" ? "dict_add" : "set"}\` for a ${shape}`;
  if (value.kind === "String" || value.kind === "Number" || value.kind === "Dict")
    throw new EditError(message);
  context.refuse(message);
  return attribute;
}

/** Gives the items that it removed. `isWithin` picks the branches to look into; by default all lists count. */
export function takeOut(
  { options }: TargetContext,
  attribute: Attribute,
  sought: readonly Expression[],
  isWithin: (branch: Entry | undefined) => boolean = () => true,
): Expression[] {
  const find = attribute.finder(sought);
  const goes = (item: Expression, branch: Entry | undefined): boolean =>
    find(item) !== undefined && isWithin(branch) && (item.comments === null || options.deleteWithComments);
  const removed: Expression[] = [];
  attribute.change(
    (whole, isApplied) =>
      mapItems(whole, (item, branch) => {
        if (!goes(item, branch)) return item;
        if (isApplied) removed.push(item);
        return [];
      }),
    (variable) => {
      const [key] = partsOf(variable).flatMap(({ part, branch }) =>
        part.kind === "List" ? part.items.filter((item) => goes(item, branch)).map(find) : [],
      );
      const value = sought.find((each) => attribute.keyOf(each) === key);
      return value?.kind === "String" ? value.value : (bareWordOf(value) ?? "a value");
    },
  );
  return removed;
}

/** Empties the terms of a sum that are sought as code, such as a `glob`, and counts them. */
function dropTerms(attribute: Attribute, sought: readonly Expression[]): number {
  const { value } = attribute;
  const code = sought.filter(({ kind }) => kind !== "String");
  if (!value || code.length === 0) return 0;
  const find = attribute.finder(code);
  let count = 0;
  const drop = (term: Expression): Expression => {
    if (find(term) === undefined) return term;
    count++;
    return newList([]);
  };
  // A `select` is sought as a whole first, since its branches are parts of their own.
  const rest = isSum(value) ? revise(value, { operands: value.operands.map(drop) }) : drop(value);
  const result = mapParts(rest, drop);
  if (count > 0) attribute.set(result);
  return count;
}

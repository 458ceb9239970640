/** Commands for `select` and its branches. */
import { attributeType } from "../../bazel/attribute-types";
import { isName } from "../../syntax/calls";
import type { Entry, Expression, StringLiteral } from "../../syntax/nodes";
import { didYouMean } from "../../text/spelling";
import type { CommandSpec, TargetContext } from "../command";
import { newCall, newDict, newEntry, newList, newString, revise } from "../draft/nodes";
import { EditError } from "../error";
import { Attribute } from "../values/attribute";
import { sameLabel, sameText } from "../values/labels";
import { addTerm, branchesOf, isSum, mapItems, partsOf, withBranches } from "../values/lists";
import { DEFAULT_CONDITION } from "../values/simplify";
import { checkName, stringOf } from "../values/words";
import { listAttribute } from "./lists";

export const SELECT_COMMANDS: readonly CommandSpec[] = [
  {
    name: "set_select",
    usage: "ATTR [CONDITION VALUE...]",
    summary: "Set an attribute to a `select`, from pairs of a condition and a value",
    prepare({ args: [name = "", ...words] }) {
      checkName(name, "an attribute");
      if (words.length % 2 === 1) throw new EditError(`the condition \`${words.at(-1) ?? ""}\` has no value`);
      const strings = words.map(stringOf);
      return (context) => {
        const attribute = new Attribute(context, name);
        const isList =
          attributeType(name, context.format.tables) === "list" || attribute.value?.kind === "List";
        const branches = new Map<string, Expression>();
        strings.forEach((word, index) => {
          if (index % 2 === 0) return;
          const [condition, item] = [strings[index - 1]?.value ?? "", attribute.spell(word)];
          branches.set(condition, isList ? attribute.addOnce(branches.get(condition), item) : item);
        });
        attribute.set(newSelect(Array.from(branches, ([key, value]) => newEntry(newString(key), value))));
      };
    },
  },
  {
    name: "select_add",
    usage: "ATTR CONDITION VALUE...",
    summary: "Add values to one branch of a `select`, making the branch or the `select` if need be",
    prepare({ args: [name = "", condition = "", ...words] }) {
      checkName(name, "an attribute");
      const [key, items] = [stringOf(condition), words.map(stringOf)];
      return (context) => {
        const attribute = listAttribute(context, name);
        for (const item of items) {
          if (!attribute.has(item.value))
            attribute.set(addToBranch(context, attribute, key, attribute.spell(item)));
        }
      };
    },
  },
  {
    name: "select_remove",
    usage: "ATTR CONDITION VALUE...",
    summary: "Remove values from one branch of a `select`",
    prepare({ args: [name = "", condition = "", ...words] }) {
      const [key, items] = [stringOf(condition).value, words.map(stringOf)];
      return (context) => {
        const attribute = new Attribute(context, name);
        const isWanted = sameLabel(key, context.package);
        const keys = (attribute.value ? partsOf(attribute.value) : []).flatMap(({ branch }) =>
          branch?.key.kind === "String" ? branch.key : [],
        );
        const hint = keys.some(isWanted)
          ? ""
          : didYouMean(
              key,
              keys.map(({ value }) => value),
            );
        if (hint !== "") context.warn(`\`${name}\` has no branch \`${key}\`${hint}`);
        for (const { value } of items) {
          const matches = attribute.matcher(value);
          attribute.change(
            (whole) =>
              mapItems(whole, (item, branch) =>
                branch && isWanted(branch.key) && matches(item) ? [] : item,
              ),
            value,
          );
        }
      };
    },
  },
];

function newSelect(entries: readonly Entry[]): Expression {
  return newCall("select", [newDict(entries)]);
}

/**
 * A condition that no `select` has gets a `select` of its own. As a new branch of another, it would take the
 * place of that one's default, and could match together with one of its conditions.
 */
function addToBranch(
  context: TargetContext,
  attribute: Attribute,
  key: StringLiteral,
  item: StringLiteral,
): Expression {
  const { value } = attribute;
  const isWanted = sameLabel(key.value, context.package);
  const grow = (part: Expression): Expression | undefined => {
    if (part.kind === "Paren") {
      const inner = grow(part.inner);
      return inner && revise(part, { inner });
    }
    for (const [index, term] of isSum(part) ? part.operands.entries() : []) {
      const grown = grow(term);
      if (grown && isSum(part))
        return grown === term ? part : revise(part, { operands: part.operands.with(index, grown) });
    }
    const entries = branchesOf(part)?.items ?? [];
    const entry = entries.find((each) => isWanted(each.key));
    if (!entry || part.kind !== "Call") return undefined;
    if (entry.value.kind === "String") throw new EditError(`the branch \`${key.value}\` is not a list`);
    const grown = revise(entry, { value: attribute.addOnce(entry.value, item) });
    return grown === entry ? part : withBranches(part, entries.with(entries.indexOf(entry), grown));
  };
  const grown = value && grow(value);
  if (grown) return grown;
  const fallback = sameText(DEFAULT_CONDITION)(key)
    ? []
    : [newEntry(newString(DEFAULT_CONDITION), newList([]))];
  const select = newSelect([newEntry(key, newList([item])), ...fallback]);
  return value && !isName(value, "None") ? addTerm(value, select) : select;
}

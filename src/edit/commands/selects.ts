/** Commands for `select` and its branches. */
import { calledName, isName } from "../../syntax/calls";
import type { Entry, Expression, StringLiteral } from "../../syntax/nodes";
import { remember } from "../../text/remember";
import { didYouMean } from "../../text/spelling";
import type { CommandSpec, TargetContext } from "../command";
import { newCall, newDict, newEntry, newList, newString, revise } from "../draft/nodes";
import { EditError } from "../error";
import { Attribute } from "../values/attribute";
import { codeOf } from "../values/code";
import { Items } from "../values/items";
import { sameLabel, sameText } from "../values/labels";
import { addTerm, branchesOf, isSum, partsOf, withBranches } from "../values/lists";
import { DEFAULT_CONDITION } from "../values/simplify";
import { typeOf } from "../values/typed";
import { parseTyped, stringOf } from "../values/words";
import { listAttribute, parseSourceAttribute, takeOut } from "./lists";

export const SELECT_COMMANDS: readonly CommandSpec[] = [
  {
    name: "set_select",
    usage: "ATTR[:TYPE] [CONDITION VALUE...]",
    summary: "Set an attribute to a `select`, from pairs of a condition and a value",
    prepare(given) {
      const [target = "", ...words] = given.args;
      const { name, type } = parseTyped(target);
      if (words.length % 2 === 1) throw new EditError(`the condition \`${words.at(-1) ?? ""}\` has no value`);
      const pairs = words.flatMap((word, index) => {
        if (index % 2 === 0) return [];
        const items = new Items({ ...given, args: [word], from: () => word }, 0, type);
        return { key: stringOf(words[index - 1] ?? "").value, word, items };
      });
      const phrases = new Items(given, 1);
      return (context) => {
        if (type !== "string") phrases.refuseCuts(context);
        const attribute = new Attribute(context, name);
        const { value: old } = attribute;
        const holdsList = context.options.asBuildozer ? old?.kind === "List" : old && typeOf(old) === "list";
        let isList = type === "list" || attribute.isFlatList || holdsList === true;
        const branches = new Map<string, Expression[]>();
        for (const { key, word, items } of pairs) {
          const written = items.written(context, attribute);
          if (written.some((item) => calledName(codeOf(item)?.parsed ?? item) === "select"))
            throw new EditError(
              `\`${word}\` cannot be a branch, since Bazel has no \`select\` within another`,
            );
          // A list that was typed as one has come back as its items.
          isList ||=
            word.startsWith("[") && !written.some((item) => item.kind === "String" && item.value === word);
          remember(branches, key, () => []).push(...written);
        }
        const entries = Array.from(branches, ([key, items]) =>
          newEntry(
            newString(key),
            (isList ? undefined : items.at(-1)) ?? attribute.addOnce(undefined, items),
          ),
        );
        attribute.replace(newSelect(entries));
      };
    },
  },
  {
    name: "select_add",
    usage: "ATTR[:TYPE] CONDITION VALUE...",
    summary: "Add values to one branch of a `select`, making the branch or the `select` if need be",
    valuesFrom: 2,
    prepare(words) {
      const [target = "", condition = ""] = words.args;
      const { name, type } = parseTyped(target);
      const key = stringOf(condition);
      const given = new Items(words, 2, type);
      return (context) => {
        const attribute = listAttribute(context, name);
        const items = attribute.lacking(given.written(context, attribute));
        if (items.length > 0) attribute.set(addToBranch(context, attribute, key, items));
      };
    },
  },
  {
    name: "select_remove",
    usage: "ATTR[:TYPE] CONDITION VALUE...",
    summary: "Remove values from one branch of a `select`",
    valuesFrom: 2,
    prepare(words) {
      const [target = "", condition = ""] = words.args;
      const { name, type } = parseSourceAttribute(target);
      const key = stringOf(condition).value;
      const items = new Items(words, 2, type);
      return (context) => {
        const attribute = new Attribute(context, name);
        const isWanted = sameLabel(key, context.package);
        const parts = attribute.value ? partsOf(attribute.value) : [];
        const keys = parts.map(({ branch }) => branch?.key).filter((each) => each?.kind === "String");
        const conditions = keys.map(({ value }) => value);
        const hint = keys.some(isWanted) ? "" : didYouMean(key, conditions);
        if (hint !== "") context.warn(`\`${name}\` has no branch \`${key}\`${hint}`);
        takeOut(
          context,
          attribute,
          items.sought(context),
          (branch) => branch !== undefined && isWanted(branch.key),
        );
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
  items: readonly Expression[],
): Expression {
  const { value } = attribute;
  const isWanted = sameLabel(key.value, context.package);
  const grow = (part: Expression): Expression | undefined => {
    if (part.kind === "Paren") {
      const inner = grow(part.inner);
      return inner && revise(part, { inner });
    }
    if (isSum(part)) {
      for (const [index, term] of part.operands.entries()) {
        const grown = grow(term);
        if (grown)
          return grown === term ? part : revise(part, { operands: part.operands.with(index, grown) });
      }
    }
    const entries = branchesOf(part)?.items ?? [];
    const entry = entries.find((each) => isWanted(each.key));
    if (!entry || part.kind !== "Call") return undefined;
    if (entry.value.kind === "String") throw new EditError(`the branch \`${key.value}\` is not a list`);
    const grown = revise(entry, { value: attribute.addOnce(entry.value, items, entry) });
    return grown === entry ? part : withBranches(part, entries.with(entries.indexOf(entry), grown));
  };
  const grown = value && grow(value);
  if (grown) return grown;
  const fallback = sameText(DEFAULT_CONDITION)(key)
    ? []
    : [newEntry(newString(DEFAULT_CONDITION), newList([]))];
  const select = newSelect([newEntry(key, attribute.addOnce(undefined, items)), ...fallback]);
  return value && !isName(value, "None") ? addTerm(value, select) : select;
}

/** Commands for attributes that hold a dict. */
import { isName } from "../../syntax/calls";
import { mapPreserving } from "../../syntax/lists";
import type { Dict, Entry, Expression, StringLiteral } from "../../syntax/nodes";
import { didYouMean } from "../../text/spelling";
import type { CommandSpec, TargetContext, Words } from "../command";
import { newDict, newEntry, newString, revise } from "../draft/nodes";
import { Rule } from "../draft/subjects";
import { EditError } from "../error";
import { Attribute } from "../values/attribute";
import { sameText } from "../values/labels";
import { checkName, splitEscaped, stringOf, withValue } from "../values/words";

export const DICT_COMMANDS: readonly CommandSpec[] = [
  {
    name: "dict_add",
    usage: "ATTR KEY:VALUE...",
    summary: "Add entries whose keys are not there yet; `\\:` is a colon in a key",
    prepare: (words) => preparePairs(words, (old, value) => old ?? value),
  },
  {
    name: "dict_set",
    usage: "ATTR KEY:VALUE...",
    summary: "Set entries",
    prepare: (words) =>
      preparePairs(words, (old, value) => (old?.kind === "String" ? withValue(old, value.value) : value)),
  },
  {
    name: "dict_remove",
    usage: "ATTR KEY...",
    summary: "Remove entries, and the attribute if none is left",
    prepare({ args: [name = "", ...words] }) {
      const keys = words.map((word) => stringOf(word.replaceAll("\\:", ":")).value);
      return ({ subject }) => {
        const dict = subject.get(name);
        if (dict?.kind !== "Dict") return;
        const items = dict.items.filter(({ key }) => key.kind !== "String" || !keys.includes(key.value));
        if (items.length === 0 && subject instanceof Rule) subject.remove(name);
        else if (items.length < dict.items.length) subject.set(name, revise(dict, { items }));
      };
    },
  },
  {
    name: "dict_replace_if_equal",
    usage: "ATTR KEY OLD_VALUE NEW_VALUE",
    summary: "Replace an entry's value if it is the old one; `*` is every key",
    prepare({ args: [name = "", key = "", oldWord = "", newWord = ""] }) {
      const [{ value: old }, replacement] = [stringOf(oldWord), stringOf(newWord)];
      return (context) => {
        const attribute = new Attribute(context, name);
        const dict = attribute.value;
        if (dict?.kind !== "Dict") return;
        const isWanted = (entry: Entry): boolean => key === "*" || sameText(key)(entry.key);
        if (key !== "*" && !dict.items.some(isWanted)) {
          const keys = dict.items.flatMap((entry) => (entry.key.kind === "String" ? entry.key.value : []));
          throw new EditError(`\`${name}\` has no key \`${key}\`${didYouMean(key, keys)}`);
        }
        const isOld = (value: Expression): boolean =>
          value.kind === "Identifier" ? value.name === old : attribute.matcher(old)(value);
        const items = mapPreserving(dict.items, (entry) =>
          isWanted(entry) && isOld(entry.value)
            ? revise(entry, { value: spell(attribute, replacement) })
            : entry,
        );
        attribute.set(revise(dict, { items }));
      };
    },
  },
  {
    name: "dict_list_add",
    usage: "ATTR KEY VALUE...",
    summary: "Add values to the list under a key",
    prepare({ args: [name = "", key = "", ...words] }) {
      checkName(name, "an attribute");
      const strings = words.map(stringOf);
      return (context) => {
        const attribute = new Attribute(context, name);
        for (const string of strings) {
          setEntry(attribute, key, (old) => {
            if (old?.kind === "String")
              throw new EditError(`the value of \`${key}\` is not a list; use \`dict_set\``);
            return attribute.addOnce(old, spell(attribute, string));
          });
        }
      };
    },
  },
];

function preparePairs(
  { args: [name = "", ...words] }: Words,
  choose: (old: Expression | undefined, given: StringLiteral) => Expression,
): (context: TargetContext) => void {
  checkName(name, "an attribute");
  const pairs = words.map((word) => {
    const [key = "", value] = splitEscaped(word, ":", 1);
    if (value === undefined) throw new EditError(`\`${word}\` has no colon; write KEY:VALUE`);
    return [key, stringOf(value)] as const;
  });
  return (context) => {
    const attribute = new Attribute(context, name);
    for (const [key, value] of pairs) setEntry(attribute, key, (old) => choose(old, spell(attribute, value)));
  };
}

/** Most dicts hold settings, so a value counts as a label only where the attribute is known for labels. */
function spell(attribute: Attribute, value: StringLiteral): StringLiteral {
  return attribute.holdsLabels ? attribute.spell(value) : value;
}

function setEntry(
  attribute: Attribute,
  key: string,
  change: (old: Expression | undefined) => Expression,
): void {
  const dict = dictOf(attribute);
  const index = dict.items.findIndex((entry) => sameText(key)(entry.key));
  const entry = dict.items[index];
  const changed = entry
    ? revise(entry, { value: change(entry.value) })
    : newEntry(newString(key), change(undefined));
  if (changed !== entry)
    attribute.set(
      revise(dict, {
        items: entry ? dict.items.with(index, changed) : [...dict.items, changed],
      }),
    );
}

function dictOf({ name, value }: Attribute): Dict {
  if (!value || isName(value, "None")) return newDict([]);
  if (value.kind === "Dict") return value;
  const hint = value.kind === "Identifier" ? `; edit \`${value.name}\` through the target \`__vars__\`` : "";
  throw new EditError(`\`${name}\` is not written as a dict, and its value would be lost${hint}`);
}

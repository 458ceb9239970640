/** Commands for attributes that hold a dict. */
import { follows } from "../../bazel/buildtools";
import type { Entry, Expression, StringLiteral } from "../../syntax/nodes";
import { didYouMean } from "../../text/spelling";
import type { CommandSpec, TargetContext, Words } from "../command";
import { newDict, newEntry, newString, revise } from "../draft/nodes";
import { Rule } from "../draft/subjects";
import { EditError } from "../error";
import { Attribute } from "../values/attribute";
import { keyOfEntry, keysOf, mapDicts, mapEntries, withEntries } from "../values/dicts";
import { Items } from "../values/items";
import { shapeOf } from "../values/shapes";
import { checkName, parseTyped, splitEscaped, stringOf, withValue } from "../values/words";

const QUOTED_KEY = /^(r?"(?:[^"\\]|\\.)*"|r?'(?:[^'\\]|\\.)*'):(.*)$/s;

export const DICT_COMMANDS: readonly CommandSpec[] = [
  {
    name: "dict_add",
    usage: "ATTR KEY:VALUE...",
    summary: "Add entries whose keys are not there yet; `\\:` is a colon in a key",
    assigns: 0,
    prepare: (words) => preparePairs(words, false),
  },
  {
    name: "dict_set",
    usage: "ATTR KEY:VALUE...",
    summary: "Set entries",
    assigns: 0,
    prepare: (words) => preparePairs(words, true),
  },
  {
    name: "dict_remove",
    usage: "ATTR KEY...",
    summary: "Remove entries, and the attribute if none is left",
    prepare({ args: [name = "", ...words] }) {
      const keys = new Set(words.map((word) => stringOf(word.replaceAll("\\:", ":")).value));
      const stays = ({ key }: Entry): boolean => key.kind !== "String" || !keys.has(key.value);
      return (context) => {
        const attribute = new Attribute(context, name);
        const found = [...heldKeys(attribute)].find((key) => keys.has(key));
        if (isBeyondBuildozer(context, attribute, found)) return;
        attribute.change(
          (whole) =>
            mapDicts(whole, (dict) =>
              dict.items.every(stays) ? dict : revise(dict, { items: dict.items.filter(stays) }),
            ),
          (variable) => [...keysOf(variable, "some", () => [])].find((key) => keys.has(key)) ?? "",
        );
        const { value } = attribute;
        if (value?.kind === "Dict" && value.items.length === 0 && context.subject instanceof Rule)
          context.subject.remove(name);
      };
    },
  },
  {
    name: "dict_replace_if_equal",
    usage: "ATTR KEY OLD_VALUE NEW_VALUE",
    summary: "Replace an entry's value if it is the old one; `*` is every key",
    prepare({ args: [name = "", keyWord = "", oldWord = "", newWord = ""] }) {
      const old = stringOf(oldWord).value;
      const replacement = stringOf(newWord);
      return (context) => {
        const attribute = new Attribute(context, name);
        const key = keyFor(context, keyWord);
        const keys = heldKeys(attribute);
        // A release that knows no wildcard means the key `*` itself, where there is one.
        const isEvery =
          keyWord === "*" && (!keys.has("*") || follows(context.format.buildtools, "dictKeyWildcard"));
        if (isBeyondBuildozer(context, attribute, isEvery || keys.has(key) ? key : undefined)) return;
        if (!isEvery && !keys.has(key) && (keys.size > 0 || attribute.value?.kind === "Dict"))
          throw new EditError(`\`${name}\` has no key \`${key}\`${didYouMean(key, keys)}`);
        const matches = attribute.matcher(old);
        const isOld = (value: Expression): boolean =>
          value.kind === "Identifier" ? value.name === old : matches(value);
        const replace = (entry: Entry): Entry =>
          (isEvery || keyOfEntry(entry) === key) && isOld(entry.value)
            ? revise(entry, { value: spell(attribute, replacement) })
            : entry;
        attribute.change(
          (whole) => mapEntries(whole, replace),
          () => old,
        );
      };
    },
  },
  {
    name: "dict_list_add",
    usage: "ATTR[:TYPE] KEY VALUE...",
    summary: "Add values to the list under a key",
    prepare(words) {
      const [target = "", keyWord = ""] = words.args;
      const { name, type } = parseTyped(target);
      const given = new Items(words, 2, type);
      return (context) => {
        const attribute = new Attribute(context, name);
        const key = keyFor(context, keyWord);
        const items = given.written(context, attribute, attribute.holdsLabels === true);
        const grow = (entry: Entry): Entry => {
          if (keyOfEntry(entry) !== key) return entry;
          const message = `the value of \`${key}\` is not a list; use \`dict_set\``;
          if (entry.value.kind === "String") throw new EditError(message);
          if ((shapeOf(entry.value) ?? "list") !== "list") context.refuse(message);
          return revise(entry, { value: attribute.addOnce(entry.value, items, entry) });
        };
        attribute.change(
          (whole) => mapEntries(whole, grow),
          () => key,
        );
        addEntries(attribute, [newEntry(newString(key), attribute.addOnce(undefined, items))], false);
      };
    },
  },
];

function preparePairs(
  { args: [name = "", ...words] }: Words,
  overrides: boolean,
): (context: TargetContext) => void {
  checkName(name, "an attribute");
  const pairs = words.map((word) => {
    const [key = "", value] = splitEscaped(word, ":", 1);
    if (value === undefined) throw new EditError(`\`${word}\` has no colon; write KEY:VALUE`);
    const plain = { key, value: stringOf(value) };
    const [, literal, rest = ""] = QUOTED_KEY.exec(word.replaceAll("\\:", ":")) ?? [];
    return { plain, meant: literal ? { key: stringOf(literal).value, value: stringOf(rest) } : plain };
  });
  return (context) => {
    const attribute = new Attribute(context, name);
    const values = new Map<string, StringLiteral>();
    for (const { plain, meant } of pairs) {
      const { key, value } = context.options.asBuildozer ? plain : meant;
      if (key !== meant.key) warnOfQuotes(context, key);
      if (overrides || !values.has(key)) values.set(key, spell(attribute, value));
    }
    const overwrite = (entry: Entry): Entry => {
      const value = entry.key.kind === "String" ? values.get(entry.key.value) : undefined;
      if (!value) return entry;
      return revise(entry, {
        value: entry.value.kind === "String" ? withValue(entry.value, value.value) : value,
      });
    };
    const entries = Array.from(values, ([key, value]) => newEntry(newString(key), value));
    addEntries(attribute, entries, overrides);
    if (overrides && attribute.value) attribute.set(mapEntries(attribute.value, overwrite));
  };
}

function keyFor(context: TargetContext, word: string): string {
  const { value } = stringOf(word);
  if (!context.options.asBuildozer) return value;
  if (value !== word) warnOfQuotes(context, word);
  return word;
}

function warnOfQuotes({ warn }: TargetContext, key: string): void {
  warn(`the quotes in \`${key}\` are a part of the key, as in buildozer; \`larkit edit\` drops them`);
}

/** Most dicts hold settings, so a value counts as a label only where the attribute is known for labels. */
function spell(attribute: Attribute, value: StringLiteral): StringLiteral {
  return attribute.holdsLabels ? attribute.spell(value) : value;
}

function heldKeys(attribute: Attribute): ReadonlySet<string> {
  const { value } = attribute;
  return value ? keysOf(value, "some", attribute.resolver()) : new Set();
}

/** buildozer passes over a value that is not one plain dict. `found` is a key that it thereby misses. */
function isBeyondBuildozer(
  context: TargetContext,
  { name, value }: Attribute,
  found: string | undefined,
): boolean {
  if (!context.options.asBuildozer || !value || value.kind === "Dict") return false;
  if (found !== undefined)
    context.warn(`\`${found}\` stays, since \`${name}\` is not a plain dict; \`larkit edit\` looks into it`);
  return true;
}

function addEntries(attribute: Attribute, entries: readonly Entry[], overrides: boolean): void {
  const { name, value = newDict([]) } = attribute;
  const grown = withEntries(value, entries, attribute.resolver(), overrides);
  if (grown) return attribute.set(grown);
  const hint = value.kind === "Identifier" ? `; edit \`${value.name}\` through the target \`__vars__\`` : "";
  throw new EditError(`\`${name}\` is not written as a dict, and its value would be lost${hint}`);
}

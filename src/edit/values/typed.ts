/** Decides what the words after `set ATTR` stand for: a list, a string or code. */
import { attributeType } from "../../bazel/attribute-types";
import type { Tables } from "../../bazel/tables";
import { calledName, isName } from "../../syntax/calls";
import type { Expression } from "../../syntax/nodes";
import { didYouMean, listOf } from "../../text/spelling";
import { newCode, newList } from "../draft/nodes";
import { EditError } from "../error";
import type { Attribute } from "./attribute";
import { partsOf, termsOf } from "./lists";
import { checkName, parseCode, stringOf, withValue, type Code } from "./words";

const TYPES = ["expr", "list", "string"] as const;
type ValueType = (typeof TYPES)[number];

/** Splits `attr:type`. */
export function parseTyped(word: string): { name: string; type: ValueType | undefined } {
  const [name = "", ...rest] = word.split(":");
  const written = rest.join(":");
  const type = TYPES.find((each) => each === written);
  if (rest.length > 0 && !type) {
    const hint = didYouMean(written, TYPES) || `; the types are ${listOf(TYPES, "and")}`;
    throw new EditError(`there is no attribute type \`${written}\`${hint}`);
  }
  return { name: checkName(name, "an attribute"), type };
}

export function requireCode(text: string): Code {
  const code = parseCode(text);
  if (!code) throw new EditError(`\`${text}\` is not one expression`);
  return code;
}

/** `text` is the words with their spaces. The result gives the value for one attribute. */
export function valueMaker(
  declared: ValueType | undefined,
  words: readonly string[],
  text: string,
): (attribute: Attribute, tables: Tables) => Expression {
  const code = declared === "expr" ? requireCode(text) : parseCode(text);
  const [items, whole] = [words.map(stringOf), stringOf(text)];
  return (attribute, tables) => {
    const { name, value: old } = attribute;
    const known = attributeType(name, tables);
    const present = tables.listAttributes.has(name) ? undefined : old && typeOf(old);
    const type = declared ?? present ?? known;
    if (code && declared !== "list" && declared !== "string" && isMeantAsCode(code.parsed, type, known))
      return code.value;
    if (type === "list" || (type === undefined && words.length > 1 && whole.value === text))
      return newList(items.map((item) => attribute.spell(item)));
    if (words.length === 0) return newCode("None");
    if (type === "scalar" && known === undefined && !code)
      throw new EditError(`\`${name}\` holds a number or a boolean, and \`${text}\` is neither`);
    const string = attribute.spell(whole);
    return old?.kind === "String" && !string.text.startsWith('"""') ? withValue(old, string.value) : string;
  };
}

function isMeantAsCode(
  parsed: Expression,
  type: ValueType | "scalar" | undefined,
  known: string | undefined,
): boolean {
  if (type === undefined || type === "expr") return true;
  if (type === "scalar") return known === undefined || typeOf(parsed) === "scalar";
  const terms = termsOf(parsed);
  if (type === "list" && calledName(terms[0] ?? parsed) === "glob") return true;
  const isTelling = (term: Expression): boolean => {
    if (calledName(term) === "select" || (known === undefined && isName(term, "None"))) return true;
    if (type === "string") return false;
    if (calledName(term) === "glob" || term.kind === "Comprehension") return true;
    if (term.kind === "List")
      return term.items.length === 0 || term.items.some(({ kind }) => kind !== "Identifier");
    return known === undefined && (term.kind === "Call" || term.kind === "Dict");
  };
  // Text that merely has such a term among others is still text.
  const mayJoin = (term: Expression): boolean =>
    term.kind === "Identifier" || (type === "string" && term.kind === "String");
  return terms.some(isTelling) && terms.every((term) => isTelling(term) || mayJoin(term));
}

function typeOf(value: Expression): "list" | "string" | "scalar" | undefined {
  for (const { part } of partsOf(value)) {
    if (part.kind === "List" || calledName(part) === "glob") return "list";
    if (part.kind === "Comprehension" && part.element.kind !== "Entry") return "list";
    if (part.kind === "String") return "string";
    if (part.kind === "Number" || (part.kind === "Identifier" && ["True", "False"].includes(part.name)))
      return "scalar";
  }
  return undefined;
}

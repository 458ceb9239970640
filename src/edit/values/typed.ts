/** Decides what the words after `set ATTR` stand for: a list, a string or code. */
import { attributeType } from "../../bazel/rules/attribute-types";
import { calledName, isName } from "../../syntax/calls";
import type { Expression } from "../../syntax/nodes";
import type { TargetContext, Words } from "../command";
import { newCode } from "../draft/nodes";
import { EditError } from "../error";
import type { Attribute } from "./attribute";
import { brokenMessage, givesItem, isCallOfDefined, Items } from "./items";
import { partsOf, termsOf } from "./lists";
import { parseCode, requireCode, stringOf, withValue, type Code, type ValueType } from "./words";

/** Brackets or a spaced operator show that the words were meant as one value. */
const ONE_VALUE = /[([{]| [-+*/%|] /;
const DATE = /^\d+(-\d+){2,}$/;
/** A month, a range or a padded number, as `2024-01`, `1/2` and `007` are. */
const NUMERIC_TEXT = /^(\d[\d.]*([-/][\d.]+)+|0\d+)$/;

/** The value is all the words after the first. The result gives it for one attribute. */
export function valueMaker(
  declared: ValueType | undefined,
  words: Words,
): (attribute: Attribute, context: TargetContext) => Expression {
  const text = words.from(1);
  const count = words.args.length - 1;
  const code = codeFor(declared, text);
  const whole = stringOf(text);
  let items: Items | undefined;
  return (attribute, context) => {
    const { name, value: old } = attribute;
    const { names, subject, options, format } = context;
    const known = attributeType(name, format.tables);
    const present = format.tables.listAttributes.has(name) ? undefined : old && typeOf(old);
    const type = declared ?? present ?? known;
    const isJudged = declared === undefined && !options.asBuildozer;
    const isDefined = (term: Expression): boolean =>
      isJudged &&
      (term.kind === "Identifier"
        ? count > 1 && names.isDefined(term.name, subject)
        : isCallOfDefined(term, context));
    const isItem = isJudged && type === "list" && code !== undefined && givesItem(code.parsed, attribute);
    const looksLikeCode =
      code !== undefined &&
      !isItem &&
      !(isJudged && (type === "scalar" ? DATE : NUMERIC_TEXT).test(text)) &&
      isMeantAsCode(code.parsed, type, known, isDefined);
    const unknown = looksLikeCode && isJudged ? names.firstUnknown(code, subject) : undefined;
    if (looksLikeCode && unknown === undefined) {
      names.noteWritten(code);
      return code.value;
    }
    if (type === "scalar" && known === undefined && count > 0)
      throw new EditError(`\`${name}\` holds a number or a boolean, and \`${text}\` is neither`);
    if (looksLikeCode && unknown !== undefined)
      reportUnknown(code, unknown, type === "list", attribute, context);

    const isSeveral = count > 1 && whole.value === text && !(looksLikeCode && ONE_VALUE.test(text));
    if (type === "list" || (type === undefined && isSeveral)) {
      items ??= new Items(words, 1);
      return attribute.listOf(items.written(context, attribute));
    }
    if (
      !code &&
      declared === undefined &&
      (type === "string" ? /^select\(\{/ : /^(glob|select)\(/).test(text)
    )
      context.refuse(brokenMessage(text, name));
    if (count === 0) return newCode("None");
    const string = attribute.spell(whole);
    return old?.kind === "String" && !string.text.startsWith('"""') ? withValue(old, string.value) : string;
  };
}

/** The text must be code for `:expr`, may be code where no type is declared, and otherwise is none. */
function codeFor(declared: ValueType | undefined, text: string): Code | undefined {
  if (declared === undefined) return parseCode(text);
  return declared === "expr" ? requireCode(text) : undefined;
}

/** A path or a plain word becomes a string in silence, but not what was likely meant as code. */
function reportUnknown(
  { text }: Code,
  unknown: string,
  isList: boolean,
  { name }: Attribute,
  { warn }: TargetContext,
): void {
  const cause = `\`${unknown}\` is not defined or loaded`;
  const advice = `load it with \`new_load\`, or write \`${name}:expr\``;
  if (isList && /\s/.test(text)) throw new EditError(`${cause}; ${advice}`);
  if (/^(true|false|none)$/.test(text))
    warn(
      `\`${text}\` is written as a string; did you mean \`${text.charAt(0).toUpperCase()}${text.slice(1)}\`?`,
    );
  else if (!isList && ONE_VALUE.test(text)) warn(`${cause}, so the value is written as a string; ${advice}`);
}

function isMeantAsCode(
  parsed: Expression,
  type: ValueType | "scalar" | undefined,
  known: string | undefined,
  isDefined: (term: Expression) => boolean,
): boolean {
  if (type === undefined || type === "expr") return true;
  if (type === "scalar") return known === undefined || typeOf(parsed) === "scalar";
  const terms = termsOf(parsed);
  if (type === "list" && calledName(terms[0] ?? parsed) === "glob") return true;
  const isTelling = (term: Expression): boolean => {
    if (calledName(term) === "select" || (known === undefined && isName(term, "None"))) return true;
    if (isDefined(term)) return true;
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

export function typeOf(value: Expression): "list" | "string" | "scalar" | undefined {
  for (const { part } of partsOf(value)) {
    if (part.kind === "List" || calledName(part) === "glob") return "list";
    if (part.kind === "Comprehension" && part.element.kind !== "Entry") return "list";
    if (part.kind === "String") return "string";
    if (part.kind === "Number" || (part.kind === "Identifier" && ["True", "False"].includes(part.name)))
      return "scalar";
  }
  return undefined;
}

/** The `%` operator and `string.format`. A template is parsed once per thread. */
import { didYouMean, plural } from "../../text/spelling";
import { fail, Fault } from "../error";
import type { Thread } from "../thread";
import { isNumber } from "../values/compare";
import { spendOnInt, toFloat, truncate } from "../values/numbers";
import { Tuple } from "../values/sequences";
import type { Dict } from "../values/tables";
import { repr, str } from "../values/text";
import { Float, formatFloat, typeOf, widenExponent, type Value } from "../values/value";

/** There is one more text than there are fields. */
interface Template<Field> {
  readonly texts: readonly string[];
  readonly fields: readonly Field[];
}

interface BraceField {
  readonly key: number | string;
  readonly show: typeof str;
}

const MOST_CACHED = 2000;
const BASES: Readonly<Record<string, number>> = { o: 8, x: 16 };

type Fill<Operand> = (operand: Operand, thread: Thread) => string;

export function interpolate(format: string, operand: Value, thread: Thread): string {
  return fillPercent(cached(thread.templates.percent, format, parsePercent, thread), operand, thread);
}

/**
 * Prepares `%` for a format that is known beforehand. Gives undefined for a malformed one, which must fail only
 * when it runs.
 */
export function bindPercent(format: string): Fill<Value> | undefined {
  const template = ifWellFormed(format, parsePercent);
  return template && ((operand, thread) => fillPercent(template, operand, thread));
}

/** Prepares `format` in the same way. Its arguments are `positional` plain ones and then one for each name. */
export function bindBraces(
  format: string,
  positional: number,
  names: readonly string[],
): Fill<readonly Value[]> | undefined {
  const template = ifWellFormed(format, parseBraces);
  if (
    !template?.fields.every(({ key }) => (typeof key === "number" ? key < positional : names.includes(key)))
  )
    return undefined;
  const { texts, fields } = template;
  const places = fields.map(({ key }) => (typeof key === "number" ? key : positional + names.indexOf(key)));
  return (args, thread) => {
    let text = texts[0] ?? "";
    for (let index = 0; index < places.length; index++) {
      const value = args[places[index] ?? 0] as Value;
      text +=
        (fields[index]?.show === repr ? repr(value, thread) : str(value, thread)) + (texts[index + 1] ?? "");
      thread.allocateText(text.length);
    }
    thread.spend(6 + 10 * places.length);
    return text;
  };
}

function ifWellFormed<Parsed>(format: string, parse: (format: string) => Parsed): Parsed | undefined {
  try {
    return parse(format);
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

function fillPercent({ texts, fields }: Template<string>, operand: Value, thread: Thread): string {
  const args = operand instanceof Tuple ? operand.items : [operand];
  if (args.length !== fields.length) {
    const problem = args.length < fields.length ? "not enough" : "too many";
    fail(`${problem} arguments for format string: got ${args.length}, want ${fields.length}`);
  }
  let text = texts[0] ?? "";
  for (let index = 0; index < fields.length; index++) {
    const letter = fields[index] ?? "s";
    const value = args[index] as Value;
    const isPlain = letter === "s" || (letter === "d" && typeof value === "number");
    text += (isPlain ? str(value, thread) : convert(letter, value, thread)) + (texts[index + 1] ?? "");
    thread.allocateText(text.length);
  }
  thread.spend(6 + 10 * fields.length);
  return text;
}

export function formatBraces(format: string, args: readonly Value[], named: Dict, thread: Thread): string {
  const { texts, fields } = cached(thread.templates.braces, format, parseBraces, thread);
  let text = texts[0] ?? "";
  let index = 1;
  for (const { key, show } of fields) {
    const value = typeof key === "number" ? args[key] : named.get(key, thread);
    if (value === undefined) {
      if (typeof key === "number")
        fail(`no replacement found for index ${key}, with ${plural(args.length, "positional argument")}`);
      fail(`keyword \`${key}\` not found${didYouMean(key, named.keys as string[])}`);
    }
    text += show(value, thread) + (texts[index++] ?? "");
    thread.allocateText(text.length);
  }
  thread.spend(10 * fields.length);
  return text;
}

function cached<Parsed>(
  cache: Map<string, unknown>,
  format: string,
  parse: (format: string) => Parsed,
  thread: Thread,
): Parsed {
  let parsed = cache.get(format) as Parsed | undefined;
  if (!parsed) {
    thread.spend(250 + 8 * format.length);
    if (cache.size >= MOST_CACHED) cache.clear();
    parsed = parse(format);
    cache.set(format, parsed);
  }
  return parsed;
}

/** `pattern` has one group, around a field or an escape. `fieldOf` gives undefined for an escape. */
function parseTemplate<Field>(
  format: string,
  pattern: RegExp,
  fieldOf: (written: string) => Field | undefined,
): Template<Field> {
  const texts: string[] = [];
  const fields: Field[] = [];
  let text = "";
  format.split(pattern).forEach((part, index) => {
    const field = index % 2 === 1 ? fieldOf(part) : undefined;
    if (field === undefined) text += index % 2 === 1 ? part.charAt(0) : part;
    else {
      texts.push(text);
      fields.push(field);
      text = "";
    }
  });
  return { texts: [...texts, text], fields };
}

function parsePercent(format: string): Template<string> {
  return parseTemplate(format, /(%.?)/s, (written) => {
    if (written === "%%") return undefined;
    if (written === "%") fail("the format string ends in a single `%`", "write `%%` for the sign itself");
    if (!/^%[srdioxXeEfFgG]$/.test(written))
      fail(
        `unsupported format character in \`${written}\``,
        "Starlark has no flags or widths; write `%%` for the sign itself",
      );
    return written.charAt(1);
  });
}

function parseBraces(format: string): Template<BraceField> {
  let automatic = 0;
  let isManual = false;
  return parseTemplate(format, /(\{\{|\}\}|\{[^{}]*[{}]?|\})/, (written) => {
    if (written === "{{" || written === "}}") return undefined;
    if (written.endsWith("{") && written !== "{") fail("nested replacement fields are not supported");
    if (written === "}") fail("found '}' without matching '{'", "write `}}` for the brace itself");
    if (!written.endsWith("}")) fail("found '{' without matching '}'", "write `{{` for the brace itself");
    const name = written.slice(1, -1).replace(/![rs]$/, "");
    const [stray] = /[.,[\]:!]/.exec(name) ?? [];
    if (stray !== undefined)
      fail(`invalid character '${stray}' inside replacement field`, "a field is empty, a number or a name");
    const given = /^\d+$/.test(name) ? Number(name) : name;
    const key = name === "" ? automatic++ : given;
    isManual ||= name !== "" && typeof key === "number";
    if (isManual && automatic > 0) fail("cannot mix manual and automatic numbering of fields");
    return { key, show: written.endsWith("!r}") ? repr : str };
  });
}

function convert(letter: string, value: Value, thread: Thread): string {
  if (letter === "r") return repr(value, thread);
  if (!isNumber(value)) fail(`got ${typeOf(value)} for \`%${letter}\`, want int or float`);
  const lower = letter.toLowerCase();
  thread.spend(30);
  let text: string;
  if ("efg".includes(lower)) {
    text = convertFloat(lower, toFloat(value));
  } else {
    const int = value instanceof Float ? truncate(value.value) : value;
    text = spendOnInt(BigInt(int), thread).toString(BASES[lower] ?? 10);
  }
  return letter === lower ? text : text.toUpperCase();
}

function convertFloat(letter: string, value: number): string {
  if (letter === "g" || !Number.isFinite(value)) return formatFloat(value);
  const sign = Object.is(value, -0) ? "-" : "";
  if (letter === "e") return sign + widenExponent(value.toExponential(6));
  return sign + (Math.abs(value) < 1e21 ? value.toFixed(6) : `${BigInt(value)}.000000`);
}

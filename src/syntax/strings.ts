/** Turns the text of a string literal into its value, and back. */
import { encode, fromByte } from "../text/encoding";

export interface LiteralParts {
  /** The prefix is `r`, `b`, `f`, a pair of them, or nothing. */
  readonly prefix: string;
  /** The quotes at each end, which are one character or three. */
  readonly quotes: string;
  readonly body: string;
}

const CONTROL_ESCAPES = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const SIMPLE_ESCAPES: ReadonlyMap<string, string> = new Map([
  ...Object.entries({ ...CONTROL_ESCAPES, "\\": "\\", '"': '"' }),
]);
const ESCAPE_LETTERS: ReadonlyMap<string, string> = new Map(
  Array.from(SIMPLE_ESCAPES, ([letter, character]) => [character, letter]),
);

const ESCAPE = /\\([0-7]{1,3}|x\p{AHex}{0,2}|u\p{AHex}{0,4}|U\p{AHex}{0,8}|\r\n|[^])/gu;
const HEX_DIGITS: Readonly<Record<string, number>> = { x: 2, u: 4, U: 8 };

/** An escape that has no value. `offset` counts from the start of the literal. */
export class EscapeError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly length: number,
  ) {
    super(message);
  }
}

export function splitLiteral(text: string): LiteralParts {
  const opening = text.search(/["']/);
  const quote = text.charAt(opening);
  const quotes = text.startsWith(quote.repeat(3), opening) ? quote.repeat(3) : quote;
  return {
    prefix: text.slice(0, opening),
    quotes,
    body: text.slice(opening + quotes.length, -quotes.length),
  };
}

/** The value of a literal. An unknown escape such as `\d` keeps its backslash, as it does in Python. */
export function literalValue(text: string): string {
  const isPlain = text.charCodeAt(0) === 34 && text.charCodeAt(1) !== 34;
  return isPlain && !text.includes("\\") ? text.slice(1, -1) : decodeLiteral(text);
}

function decodeLiteral(text: string): string {
  const { prefix, quotes, body } = splitLiteral(text);
  if (prefix.includes("r") || !body.includes("\\")) return body;
  return body.replace(ESCAPE, (escape: string, code: string, offset: number) =>
    escapeValue(code, (problem) => {
      throw new EscapeError(
        `\`${escape}\` ${problem}`,
        prefix.length + quotes.length + offset,
        escape.length,
      );
    }),
  );
}

function escapeValue(code: string, fail: (problem: string) => never): string {
  const letter = code.charAt(0);
  if (letter >= "0" && letter <= "7") {
    const byte = parseInt(code, 8);
    return byte > 0xff ? fail("is above the largest octal escape, `\\377`") : fromByte(byte);
  }
  const digits = HEX_DIGITS[letter];
  if (digits !== undefined) {
    if (code.length <= digits) fail(`needs ${digits} hexadecimal digits`);
    const number = parseInt(code.slice(1), 16);
    if (letter === "x") return fromByte(number);
    const isCharacter = number < 0xd800 || (number > 0xdfff && number <= 0x10ffff);
    return isCharacter ? String.fromCodePoint(number) : fail("is not a Unicode character");
  }
  if (code.endsWith("\n")) return "";
  return code === "'" ? code : (SIMPLE_ESCAPES.get(code) ?? `\\${code}`);
}

export interface QuoteOptions {
  /** Whether to use triple quotes, and keep line breaks as they are. */
  readonly triple?: boolean;
  /** Tells which characters beyond ASCII stay as they are, rather than become octal bytes. By default, all do. */
  readonly keeps?: (character: string) => boolean;
}

/** A double-quoted literal with the given value. Whatever the value holds, the result is one string token. */
export function quote(value: string, { triple = false, keeps = () => true }: QuoteOptions = {}): string {
  const escape = (character: string): string => {
    const letter = ESCAPE_LETTERS.get(character);
    if (letter !== undefined) return `\\${letter}`;
    if (character > "\x7F" && keeps(character)) return character;
    return Array.from(encode(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  };
  if (!triple) return `"${value.replace(/["\\]|[^ -\x7F]/gu, escape)}"`;
  // Only quotes that would end the string need escaping: all but two of a run, or any at the very end.
  return `"""${value.replace(/"(?=""|"?$)|\\|[^ -\x7F\n]/gu, escape)}"""`;
}

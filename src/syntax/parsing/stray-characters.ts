/** Words the errors for text that is not Starlark at all, naming how it most likely got into the file. */
import { isRawByte } from "../../text/encoding";
import type { Explanation } from "../syntax-error";

const CONFLICT_MARKER = /(?:<{7}|>{7}|={7}|\|{7})(?=\s|$)/y;

const KNOWN_STRAYS: readonly (readonly [RegExp, name: string, hint: string])[] = [
  [/[\u00A0\u202F\u2007]/, "no-break space", "replace it with an ordinary space"],
  [/[\u2000-\u200A\u205F\u3000]/, "non-ASCII space", "replace it with an ordinary space"],
  [/\uFEFF/, "byte-order mark", "it may stand only at the very start of a file; delete it"],
  [/[\u200B-\u200F\u2028-\u202E\u2060-\u2069\u00AD]/, "invisible character", "delete it"],
  [/[\u2018-\u201F]/, "curly quote", 'write strings in straight quotes: "..."'],
  [/[\u2010-\u2015\u2212]/, "typographic dash", "replace it with `-`"],
  [/\0/, "NUL byte", "the file is binary or UTF-16; save it as UTF-8 text"],
  [/\f/, "form feed", "delete it"],
];

const MISPLACED_ASCII: ReadonlyMap<string, string> = new Map([
  ["@", "Starlark has no decorators, and a label goes in quotes"],
  ["!", "write `not` to negate a condition"],
  ["\\", "a backslash continues a line only as its very last character"],
  ["`", 'write strings in straight quotes: "..."'],
  ["?", "a conditional is written `a if condition else b`"],
]);

/** Windows-1252 bytes that word processors put into text. */
const LEGACY_BYTES: ReadonlyMap<number, string> = new Map([
  [0xa0, "no-break space"],
  ...[0x91, 0x92, 0x93, 0x94].map((byte) => [byte, "curly quote"] as const),
]);

export function explainStrayCharacter(character: string): Explanation {
  const code = character.codePointAt(0) ?? 0;
  if (isRawByte(character)) {
    const name = LEGACY_BYTES.get(code & 0xff);
    return {
      message: `byte 0x${hex(code & 0xff, 2)}${name ? `, a Windows-1252 ${name},` : ""} is not valid UTF-8`,
      hint: "such bytes may stand only in strings and comments",
    };
  }
  const known = KNOWN_STRAYS.find(([pattern]) => pattern.test(character));
  if (known) return { message: `unexpected ${known[1]} (U+${hex(code, 4)})`, hint: known[2] };
  const shown = /[!-~]/.test(character) ? `\`${character}\`` : `U+${hex(code, 4)}`;
  return { message: `unexpected character ${shown}`, hint: MISPLACED_ASCII.get(character) };
}

/** Explains why the file as a whole cannot be read, if that is so. */
export function explainUnreadableText(text: string): Explanation | undefined {
  const head = text.slice(0, 4);
  const hint = "save it as UTF-8, which is what Bazel reads";
  if (/^(\0\0|\uDCFF\uDCFE\0\0|[^\0]\0\0\0)/.test(head))
    return { message: "the file is UTF-32 or binary", hint };
  if (/^(\uDCFF\uDCFE|\uDCFE\uDCFF|[^\0]?\0)/.test(head)) return { message: "the file is UTF-16", hint };
  if (!text.includes("\n") && /\r[^\r]/.test(text)) {
    return {
      message: "lines end with a lone carriage return (CR)",
      hint: "save the file with LF or CRLF line ends",
    };
  }
  return undefined;
}

export function isConflictMarker(text: string, lineStart: number): boolean {
  const marker = new RegExp(CONFLICT_MARKER);
  marker.lastIndex = lineStart;
  return marker.test(text);
}

function hex(code: number, width: number): string {
  return code.toString(16).toUpperCase().padStart(width, "0");
}

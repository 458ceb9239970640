/** The spelling of string literals: double quotes, unless that would take more escapes. */
import type { BytesLiteral, FString, StringLiteral } from "../syntax/nodes";
import { quote, splitLiteral } from "../syntax/strings";

/** Finds an escape that Starlark does not define, after skipping those that it does. */
const ESCAPES = /\\(?:([\nabfnrtuUvx'"\\\d]|\r\n)|[^])/g;

export function spellLiteral(node: StringLiteral | BytesLiteral | FString): string {
  const { text, value } = node;
  if (text.charCodeAt(0) === 34 && text.length === value.length + 2 && !text.includes("\\")) return text;
  const { prefix, quotes, body } = splitLiteral(text);
  if (prefix !== "") {
    // The escapes of these literals mean something else, or nothing, so only their quotes change.
    const doubled = '"'.repeat(quotes.length);
    return body.includes('"') ? text : prefix + doubled + body + doubled;
  }
  const hasRightQuotes = quotes.startsWith('"') || value.includes('"');
  return hasRightQuotes && !hasUnknownEscape(body) ? text : respell(value, body, quotes.length === 3);
}

/** Spells `value` afresh. Text beyond ASCII that was `written` out stays readable. */
export function respell(value: string, written: string, triple: boolean): string {
  let readable: Set<string> | undefined;
  const keeps = (character: string): boolean => (readable ??= new Set(written)).has(character);
  if (!triple || !written.includes("\r\n")) return quote(value, { triple, keeps });
  return quote(value.replaceAll("\r\n", "\n"), { triple, keeps }).replaceAll("\n", "\r\n");
}

function hasUnknownEscape(body: string): boolean {
  if (!body.includes("\\")) return false;
  for (const [, known] of body.matchAll(ESCAPES)) if (known === undefined) return true;
  return false;
}

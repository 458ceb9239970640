import type { Report } from "./summary";

const FORMAT_VERSION = 1;

export function renderJson({ diagnostics, summary }: Report): string {
  const shown = diagnostics.map(
    ({ rule, severity, message, hint, path, line, column, endLine, endColumn, fix, stack }) => ({
      ...{ rule, severity, message, hint, path, line, column, endLine, endColumn },
      fix: fix && { title: fix.title, safe: fix.safe, caveat: fix.caveat, edits: fix.edits },
      stack,
    }),
  );
  return toJson({ version: FORMAT_VERSION, diagnostics: shown, summary });
}

/** This also escapes the control characters that JSON allows, and a terminal would obey. */
export function toJson(value: unknown, indent = 2): string {
  return `${escapeInJson(JSON.stringify(value, null, indent), /[\x7F-\x9F\p{Bidi_Control}\u2028\u2029]/gu)}\n`;
}

/** Go escapes these, and a script may look for the text that it writes. */
export function escapeAsGo(json: string): string {
  return escapeInJson(json, /[<>&\u2028\u2029]/g);
}

function escapeInJson(json: string, characters: RegExp): string {
  return json.replace(
    characters,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

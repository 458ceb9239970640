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

/** Also escapes the control characters that JSON allows, and a terminal would obey. */
export function toJson(value: unknown, indent = 2): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value, null, indent).replace(/[\x7F-\x9F\p{Bidi_Control}\u2028\u2029]/gu, escape)}\n`;
}

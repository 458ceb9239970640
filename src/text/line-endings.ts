export type LineEnding = "\n" | "\r\n";

/** The line ending that most lines of the text have. */
export function prevailingLineEnding(text: string): LineEnding {
  if (!text.includes("\r\n")) return "\n";
  let lead = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
    lead += text[at - 1] === "\r" ? 1 : -1;
  }
  return lead >= 0 ? "\r\n" : "\n";
}

export function convertLineEndings(text: string, ending: LineEnding): string {
  return ending === "\n" && !text.includes("\r") ? text : text.replace(/(?<!\r)\r*\n/g, ending);
}

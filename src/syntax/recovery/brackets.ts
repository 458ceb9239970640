/** Closes the strings and brackets of half-typed text. No code changes its line or its column. */
import { blanked, CLOSERS, endOfCodeBefore, inserted, marksOf, type Mark } from "./marks";

const MOST_REPAIRS = 30;

export function withBracketsClosed(original: string): string {
  let text = original;
  for (const { end, missing } of marksOf(original).reverse()) {
    if (missing === "") continue;
    // A backslash that ends the text would escape the new quote.
    text = inserted(text[end] === "\\" ? blanked(text, { start: end, end: end + 1 }) : text, end, missing);
  }
  for (let count = 0; count < MOST_REPAIRS; count++) {
    const repaired = repairFirst(text);
    if (repaired === undefined) break;
    text = repaired;
  }
  return text;
}

function repairFirst(text: string): string | undefined {
  const marks = marksOf(text);
  const open: Mark[] = [];
  for (const mark of marks) {
    if (mark.kind === "open") open.push(mark);
    if (mark.kind !== "close") continue;
    const inner = open.at(-1);
    if (!inner || !open.some((each) => CLOSERS[each.text] === mark.text)) return blanked(text, mark);
    if (CLOSERS[inner.text] !== mark.text) return close(text, marks, inner, mark.start);
    open.pop();
  }
  const inner = open.at(-1);
  return inner && close(text, marks, inner, text.length);
}

/** A bracket ends before the next line that is indented no further than its own, and at the latest before `limit`. */
function close(text: string, marks: readonly Mark[], bracket: Mark, limit: number): string {
  const margin = indentAt(text, text.lastIndexOf("\n", bracket.start) + 1);
  let depth = 0;
  let end = limit;
  for (const mark of marks) {
    if (mark.start <= bracket.start || mark.start >= limit) continue;
    if (mark.kind === "open" || mark.kind === "close") depth += mark.kind === "open" ? 1 : -1;
    if (mark.kind !== "newline" || depth > 0) continue;
    const indent = indentAt(text, mark.end);
    if (indent > margin || /[\r\n#]/.test(text.charAt(mark.end + indent))) continue;
    end = mark.end;
    break;
  }
  const at = endOfCodeBefore(text, marks, end);
  if (end < text.length && !text.slice(at, end).includes("\n")) return blanked(text, bracket);
  // An argument that follows needs the comma after the bracket.
  const isArgumentNext = end < limit && indentAt(text, end) > 0 && text[at - 1] === ",";
  return inserted(text, isArgumentNext ? at - 1 : at, CLOSERS[bracket.text] ?? "");
}

export function indentAt(text: string, lineStart: number): number {
  let at = lineStart;
  while (text[at] === " " || text[at] === "\t") at++;
  return at - lineStart;
}

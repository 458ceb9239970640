import type { Span } from "./source";

/** Replaces a span with new text. An empty span inserts; empty text deletes. */
export interface TextEdit extends Span {
  readonly text: string;
}

/** Applies edits that do not overlap. Insertions at one offset keep the order in which they are given. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = "";
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < copied) throw new Error(`text edits overlap at offset ${edit.start}`);
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}

export function replace({ start, end }: Span, text: string): TextEdit {
  return { start, end, text };
}

export function insert(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

/** Gives the edits that delete all of the spans, which may overlap. */
export function mergeDeletions(spans: readonly Span[]): TextEdit[] {
  const edits: TextEdit[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = edits.at(-1);
    if (last && start <= last.end) edits[edits.length - 1] = { ...last, end: Math.max(last.end, end) };
    else edits.push({ start, end, text: "" });
  }
  return edits;
}

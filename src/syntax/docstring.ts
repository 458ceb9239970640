/** Docstrings, in the Google style that Stardoc reads: a summary, then sections such as `Args:`. */
import type { Source, Span } from "../text/source";
import type { Def, File, Statement, StringLiteral } from "./nodes";

export interface Docstring {
  readonly literal: StringLiteral;
  /** Whether its first line of text stands alone. */
  readonly hasSummary: boolean;
  /** The place of each section's title, by that title without its colon. */
  readonly sections: ReadonlyMap<string, Span>;
  /** The parameters that it describes, by name as written, stars included. */
  readonly parameters: ReadonlyMap<string, Span>;
  /** The described parameters in the order written, with any repeats. */
  readonly entries: readonly (readonly [name: string, at: Span])[];
}

const PARAMETER_SECTIONS = ["Args", "Arguments"];
const SECTION = /^ *(Args|Arguments|Returns|Deprecated):$/;
/** An entry starts with `name:` or `name (type):`. */
const PARAMETER = /^ *(\*{0,2}\w*)(?: *\([\w ,<>[\]]+\))?:/;

export function firstStatementOf({ body }: File | Def): Statement | undefined {
  return body.find((statement) => statement.kind !== "CommentBlock");
}

export function docstringLiteralOf(owner: File | Def): StringLiteral | undefined {
  const first = firstStatementOf(owner);
  return first?.kind === "String" ? first : undefined;
}

/** A section's title lines up with the opening quotes, and its entries are indented further. */
export function docstringOf(owner: File | Def, source: Source): Docstring | undefined {
  const literal = docstringLiteralOf(owner);
  if (!literal) return undefined;
  const margin = literal.start - source.lineStart(literal.start);
  const lines = literal.value.split("\n").map((line) => line.replace(/(?<![ \r])[ \r]+$/, ""));
  const spanOf = (index: number, indent: number, word: string): Span => {
    const start = Math.min(
      literal.end - 1,
      source.lineSpan(source.line(literal.start) + index).start + indent,
    );
    return { start: Math.max(literal.start, start), end: Math.min(literal.end, start + word.length) };
  };

  const sections = new Map<string, Span>();
  const entries: [string, Span][] = [];
  let inParameters = false;
  let entryIndent = Infinity;
  lines.forEach((line, index) => {
    const indent = line.search(/[^ ]/);
    if (indent < 0) return;
    if (indent <= margin) {
      const title = indent === margin ? SECTION.exec(line)?.[1] : undefined;
      if (title !== undefined) sections.set(title, spanOf(index, indent, title));
      inParameters = title !== undefined && PARAMETER_SECTIONS.includes(title);
    } else if (inParameters && indent <= entryIndent) {
      const name = PARAMETER.exec(line)?.[1];
      if (name === undefined) return;
      entryIndent = indent;
      entries.push([name, spanOf(index, indent, name)]);
    }
  });
  const first = lines.findIndex((line) => line !== "");
  return {
    literal,
    hasSummary: first >= 0 && !lines[first + 1],
    sections,
    parameters: new Map(entries),
    entries,
  };
}

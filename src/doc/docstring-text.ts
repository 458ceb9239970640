/** The words of a docstring, split into its sections. `syntax/docstring.ts` has their places, for lint rules. */

export interface DocstringText {
  /** All that is in none of the other sections. */
  readonly description: string;
  /** The keys are the names without their stars. */
  readonly parameters: ReadonlyMap<string, { readonly doc: string; readonly type: string | undefined }>;
  readonly returns: string;
  readonly deprecated: string;
}

const TITLE = /^(Args|Arguments|Returns?|Deprecated):(?: +(.*))?$/;
const ENTRY = /^\*{0,2}(\w+)(?: *\((.*?)\))? *:(?: +(.*))?$/;

export function indentOf(line: string): number {
  return line.search(/\S|$/);
}

/** Removes the margin that the lines after the first share, and blank lines at the ends. */
export function dedent(text: string): string {
  const [first = "", ...rest] = text.split(/\r\n?|\n/).map((line) => line.trimEnd());
  const margin = rest.reduce((least, line) => (line ? Math.min(least, indentOf(line)) : least), Infinity);
  return [first.trimStart(), ...rest.map((line) => line.slice(margin))].join("\n").trim();
}

export function readDocstring(text: string): DocstringText {
  const description: string[] = [];
  const sections = { parameters: [] as string[], returns: [] as string[], deprecated: [] as string[] };
  let current = description;
  let inFence = false;
  let isFlush = false;
  let titleIndent = 0;
  for (const [index, line] of dedent(text).split("\n").entries()) {
    const indent = indentOf(line);
    const mayBeTitle = !inFence && (current === description || indent <= titleIndent);
    const [, title, rest = ""] = (mayBeTitle && TITLE.exec(line.slice(indent))) || [];
    if (/^\s*(```[^`]*|~~~.*)$/.test(line)) inFence = !inFence;
    // A summary may well start with "Returns: ".
    if (title !== undefined && (rest === "" || (indent === 0 && (index > 0 || title === "Deprecated")))) {
      current = sections[sectionTitled(title)];
      current.push(rest);
      isFlush = true;
      titleIndent = indent;
      continue;
    }
    // Text in line with its title belongs to the section, unless indented text or a gap came first.
    if (line === "" || indent > titleIndent) isFlush = false;
    else if (!isFlush) current = description;
    current.push(line);
  }
  const { parameters, strays } = readEntries(sections.parameters);
  return {
    description: [description.join("\n").trim(), strays].filter(Boolean).join("\n\n"),
    parameters,
    returns: dedent(sections.returns.join("\n")),
    deprecated: dedent(sections.deprecated.join("\n")),
  };
}

function sectionTitled(title: string): "parameters" | "deprecated" | "returns" {
  if (title.startsWith("Arg")) return "parameters";
  return title === "Deprecated" ? "deprecated" : "returns";
}

/** `strays` is the text above the first entry. */
function readEntries(lines: readonly string[]): Pick<DocstringText, "parameters"> & { strays: string } {
  const entries: { name: string; type: string | undefined; lines: string[] }[] = [];
  const strays: string[] = [];
  let entryIndent = Infinity;
  for (const line of lines) {
    const indent = indentOf(line);
    const [, name, type, rest = ""] = (indent <= entryIndent && ENTRY.exec(line.slice(indent))) || [];
    if (name === undefined) (entries.at(-1)?.lines ?? strays).push(line);
    else {
      entryIndent = indent;
      entries.push({ name, type, lines: [rest] });
    }
  }
  return {
    parameters: new Map(
      entries.map((each) => [each.name, { doc: dedent(each.lines.join("\n")), type: each.type }]),
    ),
    strays: dedent(strays.join("\n")),
  };
}

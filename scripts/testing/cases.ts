/**
 * Reads files of cases. A case starts at `=== NAME KEY=VALUE...`, and each of its files at `--- PATH`.
 * `--- after/PATH` is that file afterwards. Text above the first case is a note.
 */
export interface Case {
  readonly name: string;
  /** The rest of its first line. */
  readonly rest: string;
  /** The `key=value` words of that line. A word with no `=` has the empty value. */
  readonly fields: ReadonlyMap<string, string>;
  /** The lines between its first line and its first file. */
  readonly notes: readonly string[];
  readonly files: Readonly<Record<string, string>>;
  readonly after: Readonly<Record<string, string>>;
}

export function parseCases(text: string): Case[] {
  return text
    .split(/^=== /m)
    .slice(1)
    .map((chunk) => {
      const [head = "", ...sections] = chunk.replace(/\n+$/, "\n").split(/^--- /m);
      const [firstLine = "", ...notes] = head.trim().split("\n");
      const [name = "", ...words] = firstLine.split(" ");
      const entries = sections.map(
        (section) =>
          [section.slice(0, section.indexOf("\n")), section.slice(section.indexOf("\n") + 1)] as const,
      );
      const isAfter = ([path]: readonly [string, string]): boolean => path.startsWith("after/");
      return {
        name,
        rest: words.join(" "),
        fields: new Map(words.map((word) => [word.replace(/=.*/, ""), word.replace(/^[^=]*=?/, "")])),
        notes,
        files: Object.fromEntries(entries.filter((entry) => !isAfter(entry))),
        after: Object.fromEntries(
          entries.filter(isAfter).map(([path, contents]) => [path.slice("after/".length), contents]),
        ),
      };
    });
}

/** Splits a command line at its spaces. Quotes of either kind join words, and nothing is special inside them. */
export function wordsOf(line: string): string[] {
  return Array.from(
    line.matchAll(/'([^']*)'|"([^"]*)"|\S+/g),
    ([word, single, double]) => single ?? double ?? word,
  );
}

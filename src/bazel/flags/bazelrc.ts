/** Reads `.bazelrc` files: https://bazel.build/run/bazelrc */
import { resolvePath, type FileTree } from "../../files/file-tree";
import { diagnose, SourceError } from "../../text/diagnostic";
import type { Source, Span } from "../../text/source";

/** One word of a command line or of a `.bazelrc` file. */
export interface Word {
  readonly text: string;
  /** A word of the command line has no place. */
  readonly place: { readonly source: Source; readonly span: Span } | null;
}

/** One line of flags, such as `build:ci --flag`. */
export interface RcLine {
  readonly command: string;
  readonly config: string | undefined;
  readonly words: readonly Word[];
}

export interface RcFiles {
  readonly lines: readonly RcLine[];
  /** The files that were looked for, with those that a `try-import` did not find. */
  readonly paths: readonly string[];
}

/** Wrong flags on the command line. Those in a file are a `SourceError`. */
export class FlagError extends Error {}

export function rejectWord({ place }: Word, message: string, hint?: string): never {
  if (!place) throw new FlagError(hint === undefined ? message : `${message}; ${hint}`);
  throw new SourceError(
    diagnose(place.source, place.span, { rule: "bazelrc", severity: "error", message, hint }),
  );
}

/** Files that do not exist are skipped. */
export function readRcFiles(files: FileTree, roots: readonly string[]): RcFiles {
  const lines: RcLine[] = [];
  const paths: string[] = [];
  const read = (path: string, chain: readonly string[]): boolean => {
    paths.push(path);
    const source = files.read(path);
    for (const [head, ...words] of source ? splitLines(source) : []) {
      if (!head) continue;
      if (!/^(try-)?import/.test(head.text)) {
        const [command = "", ...config] = head.text.split(":");
        lines.push({ command, config: config.length > 0 ? config.join(":") : undefined, words });
        continue;
      }
      // The condition of `try-import-if-bazel-version` comes before the path, and is taken to hold.
      const named = words.length === (head.text.includes("-if-") ? 2 : 1) ? words.at(-1) : undefined;
      if (!named) return rejectWord(head, `\`${head.text}\` takes one path`);
      const imported = resolvePath("", named.text.replace(/^%workspace%[\\/]?/, ""));
      if (imported === path || chain.includes(imported))
        rejectWord(named, `the imports form a cycle: ${[...chain, path, imported].join(" -> ")}`);
      if (paths.length > MOST_IMPORTS) rejectWord(named, `there are more than ${MOST_IMPORTS} imports`);
      files.introduce?.(imported, source);
      if (!read(imported, [...chain, path]) && head.text === "import" && !files.isHidden?.(imported))
        rejectWord(named, `there is no file ${imported}`, "`try-import` passes over a file that is missing");
    }
    return source !== null;
  };
  for (const root of roots) read(root, []);
  return { lines, paths };
}

const MOST_IMPORTS = 1000;

function checkReadable(source: Source): void {
  const { text } = source;
  const wholeFile = { text: "", place: { source, span: { start: 0, end: 0 } } };
  if (text.includes("\0")) rejectWord(wholeFile, "the file is UTF-16 or binary", "save it as UTF-8");
  // Bazel would read it as one line, and so give every flag to the first line's command, or to a comment.
  if (!text.includes("\n") && /\r[^\r]/.test(text))
    rejectWord(
      wholeFile,
      "lines end with a lone carriage return (CR)",
      "save the file with LF or CRLF line ends",
    );
}

/** Words are split as a shell would, but nothing is expanded. */
function splitLines(source: Source): Word[][] {
  const { text } = source;
  checkReadable(source);
  const lines: Word[][] = [[]];
  let word: { text: string; start: number } | undefined;
  let quote = "";
  let isComment = false;
  for (let at = source.contentStart; at <= text.length; at++) {
    const character = text[at] ?? "\n";
    const continued = character === "\\" ? /^\r?\n/.exec(text.slice(at + 1, at + 3)) : null;
    if (continued) {
      at += continued[0].length;
      continue;
    }
    if (character === "#" && !quote) isComment = true;
    const isGap = quote ? text.startsWith("\r\n", at) : " \t\r".includes(character);
    if (character === "\n" || isComment || isGap) {
      if (word)
        lines.at(-1)?.push({ text: word.text, place: { source, span: { start: word.start, end: at } } });
      word = undefined;
      quote = "";
      if (character === "\n") lines.push([]);
      isComment &&= character !== "\n";
      continue;
    }
    word ??= { text: "", start: at };
    if (character === "\\") word.text += text[++at] ?? "";
    else if (character === quote) quote = "";
    else if (!quote && (character === '"' || character === "'")) quote = character;
    else word.text += character;
  }
  return lines;
}

/** Reads `.bazelrc` files: https://bazel.build/run/bazelrc */
import { resolvePath, type FileTree } from "../../files/file-tree";
import { diagnose, SourceError } from "../../text/diagnostic";
import type { Source, Span } from "../../text/source";
import type { BazelVersions } from "../versions";
import { importConditionHolds } from "./import-condition";

/** One word of a command line or of a `.bazelrc` file. */
export interface Word {
  readonly text: string;
  /** A word of the command line has no place. */
  readonly place: { readonly source: Source; readonly span: Span } | null;
}

/** A line such as `build:ci --flag`. As in Bazel, it goes on with each later line of its file that starts alike. */
export interface RcLine {
  readonly command: string;
  readonly config: string | undefined;
  /** The first word, which has the command and the config. */
  readonly head: Word;
  readonly words: readonly Word[];
}

export interface RcFiles {
  readonly lines: readonly RcLine[];
  /** The files that were looked for, with those that a `try-import` did not find or is for another version. */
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
export function readRcFiles(files: FileTree, roots: readonly string[], versions: BazelVersions): RcFiles {
  const lines: RcLine[] = [];
  const paths: string[] = [];
  const latest = new Map<string, { readonly path: string; readonly words: Word[] }>();
  const add = (path: string, head: Word, words: Word[]): void => {
    const earlier = latest.get(head.text);
    if (earlier?.path === path) {
      for (const word of words) earlier.words.push(word);
      return;
    }
    const [command = "", ...parts] = head.text.split(":");
    lines.push({ command, config: parts.length > 0 ? parts.join(":") : undefined, head, words });
    latest.set(head.text, { path, words });
  };
  // A file for another version is searched only for its imports, since a refactoring must still rewrite them all.
  const read = (path: string, chain: readonly string[], applies: boolean): boolean => {
    paths.push(path);
    const source = files.read(path);
    for (const [head, ...words] of source ? splitLines(source) : []) {
      if (!head) continue;
      if (!IMPORTS.includes(head.text)) {
        if (applies) add(path, head, words);
        continue;
      }
      const condition = head.text === CONDITIONAL_IMPORT ? words.shift() : undefined;
      const [named, extra] = words;
      if (!applies && (!named || extra)) continue;
      if (!named || extra) return rejectWord(head, `\`${head.text}\` takes one path`);
      const imported = resolvePath("", named.text.replace(/^%workspace%[\\/]?/, ""));
      const isTaken = applies && (!condition || importConditionHolds(condition.text, versions));
      if (!isTaken && paths.includes(imported)) continue;
      if (imported === path || chain.includes(imported))
        rejectWord(named, `the imports form a cycle: ${[...chain, path, imported].join(" -> ")}`);
      if (paths.length > MOST_IMPORTS) rejectWord(named, `there are more than ${MOST_IMPORTS} imports`);
      files.introduce?.(imported, source);
      const isFound = read(imported, [...chain, path], isTaken);
      if (!isFound && isTaken && head.text === "import" && !files.isHidden?.(imported))
        rejectWord(named, `there is no file ${imported}`, "`try-import` passes over a file that is missing");
    }
    return source !== null;
  };
  for (const root of roots) read(root, [], true);
  return { lines, paths };
}

const MOST_IMPORTS = 1000;
const CONDITIONAL_IMPORT = "try-import-if-bazel-version";
const IMPORTS = ["import", "try-import", CONDITIONAL_IMPORT];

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

/** Reads commands as users write them: as words with escaped spaces, and as the lines of a command file. */
import { didYouMean } from "../text/spelling";
import type { CommandSpec, FileContext, TargetContext, Words } from "./command";
import { EDIT_COMMANDS } from "./commands";
import { EditError } from "./error";
import { splitEscaped } from "./values/words";

const WORD = /(?:\\[ \n]|[^ \n])+/g;

interface Facts {
  readonly text: string;
  readonly effect: NonNullable<CommandSpec["effect"]>;
  readonly assigns: string | undefined;
  readonly loads: readonly string[];
  readonly reads: string | undefined;
  readonly series: Series | undefined;
}

/** Commands that differ only in their values can be applied as one. */
interface Series {
  /** The words before the values. */
  readonly head: string;
  readonly values: string;
  readonly withValues: (values: string) => Prepared;
}

/** A command whose arguments have been checked. */
export type Prepared = Facts &
  (
    | { readonly scope: "target"; readonly apply: (context: TargetContext) => void }
    | { readonly scope: "file"; readonly apply: (context: FileContext) => void }
  );

/** The wrong number of arguments, which buildozer tells from other faults by its exit code. */
export class UsageError extends EditError {}

export function firstWord(text: string): string {
  return /[^ \n]+/.exec(text)?.[0] ?? "";
}

export function isCommand(text: string): boolean {
  return EDIT_COMMANDS.has(firstWord(text));
}

export function unknownCommand(text: string): EditError {
  const name = firstWord(text);
  const hint = didYouMean(name, EDIT_COMMANDS.keys()) || "; `--help` lists the commands";
  return new EditError(`there is no command \`${name}\`${hint}`);
}

export function prepare(text: string, re2: Words["re2"]): Prepared {
  const spec = EDIT_COMMANDS.get(firstWord(text));
  if (!spec) throw unknownCommand(text);
  const unescape = (word: string): string => word.replace(/\\([ \n])/g, "$1");
  const matches = [...text.matchAll(WORD)].slice(1);
  const { least, most } = arityOf(spec.usage);
  if (matches.length < least || matches.length > most) {
    const usage = `${spec.name} ${spec.usage}`.trim();
    throw new UsageError(`too ${matches.length < least ? "few" : "many"} arguments; write \`${usage}\``);
  }
  const slice = (index: number, end = matches.length): string => {
    const first = matches[index];
    const last = matches[end - 1];
    return first && last ? text.slice(first.index, last.index + last[0].length) : "";
  };
  const words: Words = {
    args: matches.map(([word]) => unescape(word)),
    from: (index, end) => unescape(slice(index, end)),
    re2,
  };
  const { valuesFrom = matches.length } = spec;
  const head = `${spec.name} ${slice(0, valuesFrom)}`;
  // Code, and words with escapes, might run into the values that follow them.
  const isSeries = valuesFrom < matches.length && !/[([\\]/.test(text) && !words.args[0]?.includes(":");
  const common: Facts = {
    text,
    effect: spec.effect ?? "rewrites",
    assigns: spec.assigns === undefined ? undefined : words.args[spec.assigns]?.split(":")[0],
    loads: spec.loads?.(words) ?? [],
    reads: spec.reads?.(words),
    series: isSeries
      ? { head, values: slice(valuesFrom), withValues: (values) => prepare(`${head} ${values}`, re2) }
      : undefined,
  };
  return spec.scope === "file"
    ? { ...common, scope: "file", apply: spec.prepare(words) }
    : { ...common, scope: "target", apply: spec.prepare(words) };
}

function arityOf(usage: string): { least: number; most: number } {
  const count = (text: string): number => text.match(/\S+/g)?.length ?? 0;
  const required = usage.replace(/\[(?:[^[\]]|\[[^\]]*\])*\]/g, "");
  return { least: count(required), most: usage.includes("...") ? Infinity : count(usage) };
}

export interface ScriptLine {
  /** Lines count from 1. */
  readonly line: number;
  /** Commands and targets, in any order. */
  readonly args: readonly string[];
}

/** Each line is `command|command|target|target`. Where `*` follows the first command, it stands for `targets`. */
export function parseScript(text: string, targets: readonly string[]): ScriptLine[] {
  return text
    .replace(/^\uFEFF/, "")
    .split(/\r\n|\r|\n/)
    .flatMap((written, index) => {
      const content = written.trim();
      if (content === "" || content.startsWith("#")) return [];
      const parts = splitEscaped(content, "|");
      const firstTarget = parts.findIndex((part) => !isCommand(part));
      const args = parts.flatMap((arg, at) =>
        at > 0 && at === firstTarget && arg.trim() === "*" ? targets : [isCommand(arg) ? arg : arg.trim()],
      );
      return { line: index + 1, args };
    });
}

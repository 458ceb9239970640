import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { Failure } from "../../host/failure";
import { didYouMean, listOf } from "../../text/spelling";
import type { Option, Options, Values } from "../command";

export interface Arguments {
  readonly operands: readonly string[];
  readonly values: Values<Options>;
}

const MOST_LISTED = 12;

/** Options that other tools have. The advice holds for a command with the option that it is `beside`. */
const HABITS = [
  { typed: ["--dry-run", "--dry_run", "-n"], beside: "--diff", advice: "`--diff` previews" },
  { typed: ["--json", "--output"], beside: "--format", advice: "`--format json` gives JSON" },
  { typed: ["--json", "--format"], beside: "--output", advice: "`--output=json` gives JSON" },
  { typed: ["-r", "--recursive"], beside: "--type", advice: "a folder is always searched in full" },
  {
    typed: ["-mode", "-lint", "-warnings"],
    beside: "--type",
    advice: "`larkit-buildifier` takes buildifier's flags",
  },
  { typed: ["--fix"], beside: "--baseline", advice: "`larkit lint --fix` and `larkit fmt` change files" },
];

/** Node splits the arguments; the checks are ours, so that the messages can suggest a spelling. */
export function parseArguments(args: readonly string[], declared: Options): Arguments {
  const known = new Map(Object.entries(declared));
  const options = Object.fromEntries(
    Array.from(known, ([name, { value, short }]) => [
      name,
      { type: value ? "string" : "boolean", ...(short && { short }) } as const,
    ]),
  );
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true });
  const values: Record<string, string | true | (string | true)[]> = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const option = known.get(token.name);
    if (!option) {
      const spellings = Array.from(known.keys(), (name) => `--${name}`);
      throw unknownOption(args[token.index]?.replace(/=.*/s, "") ?? "", spellings);
    }
    const tookNextOption = token.inlineValue === false && token.value.startsWith("--");
    const value = checkValue(token.rawName, option, tookNextOption ? undefined : token.value);
    const all = [values[token.name] ?? [], value].flat();
    if (option.collects) values[token.name] = all;
    else values[token.name] = option.repeats ? all.join() : value;
  }
  return { operands: positionals, values: values as Values<Options> };
}

/** Takes out the declared options. All other words are Bazel's, and become the operands. */
export function parseAmongBazelFlags(args: readonly string[], declared: Options): Arguments {
  const own: string[] = [];
  const others: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const arg = args[at] ?? "";
    const spelled = arg.replace(/=.*/s, "");
    const option = Object.entries(declared).find(
      ([name, { short }]) => spelled === `--${name}` || (short && arg === `-${short}`),
    )?.[1];
    if (!option || others.includes("--")) {
      others.push(arg);
      continue;
    }
    const takesNextWord = option.value !== undefined && spelled === arg;
    own.push(...args.slice(at, at + (takesNextWord ? 2 : 1)));
    if (takesNextWord) at++;
  }
  return { operands: others, values: parseArguments(own, declared).values };
}

export function unknownOption(written: string, spellings: readonly string[]): Failure {
  const habit = HABITS.find(({ typed, beside }) => typed.includes(written) && spellings.includes(beside));
  const hint = habit ? `; ${habit.advice}` : didYouMean(written, spellings) || "; `--help` lists the options";
  return new Failure(`unknown option \`${written}\`${hint}`);
}

/** Users of Bazel type labels by habit, also for the commands that take paths. */
export function rejectLabels(paths: readonly string[]): void {
  const label = paths.find((path) => /^(\/\/|:)|(^|\/)\.\.\.$/.test(path) && !existsSync(path));
  if (label === undefined) return;
  const path = label
    .replace(/(^|\/)\.\.\.(:.*)?$|:(all|\*|[^.]*)$/, "")
    .replace(":", "/")
    .replace(/^\/+/, "");
  const start = label.startsWith("//") ? " from the workspace's root" : "";
  throw new Failure(
    `\`${label}\` is a label, but this command takes paths, such as \`${path || "."}\`${start}`,
  );
}

export function rejectChoice(flag: string, value: string, choices: readonly string[]): never {
  throw new Failure(
    `\`${flag}\` takes ${listOf(choices, "or")}, not \`${value}\`${didYouMean(value, choices)}`,
  );
}

export function wholeNumber(flag: string, value: string | undefined, least: number): number | undefined {
  if (value === undefined) return undefined;
  if (/^\d+$/.test(value) && Number(value) >= least) return Number(value);
  throw new Failure(`\`${flag}\` takes a whole number from ${least}, not \`${value}\``);
}

/** Splits `a,b`, and checks that each is a known `noun`. */
export function wordList<Word extends string>(
  noun: string,
  value: string | undefined,
  known: readonly Word[],
): Word[] | undefined {
  const listed =
    known.length > MOST_LISTED ? "; `larkit explain` lists them" : `; write ${listOf(known, "or")}`;
  return value?.split(",").map((written) => {
    const word = known.find((each) => each === written.trim());
    if (word !== undefined) return word;
    throw new Failure(`there is no ${noun} \`${written}\`${didYouMean(written, known) || listed}`);
  });
}

function checkValue(
  flag: string,
  { value: placeholder, choices }: Option,
  value: string | undefined,
): string | true {
  if (placeholder === undefined) {
    if (value === undefined) return true;
    throw new Failure(`\`${flag}\` takes no value`);
  }
  if (value === undefined) throw new Failure(`\`${flag}\` needs a value: ${flag} ${placeholder}`);
  return !choices || choices.includes(value) ? value : rejectChoice(flag, value, choices);
}

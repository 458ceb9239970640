import { parseArgs } from "node:util";
import { Failure } from "../host/failure";
import { didYouMean, listOf } from "../text/spelling";
import type { Option, Options, Values } from "./command";

export interface Arguments {
  readonly operands: readonly string[];
  readonly values: Values<Options>;
}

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
      const written = args[token.index]?.replace(/=.*/s, "") ?? "";
      throw new Failure(
        `unknown option \`${written}\`${didYouMean(
          written,
          Array.from(known.keys(), (name) => `--${name}`),
        )}`,
      );
    }
    const tookNextOption = token.inlineValue === false && token.value.startsWith("--");
    const value = checkValue(token.rawName, option, tookNextOption ? undefined : token.value);
    const all = [values[token.name] ?? [], value].flat();
    values[token.name] = option.collects ? all : option.repeats ? all.join() : value;
  }
  return { operands: positionals, values: values as Values<Options> };
}

/** Takes out the declared options. All other words are Bazel's, and become the operands. */
export function parseAmongBazelFlags(args: readonly string[], declared: Options): Arguments {
  const [own, others]: [string[], string[]] = [[], []];
  for (let at = 0; at < args.length; at++) {
    const arg = args[at] ?? "";
    const spelled = arg.replace(/=.*/s, "");
    const option = Object.entries(declared).find(
      ([name, { short }]) => spelled === `--${name}` || (short && arg === `-${short}`),
    )?.[1];
    if (!option || others.includes("--")) others.push(arg);
    else own.push(arg, ...(option.value !== undefined && spelled === arg ? args.slice(++at, at + 1) : []));
  }
  return { operands: others, values: parseArguments(own, declared).values };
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
  return value?.split(",").map((written) => {
    const word = known.find((each) => each === written.trim());
    if (word !== undefined) return word;
    throw new Failure(`there is no ${noun} \`${written}\`${didYouMean(written, known)}`);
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
  if (!choices || choices.includes(value)) return value;
  throw new Failure(
    `\`${flag}\` takes ${listOf(choices, "or")}, not \`${value}\`${didYouMean(value, choices)}`,
  );
}

/** Whether the arguments of a call fit a function's parameters. */
import { isPositional } from "../../syntax/calls";
import type { Call } from "../../syntax/nodes";
import type { Span } from "../../text/source";
import { listOf, plural, type Speller } from "../../text/spelling";
import type { ParameterOutline } from "./outline";

/**
 * A parameter is here if any version of Bazel has it. Only `dict` marks what is positional only, since
 * `keyword-positional-params` reports the others. `?` marks a default.
 */
const BUILT_IN = {
  abs: "x",
  all: "elements",
  any: "elements",
  bool: "x?",
  depset: "direct? order? * transitive? items?",
  dict: "pairs? / **kwargs",
  dir: "x",
  enumerate: "list start?",
  existing_rule: "name",
  existing_rules: "",
  exports_files: "srcs visibility? licenses?",
  float: "x?",
  getattr: "x name default?",
  glob: "include? exclude? exclude_directories? allow_empty?",
  hasattr: "x name",
  hash: "value",
  int: "x base?",
  len: "x",
  licenses: "license_strings",
  list: "x?",
  max: "*args key?",
  min: "*args key?",
  package: "**kwargs",
  package_group: "* name packages? includes?",
  package_name: "",
  print: "*args sep?",
  range: "start_or_stop stop? step?",
  repository_name: "",
  repr: "x",
  reversed: "sequence",
  select: "x no_match_error?",
  sorted: "iterable key? reverse?",
  str: "x",
  struct: "**kwargs",
  subpackages: "include exclude? allow_empty?",
  tuple: "x?",
  type: "x",
};

export const BUILT_IN_PARAMETERS: ReadonlyMap<string, readonly ParameterOutline[]> = new Map(
  Object.entries(BUILT_IN).map(([name, words]) => [name, (words.match(/\S+/g) ?? []).map(parameterOf)]),
);

function parameterOf(word: string): ParameterOutline {
  const prefix = (["**", "*", "/"] as const).find((each) => word.startsWith(each)) ?? "";
  return { prefix, name: word.replace(/\W/g, ""), hasDefault: word.endsWith("?") };
}

/** Whether `*args` or `**kwargs` may hold arguments that are not to be seen. */
export function hasUnpacking({ args }: Call): boolean {
  return args.some(({ kind }) => kind === "Unpack");
}

/** What a call needs to know of a list of parameters. */
export interface ParameterIndex<Parameter> {
  /** The parameters without a star. */
  readonly named: readonly Parameter[];
  /** The place of each such parameter among them, by its name. */
  readonly places: ReadonlyMap<string, number>;
  /** The places of `/`, `*` and `**` in the whole list. Each is -1 if it is absent. */
  readonly slash: number;
  readonly star: number;
  readonly rest: number;
}

const INDEXES = new WeakMap<readonly ParameterOutline[], ParameterIndex<unknown>>();

export function indexParameters<Parameter extends ParameterOutline>(
  parameters: readonly Parameter[],
): ParameterIndex<Parameter> {
  const known = INDEXES.get(parameters);
  if (known) return known as ParameterIndex<Parameter>;
  const named = parameters.filter(({ prefix }) => prefix === "");
  const places = new Map<string, number>();
  named.forEach(({ name }, at) => places.set(name, places.get(name) ?? at));
  const placeOf = (wanted: string): number => parameters.findIndex(({ prefix }) => prefix === wanted);
  const index = { named, places, slash: placeOf("/"), star: placeOf("*"), rest: placeOf("**") };
  INDEXES.set(parameters, index);
  return index;
}

/** Each problem is a clause whose subject is the function. */
export function checkArguments(
  { callee, args }: Call,
  parameters: readonly ParameterOutline[],
  speller: Speller,
  report: (at: Span, problem: string) => void,
): void {
  const { named, places, slash, star, rest } = indexParameters(parameters);
  const mostPositional = star < 0 ? named.length : star - Number(slash >= 0);

  const positional = args.filter(isPositional);
  const extra = parameters[star]?.name ? undefined : positional[mostPositional];
  if (extra) {
    const most =
      mostPositional === 0
        ? "no positional arguments"
        : `at most ${plural(mostPositional, "positional argument")}`;
    report(extra, `takes ${most}, but is given ${positional.length}`);
  }

  const byPosition = Math.min(positional.length, mostPositional);
  const given = new Set<ParameterOutline>();
  // An argument that is misplaced or misspelt is likely the one that would seem to be missing.
  let knowsAll = !extra;
  for (const arg of args) {
    if (arg.kind === "Unpack") knowsAll = false;
    if (arg.kind !== "Keyword") continue;
    const { name } = arg.name;
    const place = places.get(name) ?? -1;
    const parameter = place < slash ? undefined : named[place];
    if (parameter) {
      if (place < byPosition) report(arg.name, `is given \`${name}\` twice, by position and by name`);
      given.add(parameter);
    } else if (rest < 0) {
      knowsAll = false;
      report(
        arg.name,
        place < 0
          ? `has no parameter \`${name}\`${speller.didYouMean(name, () => places.keys())}`
          : `takes \`${name}\` by position only`,
      );
    }
  }

  if (!knowsAll) return;
  const missing = named.filter((each, at) => at >= byPosition && !each.hasDefault && !given.has(each));
  if (missing.length === 0) return;
  const names = missing.map(({ name }) => `\`${name}\``);
  report(callee, `needs a value for ${listOf(names, "and")}`);
}

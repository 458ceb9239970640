/** Runs a folder of buildifier's formatter test data: `N.in`, with `N.golden` files or `N.error`. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decode, format, parse, SourceError, unparse, type FormatOptions } from "../../src";
import { buildifierFormat, installedBuildifier, type Buildifier } from "./buildifier";
import { explain } from "./differences";

export interface SuiteResult {
  readonly checks: number;
  /** Checks that fail only by a difference that the manual lists, with its name. */
  readonly documented: readonly string[];
  readonly failed: readonly string[];
}

/** True or false, or the name of the documented difference that keeps a check from passing. */
type Check = () => boolean | string;

export function runFormatSuite(folder: string, buildifier = installedBuildifier()): SuiteResult {
  const names = readdirSync(folder).sort();
  const read = (name: string): string => decode(readFileSync(join(folder, name)));
  const checks = new Map<string, Check>();
  for (const name of names) {
    const [stem = "", variant] = name.split(".");
    if (name.endsWith(".in"))
      checks.set(`${name} prints back`, () => unparse(parse(read(name))) === read(name));
    if (name.endsWith(".error")) checks.set(`${name} is rejected`, () => isRejected(read(name)));
    if (!name.endsWith(".golden")) continue;
    for (const options of optionsFor(stem, variant)) {
      for (const input of [name, `${stem}.in`].filter((candidate) => names.includes(candidate))) {
        checks.set(`${input} gives ${name} as ${options.kind ?? ""}`, () =>
          gives(read(input), read(name), options, buildifier),
        );
      }
    }
  }
  const results = Array.from(checks, ([name, check]) => ({ name, result: outcomeOf(check) }));
  return {
    checks: checks.size,
    documented: results.flatMap(({ name, result }) =>
      typeof result === "string" ? `${name}: ${result}` : [],
    ),
    failed: results.flatMap(({ name, result }) => (result === false ? name : [])),
  };
}

function gives(
  input: string,
  golden: string,
  options: FormatOptions,
  buildifier: Buildifier,
): boolean | string {
  const ours = format(input, { ...options, buildtools: buildifier.release });
  if (ours === golden) return true;
  const [theirsOfOurs = null] = buildifierFormat(
    [{ path: options.kind === "build" ? "BUILD" : "a.bzl", text: ours }],
    buildifier,
  );
  return explain({ input, ours, theirPasses: [golden, golden], theirsOfOurs }) ?? false;
}

/** The suite was recorded in the package `testdata`, and its case 050 with relative labels. */
function optionsFor(stem: string, variant: string | undefined): FormatOptions[] {
  const addTables = {
    StripLabelLeadingSlashes: variant === "stripslashes",
    ShortenAbsoluteLabelsToRelative: stem === "050",
  };
  const kinds =
    variant === "golden"
      ? (["build", "bzl", "default"] as const)
      : variant === "bzl"
        ? (["bzl", "default"] as const)
        : (["build"] as const);
  return kinds.map((kind) => ({ kind, addTables, path: `testdata/${stem}` }));
}

function isRejected(text: string): boolean {
  try {
    parse(text);
    return false;
  } catch (error) {
    return error instanceof SourceError;
  }
}

function outcomeOf(check: Check): boolean | string {
  try {
    return check();
  } catch {
    return false;
  }
}

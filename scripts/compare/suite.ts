/** Runs a folder of buildifier's formatter test data: `N.in`, with `N.golden` files or `N.error`. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decode, format, parse, SourceError, unparse, type FormatOptions } from "../../src";

export interface SuiteResult {
  readonly checks: number;
  readonly failed: readonly string[];
}

export function runFormatSuite(folder: string): SuiteResult {
  const names = readdirSync(folder).sort();
  const read = (name: string): string => decode(readFileSync(join(folder, name)));
  const checks = new Map<string, () => boolean>();
  for (const name of names) {
    const [stem = "", ...suffixes] = name.split(".");
    if (name.endsWith(".in"))
      checks.set(`${name} prints back`, () => unparse(parse(read(name))) === read(name));
    if (name.endsWith(".error")) checks.set(`${name} is rejected`, () => isRejected(read(name)));
    if (!name.endsWith(".golden")) continue;
    for (const options of optionsFor(stem, suffixes[0])) {
      for (const input of [name, `${stem}.in`].filter((candidate) => names.includes(candidate))) {
        checks.set(
          `${input} gives ${name} as ${options.kind ?? ""}`,
          () => format(read(input), options) === read(name),
        );
      }
    }
  }
  return {
    checks: checks.size,
    failed: [...checks].filter(([, check]) => !passes(check)).map(([name]) => name),
  };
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

function passes(check: () => boolean): boolean {
  try {
    return check();
  } catch {
    return false;
  }
}

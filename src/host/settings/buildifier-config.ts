/** Reads `.buildifier.json`, and buildifier's way of listing warnings. */
import { dirname, resolve } from "node:path";
import { DEFAULT_BUILDTOOLS, warningsAfter } from "../../bazel/buildtools";
import type { Checkout } from "../disk/checkout";
import { kindBehind } from "../disk/system";
import { Failure } from "../failure";
import { readJsonFile } from "./json";
import type { Schema } from "./validate";

export interface BuildifierConfig {
  readonly type?: string;
  readonly format?: string;
  readonly mode?: string;
  readonly diffMode?: boolean;
  readonly lint?: string;
  readonly warnings?: string;
  readonly warningsList?: readonly string[];
  readonly recursive?: boolean;
  readonly verbose?: boolean;
  readonly diffCommand?: string;
  readonly multiDiff?: boolean;
  readonly tables?: string;
  readonly addTables?: string;
  readonly path?: string;
  readonly buildifier_disable?: readonly string[];
  readonly allowsort?: readonly string[];
}

export const BUILDIFIER_CONFIG = ".buildifier.json";

/** These warnings are in our preset `buildifier`, but not in the default release of buildifier. */
export const LATER_WARNINGS: readonly string[] = warningsAfter(DEFAULT_BUILDTOOLS);
/** These warnings are in buildifier, but not on by default. */
export const OPTIONAL_WARNINGS: readonly string[] = ["unsorted-dict-items"];

const all = (keys: string, schema: Schema): [string, Schema][] => keys.split(" ").map((key) => [key, schema]);
const SCHEMA: Schema = {
  type: "object",
  properties: Object.fromEntries([
    ...all("type format mode lint warnings diffCommand tables addTables path", { type: "string" }),
    ...all("diffMode recursive verbose multiDiff", { type: "boolean" }),
    ...all("warningsList buildifier_disable allowsort", { type: "array", items: { type: "string" } }),
  ]),
};

export function readBuildifierConfig(path: string): BuildifierConfig {
  return readJsonFile(path, SCHEMA, { loosely: true });
}

/** Finds the file in a folder, or in the nearest one above it. */
export function findUpwards(file: string, start = process.cwd()): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    const path = resolve(folder, file);
    if (kindBehind(path) === "file") return path;
    if (dirname(folder) === folder) return undefined;
  }
}

/** The absolute path of a tables file that a `.buildifier.json` names. Throws a `Failure` if it may not be read. */
export function findTablesFile(
  name: string,
  start: string,
  by: { path: string; checkout: Checkout },
): string {
  return by.checkout.pathNamedBy(by.path, findUpwards(name, start) ?? resolve(start, name));
}

/** This maps buildifier's names for its rewrites to ours. */
const REWRITES: Readonly<Record<string, readonly string[]>> = {
  removeParens: ["parentheses"],
  callsort: ["attribute-order"],
  label: ["labels"],
  listsort: ["sorted-attributes", "keep-sorted"],
  unsafesort: ["keep-sorted"],
  multiplus: ["sums"],
  loadTop: ["loads-on-top"],
  sameOriginLoad: ["merged-loads"],
  sortLoadStatements: ["sorted-loads"],
  loadsort: ["load-symbols"],
  useRepoPositionalsSort: ["sorted-repositories"],
  formatdocstrings: ["docstrings"],
  reorderarguments: ["argument-kind-order"],
  editoctal: ["octals"],
  editfloat: ["floats"],
  collapseEmpty: ["empty-calls"],
};

export function disabledRewritesOf(names: readonly string[]): string[] {
  return Object.entries(REWRITES).flatMap(([name, ours]) => (names.includes(name) ? ours : []));
}

export interface WarningChoice {
  /** Whether `added` and `removed` start from the default warnings, or from none. */
  readonly fromDefaults: boolean;
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** Takes `all`, `default`, a list of names, or a list of `+name` and `-name`. */
export function parseWarnings({ warnings, warningsList = [] }: BuildifierConfig): WarningChoice {
  const text = [...warningsList, ...(warnings ? [warnings] : [])].join(",");
  if (text === "" || text === "default") return { fromDefaults: true, added: [], removed: [] };
  if (text === "all") return { fromDefaults: true, added: OPTIONAL_WARNINGS, removed: [] };
  const names = text.split(",");
  const signed = (sign: string): string[] =>
    names.filter((name) => name.startsWith(sign)).map((name) => name.slice(1));
  const added = signed("+");
  const removed = signed("-");
  if (added.length + removed.length === 0) return { fromDefaults: false, added: names, removed };
  if (added.length + removed.length === names.length) return { fromDefaults: true, added, removed };
  throw new Failure("either every warning in the list starts with `+` or `-`, or none does");
}

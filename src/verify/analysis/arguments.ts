/** Checks the arguments of `ctx`'s methods. An unknown passes for anything. */
import { fail } from "../../starlark/error";
import { List, Tuple } from "../../starlark/values/sequences";
import type { Dict } from "../../starlark/values/tables";
import { typeOf, type Value } from "../../starlark/values/value";
import { didYouMean } from "../../text/spelling";
import { Depset } from "../../workspace/values/depset";
import { Unknown } from "../../workspace/values/unknown";
import { File } from "./file";

/** The direct items of a sequence or a depset. */
export function itemsOf(name: string, value: Value | undefined): readonly Value[] {
  if (value === undefined || value === null || value instanceof Unknown) return [];
  if (value instanceof Depset) return value.direct;
  return value instanceof List || value instanceof Tuple
    ? value.items
    : fail(`got ${typeOf(value)} for \`${name}\`, want a list or a depset`, "put a single value in brackets");
}

export function filesOf(name: string, value: Value | undefined): File[] {
  return itemsOf(name, value).flatMap((item) => (item instanceof Unknown ? [] : fileOf(name, item)));
}

export function fileOf(name: string, value: Value): File {
  return value instanceof File ? value : fail(`got ${typeOf(value)} in \`${name}\`, want File`);
}

export function rejectOthers({ keys }: Dict, known: readonly string[]): void {
  const stray = (keys as string[]).find((key) => !known.includes(key));
  if (stray !== undefined) fail(`there is no parameter \`${stray}\`${didYouMean(stray, known)}`);
}

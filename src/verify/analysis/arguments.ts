/** Checks the arguments of `ctx`'s methods. An unknown passes for anything. */
import { fail } from "../../starlark/error";
import { List, Range, Tuple } from "../../starlark/values/sequences";
import { Dict } from "../../starlark/values/tables";
import { typeOf, type Value } from "../../starlark/values/value";
import { didYouMean, listOf } from "../../text/spelling";
import { Depset } from "../../workspace/loading/values/depset";
import { Unknown } from "../../workspace/loading/values/unknown";
import { File } from "./file";

/** The direct items of a sequence or a depset. Those of a range are all ints, so its first stands for the rest. */
export function itemsOf(name: string, value: Value | undefined): readonly Value[] {
  if (value === undefined || value === null || value instanceof Unknown) return [];
  if (value instanceof Depset) return value.direct;
  if (value instanceof Range) return value.count > 0 ? [value.start] : [];
  return value instanceof List || value instanceof Tuple
    ? value.items
    : fail(`got ${typeOf(value)} for \`${name}\`, want a list or a depset`, "put a single value in brackets");
}

export function filesOf(name: string, value: Value | undefined): File[] {
  const type = value instanceof Depset ? (value.elementType ?? "File") : "File";
  if (type !== "File") fail(`got a depset of ${type} for \`${name}\`, want one of File`, hintFor(type));
  return itemsOf(name, value).flatMap((item) => (item instanceof Unknown ? [] : fileOf(name, item)));
}

/** Passes what is unset, or of one of the types. */
export function expectType(name: string, value: Value | undefined, ...types: string[]): void {
  if (value === undefined || value === null || value instanceof Unknown || types.includes(typeOf(value)))
    return;
  fail(`got ${typeOf(value)} for \`${name}\`, want ${listOf(types, "or")}`, hintFor(typeOf(value)));
}

export function expectStrings(name: string, value: Value | undefined): void {
  expectType(name, value, "dict");
  for (const part of value instanceof Dict ? value.entries.flat() : [])
    expectType(name, part ?? false, "string");
}

function hintFor(type: string): string | undefined {
  return type === "Target"
    ? "`ctx.attr` gives targets; `ctx.file`, `ctx.files` and `ctx.executable` give their files"
    : undefined;
}

export function fileOf(name: string, value: Value): File {
  return value instanceof File
    ? value
    : fail(`got ${typeOf(value)} in \`${name}\`, want File`, hintFor(typeOf(value)));
}

export function rejectOthers({ keys }: Dict, known: readonly string[]): void {
  const stray = (keys as string[]).find((key) => !known.includes(key));
  if (stray !== undefined) fail(`there is no parameter \`${stray}\`${didYouMean(stray, known)}`);
}

/** Indexes and slices, which count from the end when they are negative. */
import { fail } from "../error";
import type { Thread } from "../thread";
import { isInt, typeOf, type Value } from "./value";

export interface Slice {
  readonly start: number;
  readonly stop: number;
  readonly step: number;
}

export function position(key: Value, length: number, type: string): number {
  if (typeof key === "number" && key < length && key >= -length) return key < 0 ? key + length : key;
  if (!isInt(key)) fail(`got ${typeOf(key)} as the index of a ${type}, want int`);
  return fail(`index ${key} is out of range for a ${type} of length ${length}`);
}

/** Gives a bound within `least` to `most`, or `usual` if it is left out. */
export function bound(
  given: Value | undefined,
  usual: number,
  length: number,
  least = 0,
  most = length,
): number {
  if (given === null || given === undefined) return usual;
  if (!isInt(given)) fail(`got ${typeOf(given)} as a bound of a slice, want int`);
  const index = Number(given);
  return Math.max(least, Math.min(most, index < 0 ? index + length : index));
}

export function sliceOf(start: Value, stop: Value, stride: Value, length: number): Slice {
  if (stride !== null && !isInt(stride)) fail(`got ${typeOf(stride)} as the step of a slice, want int`);
  const step = Math.max(-(2 ** 53), Math.min(2 ** 53, Number(stride ?? 1)));
  if (step === 0) fail("a slice step cannot be zero");
  if (step > 0) return { start: bound(start, 0, length), stop: bound(stop, length, length), step };
  const last = length - 1;
  return { start: bound(start, last, length, -1, last), stop: bound(stop, -1, length, -1, last), step };
}

export function pickSlice<Item>(
  items: ArrayLike<Item>,
  { start, stop, step }: Slice,
  thread: Thread,
): Item[] {
  const count = Math.max(0, Math.ceil((stop - start) / step));
  thread.allocate(count);
  const picked: Item[] = [];
  for (let index = 0; index < count; index++) picked.push(items[start + index * step] as Item);
  return picked;
}

/** For the short arrays that most are, this is several times as fast as `concat`. */
export function joined<Item>(first: readonly Item[], second: readonly Item[]): Item[] {
  if (first.length + second.length > 32) return first.concat(second);
  const items = new Array<Item>(first.length + second.length);
  for (let at = 0; at < first.length; at++) items[at] = first[at] as Item;
  for (let at = 0; at < second.length; at++) items[first.length + at] = second[at] as Item;
  return items;
}

/** Lists, tuples, ranges and bytes. */
import { fail } from "../error";
import type { Thread } from "../thread";
import { compareItems, equalItems, indexOfItem } from "./compare";
import { Mutable } from "./mutable";
import { pickSlice, position, sliceOf } from "./positions";
import { quoteString, type TextBuilder } from "./text";
import { Float, isInt, StarlarkObject, Tag, typeOf, type Value } from "./value";

export class List extends Mutable {
  constructor(readonly items: Value[]) {
    super();
  }

  override get tag(): Tag {
    return Tag.List;
  }

  get type(): string {
    return "list";
  }

  extend(added: readonly Value[], thread: Thread): void {
    const { items } = this;
    const count = added.length;
    this.checkMutable();
    thread.allocate(items.length + count, count);
    for (let index = 0; index < count; index++) items.push(added[index] as Value);
  }

  override repr(out: TextBuilder): void {
    out.list("[", this.items, "]", (item) => out.value(item));
  }

  override equals(other: StarlarkObject, thread: Thread): boolean {
    return other instanceof List && equalItems(this.items, other.items, thread);
  }

  override compare(other: StarlarkObject, thread: Thread): number | undefined {
    return other instanceof List ? compareItems(this.items, other.items, thread) : undefined;
  }

  override length(): number {
    return this.items.length;
  }

  override elements(): readonly Value[] {
    return this.items;
  }

  override contains(item: Value, thread: Thread): boolean {
    return indexOfItem(this.items, item, thread) >= 0;
  }

  override index(key: Value): Value | undefined {
    return this.items[position(key, this.items.length, "list")];
  }

  override slice(start: Value, stop: Value, step: Value, thread: Thread): List {
    return new List(pickSlice(this.items, sliceOf(start, stop, step, this.items.length), thread));
  }

  override setIndex(key: Value, value: Value): void {
    this.checkMutable();
    this.items[position(key, this.items.length, "list")] = value;
  }

  override freeze(): readonly Value[] {
    if (this.isFrozen) return [];
    this.isFrozen = true;
    return this.items;
  }
}

/** What `elems()` gives. Bazel's is a list, and code relies on that, so this is one in all but its name. */
export class Elems extends List {
  constructor(
    private readonly whole: string | Bytes,
    items: Value[],
  ) {
    super(items);
  }

  override get type(): string {
    return `${typeOf(this.whole)}.elems`;
  }

  override repr(out: TextBuilder): void {
    out.value(this.whole);
    out.add(".elems()");
  }
}

export class Tuple extends StarlarkObject {
  constructor(readonly items: readonly Value[]) {
    super();
  }

  override get tag(): Tag {
    return Tag.Tuple;
  }

  get type(): string {
    return "tuple";
  }

  override repr(out: TextBuilder): void {
    out.list("(", this.items, this.items.length === 1 ? ",)" : ")", (item) => out.value(item));
  }

  override equals(other: StarlarkObject, thread: Thread): boolean {
    return other instanceof Tuple && equalItems(this.items, other.items, thread);
  }

  override compare(other: StarlarkObject, thread: Thread): number | undefined {
    return other instanceof Tuple ? compareItems(this.items, other.items, thread) : undefined;
  }

  override hashKey(keyOf: (part: Value) => string): string {
    let key = "(";
    for (const item of this.items) key += `${keyOf(item)},`;
    return `${key})`;
  }

  override length(): number {
    return this.items.length;
  }

  override elements(): readonly Value[] {
    return this.items;
  }

  override contains(item: Value, thread: Thread): boolean {
    return indexOfItem(this.items, item, thread) >= 0;
  }

  override index(key: Value): Value | undefined {
    return this.items[position(key, this.items.length, "tuple")];
  }

  override slice(start: Value, stop: Value, step: Value, thread: Thread): Tuple {
    return new Tuple(pickSlice(this.items, sliceOf(start, stop, step, this.items.length), thread));
  }

  override freeze(): readonly Value[] {
    return this.items;
  }
}

export class Range extends StarlarkObject {
  readonly count: number;

  constructor(
    readonly start: number,
    readonly stop: number,
    readonly step: number,
  ) {
    super();
    if (![start, stop, step, stop - start].every(Number.isSafeInteger))
      fail("a range must lie within 53 bits");
    this.count = Math.max(0, Math.ceil((stop - start) / step));
  }

  override get tag(): Tag {
    return Tag.Range;
  }

  get type(): string {
    return "range";
  }

  override repr(out: TextBuilder): void {
    out.add(`range(${this.start}, ${this.stop}${this.step === 1 ? "" : `, ${this.step}`})`);
  }

  override equals(other: StarlarkObject): boolean {
    if (!(other instanceof Range) || other.count !== this.count) return false;
    return this.count === 0 || (this.start === other.start && (this.count === 1 || this.step === other.step));
  }

  override length(): number {
    return this.count;
  }

  override elements(thread: Thread): readonly Value[] {
    thread.allocate(this.count);
    const items = new Array<Value>(this.count);
    for (let index = 0; index < this.count; index++) items[index] = this.start + index * this.step;
    return items;
  }

  override contains(item: Value): boolean {
    const number = item instanceof Float ? item.value : item;
    const index = typeof number === "number" ? (number - this.start) / this.step : -1;
    return Number.isInteger(index) && index >= 0 && index < this.count;
  }

  override index(key: Value): Value {
    return this.start + position(key, this.count, "range") * this.step;
  }

  override slice(start: Value, stop: Value, step: Value): Range {
    const slice = sliceOf(start, stop, step, this.count);
    return new Range(
      this.start + slice.start * this.step,
      this.start + slice.stop * this.step,
      slice.step * this.step,
    );
  }
}

export class Bytes extends StarlarkObject {
  /** `latin1` has one character for each byte. */
  constructor(readonly latin1: string) {
    super();
  }

  override get tag(): Tag {
    return Tag.Bytes;
  }

  get type(): string {
    return "bytes";
  }

  override repr(out: TextBuilder): void {
    out.add(`b${quoteString(this.latin1, /["\\]|[^ -~]/g)}`);
  }

  override str(thread: Thread): string {
    thread.spend(this.latin1.length >> 2);
    return Buffer.from(this.latin1, "latin1").toString();
  }

  override equals(other: StarlarkObject, thread: Thread): boolean {
    return this.compare(other, thread) === 0;
  }

  override compare(other: StarlarkObject, thread: Thread): number | undefined {
    return other instanceof Bytes ? compareItems([this.latin1], [other.latin1], thread) : undefined;
  }

  override hashKey(keyOf: (part: Value) => string): string {
    return `b${keyOf(this.latin1)}`;
  }

  override length(): number {
    return this.latin1.length;
  }

  override contains(item: Value, thread: Thread): boolean {
    thread.spend(this.latin1.length >> 3);
    if (item instanceof Bytes) return this.latin1.includes(item.latin1);
    if (!isInt(item)) fail(`\`in\` on bytes requires bytes or int as left operand, not ${typeOf(item)}`);
    return this.latin1.includes(byteOf(item));
  }

  override index(key: Value, thread: Thread): Value {
    thread.readText(this.latin1);
    return this.latin1.charCodeAt(position(key, this.latin1.length, "bytes"));
  }

  override slice(start: Value, stop: Value, step: Value, thread: Thread): Bytes {
    return new Bytes(sliceText(this.latin1, start, stop, step, thread));
  }
}

export function byteOf(value: Value): string {
  if (typeof value === "number" && value >= 0 && value <= 255) return String.fromCharCode(value);
  return fail(`got ${isInt(value) ? value : typeOf(value)}, want an int from 0 to 255`);
}

export function sliceText(text: string, start: Value, stop: Value, step: Value, thread: Thread): string {
  const slice = sliceOf(start, stop, step, text.length);
  thread.readText(text);
  return slice.step === 1 ? text.slice(slice.start, slice.stop) : pickSlice(text, slice, thread).join("");
}

/** Dicts and sets. Both keep the order of insertion. */
import { didYouMean } from "../../text/spelling";
import { fail } from "../error";
import type { Thread } from "../thread";
import { equal } from "./compare";
import { Mutable } from "./mutable";
import { spendOnInt } from "./numbers";
import { brief, type TextBuilder } from "./text";
import { Float, isObject, Tag, typeOf, type StarlarkObject, type Value } from "./value";

const MOST_SUGGESTIONS = 1000;

/**
 * A `Map` compares objects by identity, so of all equal tuples, floats and the like, one *stands for* the others:
 * the first that was inserted. Strings and ints, which are most keys, need nothing of the kind.
 */
export abstract class Table extends Mutable {
  private standIns: Map<string, Value> | null = null;
  /** Numbers for the objects within keys that equal only themselves. */
  private identities: Map<StarlarkObject, number> | null = null;
  /** Finding a map's first entry passes over all that were deleted, so `takeFirst` goes on from the last. */
  private cursor: Iterator<Value> | null = null;

  /** Only strings may be looked up or stored directly. */
  constructor(readonly entries = new Map<Value, Value>()) {
    super();
  }

  get(key: Value, thread: Thread): Value | undefined {
    return this.entries.get(typeof key === "string" ? key : this.standIn(key, thread, false));
  }

  set(key: Value, value: Value, thread: Thread): void {
    this.checkMutable();
    this.entries.set(typeof key === "string" ? key : this.standIn(key, thread, true), value);
    thread.allocate(this.entries.size, this.entries.size > 100_000 ? 40 : 8);
  }

  /** Gives the value that the key had. */
  delete(key: Value, thread: Thread): Value | undefined {
    this.checkMutable();
    const stored = typeof key === "string" ? key : this.standIn(key, thread, false);
    const value = this.entries.get(stored);
    if (this.entries.delete(stored) && isObject(stored)) this.standIns?.delete(this.keyOf(stored, thread));
    return value;
  }

  takeFirst(thread: Thread): [key: Value, value: Value] {
    this.checkMutable();
    if (this.entries.size === 0) fail(`the ${this.type} is empty`);
    const key = (this.cursor ??= this.entries.keys()).next().value as Value;
    return [key, this.delete(key, thread) as Value];
  }

  clear(): void {
    this.checkMutable();
    this.entries.clear();
    this.standIns = null;
  }

  override length(): number {
    return this.entries.size;
  }

  override elements(thread: Thread): Value[] {
    thread.spend(this.entries.size);
    return [...this.entries.keys()];
  }

  override contains(key: Value, thread: Thread): boolean {
    return this.get(key, thread) !== undefined;
  }

  override equals(other: StarlarkObject, thread: Thread): boolean {
    if (!(other instanceof Table) || other.tag !== this.tag || other.entries.size !== this.entries.size)
      return false;
    thread.spend(4 * this.entries.size);
    for (const [key, value] of this.entries) {
      const theirs = other.get(key, thread);
      if (theirs === undefined || !equal(value, theirs, thread)) return false;
    }
    return true;
  }

  override freeze(): Value[] {
    if (this.isFrozen) return [];
    this.isFrozen = true;
    return [...this.entries.keys(), ...this.entries.values()];
  }

  private standIn(key: Value, thread: Thread, inserts: boolean): Value {
    if (!isObject(key)) return this.standIns?.get(this.keyOf(key, thread)) ?? key;
    if (key instanceof Float && Number.isInteger(key.value)) {
      const int = Number.isSafeInteger(key.value) ? key.value : BigInt(key.value);
      if (this.entries.has(int)) return int;
    }
    const text = this.keyOf(key, thread);
    const known = this.standIns?.get(text);
    if (known === undefined && inserts) (this.standIns ??= new Map()).set(text, key);
    return known ?? key;
  }

  private keyOf(value: Value, thread: Thread): string {
    thread.spend(typeof value === "string" ? 8 + (value.length >> 2) : 8);
    if (typeof value === "string") return `${value.length}"${value}`;
    if (!isObject(value)) return String(typeof value === "bigint" ? spendOnInt(value, thread) : value);
    if (value instanceof Float)
      return String(Number.isInteger(value.value) ? BigInt(value.value) : value.value);
    if (!value.hashKey && !value.equals) {
      const identities = (this.identities ??= new Map<StarlarkObject, number>());
      if (!identities.has(value)) identities.set(value, identities.size);
      return `#${identities.get(value) ?? ""}`;
    }
    const key =
      value.hashKey?.((part) => this.keyOf(part, thread)) ?? fail(`unhashable type: ${typeOf(value)}`);
    thread.allocateText(key.length);
    return key;
  }
}

export class Dict extends Table {
  override get tag(): Tag {
    return Tag.Dict;
  }

  get type(): string {
    return "dict";
  }

  update(other: Dict, thread: Thread): this {
    this.checkMutable();
    other.entries.forEach((value, key) => this.set(key, value, thread));
    return this;
  }

  missing(key: Value, thread: Thread): never {
    const keys = this.entries.size > MOST_SUGGESTIONS ? [] : [...this.entries.keys()];
    const names = keys.filter((each): each is string => typeof each === "string" && each.length < 100);
    return fail(
      `key ${brief(key, thread)} not found in the dict${typeof key === "string" ? didYouMean(key, names) : ""}`,
    );
  }

  override repr(out: TextBuilder): void {
    out.list("{", this.entries, "}", ([key, value]) => {
      out.value(key);
      out.add(": ");
      out.value(value);
    });
  }

  override index(key: Value, thread: Thread): Value {
    const value = this.get(key, thread);
    return value === undefined ? this.missing(key, thread) : value;
  }

  override setIndex(key: Value, value: Value, thread: Thread): void {
    this.set(key, value, thread);
  }
}

export type SetOperator = "|" | "&" | "-" | "^";

export class ValueSet extends Table {
  static of(items: readonly Value[], thread: Thread): ValueSet {
    const set = new ValueSet();
    for (const item of items) set.set(item, null, thread);
    return set;
  }

  override get tag(): Tag {
    return Tag.Set;
  }

  get type(): string {
    return "set";
  }

  copy(thread: Thread): ValueSet {
    return ValueSet.of(this.elements(thread), thread);
  }

  /** In place. */
  combine(operator: SetOperator, other: ValueSet, thread: Thread): this {
    this.checkMutable();
    for (const item of (operator === "&" ? this : other).elements(thread)) {
      thread.spend(4);
      if (operator === "&" && other.contains(item, thread)) continue;
      const isGone = operator !== "|" && this.delete(item, thread) !== undefined;
      if (operator === "|" || (operator === "^" && !isGone)) this.set(item, null, thread);
    }
    return this;
  }

  override repr(out: TextBuilder): void {
    if (this.entries.size === 0) out.add("set()");
    else out.list("set([", this.entries.keys(), "])", (item) => out.value(item));
  }
}

/** Dicts and sets. Both keep the order of insertion. */
import { didYouMean } from "../../text/spelling";
import { fail } from "../error";
import type { Thread } from "../thread";
import { equal } from "./compare";
import { KeyIndex } from "./key-index";
import { Mutable } from "./mutable";
import { spendOnInt } from "./numbers";
import { brief, type TextBuilder } from "./text";
import { Float, isObject, Tag, typeOf, type StarlarkObject, type Value } from "./value";

const MOST_SUGGESTIONS = 1000;
const LONGEST_HASHED = 16_383;

/** Up to this many keys are searched in turn, which is faster than making a `Map`. Most dicts are that small. */
const MOST_UNINDEXED = 8;

/**
 * Keys are compared by identity, so of all equal tuples, floats and the like, one *stands for* the others:
 * the first that was inserted. Strings and ints, which are most keys, need nothing of the kind.
 */
export abstract class Table extends Mutable {
  /** It is made by the first search that needs it. */
  private keyIndex: KeyIndex | null = null;
  /** A copy is often searched only once or twice, which does not repay an index. */
  private searchesLeft = 2;
  /** Deleting from an indexed table leaves a hole, until the keys are next listed. */
  private holes = 0;
  /** No entry lies before this position. */
  private first = 0;
  private standIns: Map<string, Value> | null = null;
  /** The numbers given to the objects within keys that equal only themselves. */
  private identities: Map<StarlarkObject, number> | null = null;

  /** It takes over the arrays. The keys must be distinct, and none may be an object. */
  constructor(
    private keyList: (Value | undefined)[] = [],
    private valueList: (Value | undefined)[] = [],
  ) {
    super();
  }

  get size(): number {
    return this.keyList.length - this.holes;
  }

  /** The table's own array, which must not be changed or kept. */
  get keys(): readonly Value[] {
    if (this.holes > 0) this.closeHoles();
    return this.keyList as Value[];
  }

  get values(): readonly Value[] {
    if (this.holes > 0) this.closeHoles();
    return this.valueList as Value[];
  }

  get entries(): [Value, Value][] {
    const { keys, values } = this;
    return keys.map((key, at) => [key, values[at] as Value]);
  }

  get(key: Value, thread: Thread): Value | undefined {
    const at = this.find(typeof key === "string" ? key : this.standIn(key, thread, false), thread);
    return at < 0 ? undefined : this.valueList[at];
  }

  set(key: Value, value: Value, thread: Thread): void {
    this.checkMutable();
    const stored = typeof key === "string" ? key : this.standIn(key, thread, true);
    const at = this.find(stored, thread);
    if (at >= 0) {
      this.valueList[at] = value;
      return;
    }
    const { length } = this.keyList;
    thread.allocate(length - this.holes + 1, length > 100_000 ? 40 : 8);
    if (this.keyIndex?.add(stored, length) === false) this.keyIndex = null;
    this.keyList.push(stored);
    this.valueList.push(value);
  }

  /** Gives the value that the key had. */
  delete(key: Value, thread: Thread): Value | undefined {
    this.checkMutable();
    const stored = typeof key === "string" ? key : this.standIn(key, thread, false);
    const at = this.find(stored, thread);
    if (at < 0) return undefined;
    const value = this.valueList[at];
    thread.spend(12);
    if (isObject(stored)) this.standIns?.delete(this.keyOf(stored, thread));
    if (this.keyIndex?.isShared) this.keyIndex = this.newIndex(false, thread);
    this.keyIndex?.delete(stored, at);
    this.keyList[at] = this.valueList[at] = undefined;
    this.holes++;
    if (this.holes > this.size || !this.keyIndex) this.closeHoles();
    return value;
  }

  takeFirst(thread: Thread): [key: Value, value: Value] {
    this.checkMutable();
    if (this.size === 0) fail(`the ${this.type} is empty`);
    while (this.keyList[this.first] === undefined) this.first++;
    const key = this.keyList[this.first] as Value;
    return [key, this.delete(key, thread) as Value];
  }

  clear(): void {
    this.checkMutable();
    this.keyList = [];
    this.valueList = [];
    this.keyIndex = this.standIns = null;
    this.holes = this.first = 0;
  }

  /** Sets all the entries of another table. */
  update(other: Table, thread: Thread): this {
    const { keys, values } = other;
    this.checkMutable();
    if (this.keyList.length === 0 && !other.standIns) {
      thread.allocate(keys.length);
      this.keyList = keys.slice();
      this.valueList = values.slice();
      this.keyIndex = other.keyIndex?.isShared ? other.keyIndex : null;
    } else {
      thread.spend(4 * keys.length);
      for (let at = 0; at < keys.length; at++) this.set(keys[at] as Value, values[at] as Value, thread);
    }
    return this;
  }

  override length(): number {
    return this.size;
  }

  override elements(thread: Thread): Value[] {
    thread.spend(this.keyList.length);
    return this.keys.slice();
  }

  override contains(key: Value, thread: Thread): boolean {
    return this.get(key, thread) !== undefined;
  }

  override equals(other: StarlarkObject, thread: Thread): boolean {
    if (!(other instanceof Table) || other.tag !== this.tag || other.size !== this.size) return false;
    const { keys, values } = this;
    thread.spend(4 * keys.length);
    return keys.every((key, at) => {
      const theirs = other.get(key, thread);
      return theirs !== undefined && equal(values[at] as Value, theirs, thread);
    });
  }

  override freeze(): Value[] {
    if (this.isFrozen) return [];
    this.isFrozen = true;
    return this.keys.concat(this.values);
  }

  private find(key: Value, thread: Thread): number {
    const { keyList, keyIndex } = this;
    if (typeof key === "string" ? key.length > 255 : typeof key === "bigint") this.payForLarge(key, thread);
    if (keyIndex !== null) return keyIndex.find(key, keyList.length);
    if (keyList.length > MOST_UNINDEXED) return this.findAmongMany(key, thread);
    for (let at = 0; at < keyList.length; at++) if (keyList[at] === key) return at;
    return -1;
  }

  private findAmongMany(key: Value, thread: Thread): number {
    const { keys } = this;
    thread.spend(keys.length);
    if (this.searchesLeft-- > 0) return keys.indexOf(key);
    if (!thread.lastKeyIndex?.startsWith(keys)) thread.lastKeyIndex = this.newIndex(true, thread);
    this.keyIndex = thread.lastKeyIndex;
    return this.keyIndex.find(key, keys.length);
  }

  private newIndex(isShared: boolean, thread: Thread): KeyIndex {
    thread.spend(8 * this.size);
    return new KeyIndex(this.keys, isShared);
  }

  private payForLarge(key: Value, thread: Thread): void {
    const text = typeof key === "bigint" ? spendOnInt(key, thread).toString(16) : (key as string);
    this.payForLongKey(text.length, thread);
  }

  /** The engine hashes a very long string by its length alone, and so may compare it with every key. */
  private payForLongKey(length: number, thread: Thread): void {
    thread.spend((8 + (length >> 5)) * (length > LONGEST_HASHED ? 1 + this.size : 1));
  }

  private closeHoles(): void {
    this.keyList = this.keyList.filter((key) => key !== undefined);
    this.valueList = this.valueList.filter((value) => value !== undefined);
    this.keyIndex = null;
    this.holes = this.first = 0;
  }

  private standIn(key: Value, thread: Thread, inserts: boolean): Value {
    if (!isObject(key)) return this.standIns?.get(this.keyOf(key, thread)) ?? key;
    if (key instanceof Float && Number.isInteger(key.value)) {
      const int = Number.isSafeInteger(key.value) ? key.value : BigInt(key.value);
      if (this.find(int, thread) >= 0) return int;
    }
    const text = this.keyOf(key, thread);
    if (text.length > LONGEST_HASHED) this.payForLongKey(text.length, thread);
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

  missing(key: Value, thread: Thread): never {
    const keys = this.size > MOST_SUGGESTIONS ? [] : this.keys;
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
    return new ValueSet().update(this, thread);
  }

  /** Combines another set with this one, in place. */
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
    if (this.size === 0) out.add("set()");
    else out.list("set([", this.keys, "])", (item) => out.value(item));
  }
}

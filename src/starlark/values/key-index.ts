import type { Value } from "./value";

/**
 * The position of each key of a table. Macros copy a dict, or build one with the same keys, over and over,
 * and hashing is most of the cost. So tables share an index that only grows, and each uses as much of it as it
 * has keys. A table that deletes gets an index of its own.
 */
export class KeyIndex {
  private readonly positions = new Map<unknown, number>();
  private readonly keys: (Value | undefined)[] = [];
  /** The engine hashes a bigint by its low bits alone, so each is known by a token for its digits. */
  private tokens: Map<string, symbol> | null = null;
  /** Keys are often looked up in the order of their insertion, which needs no hashing. */
  private next = 0;
  private isReadInOrder = false;

  constructor(
    keys: readonly Value[],
    readonly isShared: boolean,
  ) {
    keys.forEach((key, at) => this.add(key, at));
  }

  startsWith(keys: readonly Value[]): boolean {
    return keys.length <= this.keys.length && keys.every((key, at) => key === this.keys[at]);
  }

  /** Gives the key's position among the first `length` keys, or -1. */
  find(key: Value, length: number): number {
    const { keys, next } = this;
    if (length < keys.length && keys[length] === key) return -1;
    if (this.isReadInOrder && next < length && keys[next] === key) return this.next++;
    const at = this.positions.get(this.hashed(key)) ?? -1;
    this.isReadInOrder = at === next;
    this.next = at + 1;
    return at < length ? at : -1;
  }

  /** Gives false if another table has put a different key at that position. */
  add(key: Value, position: number): boolean {
    if (position < this.keys.length) return this.keys[position] === key;
    this.positions.set(this.hashed(key), position);
    this.keys.push(key);
    return true;
  }

  delete(key: Value, position: number): void {
    this.positions.delete(this.hashed(key));
    this.keys[position] = undefined;
  }

  private hashed(key: Value): unknown {
    if (typeof key !== "bigint") return key;
    const digits = key.toString(16);
    const token = this.tokens?.get(digits) ?? Symbol();
    this.tokens ??= new Map();
    this.tokens.set(digits, token);
    return token;
  }
}

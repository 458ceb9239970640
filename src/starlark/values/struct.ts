import type { BinaryOperator } from "../../syntax/nodes";
import { fail } from "../error";
import type { Thread } from "../thread";
import { equal } from "./compare";
import { List, Tuple } from "./sequences";
import type { TextBuilder } from "./text";
import { StarlarkObject, type Value } from "./value";

export class Struct extends StarlarkObject {
  constructor(readonly fields: ReadonlyMap<string, Value>) {
    super();
  }

  get type(): string {
    return "struct";
  }

  get sortedFields(): [string, Value][] {
    return [...this.fields].sort(([a], [b]) => (a < b ? -1 : 1));
  }

  override repr(out: TextBuilder): void {
    out.list("struct(", this.sortedFields, ")", ([name, value]) => {
      out.add(`${name} = `);
      out.value(value);
    });
  }

  override equals(other: StarlarkObject, thread: Thread): boolean {
    if (!(other instanceof Struct) || other.type !== this.type || other.fields.size !== this.fields.size)
      return false;
    thread.spend(8 * this.fields.size);
    return [...this.fields].every(([name, value]) => {
      const theirs = other.fields.get(name);
      return theirs !== undefined && equal(value, theirs, thread);
    });
  }

  /** As in Bazel, a frozen list in a field does not stand in the way. */
  override hashKey(keyOf: (part: Value) => string): string {
    const fieldKey = (value: Value): string =>
      value instanceof List && value.isFrozen ? `[${keyOf(new Tuple(value.items))}` : keyOf(value);
    return `{${this.sortedFields.map(([name, value]) => keyOf(name) + fieldKey(value)).join()}}`;
  }

  override attribute(name: string): Value | undefined {
    return this.fields.get(name);
  }

  override attributeNames(): Iterable<string> {
    return this.fields.keys();
  }

  override binary(
    operator: BinaryOperator,
    other: Value,
    isLeft: boolean,
    thread: Thread,
  ): Value | undefined {
    if (operator !== "+" || !isLeft || !(other instanceof Struct)) return undefined;
    thread.spend(10 * (this.fields.size + other.fields.size));
    const shared = [...other.fields.keys()].find((name) => this.fields.has(name));
    if (shared !== undefined) fail(`cannot add structs that both have the field \`${shared}\``);
    return new Struct(new Map([...this.fields, ...other.fields]));
  }

  override freeze(): Iterable<Value> {
    return this.fields.values();
  }
}

/** A name for some built-ins, such as `json`. */
export class Namespace extends StarlarkObject {
  constructor(
    readonly type: string,
    private readonly members: ReadonlyMap<string, Value>,
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    return this.members.get(name);
  }

  override attributeNames(): Iterable<string> {
    return this.members.keys();
  }
}

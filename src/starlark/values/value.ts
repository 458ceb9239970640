/**
 * The values of Starlark. `None` is null, and booleans and strings are JavaScript's. An int is a number while it
 * is a safe integer and a bigint beyond, so each int has one form. All else is a `StarlarkObject`, and code can
 * reach nothing of such an object but what its methods hand out.
 */
import type { BinaryOperator, UnaryOperator } from "../../syntax/nodes";
import type { Thread } from "../thread";
import type { TextBuilder } from "./text";

export type Int = number | bigint;
export type Value = null | boolean | Int | string | StarlarkObject;

/** Tells the built-in types apart faster than `instanceof`, and makes up the masks that check arguments. */
export const enum Tag {
  None = 1,
  Bool = 2,
  Int = 4,
  String = 8,
  Float = 16,
  Bytes = 32,
  List = 64,
  Tuple = 128,
  Dict = 256,
  Set = 512,
  Range = 1024,
  Function = 2048,
  Other = 4096,
}

/** A host adds a type by extending this. An operation whose method is absent, or gives undefined, is an error. */
export abstract class StarlarkObject {
  get tag(): Tag {
    return Tag.Other;
  }

  /** What `type()` gives. */
  abstract get type(): string;

  /** Whether the value is not known. A built-in that is given such a value in place of another type gives it back. */
  get isUnknown(): boolean {
    return false;
  }

  truth(): boolean {
    return this.length?.() !== 0;
  }

  repr(out: TextBuilder): void {
    out.add(`<${this.type}>`);
  }

  /** By default, `str` gives the same as `repr`. */
  str?(thread: Thread): string;
  /** By default a value equals only itself. */
  equals?(other: StarlarkObject, thread: Thread): boolean;
  compare?(other: StarlarkObject, thread: Thread): number | undefined;
  /** Equal values, and only those, have the same key. By default a value with no `equals` is keyed by identity. */
  hashKey?(keyOf: (part: Value) => string): string | undefined;
  length?(): number;
  elements?(thread: Thread): readonly Value[];
  contains?(item: Value, thread: Thread): Value | undefined;
  index?(key: Value, thread: Thread): Value | undefined;
  slice?(start: Value, stop: Value, step: Value, thread: Thread): Value | undefined;
  setIndex?(key: Value, value: Value, thread: Thread): void;
  attribute?(name: string, thread: Thread): Value | undefined;
  attributeNames?(): Iterable<string>;
  setAttribute?(name: string, value: Value, thread: Thread): void;
  binary?(operator: BinaryOperator, other: Value, isLeft: boolean, thread: Thread): Value | undefined;
  unary?(operator: UnaryOperator, thread: Thread): Value | undefined;
  /**
   * The last of `args` are the named ones, one for each of `names`, which are distinct. The callee may keep the
   * array.
   */
  call?(thread: Thread, args: Value[], names: readonly string[]): Value;
  /** Makes it immutable, and gives the values that it holds. */
  freeze?(): Iterable<Value | undefined>;
}

export class Float extends StarlarkObject {
  constructor(readonly value: number) {
    super();
  }

  override get tag(): Tag {
    return Tag.Float;
  }

  get type(): string {
    return "float";
  }

  override truth(): boolean {
    return this.value !== 0;
  }

  override repr(out: TextBuilder): void {
    out.add(formatFloat(this.value));
  }
}

export function isObject(value: Value | undefined): value is StarlarkObject {
  return typeof value === "object" && value !== null;
}

export function isInt(value: Value | undefined): value is Int {
  return typeof value === "number" || typeof value === "bigint";
}

export function tagOf(value: Value): Tag {
  if (typeof value === "string") return Tag.String;
  if (typeof value === "object") return value === null ? Tag.None : value.tag;
  return typeof value === "boolean" ? Tag.Bool : Tag.Int;
}

export function typeOf(value: Value): string {
  if (typeof value === "object") return value === null ? "NoneType" : value.type;
  if (typeof value === "string") return "string";
  return typeof value === "boolean" ? "bool" : "int";
}

export function truth(value: Value): boolean {
  if (typeof value === "boolean") return value;
  return typeof value === "object" ? value !== null && value.truth() : value !== "" && value !== 0;
}

/** Freezes all that can be reached from the values, however deep. */
export function freezeAll(values: Iterable<Value | undefined>): void {
  const seen = new Set<StarlarkObject>();
  const waiting = [values];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    for (const value of next) {
      if (!isObject(value) || !value.freeze || seen.has(value)) continue;
      if (value.tag !== Tag.List && value.tag !== Tag.Dict) seen.add(value);
      waiting.push(value.freeze());
    }
  }
}

/** The shortest form that reads back as the same float. */
export function formatFloat(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "+inf" : "-inf";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e17)) return widenExponent(value.toExponential());
  return Number.isInteger(value) ? `${Object.is(value, -0) ? "-0" : value}.0` : String(value);
}

export function widenExponent(text: string): string {
  return text.replace(/(?<=e[-+])(?=\d$)/, "0");
}

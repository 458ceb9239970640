/**
 * Converts between JavaScript's values and Starlark's. Both ways make copies, so neither side can reach into the
 * other.
 */
import type { BinaryOperator } from "../syntax/nodes";
import { SourceError } from "../text/diagnostic";
import { fail } from "./error";
import { call, NO_NAMES } from "./operations";
import type { Thread } from "./thread";
import { normalize } from "./values/numbers";
import { Bytes, List } from "./values/sequences";
import { Struct } from "./values/struct";
import { Dict, ValueSet } from "./values/tables";
import type { TextBuilder } from "./values/text";
import { Float, isObject, StarlarkObject, type Value } from "./values/value";

/** Extend this to give Starlark code a type of your own. It sees only what these members hand out. */
export abstract class HostValue {
  abstract readonly type: string;
  /** The value's fields and methods. */
  readonly attributes?: Readonly<Record<string, unknown>>;
  /** Gives undefined for an operation that it does not support. */
  binary?(operator: BinaryOperator, other: unknown, isLeft: boolean): unknown;
  repr?(): string;
}

export class Converter {
  private readonly hosts = new WeakMap<object, StarlarkObject>();

  /** `enter` runs a call from JavaScript into Starlark. */
  constructor(private readonly enter: <Result>(work: (thread: Thread) => Result) => Result) {}

  toStarlark(value: unknown, thread: Thread, seen = new Map<unknown, Value>()): Value {
    if (value === null || value === undefined) return null;
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number") return Number.isSafeInteger(value) ? value + 0 : new Float(value);
    if (typeof value === "bigint") return normalize(value);
    if (typeof value === "function" || value instanceof HostValue) return this.wrap(value);
    if (ArrayBuffer.isView(value))
      return new Bytes(Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("latin1"));
    const known = seen.get(value);
    if (known !== undefined) return known;
    const convert = (item: unknown): Value => this.toStarlark(item, thread, seen);
    const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
    if (kind === "Set") return ValueSet.of(Array.from(value as Set<unknown>, convert), thread);
    if (Array.isArray(value)) {
      const list = new List([]);
      seen.set(value, list);
      for (const item of value) list.items.push(convert(item));
      return list;
    }
    if (kind !== "Map" && kind !== "Object") fail(`a JavaScript ${kind} has no Starlark form`);
    const dict = new Dict();
    seen.set(value, dict);
    for (const [key, item] of kind === "Map" ? (value as Map<unknown, unknown>) : Object.entries(value))
      dict.set(convert(key), convert(item), thread);
    return dict;
  }

  fromStarlark(value: Value, thread: Thread, seen = new Map<Value, unknown>()): unknown {
    if (!isObject(value)) return value;
    if (value instanceof Float) return value.value;
    if (value instanceof Bytes) return Uint8Array.from(Buffer.from(value.latin1, "latin1"));
    if (value instanceof Wrapped) return value.host;
    if (seen.has(value)) return seen.get(value);
    const convert = (item: Value): unknown => this.fromStarlark(item, thread, seen);
    const remember = <T>(result: T): T => {
      seen.set(value, result);
      return result;
    };
    if (value instanceof ValueSet) return remember(new Set(value.elements(thread).map(convert)));
    if (value instanceof Dict || value instanceof Struct) {
      const entries: [Value, Value][] = [...(value instanceof Dict ? value.entries : value.fields)];
      const result = remember(
        entries.every(([key]) => typeof key === "string") ? {} : new Map<unknown, unknown>(),
      );
      for (const [key, item] of entries) {
        if (result instanceof Map) result.set(convert(key), convert(item));
        else defineField(result, key as string, convert(item));
      }
      return result;
    }
    if (value.elements) {
      const items = remember<unknown[]>([]);
      for (const item of value.elements(thread)) items.push(convert(item));
      return items;
    }
    if (!value.call) return `<${value.type}>`;
    return remember((...args: unknown[]) =>
      this.enter((inner) => {
        const given = args.map((arg) => this.toStarlark(arg, inner));
        return this.fromStarlark(call(value, given, NO_NAMES, inner), inner);
      }),
    );
  }

  private wrap(host: object): StarlarkObject {
    const wrapped =
      this.hosts.get(host) ??
      (host instanceof HostValue
        ? new WrappedValue(host, this)
        : new WrappedFunction(host as HostFunction, this));
    this.hosts.set(host, wrapped);
    return wrapped;
  }
}

/** An assignment would take `__proto__` for the prototype. */
function defineField(object: object, name: string, value: unknown): void {
  Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
}

type HostFunction = (...args: unknown[]) => unknown;

abstract class Wrapped<Host = unknown> extends StarlarkObject {
  constructor(
    readonly host: Host,
    protected readonly converter: Converter,
  ) {
    super();
  }
}

class WrappedFunction extends Wrapped<HostFunction> {
  get type(): string {
    return "builtin_function_or_method";
  }

  /** Named arguments come as one object, after the others. */
  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    const values = args.map((arg) => this.converter.fromStarlark(arg, thread));
    const named = values
      .splice(args.length - names.length)
      .map((value, index) => [names[index] ?? "", value] as const);
    const { host } = this;
    thread.spend(50);
    return this.converter.toStarlark(
      guard(() => host(...values, ...(named.length > 0 ? [Object.fromEntries(named)] : []))),
      thread,
    );
  }
}

class WrappedValue extends Wrapped<HostValue> {
  get type(): string {
    return this.host.type;
  }

  override repr(out: TextBuilder): void {
    out.add(this.host.repr?.() ?? `<${this.type}>`);
  }

  override attribute(name: string, thread: Thread): Value | undefined {
    const { attributes = {} } = this.host;
    return Object.hasOwn(attributes, name) ? this.converter.toStarlark(attributes[name], thread) : undefined;
  }

  override attributeNames(): string[] {
    return Object.keys(this.host.attributes ?? {});
  }

  override binary(
    operator: BinaryOperator,
    other: Value,
    isLeft: boolean,
    thread: Thread,
  ): Value | undefined {
    const operand = this.converter.fromStarlark(other, thread);
    const result = guard(() => this.host.binary?.(operator, operand, isLeft));
    return result === undefined ? undefined : this.converter.toStarlark(result, thread);
  }
}

/** What the host's code throws becomes a Starlark error at the place of the call. */
function guard(work: () => unknown): unknown {
  try {
    return work();
  } catch (error) {
    if (error instanceof SourceError) throw error;
    return fail(error instanceof Error ? error.message : String(error));
  }
}

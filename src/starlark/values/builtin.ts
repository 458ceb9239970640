/**
 * A built-in is one declaration: a signature as Starlark would write it, such as `find(sub: string, start?: int)`,
 * and a function. The signature checks each call, and also gives the function's parameters their types.
 * `?` marks a parameter that may be left out. Those before a `/` have no name in calls, and those after a `*` need one.
 */
import { didYouMean, listOf, plural } from "../../text/spelling";
import { fail, Fault } from "../error";
import type { Thread } from "../thread";
import type { Bytes, List, Tuple } from "./sequences";
import { Dict } from "./tables";
import type { TextBuilder } from "./text";
import { isObject, StarlarkObject, Tag, tagOf, typeOf, type Float, type Int, type Value } from "./value";

interface Types {
  None: null;
  bool: boolean;
  int: Int;
  float: Float;
  string: string;
  bytes: Bytes;
  list: List;
  tuple: Tuple;
  dict: Dict;
}

const TAGS: ReadonlyMap<string, Tag> = new Map(
  Object.entries({
    None: Tag.None,
    bool: Tag.Bool,
    int: Tag.Int,
    float: Tag.Float,
    string: Tag.String,
    bytes: Tag.Bytes,
    list: Tag.List,
    tuple: Tag.Tuple,
    dict: Tag.Dict,
  } satisfies Record<keyof Types, Tag>),
);

type TypeOf<Text> = Text extends `${infer A}|${infer B}` ? TypeOf<A> | TypeOf<B> : Types[Text & keyof Types];

type ParameterOf<Text> = Text extends "" | "/" | "*"
  ? []
  : Text extends `**${string}`
    ? [Dict]
    : Text extends `*${string}`
      ? [Value[]]
      : Text extends `${string}?: ${infer Type}`
        ? [TypeOf<Type> | undefined]
        : Text extends `${string}: ${infer Type}`
          ? [TypeOf<Type>]
          : [Text extends `${string}?` ? Value | undefined : Value];

type ParametersOf<Text> = Text extends `${infer First}, ${infer Rest}`
  ? [...ParameterOf<First>, ...ParametersOf<Rest>]
  : ParameterOf<Text>;

export type ArgumentsOf<Signature> = Signature extends `${string}(${infer List})`
  ? ParametersOf<List>
  : never;

type Body = (thread: Thread, ...args: unknown[]) => Value;

interface Parameter {
  readonly name: string;
  readonly stars: number;
  readonly isOptional: boolean;
  /** The tags that it takes, or -1 if it takes any. */
  readonly mask: number;
  readonly wanted: string;
}

export class Builtin extends StarlarkObject {
  readonly name: string;
  private readonly parameters: readonly Parameter[];
  private readonly masks: readonly number[];
  /** The index of each parameter that can be given by name. */
  private readonly nameAt: ReadonlyMap<string, number>;
  private readonly argsIndex: number;
  private readonly kwargsIndex: number;
  private readonly mostPositional: number;
  /** With this many arguments or more, and no names, each argument is in its place already. */
  private readonly leastDirect: number;

  constructor(
    readonly signature: string,
    private readonly body: Body,
    /** Whether the body takes the receiver before the arguments. */
    private readonly isMethod: boolean,
  ) {
    super();
    const [name = "", list = ""] = signature.split(/[()]/);
    const words = list.split(", ").filter(Boolean);
    const named = words.filter((word) => word !== "/");
    const star = named.findIndex((word) => word.startsWith("*"));
    this.name = name;
    this.parameters = named.filter((word) => word !== "*").map(parseParameter);
    this.masks = this.parameters.map(({ mask }) => mask);
    this.nameAt = new Map(
      this.parameters.flatMap(({ name, stars }, index) =>
        stars === 0 && index >= words.indexOf("/") ? [[name, index]] : [],
      ),
    );
    this.argsIndex = this.parameters.findIndex(({ stars }) => stars === 1);
    this.kwargsIndex = this.parameters.findIndex(({ stars }) => stars === 2);
    this.mostPositional = star < 0 ? named.length : star;
    const needsBinding = this.parameters.some(({ stars }) => stars > 0);
    this.leastDirect = needsBinding
      ? Infinity
      : this.parameters.findLastIndex(({ isOptional }) => !isOptional) + 1;
  }

  override get tag(): Tag {
    return Tag.Function;
  }

  get type(): string {
    return "builtin_function_or_method";
  }

  override repr(out: TextBuilder): void {
    out.add(`<built-in function ${this.name}>`);
  }

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    return this.invoke(thread, null, args, names);
  }

  /** Whether such a call can go through `invokeDirectly`. */
  takesDirectly(count: number, names: readonly string[]): boolean {
    return count <= 2 && this.isInPlace(count, names);
  }

  /** Most calls have at most two arguments, and need no array for them. */
  invokeDirectly(thread: Thread, self: Value, x: Value | undefined, y: Value | undefined): Value {
    const { frame } = thread;
    try {
      thread.spend(4);
      if (x !== undefined) this.check(0, x);
      if (y !== undefined) this.check(1, y);
      if (typeof self === "string") thread.readText(self);
      return this.isMethod ? this.body(thread, self, x, y) : this.body(thread, x, y);
    } catch (error) {
      return this.recover(error, thread.frame === frame, [x, y]);
    }
  }

  invoke(thread: Thread, self: Value, args: Value[], names: readonly string[]): Value {
    const { frame } = thread;
    try {
      const bound = this.isInPlace(args.length, names) ? args : this.bind(args, names);
      thread.spend(10 + 6 * args.length);
      for (let index = 0; index < bound.length; index++)
        if (bound[index] !== undefined) this.check(index, bound[index] as Value);
      if (typeof self === "string") thread.readText(self);
      return this.isMethod ? this.body(thread, self, ...bound) : this.body(thread, ...bound);
    } catch (error) {
      return this.recover(error, thread.frame === frame, args);
    }
  }

  private isInPlace(count: number, names: readonly string[]): boolean {
    return names.length === 0 && count >= this.leastDirect && count <= this.mostPositional;
  }

  private check(index: number, value: Value): void {
    const mask = this.masks[index] ?? -1;
    if (mask !== -1 && (tagOf(value) & mask) === 0) this.reject(index, value);
  }

  /** A fault that an unknown argument may have caused gives that unknown. Any other gets this built-in's name. */
  private recover(error: unknown, isOwn: boolean, args: readonly (Value | undefined)[]): Value {
    if (!(error instanceof Fault) || !isOwn) throw error;
    const unknown =
      error.builtin === undefined && !error.hint
        ? args.find((arg) => isObject(arg) && arg.isUnknown)
        : undefined;
    if (unknown !== undefined && this.name !== "fail") return unknown;
    error.builtin ??= this.name;
    throw error;
  }

  private bind(args: Value[], names: readonly string[]): unknown[] {
    const { parameters, mostPositional } = this;
    const given = args.length - names.length;
    const bound = new Array<unknown>(parameters.length);
    const direct = Math.min(given, mostPositional);
    const { argsIndex, kwargsIndex, nameAt } = this;
    for (let index = 0; index < direct; index++) bound[index] = args[index];
    if (argsIndex >= 0)
      bound[argsIndex] = direct === 0 && names.length === 0 ? args : args.slice(direct, given);
    else if (given > direct)
      fail(`got ${plural(given, "positional argument")}, want at most ${mostPositional}`);
    const restNames: string[] = [];
    const restValues: Value[] = [];
    for (let at = 0; at < names.length; at++) {
      const name = names[at] ?? "";
      const value = args[given + at] as Value;
      const index = nameAt.size > 0 ? nameAt.get(name) : undefined;
      if (index === undefined) {
        if (kwargsIndex < 0) this.rejectName(name);
        restNames.push(name);
        restValues.push(value);
      } else {
        if (bound[index] !== undefined) fail(`got multiple values for \`${name}\``);
        bound[index] = value;
      }
    }
    if (kwargsIndex >= 0) bound[kwargsIndex] = new Dict(restNames, restValues);
    for (let index = direct; index < parameters.length; index++) {
      if (bound[index] === undefined && parameters[index]?.isOptional === false)
        fail(`missing the argument \`${parameters[index]?.name ?? ""}\``);
    }
    return bound;
  }

  private reject(index: number, value: Value): never {
    const { name = "", wanted = "" } = this.parameters[index] ?? {};
    fail(`got value of type ${typeOf(value)} for \`${name}\`, want ${wanted}`);
  }

  private rejectName(name: string): never {
    if (this.parameters.some((each) => each.name === name && each.stars === 0))
      fail(`\`${name}\` can be given only by position`);
    fail(`there is no parameter \`${name}\`${didYouMean(name, this.nameAt.keys())}`);
  }
}

export class BoundMethod extends StarlarkObject {
  constructor(
    private readonly method: Builtin,
    private readonly self: Value,
  ) {
    super();
  }

  get type(): string {
    return this.method.type;
  }

  override repr(out: TextBuilder): void {
    out.add(`<built-in method ${this.method.name} of ${typeOf(this.self)} value>`);
  }

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    return this.method.invoke(thread, this.self, args, names);
  }

  override freeze(): Value[] {
    return [this.self];
  }
}

export function builtin<const Signature extends string>(
  signature: Signature,
  body: (thread: Thread, ...args: ArgumentsOf<Signature>) => Value,
): Builtin {
  return new Builtin(signature, body as unknown as Body, false);
}

type MethodDeclarer<Self> = <const Signature extends string>(
  signature: Signature,
  body: (thread: Thread, self: Self, ...args: ArgumentsOf<Signature>) => Value,
) => Builtin;

export function methodsOf<Self extends Value>(): MethodDeclarer<Self> {
  return (signature, body) => new Builtin(signature, body as unknown as Body, true);
}

export function byName(builtins: readonly Builtin[]): ReadonlyMap<string, Builtin> {
  return new Map(builtins.map((each) => [each.name, each]));
}

function parseParameter(word: string): Parameter {
  const [, stars = "", name = "", optional, type] = /^(\**)(\w+)(\?)?(?:: (.*))?$/.exec(word) ?? [];
  const types = type?.split("|") ?? [];
  const mask = type === undefined ? -1 : types.reduce((all, each) => all | (TAGS.get(each) ?? 0), 0);
  return { name, stars: stars.length, isOptional: optional !== undefined, mask, wanted: listOf(types, "or") };
}

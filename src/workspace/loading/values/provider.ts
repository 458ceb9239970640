/** https://bazel.build/rules/lib/globals/bzl#provider */
import { fail } from "../../../starlark/error";
import { elementsOf } from "../../../starlark/iteration";
import { call } from "../../../starlark/operations";
import type { Thread } from "../../../starlark/thread";
import { builtin } from "../../../starlark/values/builtin";
import { List, Tuple } from "../../../starlark/values/sequences";
import { Struct } from "../../../starlark/values/struct";
import { Dict } from "../../../starlark/values/tables";
import { StarlarkObject, typeOf, type Value } from "../../../starlark/values/value";
import { didYouMean } from "../../../text/spelling";
import type { Label } from "../../graph/labels";
import { Evaluation } from "../evaluation";
import { Definition } from "./definition";
import { Depset } from "./depset";
import { languagesIn } from "./late-bound";
import { Unknown } from "./unknown";

/** An instance of a provider. */
export class Info extends Struct {
  constructor(
    readonly provider: Provider,
    fields: ReadonlyMap<string, Value>,
    /** What its other fields hold, where one of Bazel's providers has more than it was given. */
    private readonly rest?: Unknown,
  ) {
    super(fields);
  }

  override get type(): string {
    return this.provider.file ? "struct" : this.provider.name || "struct";
  }

  override attribute(name: string): Value | undefined {
    const value = this.fields.get(name);
    return value === undefined ? this.rest?.attribute(name) : value;
  }

  override index(key: Value): Value | undefined {
    return this.provider.name === "OutputGroupInfo" && typeof key === "string"
      ? this.attribute(key)
      : undefined;
  }

  override contains(key: Value): Value | undefined {
    if (this.provider.name !== "OutputGroupInfo" || typeof key !== "string") return undefined;
    return this.fields.has(key) || (this.rest ?? false);
  }

  override elements(): Value[] {
    return this.provider.name === "OutputGroupInfo"
      ? [...this.fields.keys()]
      : fail(`got value of type ${this.type}, which is not iterable`);
  }

  override equals(other: StarlarkObject, thread: Thread): boolean {
    return other instanceof Info && other.provider === this.provider && super.equals(other, thread);
  }
}

function asFiles(name: string, value: Value): Value {
  const files = value instanceof List || value instanceof Tuple ? new Depset(value.items) : value;
  if (files instanceof Unknown || (files instanceof Depset && (files.elementType ?? "File") === "File"))
    return files;
  const got = files instanceof Depset ? `a depset of ${files.elementType ?? ""}` : typeOf(files);
  return fail(`got ${got} for \`${name}\`, want a depset of File`);
}

/** What Bazel's own providers check, and fill in. */
const COMPLETERS: ReadonlyMap<string, (fields: Map<string, Value>) => void> = new Map(
  Object.entries({
    OutputGroupInfo(fields: Map<string, Value>) {
      for (const [name, value] of fields) fields.set(name, asFiles(name, value));
    },
    DefaultInfo(fields: Map<string, Value>) {
      const get = (name: string): Value => fields.get(name) ?? null;
      if (get("runfiles") !== null && (get("default_runfiles") ?? get("data_runfiles")) !== null)
        fail("give either `runfiles`, or `default_runfiles` and `data_runfiles`");
      for (const name of ["files", "data_runfiles", "files_to_run"]) fields.set(name, get(name));
      fields.set("default_runfiles", get("default_runfiles") ?? get("runfiles"));
    },
  }),
);

export class Provider extends Definition {
  constructor(
    args: Dict,
    /** The names are null if it takes any field. */
    readonly fieldNames: readonly string[] | null,
    private readonly rest?: Unknown,
    /** This gets its name, once it has one. */
    private readonly register?: Set<string>,
  ) {
    super("Provider", args);
  }

  override exportAs(name: string, file: Label): void {
    super.exportAs(name, file);
    this.register?.add(this.name);
  }

  /** Makes one of Bazel's providers. With `rest`, its arguments are not checked. */
  static builtIn(name: string, fieldNames: readonly string[] | null, rest?: Unknown): Provider {
    const provider = new Provider(new Dict(), fieldNames, rest);
    provider.name = name;
    return provider;
  }

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    const bound = this.rest && !this.file ? languagesIn(this.rest.session)?.find(this.name) : undefined;
    if (bound !== undefined) return call(bound, args, names, thread);
    const init = this.argument("init");
    if (init !== undefined) {
      const fields = call(init, args, names, thread);
      if (fields instanceof Unknown) return new Info(this, new Map(), fields);
      if (!(fields instanceof Dict))
        fail(`the \`init\` of ${this.name} must return a dict, not ${typeOf(fields)}`);
      return this.construct(thread, fields.keys as string[], fields.values);
    }
    if (args.length > names.length && !this.rest)
      fail(`${this.name || "a provider"} takes only named arguments`);
    return this.construct(thread, names, args.slice(args.length - names.length));
  }

  construct(thread: Thread, names: readonly string[], values: readonly Value[]): Info {
    const { fieldNames } = this;
    thread.spend(10 * names.length);
    const stray = fieldNames ? names.find((name) => !fieldNames.includes(name)) : undefined;
    if (stray !== undefined)
      fail(`${this.name || "the provider"} has no field \`${stray}\`${didYouMean(stray, fieldNames ?? [])}`);
    const fields = new Map(names.map((name, at) => [name, values[at] as Value]));
    if (!this.file) COMPLETERS.get(this.name)?.(fields);
    return new Info(this, fields, this.rest);
  }
}

export const PROVIDER = builtin(
  "provider(doc?: string|None, *, fields?, init?)",
  (thread, doc = null, fields = null, init = null) => {
    const names = fields === null || fields instanceof Unknown ? null : elementsOf(fields, thread);
    const provider = new Provider(
      new Dict(["doc", "fields", "init"], [doc, fields, init]),
      names?.map((name) =>
        typeof name === "string" ? name : fail(`got ${typeOf(name)} as a field, want string`),
      ) ?? null,
      undefined,
      init !== null && thread instanceof Evaluation ? thread.session.initializedProviders : undefined,
    );
    if (init === null) return provider;
    const raw = builtin("raw_constructor(**kwargs)", (inner, { keys, values }) =>
      provider.construct(inner, keys as string[], values),
    );
    return new Tuple([provider, raw]);
  },
);

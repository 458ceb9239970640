/** The functions of the languages' modules, and the checks of their arguments. An unknown passes for anything. */
import { nameSet, words } from "../../bazel/name-lists";
import { fail } from "../../starlark/error";
import type { Thread } from "../../starlark/thread";
import { builtin, type Builtin } from "../../starlark/values/builtin";
import { List, Tuple } from "../../starlark/values/sequences";
import { Struct } from "../../starlark/values/struct";
import { Dict } from "../../starlark/values/tables";
import { typeOf, type Value } from "../../starlark/values/value";
import { didYouMean } from "../../text/spelling";
import { evaluationOf, type Session } from "../../workspace/loading/evaluation";
import { Depset } from "../../workspace/loading/values/depset";
import { Info } from "../../workspace/loading/values/provider";
import { Unknown } from "../../workspace/loading/values/unknown";
import type { Actions } from "../analysis/actions";
import { notModelled } from "../analysis/modelled";
import { asDepset, RecordInfo, StandIn, TypedRecord, type Fields, type Shape } from "./record";

interface Parameters {
  /** A `!` follows each that must be given. */
  readonly names: string;
  /** This many may be given by position. */
  readonly positional?: number;
  /** Only some versions take these, or only from Bazel's own rules. */
  readonly others?: string;
  /** Every version rejects a value of the wrong type for these. */
  readonly strict?: string;
}

export function modelledFunction(name: string, parameters: Parameters, body: (call: Call) => Value): Builtin {
  const { positional = 0 } = parameters;
  const written = words(parameters.names);
  const names = written.map((each) => each.replace("!", ""));
  const others = nameSet(parameters.others ?? "");
  const strict = nameSet(parameters.strict ?? "");
  return builtin(`${name as "_"}(*args, **kwargs)`, (thread, args, { entries }) => {
    if (args.length > positional)
      fail(positional === 0 ? "it takes only named arguments" : `it takes at most ${positional} by position`);
    const given = new Map(args.map((value, at) => [names[at] ?? "", value]));
    for (const [key, value] of entries as [string, Value][]) {
      if (others.has(key)) notModelled(`it passes \`${key}\` to \`${name}\``);
      if (!names.includes(key)) fail(`there is no parameter \`${key}\`${didYouMean(key, names)}`);
      if (given.has(key)) fail(`got multiple values for \`${key}\``);
      given.set(key, value);
    }
    const missing = names.find((each, at) => written[at] !== each && !given.has(each));
    if (missing !== undefined) fail(`missing the argument \`${missing}\``);
    return body(new Call(name, strict, given, thread));
  });
}

export class Call {
  readonly session: Session;

  constructor(
    private readonly name: string,
    private readonly strict: ReadonlySet<string>,
    readonly given: ReadonlyMap<string, Value>,
    readonly thread: Thread,
  ) {
    this.session = evaluationOf(thread).session;
  }

  /** Gives None for an argument that is left out. */
  get(key: string): Value {
    return this.given.get(key) ?? null;
  }

  unknown(): Unknown {
    return new StandIn(this.session, `${this.name}()`);
  }

  make(shape: Shape, fields?: Fields): TypedRecord {
    return new TypedRecord(shape, this.session, fields);
  }

  /** Fails with a mistake that every version finds. */
  reject(key: string, value: Value, wanted: string): never {
    const hint = typeOf(value) === "Target" ? "take the provider or the files from the target" : undefined;
    const got = recordIn(value)?.shape.name ?? (value instanceof Info ? value.provider.name : typeOf(value));
    return fail(`got ${got} for \`${key}\`, want ${wanted}`, hint);
  }

  /** Bazel's own code checks more than the Starlark that took its place, which may pass the value on or trip over it. */
  distrust(key: string, value: Value, wanted: string): never {
    const isEmpty = value instanceof List && value.items.length === 0;
    const isWrong = this.strict.has(key) && !isOwnStruct(value) && !isEmpty;
    return isWrong ? this.reject(key, value, wanted) : this.doubt(key, value, wanted);
  }

  /** Only Bazel's own code surely rejects this. */
  private doubt(key: string, value: Value, wanted: string): never {
    if (this.session.workspace.versions.surelyHas("withinNativesOf7")) this.reject(key, value, wanted);
    return notModelled(`it passes a doubtful \`${key}\` to \`${this.name}\``);
  }

  /** Passes an argument that is left out, None, unknown, or of that type. */
  typed(key: string, type: string): Value {
    const value = this.get(key);
    if (value !== null && !(value instanceof Unknown) && typeOf(value) !== type)
      this.distrust(key, value, type);
    return value;
  }

  /** Gives the items of a list, or undefined if they are not all known. */
  items(key: string, type?: string): readonly Value[] | undefined {
    const items = this.sequence(key);
    for (const item of items ?? [])
      if (type !== undefined && !(item instanceof Unknown) && typeOf(item) !== type)
        this.distrust(key, item, `a list of ${type}`);
    return items?.some((item) => item instanceof Unknown) ? undefined : items;
  }

  /** Gives the items of a list or a depset, as a depset. */
  collected(key: string, type: string): Depset {
    if (this.get(key) instanceof Depset) return this.depset(key, type);
    const items = this.items(key, type);
    return items ? new Depset([...items]) : asDepset(this.unknown());
  }

  depset(key: string, type?: string): Depset {
    const value = asDepset(this.typed(key, "depset"));
    if (type !== undefined && (value.elementType ?? type) !== type)
      this.doubt(key, value, `a depset of ${type}, not of ${value.elementType ?? ""}`);
    return value;
  }

  /** Gives undefined for an argument that is left out or None. */
  record(key: string, shape: Shape): TypedRecord | undefined {
    const value = this.get(key);
    if (value === null) return undefined;
    return this.asRecord(value, shape) ?? this.distrust(key, value, shape.name);
  }

  records(key: string, shape: Shape): TypedRecord[] {
    const wanted = `a list of ${shape.name}`;
    if (this.given.get(key) === null) this.distrust(key, null, wanted);
    const items = this.sequence(key) ?? [this.unknown()];
    return items.map((item) => {
      const record = this.asRecord(item, shape);
      if (record) return record;
      return isOwnStruct(item) ? this.distrust(key, item, wanted) : this.reject(key, item, wanted);
    });
  }

  actions(): Actions {
    const value = this.get("actions");
    if (value instanceof Unknown) value.truth();
    return typeOf(value) === "actions" ? (value as Actions) : this.reject("actions", value, "`ctx.actions`");
  }

  private sequence(key: string): readonly Value[] | undefined {
    const value = this.get(key);
    if (value === null) return [];
    if (value instanceof Unknown) return undefined;
    if (value instanceof Dict) notModelled(`it passes a dict as \`${key}\``);
    return value instanceof List || value instanceof Tuple
      ? value.items
      : this.distrust(key, value, "a list");
  }

  /** An instance that was made while its file loaded has no record. A rule set on disk has providers of its own. */
  private asRecord(value: Value, shape: Shape): TypedRecord | undefined {
    const record = recordIn(value);
    if (record) return record.shape === shape ? record : undefined;
    const isOpaque =
      value instanceof Unknown ||
      (value instanceof Info && (value.provider.name === shape.name || isOfRuleSet(value)));
    return isOpaque ? this.make(shape) : undefined;
  }
}

/** Code that is written in Starlark takes any struct that has the right fields. */
function isOwnStruct(value: Value): boolean {
  return value instanceof Struct && !(value instanceof RecordInfo);
}

function isOfRuleSet({ provider }: Info): boolean {
  return (provider.file?.package.repository.facts.model ?? null) !== null;
}

export function recordIn(value: Value | undefined): TypedRecord | undefined {
  if (value instanceof RecordInfo) return value.record;
  return value instanceof TypedRecord ? value : undefined;
}

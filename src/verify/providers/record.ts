/** The objects that the common rules hand out. Each field has its type, even where its value is not known. */
import { nameSet, words } from "../../bazel/name-lists";
import type { BazelVersions } from "../../bazel/versions";
import { List } from "../../starlark/values/sequences";
import type { TextBuilder } from "../../starlark/values/text";
import { freezeAll, StarlarkObject, type Value } from "../../starlark/values/value";
import { isSlipFor } from "../../text/spelling";
import { components } from "../../workspace/graph/algorithms";
import type { Session } from "../../workspace/loading/evaluation";
import { Depset } from "../../workspace/loading/values/depset";
import { Info, type Provider } from "../../workspace/loading/values/provider";
import { Unknown } from "../../workspace/loading/values/unknown";
import { notModelled } from "../analysis/modelled";

export type Fields = Readonly<Record<string, Value | undefined>>;

/** A field is a depset, a record of another shape, or any other value. */
type Kind = "depset" | "plain" | Shape;

interface Description {
  readonly depsets?: string;
  readonly plain?: string;
  readonly records?: Readonly<Record<string, Shape>>;
  /** Only some versions have these, or only Bazel's own rules may use them. */
  readonly others?: string;
}

export class Shape {
  readonly kinds: ReadonlyMap<string, Kind>;
  private readonly others: ReadonlySet<string>;

  constructor(
    readonly name: string,
    { depsets, plain, records = {}, others = "" }: Description,
  ) {
    const all = (names: string | undefined, kind: Kind): [string, Kind][] =>
      names === undefined ? [] : words(names).map((each) => [each, kind]);
    this.kinds = new Map([...all(depsets, "depset"), ...all(plain, "plain"), ...Object.entries(records)]);
    this.others = nameSet(`to_json to_proto ${others}`);
  }

  /** The names were taken from Bazel 7 and 9. In an older version, only a slip of the pen is surely no field. */
  mayHave(name: string, versions: BazelVersions): boolean {
    if (name.startsWith("_") || this.others.has(name)) return true;
    return versions.mayHave("olderNatives") && ![...this.kinds.keys()].some((each) => isSlipFor(name, each));
  }
}

/** An unknown that also ends the run where it is a key. Its origin is the reason why the run ends. */
export class StandIn extends Unknown {
  constructor(session: Session, what: string) {
    super(session, `it needs the value of \`${what}\`, which is not known`, "");
  }

  override hashKey(): undefined {
    this.truth();
    return undefined;
  }
}

/** The fields of a record that is made only when one of them is read. */
export interface Recipe {
  /** `make` reads these records. */
  needs(): readonly TypedRecord[];
  make(): Fields;
}

export class TypedRecord extends StarlarkObject {
  private readonly values = new Map<string, Value>();

  /** A field that is not given is not known. */
  constructor(
    readonly shape: Shape,
    readonly session: Session,
    fields: Fields = {},
    private recipe?: Recipe,
  ) {
    super();
    this.fill(fields);
  }

  /** From Bazel 9 on, these objects are written in Starlark. */
  get type(): string {
    return this.session.workspace.versions.mayHave("unloadedRules") ? this.shape.name : "struct";
  }

  override repr(out: TextBuilder): void {
    out.add(`<${this.shape.name}>`);
  }

  override attribute(name: string): Value | undefined {
    const { shape } = this;
    if (shape.kinds.has(name)) return this.get(name);
    return shape.mayHave(name, this.session.workspace.versions)
      ? notModelled(`it uses \`${shape.name}.${name}\``)
      : undefined;
  }

  override attributeNames(): Iterable<string> {
    return this.shape.kinds.keys();
  }

  get(name: string): Value {
    if (this.recipe) this.settle();
    let value = this.values.get(name);
    if (value === undefined) {
      value = this.standIn(name);
      this.values.set(name, value);
    }
    return value;
  }

  depset(name: string): Depset {
    return asDepset(this.get(name));
  }

  record(name: string): TypedRecord {
    return this.get(name) as TypedRecord;
  }

  /** A chain of records is as long as a chain of dependencies, so this does not recurse. */
  private settle(): void {
    const next = ({ recipe }: TypedRecord): TypedRecord[] =>
      recipe?.needs().filter((each) => each.recipe) ?? [];
    components<TypedRecord>([this], next, (members) => {
      for (const member of members) {
        const { recipe } = member;
        member.recipe = undefined;
        if (recipe && members.length === 1) member.fill(recipe.make());
      }
    });
  }

  private fill(fields: Fields): void {
    for (const [name, value] of Object.entries(fields))
      if (value !== undefined && !(value instanceof Unknown)) this.values.set(name, value);
    freezeAll([...this.values.values()]);
  }

  private standIn(name: string): Value {
    const kind = this.shape.kinds.get(name);
    if (kind instanceof Shape) return new TypedRecord(kind, this.session);
    const unknown = new StandIn(this.session, `${this.shape.name}.${name}`);
    return kind === "depset" ? asDepset(unknown) : unknown;
  }
}

const NO_FIELDS = new Map<string, Value>();

/** A record that is an instance of the provider which its shape is named after. */
export class RecordInfo extends Info {
  private made: TypedRecord | undefined;

  constructor(
    shape: Shape,
    session: Session,
    private readonly make: () => TypedRecord,
  ) {
    super(session.workspace.globals.get(shape.name) as Provider, NO_FIELDS);
  }

  /** Where a rule set on disk defines the provider, an instance of Bazel's own would not be taken for it. */
  static of(record: TypedRecord): RecordInfo {
    const { name } = record.shape;
    if (record.session.initializedProviders.has(name))
      notModelled(`it makes a \`${name}\` of a rule set on disk`);
    return new RecordInfo(record.shape, record.session, () => record);
  }

  get record(): TypedRecord {
    return (this.made ??= this.make());
  }

  override get type(): string {
    return this.record.type;
  }

  override repr(out: TextBuilder): void {
    this.record.repr(out);
  }

  override attribute(name: string): Value | undefined {
    return this.record.attribute(name);
  }

  override attributeNames(): Iterable<string> {
    return this.record.attributeNames();
  }

  override equals(other: StarlarkObject): boolean {
    return other instanceof RecordInfo ? notModelled("it compares two providers") : false;
  }

  override hashKey(keyOf: (part: Value) => string): string {
    return keyOf(this.record);
  }
}

export const EMPTY = new Depset([]);

export function asDepset(value: Value): Depset {
  if (value instanceof Unknown) return new Depset([], [], "default", value);
  return value instanceof Depset ? value : EMPTY;
}

/** Gives a depset of some items and some parts. A part that is alone is used as it is. */
export function union(direct: readonly Value[], parts: readonly Depset[], order = "default"): Depset {
  const full = parts.filter(({ isEmpty, unknown }) => !isEmpty || unknown);
  return direct.length === 0 && full.length < 2 ? (full[0] ?? EMPTY) : new Depset(direct, full, order);
}

/** Joins lists. The result is undefined if one of them is not known. */
export function joined(lists: readonly (Value | undefined)[]): List | undefined {
  return lists.every((each) => each instanceof List)
    ? new List([...new Set(lists.flatMap(({ items }) => items))])
    : undefined;
}

/** Gives undefined for undefined, which stands for items that are not known. */
export function listOf(items: readonly Value[] | undefined): List | undefined {
  return items && new List([...items]);
}

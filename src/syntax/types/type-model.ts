/** The one model of types, however they are written. It is plain data, so an outline can hold it. */
export type DeclaredType = AnyType | NamedType | UnionType | TupleType | CallableType;

/** This stands both for `Any` and for whatever is not known. */
export interface AnyType {
  readonly kind: "any";
}

export interface NamedType {
  readonly kind: "named";
  readonly name: string;
  readonly args: readonly DeclaredType[];
  /** The path of the file that defines it, once that is resolved. A built-in type has none. */
  readonly origin?: string;
}

export interface UnionType {
  readonly kind: "union";
  readonly members: readonly DeclaredType[];
}

/** A tuple of a fixed length. One of any length is the named type `tuple`. */
export interface TupleType {
  readonly kind: "tuple";
  readonly items: readonly DeclaredType[];
}

export interface CallableType {
  readonly kind: "callable";
  /** The parameters are null for `...`. */
  readonly parameters: readonly DeclaredType[] | null;
  readonly result: DeclaredType;
}

export const ANY: AnyType = { kind: "any" };
export const NONE = named("None");

export function named(name: string, ...args: DeclaredType[]): NamedType {
  return { kind: "named", name, args };
}

export function membersOf(type: DeclaredType): readonly DeclaredType[] {
  return type.kind === "union" ? type.members : [type];
}

/** Makes a union that is flat and has no repeats. */
export function unionOf(types: readonly DeclaredType[]): DeclaredType {
  const [first] = types;
  if (first && first.kind !== "union" && types.every((type) => type === first)) return first;
  const members: DeclaredType[] = [];
  const seen = new Set<string>();
  for (const type of types) {
    for (const member of membersOf(type)) {
      const key = keyOf(member);
      if (seen.has(key)) continue;
      seen.add(key);
      members.push(member);
    }
  }
  return members.length > 1 ? { kind: "union", members } : (members[0] ?? ANY);
}

function keyOf(type: DeclaredType): string {
  return type.kind === "named" && type.args.length === 0 && type.origin === undefined
    ? type.name
    : JSON.stringify(type);
}

export function isNamed(type: DeclaredType, name: string): type is NamedType & { origin: undefined } {
  return type.kind === "named" && type.name === name && type.origin === undefined;
}

/** Replaces each named type, innermost first. */
export function mapNames(type: DeclaredType, change: (type: NamedType) => DeclaredType): DeclaredType {
  const map = (inner: DeclaredType): DeclaredType => mapNames(inner, change);
  switch (type.kind) {
    case "any":
      return type;
    case "named":
      return change(type.args.length === 0 ? type : { ...type, args: type.args.map(map) });
    case "union":
      return unionOf(type.members.map(map));
    case "tuple":
      return { kind: "tuple", items: type.items.map(map) };
    case "callable":
      return { kind: "callable", parameters: type.parameters?.map(map) ?? null, result: map(type.result) };
  }
}

export function namesOf(type: DeclaredType): string[] {
  const names = new Set<string>();
  mapNames(type, (each) => {
    names.add(each.name);
    return each;
  });
  return [...names];
}

/** Writes a type as an annotation would. */
export function printType(type: DeclaredType): string {
  const list = (types: readonly DeclaredType[]): string => types.map(printType).join(", ");
  switch (type.kind) {
    case "any":
      return "Any";
    case "named":
      if (type.args.length === 0) return type.name;
      return `${type.name}[${list(type.args)}${type.name === "tuple" ? ", ..." : ""}]`;
    case "union":
      return type.members.map(printType).join(" | ");
    case "tuple":
      return type.items.length === 1 ? `(${list(type.items)},)` : `tuple[${list(type.items) || "()"}]`;
    case "callable":
      return `Callable[${type.parameters ? `[${list(type.parameters)}]` : "..."}, ${printType(type.result)}]`;
  }
}

/** How resolved types relate. Every doubt counts in favour of the code. */
import { ABSTRACT_TYPES, DISTINCT_TYPES, PLAIN_TYPES } from "../../bazel/rules/type-names";
import {
  ANY,
  isNamed,
  membersOf,
  named,
  unionOf,
  type DeclaredType,
  type NamedType,
} from "../../syntax/types/type-model";

const CONTAINERS: Readonly<Record<string, readonly string[]>> = {
  Sequence: ["list", "tuple", "range"],
  Mapping: ["dict"],
  Iterable: ["list", "tuple", "range", "set", "dict"],
  Collection: ["list", "tuple", "range", "set", "dict"],
};

/** Whether a value of one type could be of the other. One member of a union is enough: a test may have narrowed it. */
export function mayFit(actual: DeclaredType, wanted: DeclaredType): boolean {
  if (actual.kind === "any" || wanted.kind === "any") return true;
  if (actual.kind === "union") return actual.members.some((member) => mayFit(member, wanted));
  if (wanted.kind === "union") return wanted.members.some((member) => mayFit(actual, member));
  if (actual.kind === "callable" && wanted.kind === "callable") {
    const takes = !actual.parameters || !wanted.parameters || allFit(wanted.parameters, actual.parameters);
    return takes && mayFit(actual.result, wanted.result);
  }
  if (actual.kind === "callable") return mayBeCalled(wanted);
  if (wanted.kind === "callable") return mayBeCalled(actual);
  if (actual.kind === "tuple" && wanted.kind === "tuple") return allFit(actual.items, wanted.items);
  const loosened = (type: typeof actual): NamedType =>
    type.kind === "tuple" ? named("tuple", unionOf(type.items)) : type;
  return nameMayFit(loosened(actual), loosened(wanted));
}

/** Whether two declarations could mean the same: each alternative of one has its like in the other. */
export function agree(a: DeclaredType, b: DeclaredType): boolean {
  return covers(a, b) && covers(b, a);
}

function covers(whole: DeclaredType, parts: DeclaredType): boolean {
  return membersOf(parts).every((part) => membersOf(whole).some((member) => areAlike(part, member)));
}

export function withoutNone(type: DeclaredType): DeclaredType {
  return unionOf(membersOf(type).filter((member) => !isNamed(member, "None")));
}

function areAlike(a: DeclaredType, b: DeclaredType): boolean {
  const inA = partsOf(a);
  const inB = partsOf(b);
  const partsAgree =
    a.kind !== b.kind ||
    inA.length !== inB.length ||
    inA.every((part, index) => agree(part, inB[index] ?? ANY));
  return partsAgree && mayFit(a, b) && mayFit(b, a);
}

function partsOf(type: DeclaredType): readonly DeclaredType[] {
  if (type.kind === "callable") return [type.result, ...(type.parameters ?? [])];
  if (type.kind === "named") return type.args;
  return type.kind === "tuple" ? type.items : [];
}

function allFit(actual: readonly DeclaredType[], wanted: readonly DeclaredType[]): boolean {
  return actual.length === wanted.length && actual.every((each, index) => mayFit(each, wanted[index] ?? ANY));
}

function mayBeCalled(type: DeclaredType): boolean {
  return type.kind === "named" && ["rule", "Provider"].includes(type.name);
}

function nameMayFit(actual: NamedType, wanted: NamedType): boolean {
  const argsFit = (): boolean => actual.args.every((arg, index) => mayFit(arg, wanted.args[index] ?? ANY));
  if (actual.name === wanted.name && actual.origin === wanted.origin) return argsFit();
  const isIn = (names: ReadonlySet<string>, type: NamedType): boolean => !type.origin && names.has(type.name);
  if (isIn(ABSTRACT_TYPES, actual) || isIn(ABSTRACT_TYPES, wanted)) {
    const [abstract, other] = isIn(ABSTRACT_TYPES, wanted) ? [wanted, actual] : [actual, wanted];
    return (
      !isIn(PLAIN_TYPES, other) || (CONTAINERS[abstract.name]?.includes(other.name) === true && argsFit())
    );
  }
  if (isIn(PLAIN_TYPES, actual) || isIn(PLAIN_TYPES, wanted))
    return actual.name === "int" && wanted.name === "float";
  // The tools' other types overlap: an instance of a provider is also a `struct`.
  const isDistinct = (type: NamedType): boolean => type.origin !== undefined || DISTINCT_TYPES.has(type.name);
  return !isDistinct(actual) || !isDistinct(wanted);
}

import { words } from "../../bazel/name-lists";
import type { Thread } from "../../starlark/thread";
import { BoundMethod, Builtin } from "../../starlark/values/builtin";
import { StarlarkObject, type Value } from "../../starlark/values/value";

/** Ends the analysis of a target that needs what larkit does not model. The message says what, as a clause. */
export class NotModelled extends Error {}

export function notModelled(reason: string): never {
  throw new NotModelled(reason);
}

/** A method, a field, or the reason why using that name ends the analysis. */
type Member<Self> = Builtin | ((self: Self, thread: Thread) => Value) | string;
export type Members<Self> = ReadonlyMap<string, Member<Self>>;

export function members<Self>(
  methods: readonly Builtin[],
  fields: Readonly<Record<string, ((self: Self, thread: Thread) => Value) | string>> = {},
): Members<Self> {
  const all = new Map<string, Member<Self>>(methods.map((method) => [method.name, method]));
  for (const [name, field] of Object.entries(fields)) all.set(name, field);
  return all;
}

/** Gives the fields for some names of an object, whose use ends the analysis. */
export function notModelledFields(owner: string, names: string): Record<string, string> {
  return Object.fromEntries(words(names).map((name) => [name, `it uses \`${owner}.${name}\``]));
}

/** One of the objects that Bazel hands to a rule's implementation. */
export abstract class Modelled extends StarlarkObject {
  protected abstract get members(): Members<never>;

  override attribute(name: string, thread: Thread): Value | undefined {
    const member = this.members.get(name);
    if (typeof member === "string") notModelled(member);
    return member instanceof Builtin ? new BoundMethod(member, this) : member?.(this as never, thread);
  }

  override attributeNames(): Iterable<string> {
    return this.members.keys();
  }
}

import { fail } from "../../../starlark/error";
import type { Thread } from "../../../starlark/thread";
import { builtin } from "../../../starlark/values/builtin";
import { equalItems } from "../../../starlark/values/compare";
import { Dict } from "../../../starlark/values/tables";
import type { TextBuilder } from "../../../starlark/values/text";
import { isObject, StarlarkObject, Tag, tagOf, typeOf, type Value } from "../../../starlark/values/value";
import type { BinaryOperator } from "../../../syntax/nodes";
import { Label } from "../../graph/labels";

/** One `select(...)`. */
export class Branches extends StarlarkObject {
  constructor(
    readonly dict: Dict,
    readonly noMatchError: string,
  ) {
    super();
  }

  get type(): string {
    return "selector";
  }

  override repr(out: TextBuilder): void {
    out.add("select(");
    out.value(this.dict);
    out.add(")");
  }

  override equals(other: StarlarkObject, thread: Thread): boolean {
    return other instanceof Branches && this.dict.equals(other.dict, thread);
  }

  override freeze(): Value[] {
    return [this.dict];
  }
}

const SELECT_HINT =
  "a macro runs before any `select` is resolved; pass it on to a rule, or add to it with `+`";

/** A sum of selects and plain values. */
export class Select extends StarlarkObject {
  constructor(readonly parts: readonly Value[]) {
    super();
  }

  get type(): string {
    return "select";
  }

  override repr(out: TextBuilder): void {
    out.list("", this.parts, "", (part) => out.value(part), " + ");
  }

  override equals(other: StarlarkObject, thread: Thread): boolean {
    return other instanceof Select && equalItems(this.parts, other.parts, thread);
  }

  override elements(): never {
    fail("a `select` is not iterable", SELECT_HINT);
  }

  override index(): never {
    fail("a `select` cannot be indexed", SELECT_HINT);
  }

  override binary(
    operator: BinaryOperator,
    other: Value,
    isLeft: boolean,
    thread: Thread,
  ): Value | undefined {
    if (operator !== "+" && operator !== "|") return undefined;
    const added = other instanceof Select ? other.parts : [other];
    const mine = sampleOf(this.parts);
    const theirs = sampleOf(added);
    if (mine !== undefined && theirs !== undefined) {
      if (familyOf(mine) !== familyOf(theirs))
        fail(
          `cannot combine a \`select\` of ${typeOf(mine)} with ${typeOf(theirs)}`,
          mine === null ? "the first branch decides the type of a `select`" : undefined,
        );
      const wanted = mine instanceof Dict ? "|" : "+";
      if (operator !== wanted)
        fail(`cannot use \`${operator}\` on a \`select\` of ${typeOf(mine)}`, `write \`${wanted}\``);
    }
    thread.allocate(this.parts.length + added.length);
    return new Select(isLeft ? [...this.parts, ...added] : [...added, ...this.parts]);
  }

  override freeze(): readonly Value[] {
    return this.parts;
  }
}

export const SELECT = builtin(
  "select(x: dict, no_match_error?: string)",
  (thread, branches, noMatchError = "") => {
    if (branches.size === 0)
      fail("a `select` with no branches can match nothing", "add `//conditions:default`");
    for (const key of branches.keys)
      if (typeof key !== "string" && !(key instanceof Label) && !(isObject(key) && key.isUnknown))
        fail(`got ${typeOf(key)} as a condition, want a label`);
    return new Select([new Branches(new Dict().update(branches, thread), noMatchError)]);
  },
);

/** Gives the value that decides the type of a sum, unless that is unknown. */
function sampleOf([first]: readonly Value[]): Value | undefined {
  const sample = first instanceof Branches ? first.dict.values[0] : first;
  return sample !== undefined && isObject(sample) && sample.isUnknown ? undefined : sample;
}

function familyOf(value: Value): string {
  const tag = tagOf(value);
  return tag === Tag.Tuple || tag === Tag.Range ? "list" : typeOf(value);
}

/** The values that only models make. */
import { call } from "../../starlark/operations";
import type { Thread } from "../../starlark/thread";
import { StarlarkFunction } from "../../starlark/values/function";
import { Struct } from "../../starlark/values/struct";
import type { Dict } from "../../starlark/values/tables";
import { StarlarkObject, type Value } from "../../starlark/values/value";
import { evaluationOf } from "../loading/evaluation";
import { Unknown } from "../loading/values/unknown";

/** A later release may give the struct further fields, so one that it lacks is unknown. */
export class ModelledStruct extends Struct {
  constructor(
    fields: ReadonlyMap<string, Value>,
    private readonly rest: Unknown,
  ) {
    super(fields);
  }

  override attribute(name: string): Value {
    const value = super.attribute(name);
    return value === undefined ? this.rest.attribute(name) : value;
  }
}

/** A function gives each field of this struct, from the field's name. */
export class ComputedStruct extends Struct {
  constructor(private readonly compute: Value) {
    super(new Map([["compute", compute]]));
  }

  override attribute(name: string, thread?: Thread): Value | undefined {
    return thread && call(this.compute, [name], [], thread);
  }
}

/** A function that declares no target. Its result is unknown. */
export class InertFunction extends Unknown {
  constructor(like: Unknown) {
    super(like.session, like.origin, like.name, [], like.inputs);
  }

  override get type(): string {
    return "function";
  }

  override truth(): boolean {
    return true;
  }

  override call(thread: Thread, args: Value[], names: readonly string[]): StarlarkObject {
    const evaluation = evaluationOf(thread);
    evaluation.noteUse?.(this);
    evaluation.noteCall?.(this, args, names);
    return new Unknown(this.session, this.origin, this.name, [], [this, ...args, ...names]);
  }
}

/** Our own Starlark for a macro. It gets by name what the real one takes by position, so it need list only what it uses. */
export class CompletedMacro extends StarlarkFunction {
  constructor(
    private readonly written: StarlarkFunction,
    private readonly positional: readonly string[],
  ) {
    super(written.unit, written.freeze(), []);
  }

  override call(thread: Thread, args: Value[], names: readonly string[], more?: Dict): Value {
    const count = args.length - names.length;
    const all = count <= this.positional.length ? [...this.positional.slice(0, count), ...names] : names;
    return this.written.call(thread, args, all, more);
  }
}

import type { Thread } from "../../../starlark/thread";
import type { TextBuilder } from "../../../starlark/values/text";
import { StarlarkObject, type Value } from "../../../starlark/values/value";
import type { BinaryOperator } from "../../../syntax/nodes";
import { evaluationOf, type Session } from "../evaluation";

/** What an unknown leaves in a string that is made from it. */
export const UNKNOWN_TEXT = "<unknown value>";

/** What cannot be known offline. Most operations on it give an unknown; those that must decide note a guess. */
export class Unknown extends StarlarkObject {
  constructor(
    readonly session: Session,
    /** `@repository`, or the name of one of Bazel's own modules. */
    readonly origin: string,
    readonly name: string,
    /** The operands that are known, if this is a sum. */
    readonly known: readonly Value[] = [],
    /** All that it was made from, by which two unknowns are compared. */
    readonly inputs: readonly Value[] = [],
  ) {
    super();
  }

  /** Code asks for a type to decide something, and a message does because the value is not the one wanted. */
  get type(): string {
    this.guessed();
    return "unknown";
  }

  override get isUnknown(): boolean {
    return true;
  }

  override truth(): boolean {
    this.guessed();
    return true;
  }

  override elements(): readonly Value[] {
    this.guessed(false);
    return [];
  }

  override repr(out: TextBuilder): void {
    this.guessed();
    out.add(UNKNOWN_TEXT);
  }

  override attribute(name: string): Value {
    this.session.current?.noteUse?.(this);
    return new Unknown(this.session, this.origin, name, [], [this]);
  }

  override attributeNames(): string[] {
    this.guessed(false);
    return [];
  }

  override binary(operator: BinaryOperator, other: Value, isLeft: boolean): Value {
    const isSum = operator === "+" || operator === "|";
    const added = other instanceof Unknown ? other.known : [other];
    const known = isSum ? [...this.known, ...added] : [];
    return new Unknown(this.session, this.origin, this.name, known, [this, operator, other, isLeft]);
  }

  override index(key: Value): Value {
    return new Unknown(this.session, this.origin, this.name, [], [this, key]);
  }

  override setIndex(): void {
    // Nothing can be read back.
  }

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    const evaluation = evaluationOf(thread);
    evaluation.noteUse?.(this);
    evaluation.noteCall?.(this, args, names);
    evaluation.builder?.callUnknown(this, args, names);
    return new Unknown(this.session, this.origin, this.name, [], [this, ...args, ...names]);
  }

  override freeze(): readonly Value[] {
    return this.known;
  }

  private guessed(isSmall = true): void {
    this.session.current?.noteGuess(this, isSmall);
  }
}

import type { Def, Lambda } from "../../syntax/nodes";
import { didYouMean, listOf, plural } from "../../text/spelling";
import { fail } from "../error";
import { Cell, Frame, type Thread, type Unit } from "../thread";
import { Tuple } from "./sequences";
import { Dict } from "./tables";
import type { TextBuilder } from "./text";
import { StarlarkObject, Tag, type Value } from "./value";

/** A compiled `def` or `lambda`. Its slots are the named parameters, `*args`, `**kwargs`, and then other variables. */
export interface FunctionUnit extends Unit {
  readonly node: Def | Lambda;
  /** The globals that it reads. */
  readonly globals: ReadonlyMap<string, Cell>;
  readonly parameters: readonly string[];
  /** The index of the first parameter that can be given by name. */
  readonly firstNamed: number;
  readonly mostPositional: number;
  /** The slots of `*args` and `**kwargs` are -1 where the function lacks them. */
  readonly argsSlot: number;
  readonly kwargsSlot: number;
  readonly slotCount: number;
  /** The slots of its own variables that inner functions use. */
  readonly sharedSlots: readonly number[];
  /** The slots that take the variables of outer functions. */
  readonly capturedSlots: readonly number[];
  readonly mayRecurse: boolean;
  readonly body: { run(frame: Frame): unknown };
}

type Slots = (Value | undefined)[];

export class StarlarkFunction extends StarlarkObject {
  constructor(
    readonly unit: FunctionUnit,
    /** The default of each parameter, at the index of its slot. */
    private readonly defaults: readonly (Value | undefined)[],
    private readonly captured: readonly Cell[],
  ) {
    super();
  }

  override get tag(): Tag {
    return Tag.Function;
  }

  get type(): string {
    return "function";
  }

  override repr(out: TextBuilder): void {
    out.add(`<function ${this.unit.name}>`);
  }

  override freeze(): (Value | undefined)[] {
    return [...this.defaults, ...this.captured.map(({ value }) => value)];
  }

  /** `more` has further named arguments, whose names are strings and not among `names`. */
  override call(thread: Thread, args: Value[], names: readonly string[], more?: Dict): Value {
    const { unit } = this;
    const { sharedSlots, capturedSlots } = unit;
    const slots: Frame["slots"] = this.bind(thread, args, names, more);
    for (let index = 0; index < sharedSlots.length; index++) {
      const slot = sharedSlots[index] ?? 0;
      const cell = new Cell();
      cell.value = slots[slot] as Value | undefined;
      slots[slot] = cell;
    }
    for (let index = 0; index < capturedSlots.length; index++)
      slots[capturedSlots[index] ?? 0] = this.captured[index];

    const caller = thread.frame;
    const frame = new Frame(thread, unit, slots, caller);
    if (frame.depth > thread.limits.callDepth)
      thread.exceed("callDepth", `calls are nested more than ${thread.limits.callDepth} deep`);
    for (
      let outer = unit.mayRecurse ? null : caller;
      outer && outer !== thread.recursionFloor;
      outer = outer.caller
    )
      if (outer.unit === unit)
        fail(`function \`${unit.name}\` is called recursively`, "Starlark has no recursion; use a loop");
    thread.spend(6 + 2 * args.length + ((frame.depth + slots.length) >> 2));
    thread.frame = frame;
    const result = (unit.body.run(frame) ?? null) as Value;
    thread.frame = caller;
    return result;
  }

  private bind(
    thread: Thread,
    args: readonly Value[],
    names: readonly string[],
    more: Dict | undefined,
  ): Slots {
    const { parameters, mostPositional, argsSlot, kwargsSlot, slotCount, name } = this.unit;
    const slots = new Array<Value | undefined>(slotCount);
    const given = args.length - names.length;
    const direct = Math.min(given, mostPositional);
    for (let index = 0; index < direct; index++) slots[index] = args[index];
    if (argsSlot >= 0) slots[argsSlot] = new Tuple(args.slice(direct, given));
    else if (given > direct)
      fail(`\`${name}\` takes at most ${plural(mostPositional, "positional argument")}, but got ${given}`);
    if (names.length > 0 || more || kwargsSlot >= 0) this.bindNamed(thread, slots, args, names, more);
    for (let slot = direct; slot < parameters.length; slot++) {
      if (slots[slot] !== undefined) continue;
      const fallback = this.defaults[slot];
      if (fallback === undefined) this.reportMissing(slots);
      slots[slot] = fallback;
    }
    return slots;
  }

  private bindNamed(
    thread: Thread,
    slots: Slots,
    args: readonly Value[],
    names: readonly string[],
    more: Dict | undefined,
  ): void {
    const { parameters, kwargsSlot, firstNamed, name } = this.unit;
    const moreNames = more ? (more.keys as readonly string[]) : names;
    const moreValues = more ? more.values : args;
    const count = names.length + (more ? moreNames.length : 0);
    // An array that is pushed to starts with room for 17 elements, and most calls pass on only a few.
    const restNames = new Array<string>(kwargsSlot < 0 ? 0 : count);
    const restValues = new Array<Value>(restNames.length);
    let rest = 0;
    for (let index = 0; index < count; index++) {
      const beyond = index - names.length;
      const keyword = (beyond < 0 ? names[index] : moreNames[beyond]) as string;
      const value = (beyond < 0 ? args[args.length + beyond] : moreValues[beyond]) as Value;
      let slot = firstNamed;
      while (slot < parameters.length && parameters[slot] !== keyword) slot++;
      if (slot < parameters.length) {
        if (slots[slot] !== undefined) fail(`\`${name}\` got multiple values for \`${keyword}\``);
        slots[slot] = value;
      } else if (kwargsSlot >= 0) {
        restNames[rest] = keyword;
        restValues[rest++] = value;
      } else {
        fail(
          `\`${name}\` has no parameter \`${keyword}\`${didYouMean(keyword, parameters.slice(firstNamed))}`,
        );
      }
    }
    for (let spare = restNames.length - rest; spare > 0; spare--) {
      restNames.pop();
      restValues.pop();
    }
    if (kwargsSlot >= 0) slots[kwargsSlot] = new Dict(restNames, restValues);
    thread.spend(count * (2 + (parameters.length >> 2)));
  }

  private reportMissing(slots: readonly (Value | undefined)[]): never {
    const missing = this.unit.parameters.filter(
      (_, slot) => slots[slot] === undefined && this.defaults[slot] === undefined,
    );
    const list = listOf(
      missing.map((name) => `\`${name}\``),
      "and",
    );
    fail(`\`${this.unit.name}\` is missing ${plural(missing.length, "required argument")}: ${list}`);
  }
}

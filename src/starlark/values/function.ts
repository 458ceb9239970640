import { didYouMean, listOf, plural } from "../../text/spelling";
import { fail } from "../error";
import { Cell, Frame, type Thread, type Unit } from "../thread";
import { Tuple } from "./sequences";
import { Dict } from "./tables";
import type { TextBuilder } from "./text";
import { StarlarkObject, Tag, type Value } from "./value";

/** A compiled `def` or `lambda`. Its slots are the named parameters, `*args`, `**kwargs`, and then other variables. */
export interface FunctionUnit extends Unit {
  readonly parameters: readonly string[];
  /** Of those that can be given by name. */
  readonly slotByName: ReadonlyMap<string, number>;
  readonly mostPositional: number;
  /** -1 if there is none. */
  readonly argsSlot: number;
  readonly kwargsSlot: number;
  readonly slotCount: number;
  /** Own variables that inner functions use. */
  readonly sharedSlots: readonly number[];
  /** Where the variables of outer functions go. */
  readonly capturedSlots: readonly number[];
  readonly mayRecurse: boolean;
  readonly body: (frame: Frame) => Value;
}

export class StarlarkFunction extends StarlarkObject {
  constructor(
    readonly unit: FunctionUnit,
    /** By slot. */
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

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    const { unit } = this;
    const { sharedSlots, capturedSlots } = unit;
    const slots: Frame["slots"] = this.bind(thread, args, names);
    for (const slot of sharedSlots) {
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
    for (let outer = unit.mayRecurse ? null : caller; outer; outer = outer.caller)
      if (outer.unit === unit)
        fail(`function \`${unit.name}\` is called recursively`, "Starlark has no recursion; use a loop");
    thread.spend(6 + 2 * args.length + ((frame.depth + slots.length) >> 2));
    thread.frame = frame;
    const result = unit.body(frame);
    thread.frame = caller;
    return result;
  }

  private bind(thread: Thread, args: readonly Value[], names: readonly string[]): (Value | undefined)[] {
    const { parameters, mostPositional, argsSlot, kwargsSlot, slotByName, slotCount, name } = this.unit;
    const slots = new Array<Value | undefined>(slotCount);
    const given = args.length - names.length;
    const direct = Math.min(given, mostPositional);
    for (let index = 0; index < direct; index++) slots[index] = args[index];
    if (argsSlot >= 0) slots[argsSlot] = new Tuple(args.slice(direct, given));
    else if (given > direct)
      fail(`\`${name}\` takes at most ${plural(mostPositional, "positional argument")}, but got ${given}`);

    const rest = kwargsSlot >= 0 ? new Dict() : undefined;
    if (rest) {
      slots[kwargsSlot] = rest;
      thread.spend(10 + 6 * names.length);
    }
    for (let index = 0; index < names.length; index++) {
      const keyword = names[index] ?? "";
      const value = args[given + index] as Value;
      const slot = slotByName.get(keyword);
      if (slot === undefined) {
        if (!rest)
          fail(`\`${name}\` has no parameter \`${keyword}\`${didYouMean(keyword, slotByName.keys())}`);
        const { size } = rest.entries;
        if (rest.entries.set(keyword, value).size > size) continue;
      } else if (slots[slot] === undefined) {
        slots[slot] = value;
        continue;
      }
      fail(`\`${name}\` got multiple values for \`${keyword}\``);
    }
    for (let slot = direct; slot < parameters.length; slot++) {
      if (slots[slot] === undefined && (slots[slot] = this.defaults[slot]) === undefined)
        this.reportMissing(slots);
    }
    return slots;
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

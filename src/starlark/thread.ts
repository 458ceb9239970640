/** One run of Starlark code: its call stack, its limits, and its only ways to the outside. */
import { diagnose, SourceError, type Diagnostic } from "../text/diagnostic";
import type { Source, Span } from "../text/source";
import { Budget, STEPS_BETWEEN_CHECKS } from "./budget";
import { Fault, StarlarkError, type StackEntry } from "./error";
import { LimitError, type Limits } from "./limits";
import type { KeyIndex } from "./values/key-index";
import type { Value } from "./values/value";

export interface ThreadOptions {
  /** Threads that share a budget share its limits. By default, a thread has one of its own. */
  readonly budget?: Budget | undefined;
  /** A further limit, on the steps of this thread alone. */
  readonly share?: "ruleSteps" | undefined;
  readonly print?: ((text: string) => void) | undefined;
}

/** A variable that outlives its frame: a global, or a local that an inner function uses. */
export class Cell {
  value: Value | undefined = undefined;
}

/** The compiled body of a function or a file. */
export interface Unit {
  readonly name: string;
  readonly source: Source;
}

export class Frame {
  readonly depth: number;
  /** The operation under way. Code sets it before anything that can fail. */
  at: Span | null = null;

  constructor(
    readonly thread: Thread,
    readonly unit: Unit,
    readonly slots: (Value | Cell | undefined)[],
    readonly caller: Frame | null,
  ) {
    this.depth = caller ? caller.depth + 1 : 0;
  }
}

const LONG_TEXT = 256;
const NO_PLACE = { start: 0, end: 0 };

export class Thread {
  readonly budget: Budget;
  readonly limits: Limits;
  readonly print: (text: string) => void;
  /** A failure leaves it where it was, so that `run` can read the stack. */
  frame: Frame | null = null;
  /** A function may be called again above this frame, although it is running at or below it. */
  recursionFloor: Frame | null = null;
  /** The largest count that `<<` takes. */
  readonly longestShift: number = Infinity;
  /** The format strings that have been parsed. */
  readonly templates = { percent: new Map<string, unknown>(), braces: new Map<string, unknown>() };
  /** The next table that needs an index may have the same keys. */
  lastKeyIndex: KeyIndex | null = null;
  /** The engine joins strings lazily, so the copying is paid for by the next operation that looks inside one. */
  private uncopied = 0;
  /** Steps are counted here, and reach the budget in batches. */
  private fuel = 0;
  private granted = 0;
  private steps = 0;
  private readonly share: ThreadOptions["share"];

  constructor({ budget = new Budget({}), share, print }: ThreadOptions = {}) {
    this.budget = budget;
    this.share = share;
    this.limits = budget.limits;
    this.print = print ?? (() => undefined);
  }

  /** A host may report a field that a value lacks, and give a value with which the program goes on. */
  standInForField?(value: Value, name: string): Value | undefined;

  spend(steps: number): void {
    this.fuel -= steps;
    if (this.fuel < 0) this.refuel();
  }

  /** Call this before making a collection of this size, or growing one by `added` to it. */
  allocate(size: number, added = size): void {
    if (size > this.limits.collectionSize)
      this.exceed(
        "collectionSize",
        `a collection would have more than ${this.limits.collectionSize} elements`,
      );
    this.spend(added);
  }

  /** Call this before making a string of this length. */
  allocateText(length: number): void {
    if (length > this.limits.stringLength)
      this.exceed("stringLength", `a string would be longer than ${this.limits.stringLength}`);
    if (length > this.uncopied) this.uncopied = length;
    if (length >= LONG_TEXT) this.budget.noteText(length);
  }

  /** Call this before looking at a part of a string. */
  readText({ length }: string): void {
    if (length < LONG_TEXT) return;
    this.spend(Math.min(length, this.uncopied) >> 3);
    this.uncopied = 0;
    // Many strings may be waiting to be copied, so the heap is measured now and then.
    this.budget.noteText(length);
  }

  /**
   * Call this before the host stores a string. It is copied at once, since no limit watches the host's later
   * reading.
   */
  keepText(text: string): void {
    if (text.length < LONG_TEXT) return;
    this.spend(text.length >> 3);
    this.budget.noteText(text.length);
    // The engine copies a joined string before it matches a pattern against it.
    /^/.test(text);
  }

  exceed(limit: keyof Limits, message: string): never {
    return this.budget.exceed(limit, message);
  }

  callStack(): StackEntry[] {
    const entries: StackEntry[] = [];
    for (let frame = this.frame; frame; frame = frame.caller) {
      const { name, source } = frame.unit;
      entries.push({ name, path: source.path, ...source.position((frame.at ?? NO_PLACE).start) });
    }
    return entries.reverse();
  }

  /** Does some work on behalf of `source`, and gives each failure its place and its stack. */
  run<Result>(source: Source, work: () => Result): Result {
    const outer = this.frame;
    try {
      const result = work();
      // The last steps are checked here, since no later thread may come to do it.
      this.budget.spend(this.takeSteps());
      return result;
    } catch (error) {
      throw this.explain(error, source);
    } finally {
      this.frame = outer;
      this.budget.record(this.takeSteps());
    }
  }

  private explain(error: unknown, fallback: Source): unknown {
    if (error instanceof StarlarkError) return error;
    if (error instanceof LimitError) {
      const { message, hint } = error;
      error.diagnostic ??= { ...this.diagnose(fallback, "limit", message, hint), stack: this.callStack() };
      return error;
    }
    if (error instanceof SourceError) {
      const { path, line, column } = error.diagnostic;
      return new StarlarkError(error.diagnostic, [
        ...this.callStack(),
        { name: "<toplevel>", path, line, column },
      ]);
    }
    const fault = error instanceof Fault ? error : asFault(error);
    if (!fault) return error;
    const message =
      fault.builtin === undefined ? fault.message : `error in ${fault.builtin}: ${fault.message}`;
    return new StarlarkError(this.diagnose(fallback, "eval", message, fault.hint), this.callStack());
  }

  private diagnose(fallback: Source, rule: string, message: string, hint: string | undefined): Diagnostic {
    const finding = { rule, severity: "error", message, hint } as const;
    return diagnose(this.frame?.unit.source ?? fallback, this.frame?.at ?? NO_PLACE, finding);
  }

  /** Gives the steps that the budget has not been told of, and leaves no fuel. */
  private takeSteps(): number {
    const steps = this.granted - this.fuel;
    this.granted = this.fuel = 0;
    this.steps += steps;
    return steps;
  }

  private refuel(): void {
    const { budget, share } = this;
    budget.spend(this.takeSteps());
    const left = share ? budget.limits[share] - this.steps : Infinity;
    if (share && left < 0) budget.exceed(share, `the program took more than ${budget.limits[share]} steps`);
    this.granted = this.fuel = Math.min(STEPS_BETWEEN_CHECKS, budget.stepsLeft, left);
  }
}

/** Words an error of the engine's own limits, which deeply nested values or raised limits can reach first. */
function asFault(error: unknown): Fault | undefined {
  const text = String(error);
  if (!text.startsWith("RangeError")) return undefined;
  return new Fault(
    text.includes("call stack")
      ? "values or calls are nested too deeply, or a value holds itself"
      : "a value is too large to hold",
  );
}

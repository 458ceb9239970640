/** One run of Starlark code: its call stack, its limits, and its only ways to the outside. */
import { diagnose, SourceError } from "../text/diagnostic";
import type { Source, Span } from "../text/source";
import { fail, Fault, StarlarkError, type StackEntry } from "./error";
import type { KeyIndex } from "./values/key-index";
import type { Value } from "./values/value";

export interface Limits {
  /** A step is about one operation, or one element that a built-in handles. */
  readonly steps: number;
  readonly callDepth: number;
  /** In UTF-16 units or bytes. */
  readonly stringLength: number;
  readonly collectionSize: number;
  readonly intBits: number;
  /** How far the heap may grow. It stops many values that are each within their limit. */
  readonly memoryBytes: number;
}

export const DEFAULT_LIMITS: Limits = {
  steps: 500_000_000,
  callDepth: 500,
  stringLength: 50_000_000,
  collectionSize: 10_000_000,
  intBits: 1_000_000,
  memoryBytes: 500_000_000,
};

export interface ThreadOptions {
  readonly limits?: Partial<Limits> | undefined;
  readonly print?: ((text: string) => void) | undefined;
  /** Without it, `memoryBytes` has no effect. */
  readonly heapSize?: (() => number) | undefined;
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

const STEPS_BETWEEN_CHECKS = 200_000;
const TEXT_BETWEEN_CHECKS = 50_000_000;
const NO_PLACE = { start: 0, end: 0 };

export class Thread {
  readonly limits: Limits;
  readonly print: (text: string) => void;
  /** A failure leaves it where it was, so that `run` can read the stack. */
  frame: Frame | null = null;
  /** Parsed format strings. */
  readonly templates = { percent: new Map<string, unknown>(), braces: new Map<string, unknown>() };
  /** The next table that needs an index may have the same keys. */
  lastKeyIndex: KeyIndex | null = null;
  /** The engine joins strings lazily, so the copying is paid for by the next operation that looks inside one. */
  private uncopied = 0;
  private textRead = 0;
  private fuel = 0;
  private granted = 0;
  private readonly heapSize: (() => number) | undefined;
  private heapAtStart: number | undefined = undefined;

  constructor({ limits, print, heapSize }: ThreadOptions = {}) {
    this.limits = { ...DEFAULT_LIMITS, ...limits };
    this.print = print ?? (() => undefined);
    this.heapSize = heapSize;
  }

  get steps(): number {
    return this.granted - this.fuel;
  }

  spend(steps: number): void {
    if ((this.fuel -= steps) < 0) this.refuel();
  }

  /** Call before making a collection of this size, or growing one by `added` to it. */
  allocate(size: number, added = size): void {
    if (size > this.limits.collectionSize)
      this.exceed(
        "collectionSize",
        `a collection would have more than ${this.limits.collectionSize} elements`,
      );
    this.spend(added);
  }

  /** Call before making a string of this length. */
  allocateText(length: number): void {
    if (length > this.limits.stringLength)
      this.exceed("stringLength", `a string would be longer than ${this.limits.stringLength}`);
    if (length > this.uncopied) this.uncopied = length;
  }

  /** Call before looking at a part of a string. */
  readText({ length }: string): void {
    if (length < 256) return;
    this.spend(Math.min(length, this.uncopied) >> 3);
    this.uncopied = 0;
    // Many strings may be waiting to be copied, so the heap is measured now and then.
    if ((this.textRead += length) < TEXT_BETWEEN_CHECKS) return;
    this.textRead = 0;
    this.refuel();
  }

  exceed(limit: keyof Limits, message: string): never {
    fail(message, `if that is intended, raise the limit \`${limit}\``);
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
      return work();
    } catch (error) {
      throw this.explain(error, source);
    } finally {
      this.frame = outer;
    }
  }

  private explain(error: unknown, fallback: Source): unknown {
    if (error instanceof StarlarkError) return error;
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
    const finding = { rule: "eval", severity: "error", message, hint: fault.hint } as const;
    const diagnostic = diagnose(this.frame?.unit.source ?? fallback, this.frame?.at ?? NO_PLACE, finding);
    return new StarlarkError(diagnostic, this.callStack());
  }

  private refuel(): void {
    const { steps, limits } = this;
    if (steps > limits.steps) this.exceed("steps", `the program took more than ${limits.steps} steps`);
    // Most runs are over before the first measurement.
    if (this.heapSize && steps > STEPS_BETWEEN_CHECKS) {
      const size = this.heapSize();
      if (size - (this.heapAtStart ??= size) > limits.memoryBytes)
        this.exceed("memoryBytes", `the program took more than ${limits.memoryBytes} bytes of memory`);
    }
    this.fuel = Math.min(STEPS_BETWEEN_CHECKS, limits.steps - steps);
    this.granted = steps + this.fuel;
  }
}

/** The engine's own limits, which raised or deeply nested values can reach first. */
function asFault(error: unknown): Fault | undefined {
  const text = String(error);
  if (!text.startsWith("RangeError")) return undefined;
  return new Fault(
    text.includes("call stack")
      ? "values or calls are nested too deeply, or a value holds itself"
      : "a value is too large to hold",
  );
}

/** Counts the work and watches the memory of a run, and ends the run at a limit. */
import { fail } from "./error";
import { CancelledError, DEFAULT_LIMITS, DEFAULT_RUN_LIMITS, LimitError, type RunLimits } from "./limits";

/** The engine's heap, in bytes. */
export interface Heap {
  /** The size includes garbage. */
  size(): number;
  /** Beyond this size, the engine may abort the process. */
  safeSize(): number;
  collectGarbage(): void;
}

export interface BudgetOptions {
  readonly limits?: Partial<RunLimits> | undefined;
  /** Without it, `memoryBytes` has no effect. */
  readonly heap?: Heap | undefined;
  /** The flag that sets limits, for messages. The library has none. */
  readonly flag?: string | undefined;
}

export const STEPS_BETWEEN_CHECKS = 200_000;
/** Reading or making this much text brings the next check of the heap as near as one step does. */
const TEXT_PER_STEP = 32;
/** Large work is paid for before it is done, so the heap must have this much room for each of its steps. */
const BYTES_PER_STEP = 16;
const MOST_BYTES_AT_ONCE = 250_000_000;

/** The budget of one program, which fails at a limit as it does at any other fault. */
export class Budget {
  readonly limits: RunLimits;
  /** Evaluation asks this now and then, and ends with a `CancelledError` once it gives true. */
  isCancelled: (() => boolean) | undefined = undefined;
  protected readonly subject: string = "the program";
  private spent = { steps: 0, globSteps: 0, patternSteps: 0 };
  private untilCheck = STEPS_BETWEEN_CHECKS;
  private heapAtStart: number | undefined = undefined;
  /** Garbage is not collected again below this size, so that a run close to its limit does not crawl. */
  private nextCollection = 0;

  constructor(
    private readonly options: BudgetOptions,
    defaults: RunLimits = { ...DEFAULT_RUN_LIMITS, ...DEFAULT_LIMITS },
  ) {
    this.limits = { ...defaults, ...options.limits };
  }

  get stepsLeft(): number {
    return this.limits.steps - this.spent.steps;
  }

  spend(steps: number): void {
    this.record(steps);
    if (this.stepsLeft < 0) this.exceed("steps", `${this.subject} took more than ${this.limits.steps} steps`);
    if (this.untilCheck < 0) this.checkHeap(steps * BYTES_PER_STEP);
  }

  /** Counts steps where nothing may be thrown. The next `spend` checks them. */
  record(steps: number): void {
    this.spent.steps += steps;
    this.untilCheck -= steps;
  }

  spendOnGlobs(steps: number): void {
    const { globSteps } = this.limits;
    if ((this.spent.globSteps += steps) > globSteps)
      this.exceed("globSteps", `globs and searches of folders took more than ${globSteps} steps`);
    if ((this.untilCheck -= steps) < 0) this.checkHeap(0);
  }

  spendOnBacktracking(steps: number): void {
    const { patternSteps } = this.limits;
    if ((this.spent.patternSteps += steps) > patternSteps)
      this.exceed("patternSteps", `regular expressions took more than ${patternSteps} steps of backtracking`);
  }

  /** Call before text of this length may take memory. */
  noteText(length: number): void {
    if ((this.untilCheck -= Math.ceil(length / TEXT_PER_STEP)) < 0) this.checkHeap(2 * length);
  }

  checkCancellation(): void {
    if (this.isCancelled?.()) throw new CancelledError();
  }

  /** Starts the counts afresh. The memory that is still held keeps counting. */
  renew(): void {
    this.spent = { steps: 0, globSteps: 0, patternSteps: 0 };
  }

  exceed(limit: keyof RunLimits, message: string): never {
    const { flag } = this.options;
    const how = flag === undefined ? "" : ` with \`${flag} ${limit}=N\``;
    return this.stop(message, `if that is intended, raise the limit \`${limit}\`${how}`);
  }

  protected stop(message: string, hint: string): never {
    return fail(message, hint);
  }

  private checkHeap(expected: number): void {
    const { heap, flag } = this.options;
    this.untilCheck = STEPS_BETWEEN_CHECKS;
    this.checkCancellation();
    if (!heap) return;
    const { memoryBytes } = this.limits;
    const size = heap.size();
    const allowed = (this.heapAtStart ??= size) + memoryBytes;
    const safe = heap.safeSize() - Math.min(expected, MOST_BYTES_AT_ONCE);
    const most = Math.min(allowed, safe);
    if (size <= most || size < Math.min(this.nextCollection, most * 1.05)) return;
    heap.collectGarbage();
    const held = heap.size();
    this.nextCollection = held * 1.05;
    if (held <= most) return;
    // A run that goes on, as a linter's does with its next file, must be stopped again at once.
    this.untilCheck = -1;
    if (held > allowed)
      this.exceed("memoryBytes", `${this.subject} took more than ${memoryBytes} bytes of memory`);
    const how = flag === undefined ? "" : ` with \`${flag} memoryBytes=N\``;
    this.stop(
      `${this.subject} needs more than ${heap.safeSize()} bytes of memory, which is the limit that Node's heap allows`,
      `if that is intended, set \`NODE_OPTIONS=--max-old-space-size=MEGABYTES\`; beyond ${memoryBytes} bytes, also raise the limit \`memoryBytes\`${how}`,
    );
  }
}

/** The budget that all the files of one command share. Any limit ends the whole run, with a `LimitError`. */
export class RunBudget extends Budget {
  protected override readonly subject = "the run";

  constructor(options: BudgetOptions = {}) {
    super(options, DEFAULT_RUN_LIMITS);
  }

  protected override stop(message: string, hint: string): never {
    throw new LimitError(message, hint);
  }
}

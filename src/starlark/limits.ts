/** The limits on a run, as data. This file imports no part of the evaluator, so any command can read its flag. */
import type { Diagnostic } from "../text/diagnostic";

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

/** The limits on all that one command does, in however many files. */
export interface RunLimits extends Limits {
  /** The work of searching folders. A step is about one name that is compared with a pattern. */
  readonly globSteps: number;
  /** The work that a query's regular expressions take beyond linear time. */
  readonly patternSteps: number;
  /** The steps of one custom lint rule on one file. */
  readonly ruleSteps: number;
  /** The configurations that the transitions of one build lead to. */
  readonly configurations?: number;
}

export const DEFAULT_RUN_LIMITS: Required<RunLimits> = {
  ...DEFAULT_LIMITS,
  steps: 2_000_000_000,
  memoryBytes: 3_000_000_000,
  globSteps: 1_000_000_000,
  patternSteps: 100_000_000,
  ruleSteps: 20_000_000,
  configurations: 2000,
};

/** Checks the limits that a caller of the library gave. The keys of `known` are the names that are taken. */
export function checkLimits(limits: Partial<RunLimits> | undefined, known: Limits): void {
  for (const [name, limit] of Object.entries(limits ?? {})) {
    if (!Object.hasOwn(known, name) || !(limit > 0))
      throw new TypeError(`\`limits.${name}\` must be one of ${Object.keys(known).join(", ")}, and above 0`);
  }
}

/**
 * A run over many files has passed a limit, and must end. This is no `Fault` and no `SourceError`, because those
 * belong to one file, and loading goes on after them.
 */
export class LimitError extends Error {
  override readonly name = "LimitError";
  /** It has a place if Starlark code was running. */
  diagnostic: Diagnostic | undefined;

  constructor(
    message: string,
    readonly hint: string,
  ) {
    super(message);
  }

  /** Each bundle has its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (value as Partial<Error> | null | undefined)?.name === "LimitError";
  }
}

/** The caller no longer wants the result. What was evaluated in full is kept. */
export class CancelledError extends Error {
  override readonly name = "CancelledError";

  constructor() {
    super("the evaluation was cancelled");
  }
}

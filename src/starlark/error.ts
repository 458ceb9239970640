import { SourceError, type Diagnostic, type StackEntry } from "../text/diagnostic";

/** What goes wrong during an operation. The thread adds the place, and turns it into a `StarlarkError`. */
export class Fault extends Error {
  /** The built-in that it came from. */
  builtin: string | undefined;

  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function fail(message: string, hint?: string): never {
  throw new Fault(message, hint);
}

export type { StackEntry };

/** A program that is not well formed, fails, or passes a limit. */
export class StarlarkError extends SourceError {
  constructor(
    diagnostic: Diagnostic,
    /** The innermost call comes last. */
    readonly callStack: readonly StackEntry[],
  ) {
    super(diagnostic);
  }
}

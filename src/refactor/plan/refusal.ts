import { diagnose, type Diagnostic } from "../../text/diagnostic";
import type { Source, Span } from "../../text/source";

/** Why a change is not made. */
export class Refusal extends Error {
  constructor(
    message: string,
    /** The places that stand in the way. */
    readonly diagnostics: readonly Diagnostic[] = [],
  ) {
    super(message);
  }
}

export function refuse(message: string): never {
  throw new Refusal(message);
}

export function refuseAt(source: Source, span: Span, message: string, hint?: string): never {
  throw new Refusal("the change cannot be made", [
    diagnose(source, span, { rule: "refactor", severity: "error", message, hint }),
  ]);
}

/** Gives the work's result, or undefined if it is refused. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

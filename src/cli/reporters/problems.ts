import type { Outcome } from "../../host/threads/tasks";
import { Status } from "../command";
import type { Terminal } from "../terminal";
import { renderDiagnostic } from "./text";

/** Reports the files that could not be processed, and remembers what that means for the exit status. */
export class Problems {
  count = 0;
  status = Status.Fine;

  constructor(private readonly terminal: Terminal) {}

  /** The outcome's result, or undefined after reporting why there is none. */
  resultOf<Result>(outcome: Outcome<Result>, path: string): Result | undefined {
    const { terminal } = this;
    if (outcome.status === "done") return outcome.result;
    if (outcome.status === "invalid") terminal.err.write(renderDiagnostic(outcome.diagnostic, terminal.err));
    else if (outcome.status === "failed") terminal.error(outcome.message);
    else terminal.bug(outcome.stack, path);
    this.note(outcome.status === "invalid" ? Status.Found : Status.Failed);
    return undefined;
  }

  fail(message: string, status = Status.Failed): void {
    this.terminal.error(message);
    this.note(status);
  }

  private note(status: Status): void {
    this.count++;
    this.status = Math.max(this.status, status);
  }
}

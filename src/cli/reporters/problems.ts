import type { Listener, Problem } from "../../project/listener";
import { Status } from "../command";
import type { Terminal } from "../terminal";
import { Progress } from "./progress";
import { renderDiagnostic } from "./text";

/** Shows what a job says while it runs, and remembers what its problems mean for the exit status. */
export class Problems implements Listener {
  count = 0;
  status = Status.Fine;

  constructor(protected readonly terminal: Terminal) {}

  onProblem(problem: Problem, path?: string): void {
    const { terminal } = this;
    if (problem.status === "invalid") terminal.err.write(renderDiagnostic(problem.diagnostic, terminal.err));
    else if (problem.status === "failed") terminal.error(problem.message);
    else terminal.bug(problem.stack, path);
    this.add(problem.status === "invalid" ? Status.Found : Status.Failed);
  }

  onNote(message: string): void {
    this.terminal.note(message);
  }

  startProgress(total: number): Progress {
    return new Progress(this.terminal.err, total);
  }

  fail(message: string, status: Status): void {
    this.terminal.error(message);
    this.add(status);
  }

  private add(status: Status): void {
    this.count++;
    this.status = Math.max(this.status, status);
  }
}

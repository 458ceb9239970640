import type { Stream } from "../terminal";

const QUIET_MS = 500;
const CLEAR_LINE = "\r\x1b[K";

/** A count of files done, on a terminal only, and only once the work has proved to be long. */
export class Progress {
  private readonly startedAt: number;
  private isShown = false;

  constructor(
    private readonly stream: Pick<Stream, "isTerminal" | "write">,
    private readonly total: number,
    private readonly now: () => number = Date.now,
  ) {
    this.startedAt = now();
  }

  update(done: number): void {
    if (this.now() - this.startedAt < QUIET_MS || !this.stream.isTerminal) return;
    this.isShown = true;
    this.stream.write(`${CLEAR_LINE}${done} of ${this.total} files`);
  }

  clear(): void {
    if (this.isShown) this.stream.write(CLEAR_LINE);
  }
}

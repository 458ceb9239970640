import { fstatSync, statSync } from "node:fs";
import { Watcher } from "../host/disk/watcher";
import { Failure } from "../host/failure";
import { Project } from "../project/project";
import { SourceError } from "../text/diagnostic";
import type { Status } from "./command";
import type { Terminal } from "./terminal";

const CLEAR_SCREEN = "\x1b[2J\x1b[H";

/** Runs a job now, and again after each change in the checkout, until the process is ended. */
export async function runOnEachChange(
  { checkout, options }: Project,
  terminal: Terminal,
  job: (project: Project) => Promise<Status>,
): Promise<never> {
  const changes = { wake: (): void => undefined };
  const watcher = new Watcher(
    checkout.root.path,
    (paths) => (paths.every(isOwnOutput) ? undefined : changes.wake()),
    (message) => terminal.note(message),
  );
  try {
    for (;;) {
      // A change that comes during the run starts the next one.
      const changed = new Promise<void>((resolve) => (changes.wake = resolve));
      if (terminal.err.isTerminal) terminal.err.write(CLEAR_SCREEN);
      try {
        await job(new Project(options));
      } catch (error) {
        if (!(error instanceof Failure || error instanceof SourceError)) throw error;
        terminal.error(error.message);
      }
      terminal.note("waiting for changes; Ctrl-C ends this");
      await changed;
    }
  } finally {
    watcher.close();
  }
}

/** Output that goes to a file in the checkout must not start another run. */
function isOwnOutput(path: string): boolean {
  try {
    const { dev, ino } = statSync(path);
    return [fstatSync(1), fstatSync(2)].some((stream) => stream.dev === dev && stream.ino === ino);
  } catch {
    return false;
  }
}

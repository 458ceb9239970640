/** Long work runs in slices, between which the editor's other requests get their turn. */
import { CancelledError } from "../starlark/limits";
import type { LoadedWorkspace } from "../workspace/workspace";
import type { Home } from "./files/home";

export interface Pace {
  /** Lets other work run. It throws if this work is no longer wanted. */
  pause(): Promise<void>;
  report?(done: number, total: number): void;
}

const SLICE_MS = 40;

/** What has loaded is kept when a slice ends, and each slice is twice as long as the last, so that any work ends. */
export async function askInSlices<Answer>(
  { live }: Home,
  question: (workspace: LoadedWorkspace) => Answer,
  pace: Pace,
): Promise<Answer> {
  for (let slice = 4 * SLICE_MS; ; slice *= 2) {
    const deadline = Date.now() + slice;
    try {
      return live.ask(question, () => Date.now() > deadline);
    } catch (error) {
      if (!(error instanceof CancelledError)) throw error;
    }
    await pace.pause();
  }
}

/** Loads every package, so that a question about the whole workspace is then short. */
export async function loadAll(home: Home, pace: Pace): Promise<void> {
  const folders = home.ask((workspace) => workspace?.layoutOf(workspace.main)?.packagesBelow("") ?? []);
  for (let done = 0; done < folders.length;) {
    const deadline = Date.now() + SLICE_MS;
    home.ask((workspace) => {
      do workspace?.package(workspace.main.package(folders[done] ?? ""));
      while (++done < folders.length && Date.now() < deadline);
    });
    if (done < folders.length) pace.report?.(done, folders.length);
    await pace.pause();
  }
}

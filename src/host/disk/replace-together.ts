/** Replaces the contents of many files, wherever they lie: all of them, or none. */
import { rename } from "node:fs";
import { Failure, ioFailure } from "../failure";
import { attempt } from "../threads/tasks";
import { onDisk, realPath, removeFile, stat } from "./system";
import { forEachOverlapping, holdingSignals, replaceFile, stage, type Replacement } from "./write";

export interface Revision extends Replacement {
  /** The old text, which is put back if another file cannot be renamed. */
  readonly before: string;
}

/** A file whose new text lies beside it. */
interface Pending {
  readonly path: string;
  readonly temporary: string;
  readonly target: string;
  readonly before: string;
}

/**
 * Every new text is on the disk before the first file changes. Ctrl-C before that point leaves all files as they
 * were, and after it waits for the last. `onInterrupt` is told which it was, just before the process ends.
 */
export async function replaceTogether(
  all: readonly Revision[],
  onInterrupt: (wereWritten: boolean) => void,
): Promise<void> {
  if (all.length === 0) return;
  let wereWritten = false;
  await holdingSignals(
    async (isInterrupted) => {
      const pending = await stageAll(all, isInterrupted);
      // A signal is heard only between turns of the event loop.
      await new Promise(setImmediate);
      if (isInterrupted()) return discard(pending);
      await renameAll(pending);
      wereWritten = true;
    },
    () => onInterrupt(wereWritten),
  );
}

async function stageAll(all: readonly Revision[], isInterrupted: () => boolean): Promise<Pending[]> {
  const pending: Pending[] = [];
  const byRealPath = new Map<string, Replacement>();
  let current = "";
  const stageOne = (replacement: Revision): void => {
    const { path } = replacement;
    current = path;
    const real = realPath(path);
    const twin = byRealPath.get(real);
    if (twin?.output === replacement.output) return;
    if (twin)
      throw new Failure(`cannot write ${path}: it is the same file as ${twin.path}, with another edit`);
    byRealPath.set(real, replacement);
    const staged = stage(replacement);
    if (staged) pending.push({ path, before: replacement.before, ...staged });
  };
  try {
    await forEachOverlapping(all, stageOne, isInterrupted);
  } catch (error) {
    discard(pending);
    throw new Failure(`${ioFailure("write", current, error).message}; nothing was written`);
  }
  return pending;
}

async function renameAll(pending: readonly Pending[]): Promise<void> {
  const renamed = new Set<Pending>();
  const failures: Failure[] = [];
  const renameOne = (file: Pending): Promise<void> =>
    new Promise((resolve) =>
      rename(onDisk(file.temporary), onDisk(file.target), (error) => {
        if (error) failures.push(ioFailure("write", file.path, error));
        else renamed.add(file);
        resolve();
      }),
    );
  await forEachOverlapping(pending, renameOne, () => failures.length > 0);
  const [failure] = failures;
  if (!failure) return;

  discard(pending.filter((file) => !renamed.has(file)));
  const stuck = [...renamed].filter(
    ({ target, before }) => attempt(() => replaceFile(target, before, stat(target))).status !== "done",
  );
  const outcome =
    stuck.length === 0
      ? "every file was put back"
      : `these files could not be put back: ${stuck.map(({ path }) => path).join(", ")}`;
  throw new Failure(`${failure.message}; ${outcome}`);
}

function discard(pending: readonly Pending[]): void {
  for (const { temporary } of pending) removeFile(temporary);
}

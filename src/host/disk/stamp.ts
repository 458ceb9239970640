/** Tells that a file or a folder has not changed, without reading it. */
import { statSync, type Stats } from "node:fs";
import { onDisk } from "./system";

/** What the system says of a file. Any change to the file gives it another. */
export type Stamp = string;

/** The coarsest file systems keep times to two seconds. */
export const LONGEST_TICK_MS = 2500;

/**
 * Follows links. The stamp must be taken before the read that it vouches for. It is null for what is missing, and for
 * what has changed so lately that a further change within the same tick of the clock would leave the stamp as it is.
 */
export function stampOf(path: string): Stamp | null {
  try {
    const stats = statSync(onDisk(path), { throwIfNoEntry: false });
    return stats ? stampFrom(stats) : null;
  } catch {
    // Whoever reads it will say what is wrong with it.
    return null;
  }
}

export function stampFrom({ dev, ino, size, mtimeMs, ctimeMs }: Stats): Stamp | null {
  if (Math.max(mtimeMs, ctimeMs) > Date.now() - LONGEST_TICK_MS) return null;
  return `${dev} ${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}

import type { Source } from "./source";

/** The files of one workspace. Paths start at its root, and use forward slashes. */
export interface FileSystem {
  /** Null if there is no such file, or it cannot be read. */
  read(path: string): Source | null;
}

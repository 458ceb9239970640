import { BaselineFile } from "../host/disk/baseline-file";
import { canBeBaselined, entryOf, excused, type BaselineEntry } from "../lint/baseline";
import type { Diagnostic } from "../text/diagnostic";
import type { Project } from "./project";

/** Tells the stored entries that a run would have found again, if they were still there. */
export type IsRenewed = (entry: BaselineEntry, file: BaselineFile) => boolean;

export interface BaselineRequest {
  readonly path?: string | undefined;
  /** Whether today's findings are written to the file. */
  readonly updates?: boolean | undefined;
}

/** The findings that a project has accepted. Without a file, there are none. */
export class Baseline {
  readonly updates: boolean;
  private readonly file: BaselineFile | undefined;
  private readonly stored: readonly BaselineEntry[];

  /** Reads the file at once, so that a bad one stops the run before any file is fixed. */
  constructor({ checkout }: Project, { path, updates = false }: BaselineRequest = {}) {
    this.updates = updates;
    this.file = path === undefined ? undefined : new BaselineFile(path, checkout);
    this.stored = this.file && (this.file.exists || !this.updates) ? this.file.read() : [];
  }

  /** Updates the file if that is asked for, and gives the findings that it lacks. */
  apply(
    found: readonly Diagnostic[],
    isRenewed: IsRenewed,
  ): { diagnostics: readonly Diagnostic[]; baselined: number } {
    const { file, stored, updates } = this;
    if (!file) return { diagnostics: found, baselined: 0 };
    const entries = new Map(
      found
        .filter(canBeBaselined)
        .map((diagnostic) => [diagnostic, entryOf(diagnostic, file.nameOf(diagnostic.path))]),
    );
    const today = [...entries.values()];
    if (updates) {
      const kept = stored.filter((entry) => file.mayHave(entry.path) && !isRenewed(entry, file));
      // A finding that was entered twice would excuse a new one like it.
      const covered = excused(kept, today);
      file.write([...kept, ...today.filter((entry) => !covered.has(entry))]);
    }
    const known = updates ? new Set(today) : excused(stored, today);
    const isNew = (diagnostic: Diagnostic): boolean => {
      const entry = entries.get(diagnostic);
      return !entry || !known.has(entry);
    };
    return { diagnostics: found.filter(isNew), baselined: known.size };
  }
}

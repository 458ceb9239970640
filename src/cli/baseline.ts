import { BaselineFile } from "../host/disk/baseline-file";
import type { Checkout } from "../host/disk/checkout";
import { Failure } from "../host/failure";
import { canBeBaselined, entryOf, excused, type BaselineEntry } from "../lint/baseline";
import type { Diagnostic } from "../text/diagnostic";
import type { Values } from "./command";
import type { REPORT_OPTIONS } from "./options/report-options";

/** Tells the stored entries that a run would have found again, if they were still there. */
export type IsRenewed = (entry: BaselineEntry, file: BaselineFile) => boolean;

/** What `--baseline` and `--update-baseline` ask for, which may be nothing. */
export class Baseline {
  private readonly file: BaselineFile | undefined;
  private readonly stored: readonly BaselineEntry[];
  private readonly updates: boolean;

  /** Reads the file at once, so that a bad one stops the run before any file is fixed. */
  constructor(flags: Values<typeof REPORT_OPTIONS>, checkout: Checkout) {
    this.updates = flags["update-baseline"] === true;
    if (this.updates && flags.baseline === undefined)
      throw new Failure("`--update-baseline` needs `--baseline FILE`");
    this.file = flags.baseline === undefined ? undefined : new BaselineFile(flags.baseline, checkout);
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
      // Entered twice, a finding would excuse a new one like it.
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

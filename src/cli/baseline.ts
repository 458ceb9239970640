import { BaselineFile } from "../host/baseline-file";
import { Failure } from "../host/failure";
import { canBeBaselined, entryOf, excused, type BaselineEntry } from "../lint/baseline";
import type { Diagnostic } from "../text/diagnostic";
import type { Values } from "./command";
import { FORMATS } from "./reporters/formats";

export const REPORT_OPTIONS = {
  format: { value: "FORMAT", choices: FORMATS, help: "Report as" },
  statistics: { help: "Count the findings of each rule, rather than list them" },
  "max-warnings": { value: "N", help: "Pass with up to this many warnings" },
  baseline: { value: "FILE", help: "Report only the findings that are not in this file" },
  "update-baseline": { help: "Write today's findings to the baseline" },
  quiet: { short: "q", help: "Print no summary" },
} as const;

/** `isRenewed` tells the stored entries that this run would have found again, if they were still there. */
type Filter = (
  found: readonly Diagnostic[],
  isRenewed: (entry: BaselineEntry, file: BaselineFile) => boolean,
) => { diagnostics: readonly Diagnostic[]; baselined: number };

/** Reads the baseline at once, so that a bad one stops the run before any file is fixed. */
export function applyBaseline(flags: Values<typeof REPORT_OPTIONS>): Filter {
  const updates = flags["update-baseline"] === true;
  if (flags.baseline === undefined) {
    if (updates) throw new Failure("`--update-baseline` needs `--baseline FILE`");
    return (diagnostics) => ({ diagnostics, baselined: 0 });
  }
  const file = new BaselineFile(flags.baseline);
  const stored = updates && !file.exists ? [] : file.read();

  return (found, isRenewed) => {
    const entries = new Map(
      found
        .filter(canBeBaselined)
        .map((diagnostic) => [diagnostic, entryOf(diagnostic, file.nameOf(diagnostic.path))]),
    );
    const today = [...entries.values()];
    if (updates)
      file.write([
        ...stored.filter((entry) => file.hasFile(entry.path) && !isRenewed(entry, file)),
        ...today,
      ]);
    const known = updates ? new Set(today) : excused(stored, today);
    const isNew = (diagnostic: Diagnostic): boolean => {
      const entry = entries.get(diagnostic);
      return !entry || !known.has(entry);
    };
    return { diagnostics: found.filter(isNew), baselined: known.size };
  };
}

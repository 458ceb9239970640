import { Failure } from "../../host/failure";
import type { BaselineRequest } from "../../project/baseline";
import type { Values } from "../command";
import { FORMATS } from "../reporters/formats";

/** The options of every command that reports findings. */
export const REPORT_OPTIONS = {
  format: { value: "FORMAT", choices: FORMATS, help: "Report as" },
  statistics: { help: "Count the findings of each rule, rather than list them" },
  "max-warnings": { value: "N", help: "Pass with up to this many warnings" },
  baseline: { value: "FILE", help: "Report only the findings that are not in this file" },
  "update-baseline": { help: "Write today's findings to the baseline" },
  quiet: { short: "q", help: "Print no summary" },
} as const;

export function baselineFrom(flags: Values<typeof REPORT_OPTIONS>): BaselineRequest {
  const { baseline: path, "update-baseline": updates } = flags;
  if (updates && path === undefined) throw new Failure("`--update-baseline` needs `--baseline FILE`");
  return { path, updates };
}

import type { RE2JS } from "re2js";
import type { EditOptions } from "../edit/command";
import { applySteps, type EditedFile, type EditResult, type Step } from "../edit/engine";
import { prepare, type Prepared } from "../edit/script";
import { parseSource } from "../syntax/parse";
import { unifiedDiff } from "./diff";
import type { Change } from "./format-task";
import { loadOnDemand } from "./on-demand";
import { readInput, type Input } from "./read";
import type { Task } from "./tasks";

export interface EditJob extends Input {
  readonly file: EditedFile;
  readonly steps: readonly Step<string>[];
  readonly options: EditOptions;
  readonly wanted: "diff" | "text";
}

export interface EditOutcome extends Omit<EditResult, "text"> {
  /** Null if no command wrote to the file. Otherwise the text may still be the old one. */
  readonly change: (Change & { readonly differs: boolean }) | null;
}

export function loadRe2(): typeof RE2JS {
  return (loadOnDemand("re2js") as { RE2JS: typeof RE2JS }).RE2JS;
}

export const EDIT_TASK: Task<EditJob, EditOutcome> = { name: "edit", mostThreads: 8, start: editTask };

function editTask(): (job: EditJob) => EditOutcome {
  const prepared = new Map<string, Prepared>();
  const ready = (text: string): Prepared => {
    const command = prepared.get(text) ?? prepare(text, loadRe2);
    prepared.set(text, command);
    return command;
  };
  return (job) => {
    const { source, version } = readInput(job);
    const steps = job.steps.map(({ target, selector, origin, commands }) => ({
      target,
      selector,
      origin,
      commands: commands.map(ready),
    }));
    const { text, records, messages } = applySteps(parseSource(source), job.file, steps, job.options);
    if (text === null) return { records, messages, change: null };
    const differs = text !== source.text;
    const output = job.wanted === "text" ? text : differs ? unifiedDiff(source.path, source.text, text) : "";
    return { records, messages, change: { output, version, differs } };
  };
}

import type { RE2JS } from "re2js";
import type { EditOptions, OtherFile } from "../../edit/command";
import { applySteps, type EditedFile, type EditResult, type Step } from "../../edit/engine";
import { EditError } from "../../edit/error";
import { prepare, type Prepared } from "../../edit/script";
import { unifiedDiff } from "../../host/diff";
import { readInput, type Input } from "../../host/disk/read";
import { loadOnDemand } from "../../host/on-demand";
import type { Task } from "../../host/threads/tasks";
import { parseSource } from "../../syntax/parse";
import { remember } from "../../text/remember";
import type { Change } from "../format-task";

/** Where a label leads that a command reads from, or why it leads nowhere. */
export type SourceFile = (Omit<OtherFile, "tree"> & { readonly input: Input }) | { readonly problem: string };

export interface EditJob extends Input {
  readonly file: EditedFile;
  readonly steps: readonly Step<string>[];
  /** The keys are labels, as the commands spell them. */
  readonly sources?: ReadonlyMap<string, SourceFile> | undefined;
  readonly options: EditOptions;
  readonly wanted: "diff" | "text";
}

export interface EditOutcome extends Omit<EditResult, "text"> {
  /** This is null if no command wrote to the file. Otherwise the text may still be the old one. */
  readonly change: (Change & { readonly differs: boolean; readonly before: string }) | null;
}

export function loadRe2(): typeof RE2JS {
  return (loadOnDemand("re2js") as { RE2JS: typeof RE2JS }).RE2JS;
}

export const EDIT_TASK: Task<EditJob, EditOutcome> = { name: "edit", mostThreads: 8, start: editTask };

function editTask(): (job: EditJob) => EditOutcome {
  const prepared = new Map<string, Prepared>();
  const ready = (text: string): Prepared => remember(prepared, text, () => prepare(text, loadRe2));
  const others = new Map<string, OtherFile>();
  const readOther = (job: EditJob, label: string): OtherFile | undefined => {
    const source = job.sources?.get(label) ?? { problem: `\`${label}\` was not looked up` };
    if ("problem" in source) throw new EditError(source.problem);
    if (source.path === job.file.path) return undefined;
    return remember(others, source.path, () => ({
      ...source,
      tree: parseSource(readInput(source.input).source),
    }));
  };
  return (job) => {
    const { source, version } = readInput(job);
    const steps = job.steps.map(({ target, selector, origin, commands }) => ({
      target,
      selector,
      origin,
      commands: commands.map(ready),
    }));
    const { text, records, messages } = applySteps(
      parseSource(source),
      job.file,
      steps,
      job.options,
      (label) => readOther(job, label),
    );
    if (text === null) return { records, messages, change: null };
    const differs = text !== source.text;
    let output = text;
    if (job.wanted === "diff") output = differs ? unifiedDiff(source.path, source.text, text) : "";
    return { records, messages, change: { output, version, differs, before: source.text } };
  };
}

import { splitPath, type FileTree } from "../../files/file-tree";
import { Overlay, type Change as OverlayChange } from "../../files/overlay";
import { formatOnce, formatTree } from "../../format/format";
import { digestOfShared } from "../../host/cache/digest";
import type { Witness } from "../../host/cache/witness";
import { Checkout, type Reach } from "../../host/disk/checkout";
import { DiskTree } from "../../host/disk/disk-tree";
import { liesIn, type PlaceOnDisk } from "../../host/disk/folders";
import { readInput } from "../../host/disk/read";
import type { Queue, Task } from "../../host/threads/tasks";
import { lintTree, toDiagnostics } from "../../lint/engine";
import { fixTree } from "../../lint/fix";
import type { Rule } from "../../lint/rule";
import { RuleSet } from "../../lint/rule-set";
import { RULES } from "../../lint/rules.generated";
import type { LintSettings, RuleChoice } from "../../lint/settings";
import { WorkspaceOutline } from "../../semantics/workspace-outline";
import type { BudgetOptions } from "../../starlark/budget";
import type { SyntaxTree } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";
import { diagnose, type Diagnostic } from "../../text/diagnostic";
import { remember } from "../../text/remember";
import { Source } from "../../text/source";
import { declarationsIn } from "../declarations";
import { mayKeepChange, outputOf, spelledShortly, type Change, type FormatJob } from "../format-task";
import { loadLintExtras } from "./load-extras";
import { LoadOrder } from "./load-order";

/** What some files held at a revision. The keys are absolute paths. Null means no file, and undefined an unknown text. */
export type EarlierFiles = ReadonlyMap<string, string | null | undefined>;

export interface LintJob extends FormatJob {
  readonly reach: Reach;
  /** With this, rules see the other files as they were. All jobs of a run must have the same. */
  readonly earlier?: EarlierFiles;
  readonly lint: LintSettings;
  readonly place: PlaceOnDisk | null;
  /** The file's text after the fixes that were proved on the graph. */
  readonly proved?: { readonly text: string; readonly count: number; readonly from: string } | undefined;
  /** The limits on custom rules. */
  readonly limits?: BudgetOptions;
  readonly fixes: "none" | "safe" | "all";
  /** `report` makes a file that is not formatted a finding, and `apply` a change. */
  readonly formatting: "ignore" | "report" | "apply";
}

export interface LintResult {
  /** What is left after any fixes. */
  readonly diagnostics: readonly Diagnostic[];
  readonly change: Change | null;
  readonly fixedCount: number;
  readonly caveats: readonly string[];
}

/** Past this, a thread forgets the other files that it has read, so that its memory does not grow with the workspace. */
const MOST_OUTLINED_TEXT = 12_000_000;

export const LINT_TASK: Task<LintJob, LintResult> = {
  name: "lint",
  mostThreads: 4,
  start: lintTask,
  keeping: { describe, mayKeep: (job, { change }) => mayKeepChange(job, change) },
};

function describe(job: LintJob): string | null {
  if (job.text !== undefined || job.earlier) return null;
  const { tables, choice, usersByName } = job.lint;
  const lint = {
    ...job.lint,
    tables: digestOfShared(tables),
    choice: digestOfShared(choice),
    usersByName: usersByName && digestOfShared(usersByName),
  };
  return JSON.stringify({ ...spelledShortly(job), lint, reach: digestOfShared(job.reach) });
}

function lintTask(queue: Queue<LintJob>): (job: LintJob) => LintResult {
  const { witness } = queue;
  let { folders } = queue;
  const workspaces = new Map<string, WorkspaceOutline>();
  let checkout: Checkout | undefined;
  const loadOrder = new LoadOrder(queue);
  const outlined = { length: 0 };
  const ruleSets = new Map<RuleChoice, Map<string, RuleSet>>();

  return (job) => {
    const { lint: settings, place, format } = job;
    const { choice, kind } = settings;
    const rules = remember(
      remember(ruleSets, choice, () => new Map<string, RuleSet>()),
      kind,
      () => new RuleSet([...RULES, ...customRulesOf(choice, job.limits, witness)], choice, kind),
    );
    if (outlined.length > MOST_OUTLINED_TEXT) {
      workspaces.clear();
      checkout = undefined;
      folders = undefined;
      outlined.length = 0;
    }
    const location = place && {
      ...place,
      workspace: remember(workspaces, place.root, () => {
        const disk = new DiskTree((checkout ??= new Checkout(job.reach, folders)), place.root, false);
        const files = forgiving(job.earlier ? asOf(disk, job.earlier) : disk);
        return new WorkspaceOutline(witness?.watch(files, place.root, "job") ?? files, {
          declarationsIn,
          isBuck: place.isBuck,
          outlined,
          setupFiles: witness?.watch(files, place.root, "lasting"),
          onRecall: witness && ((path) => witness.recall(place.root, path)),
        });
      }),
    };
    const { source, version } = witness?.readInput(job, place) ?? readInput(job);
    const proved = job.proved?.from === source.text ? job.proved : undefined;
    const start = proved ? new Source(source.path, proved.text) : source;
    const parsed = parseSource(start);
    if (location) loadOrder.lintFirst(location.root, location.workspace.unseenLoadsOf(parsed, location));
    const input = { rules, settings, location };
    const {
      tree,
      remaining,
      fixedCount: count,
      caveats,
    } = job.fixes === "none"
      ? { tree: parsed, remaining: lintTree(parsed, input), fixedCount: 0, caveats: [] }
      : fixTree(parsed, input, { unsafe: job.fixes === "all", format });

    const fixedCount = count + (proved?.count ?? 0);
    const diagnostics = toDiagnostics(tree.source, remaining);
    if (job.formatting === "report")
      diagnostics.unshift(...notFormatted(tree.source, formatOnce(tree, format)));
    const text = finalText(tree, job);
    const change = text === source.text ? null : { output: outputOf(job.wanted, source, text), version };
    return { diagnostics, change, fixedCount, caveats };
  };
}

function finalText(tree: SyntaxTree, { formatting, wanted, format }: LintJob): string {
  if (formatting !== "apply") return tree.source.text;
  return wanted === "verdict" ? formatOnce(tree, format) : formatTree(tree, format);
}

export function customRulesOf(
  { custom = [] }: RuleChoice,
  limits: LintJob["limits"],
  witness?: Witness,
): Rule[] {
  return custom.map((rule) => loadLintExtras().loadCustomRule(rule, limits, witness));
}

/** Points at the first line that formatting would change. */
function notFormatted(source: Source, formatted: string): Diagnostic[] {
  if (formatted === source.text) return [];
  let offset = 0;
  while (source.text[offset] === formatted[offset]) offset++;
  const finding = {
    rule: "format",
    severity: "error",
    message: "this file is not formatted",
    hint: "run `larkit fmt`",
  } as const;
  return [diagnose(source, source.lineSpan(source.line(offset)), finding)];
}

function asOf(files: DiskTree, earlier: EarlierFiles): FileTree {
  const changes = new Map<string, OverlayChange>();
  for (const [absolute, text] of earlier) {
    if (!liesIn(files.root, absolute)) continue;
    const read = (): Source | null => (typeof text === "string" ? new Source(absolute, text) : null);
    changes.set(files.pathOf(absolute), text === null ? null : read);
  }
  return new Overlay(files, changes);
}

/** To a rule, what cannot be read is as unknown as a file in another repository. */
export function forgiving(tree: FileTree): FileTree {
  const orElse = <T>(fallback: T, work: () => T): T => {
    try {
      return work();
    } catch {
      return fallback;
    }
  };
  return {
    read: (path) => orElse(null, () => tree.read(path)),
    list: (folder) => orElse(null, () => tree.list(folder)),
    isHidden: (path) =>
      orElse(true, () => {
        tree.list(splitPath(path)[0]);
        return tree.isHidden?.(path) === true;
      }),
  };
}

/**
 * Hands the loading of one run on to the next. Each run still opens its workspace on a fresh `Project`, so its flags,
 * its settings and what it may read are its own. It then takes over the packages of an earlier run that still hold.
 */
import { resolve } from "node:path";
import { isWithin } from "../files/file-tree";
import { DiskMemory } from "../host/disk/disk-memory";
import type { DiskTree } from "../host/disk/disk-tree";
import { HEAP } from "../host/heap";
import { RunBudget, type BudgetOptions } from "../starlark/budget";
import type { Inputs } from "../workspace/inputs";
import { LoadedWorkspace, type WorkspaceOptions } from "../workspace/workspace";

const MOST_WORKSPACES = 4;
/** Workspaces are kept only while this share of the heap is enough, so that the next has room to load. */
const SHARE_OF_HEAP = 0.5;

/** These flags choose what a command looks at or prints. Loading never reads them. */
const FLAGS_OF_ANSWER =
  /^(graph:|proto:|xml:|(output|order_output|query_file|keep_going|(implicit|tool|host|nodep)_deps|(infer_)?universe_scope|strict_test_suite|consistent_labels|relative_locations|null|line_terminator_null|target_pattern_file|build_tests_only)$)/;

/** It counts on from run to run. While it is within its limits, so is a fresh run, which does only part of that work. */
class LastingBudget extends RunBudget {
  hasStopped = false;

  override renew(): void {
    // The counts stay.
  }

  protected override stop(message: string, hint: string): never {
    this.hasStopped = true;
    return super.stop(message, hint);
  }
}

export class KeptWorkspaces {
  disk = new DiskMemory();
  /** The one that was used last comes last. */
  private readonly workspaces = new Map<string, LoadedWorkspace>();

  /** A workspace belongs to one run at a time, which must put it back. */
  take(key: string): LoadedWorkspace | undefined {
    const workspace = this.workspaces.get(key);
    this.workspaces.delete(key);
    return workspace;
  }

  put(key: string, workspace: LoadedWorkspace): void {
    this.workspaces.set(key, workspace);
    for (const oldest of [...this.workspaces.keys()].slice(0, -MOST_WORKSPACES))
      this.workspaces.delete(oldest);
  }

  makeRoom(): void {
    const isFull = (): boolean => HEAP.size() > SHARE_OF_HEAP * HEAP.safeSize();
    for (const oldest of [...this.workspaces.keys()].slice(0, -1)) {
      if (isFull()) HEAP.collectGarbage();
      if (!isFull()) return;
      this.workspaces.delete(oldest);
    }
  }

  forgetAll(): void {
    this.workspaces.clear();
    this.disk = new DiskMemory();
  }
}

interface Use {
  readonly key: string;
  readonly workspace: LoadedWorkspace;
  readonly files: DiskTree;
  readonly isResumed: boolean;
  /** Whether the inputs of an earlier workspace were asked again, which may allow more than this run would. */
  readonly hadEarlier: boolean;
  /** This is how many paths the checkout allowed once the workspace was open. */
  readonly allowed: number;
  /** Earlier runs read these files for the repositories that they opened. */
  readonly inherited: readonly string[];
}

/** One run's use of the kept workspaces. */
export class Reuse {
  readonly disk: DiskMemory;
  private readonly budgets: LastingBudget[] = [];
  private use: Use | undefined;
  private restsOnHistory = false;

  constructor(
    private readonly kept: KeptWorkspaces,
    private readonly isCancelled?: () => boolean,
  ) {
    this.disk = kept.disk;
    this.disk.beginRun();
  }

  get isResumed(): boolean {
    return this.use?.isResumed === true;
  }

  open(files: DiskTree, options: WorkspaceOptions, limits: BudgetOptions): LoadedWorkspace {
    const { checkout } = files;
    const fresh = new LoadedWorkspace(files, { ...options, budget: this.watch(new LastingBudget(limits)) });
    const key = keyOf(fresh, files, limits);
    const allowed = checkout.reach.allowed.length;
    const earlier = this.kept.take(key);
    const isResumed = earlier?.resume(fresh, (inputs) => differsIn(files, inputs)) === true;
    const workspace = earlier && isResumed ? earlier : fresh;
    if (workspace.budget instanceof LastingBudget) this.watch(workspace.budget);
    const inherited = workspace.setup.files.slice(fresh.setup.files.length);
    this.use = { key, workspace, files, isResumed, hadEarlier: earlier !== undefined, allowed, inherited };
    return workspace;
  }

  /** `affected` asks whether the setup has read such paths, and a fresh run may not open the repository that did. */
  noteWithoutPast(paths: ReadonlySet<string>): void {
    if (!this.use) return;
    const { files, inherited } = this.use;
    const names = inherited.flatMap((path) => [
      files.pathOf(resolve(files.root, path)),
      files.realPath(path) ?? path,
    ]);
    this.restsOnHistory ||= names.some((name) => [...paths].some((path) => isWithin(path, name)));
  }

  /** Keeps what has loaded, and tells whether the run has surely done as a fresh one would. */
  finish(): boolean {
    const { use, kept } = this;
    for (const budget of this.budgets) budget.isCancelled = undefined;
    if (this.budgets.some(({ hasStopped }) => hasStopped)) {
      kept.forgetAll();
      return false;
    }
    if (!use) return true;
    // Outside git, listing a neighbouring repository allows it, and another run need not come to list it.
    if (use.files.checkout.reach.allowed.length > use.allowed) return !use.hadEarlier;
    kept.put(use.key, use.workspace);
    return !this.restsOnHistory;
  }

  private watch(budget: LastingBudget): LastingBudget {
    budget.isCancelled = this.isCancelled;
    this.budgets.push(budget);
    return budget;
  }
}

/** This has all that loading depends on, but for the files. Their paths in messages start at the current folder. */
function keyOf({ options, flags }: LoadedWorkspace, files: DiskTree, { limits }: BudgetOptions): string {
  const ofLoading = flags.all
    .filter(({ name }) => !FLAGS_OF_ANSWER.test(name))
    .map(({ name, value, word }) => [name, value, word.place?.source.path]);
  const given = {
    ...options,
    command: undefined,
    flags: ofLoading,
    budget: limits,
    builtInModels: undefined,
  };
  return JSON.stringify([process.cwd(), files.root, files.checkout.reach, given]);
}

/**
 * What meets something out of sight, or an error, counts as changed. So the run meets that again if it needs it, and
 * reports nothing that only earlier runs wanted.
 */
function differsIn(files: DiskTree, inputs: Inputs): boolean {
  const { passedOver } = files.checkout;
  const known = passedOver.size;
  let differs = true;
  try {
    differs = inputs.firstChangeIn(files) !== undefined;
  } catch {
    // Loading reports it.
  }
  if (passedOver.size === known) return differs;
  for (const path of [...passedOver.keys()].slice(known)) passedOver.delete(path);
  return true;
}

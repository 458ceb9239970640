/** A workspace that lives through many questions and changes, as an editor's and the library's do. */
import { join } from "node:path";
import { isWithin, type FileTree } from "../files/file-tree";
import { Overlay, treeOfTexts, type Change } from "../files/overlay";
import { BUILT_IN_MODELS } from "../host/built-in-models";
import { fromHere } from "../host/disk/folders";
import { HEAP } from "../host/heap";
import { RunBudget } from "../starlark/budget";
import { LimitError, type RunLimits } from "../starlark/limits";
import { Source } from "../text/source";
import { LoadedWorkspace, type WorkspaceOptions } from "../workspace/workspace";
import { findWorkspace, type WorkspaceOnDisk } from "./open-workspace";
import type { Project } from "./project";

export interface LiveOptions extends Pick<WorkspaceOptions, "command" | "flags" | "bazelVersion"> {
  readonly limits?: Partial<RunLimits> | undefined;
}

/** All paths start at the workspace's root. A change costs nothing until the next question. */
export class LiveWorkspace {
  /** This is null for a workspace that is only in memory. */
  onDisk: WorkspaceOnDisk | null;
  /** These stand in place of the files on disk. Null is a file that is gone. */
  private readonly texts = new Map<string, Source | null>();
  private changedOnDisk: string[] = [];
  private loaded: LoadedWorkspace | undefined;
  private treeCache: FileTree | undefined;
  /** These unsaved texts have been replaced by others. It is undefined if anything else has changed too. */
  private retyped: Set<string> | undefined;
  private isStale = false;

  constructor(
    private readonly project: Project | null,
    private readonly options: LiveOptions = {},
  ) {
    this.onDisk = project && findWorkspace(project);
  }

  /** The files as they now are. This loads nothing. */
  get files(): FileTree {
    this.catchUpWithDisk();
    return (this.treeCache ??= this.tree());
  }

  /** Gives a file a text that is not saved. Null takes the file away. */
  setText(path: string, text: string | null): void {
    const shown = this.onDisk ? fromHere(join(this.onDisk.files.root, path)) : path;
    if (text !== null && this.texts.get(path)) this.retyped?.add(path);
    else this.retyped = undefined;
    this.texts.set(path, text === null ? null : new Source(shown, text));
    this.treeCache = undefined;
    this.isStale = true;
  }

  /** Notes that a file or a folder has changed on disk, has come or has gone. What is on disk counts there again. */
  noteChange(path: string): void {
    if (!this.onDisk) return;
    for (const each of this.texts.keys()) if (isWithin(path, each)) this.texts.delete(each);
    this.changedOnDisk.push(join(this.onDisk.files.root, path));
    this.retyped = undefined;
    this.treeCache = undefined;
    this.isStale = true;
  }

  /** Answers one question. Once `isCancelled` gives true, it throws a `CancelledError`, and keeps what has loaded. */
  ask<Answer>(question: (workspace: LoadedWorkspace) => Answer, isCancelled?: () => boolean): Answer {
    try {
      const workspace = this.current();
      workspace.beginQuestion();
      workspace.budget.isCancelled = isCancelled;
      return question(workspace);
    } catch (error) {
      // What is held may be what passed the limit on memory.
      if (error instanceof LimitError) this.loaded = undefined;
      throw error;
    } finally {
      if (this.loaded) this.loaded.budget.isCancelled = undefined;
    }
  }

  /** If this throws, the changes stay pending, and the next question tries again. */
  private current(): LoadedWorkspace {
    if (this.loaded && !this.isStale) return this.loaded;
    const { files } = this;
    const { limits, bazelVersion = this.onDisk?.options.bazelVersion, ...given } = this.options;
    const open = (): LoadedWorkspace =>
      new LoadedWorkspace(files, {
        builtInModels: BUILT_IN_MODELS,
        ...this.onDisk?.options,
        ...given,
        bazelVersion,
        budget: new RunBudget({ limits, heap: HEAP }),
      });
    this.loaded = this.loaded?.updated(files, this.retyped) ?? open();
    this.retyped = new Set();
    this.isStale = false;
    return this.loaded;
  }

  private catchUpWithDisk(): void {
    const { project, onDisk } = this;
    if (!project || !onDisk || this.changedOnDisk.length === 0) return;
    project.update(this.changedOnDisk);
    const found = findWorkspace(project);
    this.changedOnDisk = [];
    const describe = ({ files, options }: WorkspaceOnDisk): string => JSON.stringify([files.root, options]);
    if (describe(found) === describe(onDisk)) return;
    this.onDisk = found;
    this.loaded = undefined;
  }

  private tree(): FileTree {
    const base = this.onDisk?.files ?? treeOfTexts({});
    const changes = Array.from(this.texts, ([path, source]): [string, Change] => [
      path,
      source && (() => source),
    ]);
    return changes.length === 0 ? base : new Overlay(base, new Map(changes));
  }
}

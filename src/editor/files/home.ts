/** One workspace as an editor has it, or one folder that lies in none. */
import { basename, join } from "node:path";
import { BUILD_FILE_NAMES } from "../../bazel/file-kinds";
import { FlagError } from "../../bazel/flags/bazelrc";
import type { FileTree } from "../../files/file-tree";
import { Failure } from "../../host/failure";
import { declarationsIn } from "../../project/declarations";
import { forgiving } from "../../project/lint/lint-task";
import { LiveWorkspace } from "../../project/live-workspace";
import type { Opened } from "../../project/load-workspace";
import { Project } from "../../project/project";
import { WorkspaceOutline } from "../../semantics/workspace-outline";
import { Fault } from "../../starlark/error";
import { LimitError } from "../../starlark/limits";
import { SourceError } from "../../text/diagnostic";
import type { Source } from "../../text/source";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { ParsedFile } from "./parsed-file";

const MOST_PARSED_FILES = 64;

/** Whether an error is the fault of the user's files or settings, and no bug of ours. */
export function isUsersError(error: unknown): error is Error {
  return [SourceError, Failure, FlagError, Fault, LimitError].some((kind) => error instanceof kind);
}

export function unlessBroken<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (isUsersError(error)) return undefined;
    throw error;
  }
}

export class Home {
  readonly project: Project;
  private liveCache: LiveWorkspace | undefined;
  private outlineCache: WorkspaceOutline | undefined;
  /** The keys are paths from the root. */
  private readonly unsaved = new Map<string, string>();
  private readonly parsed = new Map<Source, ParsedFile>();

  constructor(
    readonly root: string,
    readonly isWorkspace: boolean,
  ) {
    this.project = new Project({ start: root });
  }

  /** This throws while the settings at the root are broken. */
  get live(): LiveWorkspace {
    if (this.liveCache) return this.liveCache;
    const live = new LiveWorkspace(this.project, { command: "build" });
    for (const [path, text] of this.unsaved) live.setText(path, text);
    return (this.liveCache = live);
  }

  /** The other files, as lint rules see them. */
  get outline(): WorkspaceOutline {
    const files: FileTree = {
      read: (path) => this.live.files.read(path),
      list: (folder) => this.live.files.list(folder),
      isHidden: (path) => this.live.files.isHidden?.(path) === true,
    };
    return (this.outlineCache ??= new WorkspaceOutline(forgiving(files), { declarationsIn }));
  }

  pathOf(absolute: string): string {
    return this.project.treeAt(this.root).pathOf(absolute);
  }

  setText(absolute: string, text: string): void {
    const path = this.pathOf(absolute);
    // No rule reads another BUILD file's text, and most edits are of those.
    if (!this.unsaved.has(path) || !BUILD_FILE_NAMES.includes(basename(absolute)))
      this.outlineCache = undefined;
    this.unsaved.set(path, text);
    this.liveCache?.setText(path, text);
  }

  dropText(absolute: string): void {
    this.unsaved.delete(this.pathOf(absolute));
    this.noteChanges([absolute]);
  }

  noteChanges(absolute: readonly string[]): void {
    this.outlineCache = undefined;
    this.project.update(absolute);
    for (const path of absolute) this.liveCache?.noteChange(this.pathOf(path));
    for (const [path, text] of this.unsaved) this.liveCache?.setText(path, text);
  }

  /** The question gets null where there is no workspace, or where its flags or settings keep it from opening. */
  ask<Answer>(question: (workspace: LoadedWorkspace | null) => Answer): Answer {
    const opens = this.isWorkspace && unlessBroken(() => this.live.ask(() => true));
    return opens ? this.live.ask(question) : question(null);
  }

  opened(workspace: LoadedWorkspace): Opened {
    const { onDisk } = this.live;
    if (!onDisk) throw new Failure(`${this.root} is in no Bazel workspace`);
    return { ...onDisk, workspace, operands: [] };
  }

  absolute(path: string): string {
    return join(this.root, path);
  }

  /** Only the files that were used last keep their trees, so that memory does not grow with the workspace. */
  parse(source: Source): ParsedFile {
    const file = this.parsed.get(source) ?? new ParsedFile(source);
    this.parsed.delete(source);
    this.parsed.set(source, file);
    const [oldest] = this.parsed.keys();
    if (oldest && this.parsed.size > MOST_PARSED_FILES) this.parsed.delete(oldest);
    return file;
  }
}

/** The changes of one refactoring, held in memory until they are proved. Paths start at the workspace's root. */
import { isStarlarkFileName } from "../../bazel/file-kinds";
import { EditError } from "../../edit/error";
import { editTree } from "../../edit/in-memory";
import { kindOfEntry, splitPath } from "../../files/file-tree";
import { Overlay, type Change } from "../../files/overlay";
import { formatTree, isFormatted } from "../../format/format";
import type { SyntaxTree } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";
import { SourceError } from "../../text/diagnostic";
import { applyEdits, type TextEdit } from "../../text/edit";
import { remember } from "../../text/remember";
import { Source } from "../../text/source";
import { LoadedWorkspace } from "../../workspace/workspace";
import type { Workbench } from "../workbench";
import { Refusal, refuse } from "./refusal";

export interface FileChange {
  /** The old path, which is null for a new file. */
  readonly from: string | null;
  /** The new path, which is null for a file that is removed. */
  readonly to: string | null;
  /** The new text, which is null where the contents do not change. */
  readonly text: string | null;
}

export class Plan {
  /** What the user should know about the change. */
  readonly notes: string[] = [];
  /** A refactoring that removes code on purpose sets this. */
  mayDropComments = false;
  /** The new texts, by the paths that the files have before any move. Null stands for a file that is removed. */
  private readonly texts = new Map<string, string | null>();
  private readonly moves = new Map<string, string>();
  private readonly trees = new Map<string, SyntaxTree>();

  constructor(readonly workbench: Workbench) {}

  /** Gives the file as it is in the plan, or null if there is no such file. */
  source(path: string): Source | null {
    const text = this.texts.get(path);
    if (text === null) return null;
    const original = this.workbench.workspace.files.read(path);
    return text === undefined ? original : new Source(original?.path ?? path, text);
  }

  /** The paths of all text files, the new ones among them. */
  get paths(): Iterable<string> {
    return new Set([...this.workbench.paths, ...this.texts.keys()]);
  }

  /** Gives any text file as it is in the plan, or null if it is gone or is no text. */
  text(path: string): string | null {
    const text = this.texts.get(path);
    return text === undefined ? this.workbench.text(path) : text;
  }

  /** Parses the file as it is in the plan. A missing file has an empty tree. */
  tree(path: string): SyntaxTree {
    try {
      return remember(this.trees, path, () => parseSource(this.source(path) ?? new Source(path, "")));
    } catch (error) {
      throw error instanceof SourceError
        ? new Refusal("a file that the change must read does not parse", [error.diagnostic])
        : error;
    }
  }

  write(path: string, text: string | null): void {
    this.texts.set(path, text);
    this.trees.delete(path);
  }

  edit(path: string, edits: readonly TextEdit[]): void {
    if (edits.length > 0) this.write(path, applyEdits(this.source(path)?.text ?? "", edits));
  }

  /** Each line is some edit commands, and the target that they are for. */
  command(path: string, ...lines: (readonly string[])[]): void {
    const format = this.workbench.formatOf(path);
    try {
      const file = { path, package: splitPath(path)[0], format };
      this.write(path, editTree(this.tree(path), file, lines, {}, this.workbench.re2).text);
    } catch (error) {
      throw error instanceof EditError ? new Refusal(`${path}: ${error.message}`) : error;
    }
  }

  /** Adds a statement at the end, and makes the file if need be. */
  append(path: string, statement: string): void {
    const whole = this.source(path)?.text ?? "";
    const text = whole.trimEnd();
    const ending = whole.includes("\r\n") ? "\r\n" : "\n";
    this.write(
      path,
      `${text}${text && ending + ending}${statement.trimEnd().replace(/\r?\n/g, ending)}${ending}`,
    );
  }

  move(from: string, to: string): void {
    this.moves.set(from, to);
  }

  /** The path that a file will have. */
  movedPath(path: string): string {
    return this.moves.get(path) ?? path;
  }

  /** The path under which the plan knows the file that will have this one. */
  originalPath(path: string): string {
    return [...this.moves].find(([, to]) => to === path)?.[0] ?? path;
  }

  get changes(): FileChange[] {
    const { files } = this.workbench.workspace;
    return [...new Set([...this.texts.keys(), ...this.moves.keys()])]
      .sort()
      .flatMap((path): FileChange | [] => {
        const text = this.texts.get(path);
        const original = text === undefined ? undefined : files.read(path);
        if (text === null) return { from: path, to: null, text };
        const isSame = text === undefined || text === original?.text;
        return isSame && !this.moves.has(path)
          ? []
          : { from: original === null ? null : path, to: this.movedPath(path), text: isSame ? null : text };
      });
  }

  /** The workspace as it would be. */
  evaluate(): LoadedWorkspace {
    const { files, options } = this.workbench.workspace;
    const overlay = new Map<string, Change>();
    for (const { from, to } of this.changes) {
      for (let [folder] = splitPath(to ?? ""); folder !== ""; [folder] = splitPath(folder))
        if (kindOfEntry(files, folder) === "file") refuse(`${folder} is a file, and cannot hold ${to ?? ""}`);
      if (from !== null && from !== to) overlay.set(from, null);
      const source = (): Source | null => this.source(from ?? to ?? "");
      if (to !== null) overlay.set(to, () => (from === to ? source() : new Source(to, source()?.text ?? "")));
    }
    try {
      return new LoadedWorkspace(new Overlay(files, overlay), options);
    } catch (error) {
      throw error instanceof SourceError
        ? new Refusal("the change would break the flags", [error.diagnostic])
        : error;
    }
  }

  /** Formats the files that were formatted or are new, and makes sure that no comment is lost. */
  tidy(): void {
    const { workspace, formatOf } = this.workbench;
    const had = new Map<string, string>();
    const has = new Set<string>();
    for (const [path, text] of this.texts) {
      const [folder, name] = splitPath(path);
      // An ignored folder may hold templates, which do not parse.
      if (!isStarlarkFileName(name) || this.workbench.layout.isIgnored(folder)) continue;
      const original = workspace.files.read(path);
      const before = original && parseSource(original);
      if (text !== null && text !== original?.text && (!before || isFormatted(before, formatOf(path))))
        this.write(path, formatTree(this.tree(path), formatOf(path)));
      for (const comment of before?.comments ?? []) had.set(comment.text.trim(), path);
      for (const comment of text === null ? [] : this.tree(path).comments) has.add(comment.text.trim());
    }
    if (this.mayDropComments) return;
    for (const [comment, path] of had)
      if (!has.has(comment))
        refuse(`the change would lose the comment \`${comment}\` of ${path}; move it first`);
  }
}

/** Escapes a text, so that it is one word of an edit command. */
export function word(text: string): string {
  return text.replace(/[ \n]/g, "\\$&");
}

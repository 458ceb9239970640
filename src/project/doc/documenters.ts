/** Finds the root that a .bzl file is documented from. */
import { realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { hasLoadableEnding } from "../../bazel/file-kinds";
import { Documenter } from "../../doc/documenter";
import { BUILT_IN_MODELS } from "../../host/built-in-models";
import { placeOf } from "../../host/disk/folders";
import { unreadable } from "../../host/disk/read";
import { Failure } from "../../host/failure";
import type { Budget } from "../../starlark/budget";
import { remember } from "../../text/remember";
import { findWorkspace } from "../open-workspace";
import type { Project } from "../project";

export class Documenters {
  private readonly byRoot = new Map<string, Documenter>();

  /** The flags are Bazel's. */
  constructor(
    private readonly project: Project,
    private readonly flags: readonly string[],
    private readonly budget: Budget,
  ) {}

  /** `path` starts at the root, which for a file in no workspace is its own folder. */
  locate(file: string): { documenter: Documenter; path: string } {
    const { checkout } = this.project;
    const folder = checkout.folders.at(folderOf(file));
    checkout.allowWithSurroundings(folder.path);
    checkout.allow(file);
    const place = placeOf(folder, basename(file));
    const root = place?.root ?? folder.path;
    const documenter = remember(this.byRoot, root, () => this.open(root, place?.isBuck));
    return { documenter, path: place?.path ?? basename(file) };
  }

  private open(root: string, isBuck: boolean | undefined): Documenter {
    const { flags, budget } = this;
    if (isBuck !== false)
      return new Documenter(this.project.treeAt(root), isBuck ? "buck" : "folder", {
        flags,
        budget,
        builtInModels: BUILT_IN_MODELS,
      });
    const { files, options } = findWorkspace(this.project, root);
    return new Documenter(files, "bazel", { ...options, flags, budget });
  }
}

function folderOf(file: string): string {
  try {
    if (!statSync(file).isFile() || !hasLoadableEnding(file))
      throw new Failure(`${file} is not a .bzl file; name each file to document, as in \`lib/*.bzl\``);
    return realpathSync.native(dirname(resolve(file)));
  } catch (error) {
    throw unreadable(file, error);
  }
}

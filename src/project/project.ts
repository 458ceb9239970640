import { Checkout, type Reach } from "../host/disk/checkout";
import { DiskTree } from "../host/disk/disk-tree";
import type { Folder, Folders } from "../host/disk/folders";
import { SettingsLookup } from "../host/settings/lookup";
import type { Settings } from "../host/settings/settings";
import { remember } from "../text/remember";
import type { Reuse } from "./kept-workspaces";

export interface ProjectOptions extends Partial<Reach> {
  /** The settings of this file apply everywhere, in place of the nearest ones. */
  readonly settingsPath?: string | undefined;
  /** Workspaces are loaded as by this version of Bazel, whichever they ask for. */
  readonly bazelVersion?: string | undefined;
  /** Whether results are kept in the user's cache, and taken from there. */
  readonly usesCache?: boolean;
  /** In a server, this has what earlier runs have read and loaded. */
  readonly reuse?: Reuse | undefined;
}

/** A file, which need not exist, with the settings that apply to it. */
export interface FoundFile {
  /** The path as the user would write it. */
  readonly path: string;
  readonly folder: Folder;
  readonly name: string;
  readonly settings: Settings;
}

/**
 * The one owner of the files and the settings, which every job in this folder takes. Every command's bundle holds
 * this class, so it must not import the evaluator or the linter.
 */
export class Project {
  readonly checkout: Checkout;
  settings: SettingsLookup;
  /** Whether a job went without the cache, because its folder lies in the checkout. */
  hasRefusedCache = false;
  private readonly trees = new Map<string, DiskTree>();

  constructor(
    readonly options: ProjectOptions = {},
    folders?: Folders,
  ) {
    this.checkout = new Checkout(options, folders ?? options.reuse?.disk.folders());
    this.settings = new SettingsLookup(this.checkout, options.settingsPath);
  }

  /** Gives the one tree of the files below a folder, whose path is absolute. */
  treeAt(root: string): DiskTree {
    return remember(
      this.trees,
      root,
      () => new DiskTree(this.checkout, root, true, this.options.reuse?.disk),
    );
  }

  /** Forgets what a change to some files or folders on disk may have touched. */
  update(changed: readonly string[]): void {
    const paths = this.checkout.forget(changed);
    for (const tree of this.trees.values()) tree.forget(paths);
    this.settings = new SettingsLookup(this.checkout, this.options.settingsPath);
  }

  locate(path: string): FoundFile {
    const { folder, name } = this.checkout.folders.split(path);
    return { path, folder, name, settings: this.settings.settingsIn(folder) };
  }
}

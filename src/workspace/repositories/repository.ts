import type { FileTree } from "../../files/file-tree";
import { PackageId, type Label } from "../graph/labels";
import type { Model } from "../models/model";
import type { Problem } from "../problem";

/** What opening a repository finds. */
export interface Contents {
  /** These are null if it is not on disk, and cannot be made. */
  readonly files: FileTree | null;
  /** This is where it lies, from the workspace's root. It is null for one that is not on disk. */
  readonly root: string | null;
  /** Whether its files are just the BUILD file that it is given. All else that it has is hidden. */
  readonly isStandIn?: boolean;
  /** Whether that BUILD file may be changed before Bazel reads it. */
  readonly isPatched?: boolean;
  /** This says why Bazel could not make it either. */
  readonly problem?: Problem | undefined;
}

export const NO_CONTENTS: Contents = { files: null, root: null };

export interface RepositoryNames {
  /**
   * This is what the main repository calls it, and is empty for that one itself. Where the main repository cannot see
   * it, this is `@` and its canonical name.
   */
  readonly name: string;
  readonly canonicalName: string;
  /** What `str` puts before the `//` of its labels. */
  readonly prefix: string;
  readonly model: Model | null;
  /** This is false if the repository whose file names it certainly does not know it. */
  readonly isDeclared: boolean;
}

/** A repository is opened only when its contents are first needed, since that may run an extension. */
export class RepositoryFacts {
  readonly model: Model | null;
  readonly isDeclared: boolean;
  private opened: Contents | undefined;
  private isOpening = false;

  constructor(
    names: RepositoryNames,
    private readonly open: () => Contents,
  ) {
    this.model = names.model;
    this.isDeclared = names.isDeclared;
  }

  get files(): FileTree | null {
    return this.contents.files;
  }

  /** Whether all its files are known. */
  get isSeen(): boolean {
    const { files, isStandIn } = this.contents;
    return files !== null && !isStandIn;
  }

  get root(): string | null {
    return this.contents.root;
  }

  get contents(): Contents {
    if (this.opened) return this.opened;
    // A repository whose making needs its own files is a cycle, which Bazel would report.
    if (this.isOpening) return NO_CONTENTS;
    this.isOpening = true;
    try {
      this.opened = this.open();
      return this.opened;
    } finally {
      this.isOpening = false;
    }
  }
}

export class Repository {
  /** The absolute labels that its files have used. */
  readonly parsedLabels = new Map<string, Label>();
  readonly name: string;
  readonly canonicalName: string;
  readonly prefix: string;
  readonly isMain: boolean;
  readonly facts: RepositoryFacts;
  private readonly packages = new Map<string, PackageId>();

  constructor(
    names: RepositoryNames,
    open: () => Contents,
    /** Gives the repository that a name means in this one's files. */
    readonly named: (name: string, isCanonical?: boolean) => Repository,
  ) {
    this.name = names.name;
    this.canonicalName = names.canonicalName;
    this.prefix = names.prefix;
    this.isMain = names.isDeclared && names.name === "";
    this.facts = new RepositoryFacts(names, open);
  }

  /** Gives the repository of this workspace that has the `name` of one, as in another revision. */
  withName(name: string): Repository {
    return name.startsWith("@") ? this.named(name.slice(1), true) : this.named(name);
  }

  package(path: string): PackageId {
    let id = this.packages.get(path);
    if (!id) {
      id = new PackageId(this, path);
      this.packages.set(path, id);
    }
    return id;
  }
}

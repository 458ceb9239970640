import type { FileTree } from "../../files/file-tree";
import { PackageId, type Label } from "../graph/labels";

export interface RepositoryFacts {
  /** This is what the main repository calls it. That one's own name is empty. */
  readonly name: string;
  readonly canonicalName: string;
  /** What `str` puts before the `//` of its labels. */
  readonly prefix: string;
  /** These are null if it is not on disk. */
  readonly files: FileTree | null;
  /** Where it lies, from the workspace's root. */
  readonly root: string | null;
  /** The name of our model of it, if there is one. */
  readonly model: string | null;
  /** This is false if the main module certainly does not know it. */
  readonly isDeclared: boolean;
}

export class Repository {
  /** The absolute labels that its files have used. */
  readonly parsedLabels = new Map<string, Label>();
  readonly name: string;
  readonly canonicalName: string;
  readonly prefix: string;
  private readonly packages = new Map<string, PackageId>();

  constructor(
    readonly facts: RepositoryFacts,
    /** The repository that a name means in this one's files. */
    readonly named: (name: string, isCanonical?: boolean) => Repository,
  ) {
    this.name = facts.name;
    this.canonicalName = facts.canonicalName;
    this.prefix = facts.prefix;
  }

  get isMain(): boolean {
    return this.name === "";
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

/** Where repositories lie on disk: in the folders that the user names, or those into which Bazel has fetched them. */
import type { Word } from "../../bazel/flags/bazelrc";
import type { Flags } from "../../bazel/flags/flags";
import { partsOfCanonical, RULES_EXTENSION, type NameParts } from "../../bazel/module-names";
import { hasFolder, joinPath, resolvePath, type FileTree } from "../../files/file-tree";
import type { Identity } from "./identities";

export interface FolderOptions {
  /** This leads from a repository's name to its folder. The flags come before these, and the workspace's own files after. */
  readonly repositories?: Readonly<Record<string, string>> | undefined;
  /** Where Bazel has put repositories, each in a folder of its canonical name. */
  readonly externalFolder?: string | undefined;
}

/** `isOfFile` says that a bazelrc file names the folder. */
type Given = readonly [name: string, folder: string, isOfFile?: boolean];

/** All paths start at the workspace's root. */
export class RepositoryFolders {
  /** The names of `--inject_repository`, which the main repository sees without declaring them. */
  readonly injected: readonly string[];
  private readonly given: readonly Given[];
  private readonly fetchedInto: readonly string[];

  constructor(
    private readonly files: FileTree,
    flags: Flags,
    options: FolderOptions,
  ) {
    const pairsOf = (flag: string): Given[] =>
      flags.every(flag).map(({ word, value }) => {
        const [, name = "", folder = ""] = /^@*([^=]*)=(.*)$/s.exec(value) ?? [];
        return [name, this.folderNamedBy(word, folder), word.place !== null];
      });
    const injected = pairsOf("inject_repository");
    this.injected = injected.map(([name]) => name);
    const overrides = [...pairsOf("override_module"), ...pairsOf("override_repository"), ...injected];
    this.given = [...Object.entries(options.repositories ?? {}), ...overrides];
    const vendor = flags.last("vendor_dir");
    const vendorFolder = vendor && this.folderNamedBy(vendor.word, vendor.value);
    this.fetchedInto = [vendorFolder, options.externalFolder].filter((folder) => folder !== undefined);
  }

  /** The folder that a flag or a setting gives a repository, by its canonical name or by one of `names`. */
  givenFor(identity: Identity, names: readonly string[]): string | undefined {
    const [, folder] = this.lastGiven(identity, names) ?? [];
    return folder ? this.existing(folder) : undefined;
  }

  /** The same, if a bazelrc file names it. It need not exist. */
  namedInFileFor(identity: Identity, names: readonly string[]): string | undefined {
    const [, folder, isOfFile] = this.lastGiven(identity, names) ?? [];
    return isOfFile && folder ? folder : undefined;
  }

  /** The folder into which Bazel has vendored or fetched a repository. */
  fetchedFor(identity: Identity): string | undefined {
    for (const root of this.fetchedInto.map((folder) => resolvePath("", folder))) {
      const folders = [...(this.files.list(root) ?? [])]
        .filter(([, kind]) => kind === "folder")
        .map(([name]) => name);
      const name = folders.includes(identity.canonical)
        ? identity.canonical
        : folders.find((each) => isNameOf(each, identity));
      const found = name === undefined ? undefined : this.existing(joinPath(root, name));
      if (found !== undefined) return found;
    }
    return undefined;
  }

  existing(folder: string): string | undefined {
    const path = resolvePath("", folder);
    return hasFolder(this.files, path) ? path : undefined;
  }

  private lastGiven(identity: Identity, names: readonly string[]): Given | undefined {
    return this.given.findLast(([name]) => names.includes(name) || isNameOf(name, identity));
  }

  private folderNamedBy({ place }: Word, text: string): string {
    const folder = text.replace(/^%workspace%[\\/]?/, "");
    this.files.introduce?.(resolvePath("", folder), place?.source ?? null);
    // The root must stay apart from an empty value, which takes an override back.
    return folder === "" && text !== "" ? "." : folder;
  }
}

/** Another version of Bazel than the one that larkit assumes may have made a folder, so any spelling counts. */
function isNameOf(name: string, identity: Identity): boolean {
  if (name === identity.canonical) return true;
  const parts = partsOfCanonical(name);
  if (!parts) return false;
  const { generated } = parts;
  switch (identity.kind) {
    case "module":
    case "legacy":
      return !generated && isOfModule(parts, identity);
    case "generated": {
      const { host, uniqueName } = identity.extension;
      return (
        generated?.name === identity.name && generated.extension === uniqueName && isOfModule(parts, host)
      );
    }
    case "called": {
      const isOfRule =
        generated?.extension === identity.call.symbol || generated?.extension.startsWith(RULES_EXTENSION);
      return isOfRule === true && generated?.name === identity.name && isOfModule(parts, identity.owner);
    }
    default:
      return false;
  }
}

function isOfModule({ module, version }: NameParts, identity: Identity): boolean {
  return module === identity.name && (identity.kind !== "module" || [version, ""].includes(identity.version));
}

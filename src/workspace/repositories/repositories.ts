/** Gives each repository name its repository: on disk, modelled or unknown. */
import type { Word } from "../../bazel/flags/bazelrc";
import type { Flags } from "../../bazel/flags/flags";
import { pathOfLabel } from "../../bazel/labels";
import type { BazelVersions } from "../../bazel/versions";
import { entryOf, hasFolder, joinPath, resolvePath, subtree, type FileTree } from "../../files/file-tree";
import { Overlay } from "../../files/overlay";
import type { RecordingTree } from "../../files/reads";
import type { ThreadOptions } from "../../starlark/thread";
import { remember } from "../../text/remember";
import { Source } from "../../text/source";
import type { Inputs } from "../inputs";
import { Declarations, type LocalRepository } from "./declarations";
import { modelNameOf } from "./models";
import { Repository } from "./repository";

export interface RepositoryOptions extends ThreadOptions {
  /** This leads from a repository's name to its folder. The flags come before these, and the workspace's own files after. */
  readonly repositories?: Readonly<Record<string, string>> | undefined;
  /** Where Bazel has put repositories, each in a folder of its canonical name. */
  readonly externalFolder?: string | undefined;
}

/** Every module can use these without declaring them. */
const BUILT_IN = ["bazel_tools", "local_config_platform", "_builtins"];
/** Bazel adds these to a WORKSPACE file. */
const FROM_WORKSPACE_SUFFIX =
  /^(local_|remote_?j|remote_coverage|rules_(cc|java|python|proto)|platforms$|bazel_skylib$|android)/;

/** What the workspace knows before it has any repository. */
interface Setting {
  readonly recorder: RecordingTree<Inputs>;
  readonly setup: Inputs;
  readonly flags: Flags;
  readonly versions: BazelVersions;
}

export class Repositories {
  readonly main: Repository;
  /** What the main repository declares. */
  readonly own: Declarations;
  private readonly files: FileTree;
  private readonly flags: Flags;
  /** These are by the name of the module, or else by the repository's own. */
  private readonly known = new Map<string, Repository>();
  private readonly declarations = new Map<Repository, Declarations>();
  private readonly hasWorkspaceSuffix: boolean;
  /** The repositories that flags name, each with its folder. */
  private readonly overrides: readonly (readonly [name: string, folder: string])[];
  private readonly vendorFolder: string | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly options: RepositoryOptions,
  ) {
    const { recorder: files, flags, versions } = setting;
    this.files = files;
    this.flags = flags;
    this.overrides = ["override_module", "override_repository", "inject_repository"].flatMap((flag) =>
      flags.every(flag).map(({ word, value }) => {
        const [, name = "", folder = ""] = /^@*([^=]*)=(.*)$/s.exec(value) ?? [];
        return [name, this.folderNamedBy(word, folder)] as const;
      }),
    );
    const vendor = flags.last("vendor_dir");
    this.vendorFolder = vendor && this.folderNamedBy(vendor.word, vendor.value);

    const usesWorkspace = flags.isOn("enable_workspace", versions.mayHave("workspaceFile"));
    const has = (name: string): boolean => entryOf(files, "", name) !== undefined;
    // Where nothing points to a Bazel that reads a WORKSPACE file, its suffix would only hide missing dependencies.
    const isMeant = versions.stated !== undefined || has("WORKSPACE") || has("WORKSPACE.bazel");
    this.hasWorkspaceSuffix = usesWorkspace && isMeant && !has("WORKSPACE.bzlmod");
    this.own = new Declarations(files, { ...options, usesWorkspace });

    const legacyPrefix = versions.likelyHas("mainRepositoryPrefix") ? "@" : "";
    const prefix = this.own.module ? "@@" : legacyPrefix;
    this.main = this.make({
      name: "",
      canonicalName: "",
      prefix,
      files,
      root: "",
      model: null,
      isDeclared: true,
    });
    this.declarations.set(this.main, this.own);
  }

  /** Gives null for a repository that is not on disk. */
  declarationsOf(repository: Repository): Declarations | null {
    const { files } = repository.facts;
    if (!files) return null;
    return remember(this.declarations, repository, () =>
      this.asSetup(() => new Declarations(files, { ...this.options, usesWorkspace: false })),
    );
  }

  /** Bazel reads the MODULE.bazel of every local module, and not just of those that a file has named so far. */
  readLocalModules(): void {
    for (const key of this.own.local.keys()) this.declarationsOf(this.repositoryAt(key));
  }

  private repositoryAt(key: string): Repository {
    return remember(this.known, key, () => this.asSetup(() => this.open(key)));
  }

  /** Repositories are opened when a file first names them, but what that reads holds for all files. */
  private asSetup<Result>(work: () => Result): Result {
    return this.setting.recorder.into(this.setting.setup, work);
  }

  private folderNamedBy({ place }: Word, text: string): string {
    const folder = text.replace(/^%workspace%[\\/]?/, "");
    this.files.introduce?.(resolvePath("", folder), place?.source ?? null);
    return folder;
  }

  private make(facts: Repository["facts"]): Repository {
    const repository: Repository = new Repository(facts, (name, isCanonical = false) =>
      this.resolve(repository, name, isCanonical),
    );
    return repository;
  }

  private resolve(from: Repository, name: string, isCanonical: boolean): Repository {
    if (name === "") return this.main;
    const seen = isCanonical ? null : this.declarationsOf(from);
    const mapped = seen?.repositories.get(name);
    if (mapped === undefined && seen?.ownNames.has(name)) return from;
    const key = mapped ?? (isCanonical ? keyOfCanonical(name) : name);
    if (this.own.ownNames.has(key) && (!from.isMain || mapped === undefined)) return this.main;
    const isDeclared = !from.isMain || isCanonical || mapped !== undefined || this.mayBeDeclared(name);
    if (isDeclared) return this.repositoryAt(key);
    // An undeclared name is not the module of that name.
    const facts = {
      name,
      canonicalName: name,
      prefix: `@${name}`,
      files: null,
      root: null,
      model: null,
      isDeclared,
    };
    return remember(this.known, `@${name}`, () => this.make(facts));
  }

  /** Whether a name that the main repository's files do not list may exist all the same. */
  private mayBeDeclared(name: string): boolean {
    if (!this.own.isComplete || !this.flags.isOn("enable_bzlmod", true) || BUILT_IN.includes(name))
      return true;
    if (this.flags.every("inject_repository").some(({ value }) => value.startsWith(`${name}=`))) return true;
    return this.hasWorkspaceSuffix && FROM_WORKSPACE_SUFFIX.test(name);
  }

  private open(key: string): Repository {
    const { own } = this;
    const name = [...own.repositories].find(([, each]) => each === key)?.[0] ?? key;
    const separator = this.setting.versions.likelyHas("tildeInCanonicalNames") ? "~" : "+";
    const canonicalName = own.modules.has(key) ? key + separator : name;
    const local = this.locate(key, name);
    return this.make({
      name,
      canonicalName,
      prefix: (own.module ? "@@" : "@") + canonicalName,
      files: local ? this.filesOf(local) : null,
      root: local?.path ?? null,
      model: modelNameOf(key),
      isDeclared: true,
    });
  }

  private locate(key: string, name: string): LocalRepository | undefined {
    const isMeant = (candidate: string): boolean => [key, name].includes(keyOfCanonical(candidate));
    const given = [...Object.entries(this.options.repositories ?? {}), ...this.overrides];
    const override = given.findLast(([repository]) => isMeant(repository))?.[1];
    const fetchedInto = (folder: string | undefined): LocalRepository | undefined => {
      if (folder === undefined) return undefined;
      const root = resolvePath("", folder);
      const found = [...(this.files.list(root) ?? [])].find(
        ([entry, kind]) => kind === "folder" && isMeant(entry),
      );
      return found && { path: joinPath(root, found[0]) };
    };
    const candidates = [
      override ? { path: override } : undefined,
      this.own.local.get(key),
      fetchedInto(this.vendorFolder),
      fetchedInto(this.options.externalFolder),
    ];
    return candidates
      .filter((local) => local !== undefined)
      .map((local) => ({ ...local, path: resolvePath("", local.path) }))
      .find(({ path }) => hasFolder(this.files, path));
  }

  private filesOf({ path, buildFile, buildText }: LocalRepository): FileTree {
    const tree = subtree(this.files, path);
    if (buildFile === undefined && buildText === undefined) return tree;
    const read = (): Source | null =>
      buildText === undefined
        ? this.files.read(pathOfLabel(buildFile ?? "", "")?.path ?? "")
        : new Source(joinPath(path, "BUILD.bazel"), buildText);
    return new Overlay(tree, new Map([["BUILD.bazel", read]]));
  }
}

/** `rules_cc+` and `rules_cc~1.0` are the module's; `rules_python++pip+pypi` is an extension's `pypi`. */
function keyOfCanonical(name: string): string {
  const parts = name.split(/[+~]/);
  return (parts.length <= 2 ? parts[0] : parts.at(-1)) ?? name;
}

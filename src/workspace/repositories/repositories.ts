/** Gives each repository name its repository: on disk, modelled or unknown. */
import type { Word } from "../../bazel/flags/bazelrc";
import type { Flags } from "../../bazel/flags/flags";
import { pathOfLabel } from "../../bazel/labels";
import { joinPath, resolvePath, subtree, type FileTree } from "../../files/file-tree";
import { Overlay } from "../../files/overlay";
import type { ThreadOptions } from "../../starlark/thread";
import { Source } from "../../text/source";
import { Declarations, type LocalRepository } from "./declarations";
import { modelNameOf } from "./models";
import { readPlainText } from "./plain-text";
import { Repository } from "./repository";

export interface RepositoryOptions extends ThreadOptions {
  /** From a repository's name to its folder. The flags come before these, and the workspace's own files after. */
  readonly repositories?: Readonly<Record<string, string>> | undefined;
  /** Where Bazel has put repositories, each in a folder of its canonical name. */
  readonly externalFolder?: string | undefined;
}

/** Every module can use these without declaring them. */
const BUILT_IN = ["bazel_tools", "local_config_platform", "_builtins"];
/** Bazel adds these to a WORKSPACE file. */
const FROM_WORKSPACE_SUFFIX =
  /^(local_|remote_?j|remote_coverage|rules_(cc|java|python|proto)|platforms$|bazel_skylib$|android)/;

export class Repositories {
  readonly main: Repository;
  /** The major version that `.bazelversion` asks for. */
  readonly bazelVersion: number | undefined;
  /** By the name of the module, or else by the repository's own. */
  private readonly known = new Map<string, Repository>();
  private readonly declarations = new Map<Repository, Declarations>();
  private readonly own: Declarations;
  private readonly usesWorkspace: boolean;
  /** The repositories that flags name, each with its folder. */
  private readonly overrides: readonly (readonly [name: string, folder: string])[];
  private readonly vendorFolder: string | undefined;

  constructor(
    private readonly files: FileTree,
    private readonly flags: Flags,
    private readonly options: RepositoryOptions,
  ) {
    const major = /^\W*(?:\w+\/)?(\d+)\./.exec(readPlainText(files, ".bazelversion"))?.[1];
    this.bazelVersion = major === undefined ? undefined : Number(major);
    this.usesWorkspace = flags.isOn("enable_workspace", (this.bazelVersion ?? 0) < 8);
    const folderNamedBy = ({ place }: Word, text: string): string => {
      const folder = text.replace(/^%workspace%[\\/]?/, "");
      files.introduce?.(resolvePath("", folder), place?.source ?? null);
      return folder;
    };
    this.overrides = ["override_module", "override_repository", "inject_repository"].flatMap((flag) =>
      flags.every(flag).map(({ word, value }) => {
        const [, name = "", folder = ""] = /^@*([^=]*)=(.*)$/s.exec(value) ?? [];
        return [name, folderNamedBy(word, folder)] as const;
      }),
    );
    const vendor = flags.last("vendor_dir");
    this.vendorFolder = vendor && folderNamedBy(vendor.word, vendor.value);
    this.own = new Declarations(files, options, this.usesWorkspace);
    const prefix = this.own.module ? "@@" : (this.bazelVersion ?? 0) >= 6 ? "@" : "";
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

  /** Null for a repository that is not on disk. */
  declarationsOf(repository: Repository): Declarations | null {
    const { files } = repository.facts;
    if (files && !this.declarations.has(repository))
      this.declarations.set(repository, new Declarations(files, this.options, false));
    return this.declarations.get(repository) ?? null;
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
    // An undeclared name is not the module of that name.
    const entry = isDeclared ? key : `@${name}`;
    let repository = this.known.get(entry);
    if (!repository) {
      const facts = {
        name,
        canonicalName: name,
        prefix: `@${name}`,
        files: null,
        root: null,
        model: null,
        isDeclared,
      };
      this.known.set(entry, (repository = isDeclared ? this.open(key) : this.make(facts)));
    }
    return repository;
  }

  /** For a name that the main repository's files do not list. */
  private mayBeDeclared(name: string): boolean {
    if (!this.own.isComplete || !this.flags.isOn("enable_bzlmod", true) || BUILT_IN.includes(name))
      return true;
    if (this.flags.every("inject_repository").some(({ value }) => value.startsWith(`${name}=`))) return true;
    return this.hasWorkspaceSuffix && FROM_WORKSPACE_SUFFIX.test(name);
  }

  private open(key: string): Repository {
    const { own } = this;
    const name = [...own.repositories].find(([, each]) => each === key)?.[0] ?? key;
    const canonicalName = own.modules.has(key) ? `${key}${this.bazelVersion === 7 ? "~" : "+"}` : name;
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

  private get hasWorkspaceSuffix(): boolean {
    const root = this.files.list("");
    if (!this.usesWorkspace || !root || root.has("WORKSPACE.bzlmod")) return false;
    return this.bazelVersion !== undefined || root.has("WORKSPACE") || root.has("WORKSPACE.bazel");
  }

  private locate(key: string, name: string): LocalRepository | undefined {
    const given = [...Object.entries(this.options.repositories ?? {}), ...this.overrides];
    const folders = [this.vendorFolder, this.options.externalFolder].flatMap((folder) => {
      const root = folder === undefined ? undefined : resolvePath("", folder);
      const entries = root === undefined ? [] : [...(this.files.list(root) ?? [])];
      const found = entries.find(
        ([entry, kind]) => kind === "folder" && [key, name].includes(keyOfCanonical(entry)),
      );
      return found ? { path: joinPath(root ?? "", found[0]) } : [];
    });
    const override = given.findLast(([of]) => [key, name].includes(keyOfCanonical(of)))?.[1];
    return [override ? { path: override } : undefined, this.own.local.get(key), ...folders]
      .flatMap((local) => (local ? { ...local, path: resolvePath("", local.path) } : []))
      .find(({ path }) => this.files.list(path) !== null);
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

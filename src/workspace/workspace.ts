/** A workspace whose packages are loaded when they are first asked for, and kept until what they read changes. */
import { FlagError, readRcFiles, type RcFiles } from "../bazel/flags/bazelrc";
import { Flags, type HostSystem } from "../bazel/flags/flags";
import { BAZELIGNORE, IgnoredFolders } from "../bazel/ignored-folders";
import { BuiltIns } from "../bazel/natives";
import { parseVersion, versionAskedFor, versionProblem } from "../bazel/version-names";
import { BazelVersions } from "../bazel/versions";
import { entryOf, resolvePath, type FileTree } from "../files/file-tree";
import { RecordingTree } from "../files/reads";
import { RunBudget, type Budget } from "../starlark/budget";
import { remember } from "../text/remember";
import { Speller } from "../text/spelling";
import { missingTarget, type Absence } from "./absence";
import type { Label, PackageId } from "./graph/labels";
import type { Package, Target } from "./graph/package";
import { changedBy, changedIn, Inputs, Question } from "./inputs";
import { Session } from "./loading/evaluation";
import { Globals } from "./loading/globals/globals";
import { packageFunctions } from "./loading/globals/package-functions";
import { Lapses } from "./loading/lapses";
import { loadPackage } from "./loading/load-package";
import { Modules } from "./loading/modules";
import { ModelModules } from "./models/model-modules";
import { Layout } from "./repositories/layout";
import { readPlainText } from "./repositories/plain-text";
import { Repositories, type RepositoryOptions } from "./repositories/repositories";
import type { Repository } from "./repositories/repository";

export interface WorkspaceOptions extends RepositoryOptions {
  /** The command whose lines of `.bazelrc` apply. */
  readonly command?: string | undefined;
  /** Bazel's flags, as on its command line. */
  readonly flags?: readonly string[] | undefined;
  /** These are read in order. By default there is just the workspace's `.bazelrc`. */
  readonly rcFiles?: readonly string[] | undefined;
  /** This stands in place of the version that `.bazeliskrc` or `.bazelversion` asks for. */
  readonly bazelVersion?: string | undefined;
  readonly host?: HostSystem | undefined;
  /** The host's processor, as `@platforms//cpu` names it. */
  readonly hostCpu?: string | undefined;
}

export class LoadedWorkspace {
  /** A workspace that is opened with these, as for another revision, shares this one's budget. */
  options: WorkspaceOptions;
  readonly budget: Budget;
  /** This holds what was read for the flags, the version and the repositories. Everything else rests on it. */
  readonly setup = new Inputs();
  /** This holds what was read of the team's own models, which keep it for all packages. */
  readonly modelInputs = new Inputs();
  /** All loading reads through this tree, which notes each read in the inputs of what is being loaded. */
  readonly recorder: RecordingTree<Inputs>;
  rcFiles: RcFiles;
  flags: Flags;
  readonly versions: BazelVersions;
  readonly repositories: Repositories;
  readonly session: Session;
  readonly globals: Globals;
  readonly modules = new Modules(this);
  readonly modelModules = new ModelModules(this);
  readonly checksLoadVisibility: boolean;
  question = new Question();
  speller = new Speller();
  /** This holds what decides which folders can be packages. */
  private readonly boundaries = new Inputs();
  private readonly packages = new Map<PackageId, Package | null>();
  /** An earlier run loaded these. What they load still holds, and their own reads are checked when they are asked for. */
  private readonly unchecked = new Map<PackageId, Package>();
  private differs: ((inputs: Inputs) => boolean) | undefined;
  private readonly layouts = new Map<Repository, Layout | null>();
  private readonly unseenTargets = new Map<Label, Target>();
  private readonly fileTargets = new Map<Label, Target>();

  /** Throws a `SourceError` for a wrong `.bazelrc` or `.bazelversion`, and a `FlagError` for wrong flags. */
  constructor(files: FileTree, given: WorkspaceOptions = {}) {
    this.budget = given.budget ?? new RunBudget();
    const options = { ...given, budget: this.budget };
    const recorder = new RecordingTree(files, this.setup);
    this.options = options;
    this.recorder = recorder;
    this.versions = versionsOf(recorder, options.bazelVersion);
    this.rcFiles = readRcFiles(recorder, options.rcFiles ?? [".bazelrc"], this.versions);
    this.flags = new Flags(
      this.rcFiles.lines,
      options.command ?? "query",
      options.flags ?? [],
      options.host ?? "linux",
    );
    this.repositories = new Repositories(this, options);
    this.session = new Session(
      options,
      this,
      this.versions.version ? new Lapses(this, new BuiltIns(this.versions, this.flags)) : null,
    );
    const forbidsEmptyGlobs = this.flags.isOn(
      "incompatible_disallow_empty_glob",
      this.versions.surelyHas("emptyGlobIsError"),
    );
    this.globals = new Globals(
      this.session,
      packageFunctions(this.repositories, forbidsEmptyGlobs),
      this.versions.mayHave("structMethods"),
    );
    this.checksLoadVisibility = this.flags.isOn("check_bzl_visibility", true);
    recorder.current = this.question;
  }

  get files(): FileTree {
    return this.recorder.tree;
  }

  get main(): Repository {
    return this.repositories.main;
  }

  /** Starts a question afresh, so that its answer and its limits do not depend on what was asked before. */
  beginQuestion(): void {
    this.question = new Question();
    this.recorder.current = this.question;
    this.speller = new Speller();
    this.budget.renew();
  }

  /** Whether a tree differs in something that every package rests on. */
  needsAllAnewIn(files: FileTree, retyped?: ReadonlySet<string>): boolean {
    return this.foundations.some(changedIn(files, retyped));
  }

  /**
   * Gives the workspace of a tree that has changed: this one without what the change touches, or else a new one. This
   * one must not be used beside a new one.
   */
  updated(files: FileTree, retyped?: ReadonlySet<string>): LoadedWorkspace {
    if (this.needsAllAnewIn(files, retyped)) return new LoadedWorkspace(files, this.options);
    const hasChanged = changedIn(files, retyped);
    this.unchecked.clear();
    this.modules.drop(hasChanged);
    this.modelModules.drop(hasChanged);
    for (const [id, loaded] of this.packages) {
      if (loaded && !hasChanged(loaded.inputs)) continue;
      if (loaded) this.session.homes.delete(loaded.source);
      this.packages.delete(id);
    }
    this.moveTo(files);
    return this;
  }

  /**
   * Takes the place of a workspace that has just been opened, and whose options differ in nothing that loading reads.
   * It gives false if their setups differ. Unlike `updated`, it spends little on a package until that is asked for.
   */
  resume(fresh: LoadedWorkspace, differs: (inputs: Inputs) => boolean): boolean {
    const hasChanged = changedBy(differs);
    if (this.foundations.some(hasChanged)) return false;
    const stale = new Map<Inputs, boolean>();
    const isStale = (inputs: Inputs): boolean => remember(stale, inputs, () => hasChanged(inputs));
    this.modules.drop(isStale);
    this.modelModules.drop(isStale);
    for (const loaded of this.packages.values()) {
      if (!loaded) continue;
      this.session.homes.delete(loaded.source);
      this.unchecked.set(loaded.id, loaded);
    }
    this.packages.clear();
    for (const { id, inputs } of this.unchecked.values())
      for (const used of inputs.uses) if (isStale(used)) this.unchecked.delete(id);
    this.differs = differs;
    this.options = { ...fresh.options, budget: this.budget };
    this.rcFiles = fresh.rcFiles;
    this.flags = fresh.flags;
    this.moveTo(fresh.files);
    return true;
  }

  /** The layout of a repository's files on disk, or else of its model's. It is null if there are neither. */
  layoutOf(repository: Repository): Layout | null {
    return remember(this.layouts, repository, () =>
      this.recorder.into(this.boundaries, () => this.makeLayout(repository)),
    );
  }

  /** Gives null if there is no such package, or none that can be seen. */
  package(id: PackageId): Package | null {
    let loaded = this.packages.get(id);
    if (loaded === undefined) {
      loaded = this.load(id);
      this.packages.set(id, loaded);
    }
    if (loaded) this.question.packages.add(loaded);
    return loaded;
  }

  /** Gives undefined only if there is certainly no such target. `whyAbsent` then says why. */
  find(label: Label): Target | undefined {
    const loaded = this.package(label.package);
    const target = loaded?.targets.get(label.name);
    if (target) return target;
    const { repository, path } = label.package;
    const { files, isSeen, isDeclared } = repository.facts;
    if (!isDeclared) return undefined;
    if (!isSeen) this.noteUnseen(repository);
    if (loaded && !this.mayHave(loaded, label)) return undefined;
    const isSupplied = path === "external" && repository.isMain && this.repositories.usesWorkspace;
    if (!loaded && files && !isSupplied && !files.isHidden?.(path)) return undefined;
    return this.unseenTarget(label);
  }

  /** A .bzl file is a target to `buildfiles`, whether or not its package mentions it. */
  fileTarget(label: Label): Target {
    const owner = this.package(label.package);
    if (!owner) return this.find(label) ?? this.unseenTarget(label);
    const make = (): Target => ({
      kind: "source",
      label,
      owner,
      site: null,
      isExported: false,
      visibility: null,
    });
    return owner.targets.get(label.name) ?? remember(this.fileTargets, label, make);
  }

  whyAbsent(label: Label): Absence {
    return missingTarget(this, label);
  }

  /** Notes that the work under way needs a repository which is neither on disk nor modelled that far. */
  noteUnseen(repository: Repository): void {
    this.recorder.current.unseen.add(repository);
  }

  /** An unknown call may also export a file of its package. */
  private mayHave(loaded: Package, label: Label): boolean {
    if (loaded.mayHave(label.name)) return true;
    return loaded.isPartial && this.layoutOf(label.package.repository)?.kindOf(label) !== undefined;
  }

  private unseenTarget(label: Label): Target {
    return remember(this.unseenTargets, label, () => ({ kind: "unseen", label, owner: null, site: null }));
  }

  private get foundations(): Inputs[] {
    return [this.setup, this.boundaries, this.modelInputs];
  }

  private moveTo(files: FileTree): void {
    this.fileTargets.clear();
    this.recorder.tree = files;
    this.beginQuestion();
  }

  private load(id: PackageId): Package | null {
    this.budget.checkCancellation();
    const layout = this.layoutOf(id.repository);
    const fileName = layout?.buildFileIn(id.path);
    const earlier = this.unchecked.get(id);
    this.unchecked.delete(id);
    if (!layout || !fileName) return null;
    if (!earlier || this.differs?.(earlier.inputs) !== false) return loadPackage(this, id, layout, fileName);
    this.session.homes.set(earlier.source, id);
    return earlier;
  }

  private makeLayout(repository: Repository): Layout | null {
    const { files, model, isDeclared } = repository.facts;
    const tree = files ?? model?.files;
    if (!tree || !isDeclared) return null;
    const deleted = this.flags.deletedPackages
      .filter((each) => this.main.withName(each.repository) === repository)
      .map(({ path }) => path);
    const patterns = [
      ...(this.repositories.declarationsOf(repository)?.ignoredFolders ?? []),
      ...(repository.isMain ? this.foldersOfOtherRepositories() : []),
    ];
    const ignored = new IgnoredFolders(readPlainText(tree, BAZELIGNORE), patterns);
    return new Layout(tree, { ignored, deleted }, this.budget);
  }

  /** Bazel keeps these out of the main repository: the vendor folder, and without modules each local repository. */
  private foldersOfOtherRepositories(): string[] {
    const vendored = this.flags.every("vendor_dir").map(({ value }) => value);
    return [...this.repositories.nestedFolders, ...vendored.map((path) => resolvePath("", path))];
  }
}

/** Gives the versions that a tree asks for, unless the user has chosen one. */
export function versionsOf(files: FileTree, chosen: string | undefined): BazelVersions {
  const problem = chosen === undefined ? undefined : versionProblem(chosen);
  if (problem !== undefined) throw new FlagError(problem);
  const version =
    chosen === undefined ? versionAskedFor((path) => readPlainText(files, path)) : parseVersion(chosen);
  return new BazelVersions(version, entryOf(files, "", "MODULE.bazel") === "file");
}

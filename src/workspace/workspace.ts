/** A workspace whose packages are loaded when they are first asked for. */
import { readRcFiles, type RcFiles } from "../bazel/flags/bazelrc";
import { Flags, type HostSystem } from "../bazel/flags/flags";
import { isWithin, joinPath, resolvePath, splitPath, type FileTree } from "../files/file-tree";
import { RunBudget, type Budget } from "../starlark/budget";
import { remember } from "../text/remember";
import { didYouMean, Speller } from "../text/spelling";
import type { Label, PackageId } from "./graph/labels";
import type { Package, Target } from "./graph/package";
import { Session } from "./loading/evaluation";
import { Globals } from "./loading/globals/globals";
import { packageFunctions } from "./loading/globals/package-functions";
import { loadPackage } from "./loading/load-package";
import { Modules } from "./loading/modules";
import { reject } from "./problem";
import { Layout } from "./repositories/layout";
import { modelFiles } from "./repositories/models";
import { Repositories, type RepositoryOptions } from "./repositories/repositories";
import type { Repository } from "./repositories/repository";

export interface WorkspaceOptions extends RepositoryOptions {
  /** The command whose lines of `.bazelrc` apply. */
  readonly command?: string | undefined;
  /** Bazel's flags, as on its command line. */
  readonly flags?: readonly string[] | undefined;
  /** In the order in which they are read; by default the workspace's `.bazelrc`. */
  readonly rcFiles?: readonly string[] | undefined;
  readonly host?: HostSystem | undefined;
  /** As `@platforms//cpu` names it. */
  readonly hostCpu?: string | undefined;
}

/** Why a label names nothing. */
export interface Absence {
  readonly rule: "missing-package" | "missing-target" | "undeclared-repository" | "package-boundary";
  readonly message: string;
  readonly hint?: string;
  readonly meant?: Label;
}

export class LoadedWorkspace {
  /** A workspace that is opened with these, as for another revision, shares this one's budget. */
  readonly options: WorkspaceOptions;
  readonly budget: Budget;
  readonly rcFiles: RcFiles;
  readonly flags: Flags;
  readonly repositories: Repositories;
  readonly session: Session;
  readonly globals: Globals;
  readonly modules = new Modules(this);
  readonly checksLoadVisibility: boolean;
  /** Those that were needed, and are neither on disk nor modelled that far. */
  readonly unseenRepositories = new Set<Repository>();
  readonly speller = new Speller();
  private readonly packages = new Map<PackageId, Package | null>();
  private readonly layouts = new Map<Repository, Layout | null>();
  private readonly standIns = new Map<Label, Target>();

  /** Throws a `SourceError` for a wrong `.bazelrc` or `.bazelversion`, and a `FlagError` for wrong flags. */
  constructor(
    readonly files: FileTree,
    given: WorkspaceOptions = {},
  ) {
    this.budget = given.budget ?? new RunBudget();
    const options = (this.options = { ...given, budget: this.budget });
    this.rcFiles = readRcFiles(files, options.rcFiles ?? [".bazelrc"]);
    this.flags = new Flags(
      this.rcFiles.lines,
      options.command ?? "query",
      options.flags ?? [],
      options.host ?? "linux",
    );
    this.repositories = new Repositories(files, this.flags, options);
    this.session = new Session(options);
    const forbidsEmptyGlobs = this.flags.isOn(
      "incompatible_disallow_empty_glob",
      (this.repositories.bazelVersion ?? 0) >= 8,
    );
    this.globals = new Globals(
      this.session,
      packageFunctions(this.repositories, forbidsEmptyGlobs),
      (this.repositories.bazelVersion ?? 0) < 8,
    );
    this.checksLoadVisibility = this.flags.isOn("check_bzl_visibility", true);
  }

  get main(): Repository {
    return this.repositories.main;
  }

  get loadedPackages(): Package[] {
    return [...this.packages.values()].filter((loaded) => loaded !== null);
  }

  /** Of its files on disk, or else of its model's. Null if there are neither. */
  layoutOf(repository: Repository): Layout | null {
    let layout = this.layouts.get(repository);
    if (layout === undefined) this.layouts.set(repository, (layout = this.makeLayout(repository)));
    return layout;
  }

  /** Null if there is none, or none that can be seen. */
  package(id: PackageId): Package | null {
    let loaded = this.packages.get(id);
    if (loaded === undefined) {
      const layout = this.layoutOf(id.repository);
      const fileName = layout?.buildFileIn(id.path);
      this.packages.set(id, (loaded = layout && fileName ? loadPackage(this, id, layout, fileName) : null));
    }
    return loaded;
  }

  /** Undefined only if there is certainly no such target. `whyAbsent` then says why. */
  find(label: Label): Target | undefined {
    const loaded = this.package(label.package);
    const target = loaded?.targets.get(label.name);
    if (target) return target;
    const { repository, path } = label.package;
    const { files, isDeclared } = repository.facts;
    if (!isDeclared) return undefined;
    if (!files) this.unseenRepositories.add(repository);
    else if (loaded ? !loaded.isPartial && !loaded.isAborted : path !== "external" && !files.isHidden?.(path))
      return undefined;
    return remember(this.standIns, label, () => ({ kind: "unseen", label, owner: null, site: null }));
  }

  /** A .bzl file is a target to `buildfiles`, whether or not its package mentions it. */
  fileTarget(label: Label): Target {
    const owner = this.package(label.package);
    if (!owner)
      return (
        this.find(label) ??
        remember(this.standIns, label, () => ({ kind: "unseen", label, owner, site: null }))
      );
    const declared = owner.targets.get(label.name);
    return (
      declared ??
      remember(this.standIns, label, () => ({
        kind: "source",
        label,
        owner,
        site: null,
        isExported: false,
        visibility: null,
      }))
    );
  }

  whyAbsent(label: Label): Absence {
    const { package: home, name } = label;
    const [loaded, layout] = [this.package(home), this.layoutOf(home.repository)];
    if (!layout || !home.repository.facts.isDeclared) return this.undeclared(home.repository);
    const reserved = loaded
      ? undefined
      : { visibility: ["public", "private"], conditions: ["default"] }[home.path];
    if (Array.isArray(reserved))
      return {
        rule: "missing-target",
        message: `no target \`${name}\` in ${home.text}${didYouMean(name, reserved)}`,
      };
    if (!loaded) return this.missingPackage(home, layout, label);
    const inner = layout.subpackageOf(label);
    if (inner)
      return {
        rule: "package-boundary",
        message: `${label.text} lies in the package ${inner.package.text}`,
        hint: `write \`${inner.text}\``,
        meant: inner,
      };
    const message = `no target \`${name}\` in ${home.text}`;
    if (layout.kindOf(label) === "file")
      return {
        rule: "missing-target",
        message,
        hint: `the file exists; add \`exports_files([${JSON.stringify(name)}])\` to ${loaded.path}`,
      };
    return {
      rule: "missing-target",
      message: message + this.speller.didYouMean(name, () => loaded.targets.keys()),
    };
  }

  missingPackage(home: PackageId, layout: Layout, label?: Label): Absence {
    const absence = {
      rule: "missing-package",
      message: `no package ${home.text}: ${layout.whyNoPackage(home.path)}`,
    } as const;
    const [parent, name] = splitPath(home.path);
    const meant = [home.path, label?.path].find(
      (path) => path && layout.kindOf(home.repository.package("").label(path)) === "file",
    );
    if (meant) {
      const file = home.repository.package("").label(meant);
      return {
        ...absence,
        hint: `that is a file, whose label is \`${(layout.subpackageOf(file) ?? file).text}\``,
      };
    }
    const above = home.path === "" ? null : this.package(home.repository.package(parent));
    const target = above?.targets.get(name);
    if (target) return { ...absence, message: `${absence.message}; did you mean \`${target.label.text}\`?` };
    const siblings = [...(layout.files.list(parent)?.keys() ?? [])].filter((each) =>
      layout.buildFileIn(joinPath(parent, each)),
    );
    return { ...absence, message: absence.message + didYouMean(name, siblings) };
  }

  rejectRepository(repository: Repository): never {
    const { rule, message, hint } = this.undeclared(repository);
    reject(rule, message, { hint });
  }

  private undeclared({ name }: Repository): Absence {
    const known = this.repositories.declarationsOf(this.main)?.repositories ?? new Map<string, string>();
    const alias = [...known].find(([, module]) => module === name)?.[0];
    return {
      rule: "undeclared-repository",
      message: `MODULE.bazel does not declare the repository \`@${name}\`${alias === undefined ? didYouMean(name, known.keys()) : `; it calls that module \`@${alias}\``}`,
      hint: "add a `bazel_dep` or a `use_repo` for it",
    };
  }

  private makeLayout(repository: Repository): Layout | null {
    const { files, model, isDeclared } = repository.facts;
    const tree = files ?? (model === null ? null : modelFiles(model));
    if (!tree || !isDeclared) return null;
    const declarations = this.repositories.declarationsOf(repository);
    const deleted = this.flags.deletedPackages
      .filter((each) => this.main.named(each.repository) === repository)
      .map(({ path }) => path);
    // Without modules, Bazel keeps a local repository's folder out of the main one.
    const inner = repository.isMain && !declarations?.module ? [...(declarations?.local.values() ?? [])] : [];
    const nested = inner.flatMap(({ path, buildFile, buildText }) =>
      (buildFile ?? buildText) === undefined && !isWithin("..", path) ? resolvePath("", path) : [],
    );
    const vendored = repository.isMain
      ? this.flags.every("vendor_dir").map(({ value }) => resolvePath("", value))
      : [];
    return new Layout(
      tree,
      {
        ignored: [...(declarations?.ignoredFolders ?? []), ...nested, ...vendored],
        deleted,
      },
      this.budget,
    );
  }
}

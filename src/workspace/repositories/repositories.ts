/** Gives each name in each repository its repository, and finds or makes that one's files. */
import { entryOf, isWithin, resolvePath, subtree } from "../../files/file-tree";
import { RecordingTree } from "../../files/reads";
import type { ThreadOptions } from "../../starlark/thread";
import { Dict } from "../../starlark/values/tables";
import { remember } from "../../text/remember";
import { reach } from "../graph/algorithms";
import { Models, type ModelOptions } from "../models/models";
import type { LoadedWorkspace } from "../workspace";
import { Declarations } from "./declarations";
import { textAttribute, type RepositoryCall } from "./directives";
import { RepositoryFolders, type FolderOptions } from "./folders";
import { Generator } from "./generated/generator";
import { Identities, legacy, MAIN, type Identity, type Scope } from "./identities";
import { NO_CONTENTS, Repository, type Contents } from "./repository";

export interface RepositoryOptions extends ThreadOptions, FolderOptions, ModelOptions {}

/** Bazel adds these to a WORKSPACE file. */
const FROM_WORKSPACE_SUFFIX =
  /^(local_|remote_?j|remote_coverage|rules_(cc|java|license|python|proto)|platforms$|bazel_skylib$|android)/;

export class Repositories {
  readonly main: Repository;
  /** What the main repository declares. */
  readonly own: Declarations;
  readonly usesModules: boolean;
  /** Whether Bazel reads a WORKSPACE file, if there is one. */
  readonly usesWorkspace: boolean;
  readonly identities: Identities;
  readonly folders: RepositoryFolders;
  readonly models: Models;
  private readonly generator: Generator;
  private readonly hasWorkspaceSuffix: boolean;
  /** These are by their canonical names. */
  private readonly known = new Map<string, Repository>();
  private readonly undeclared = new Map<string, Repository>();
  private readonly origins = new Map<Repository, Identity>();
  /** For a name that is not declared, this has the repository in whose file it stands. */
  private readonly askers = new Map<Repository, Repository>();
  private readonly declarations = new Map<Repository, Declarations>();
  private readonly localPaths = new Map<Repository, string | undefined>();
  private readonly scopes = new Map<Repository, Scope | null>();
  /** These are the names that the main repository has for others, by their canonical names. */
  private readonly apparentNames = new Map<string, string>();

  constructor(
    private readonly workspace: LoadedWorkspace,
    private readonly options: RepositoryOptions,
  ) {
    const { recorder: files, flags, versions } = workspace;
    const has = (name: string): boolean => entryOf(files, "", name) === "file";
    const hasSwitches = versions.mayHave("workspaceSwitches");
    const usuallyModules = has("MODULE.bazel") || versions.surelyHas("modulesByDefault");
    this.usesModules = !hasSwitches || flags.isOn("enable_bzlmod", usuallyModules);
    this.usesWorkspace = hasSwitches && flags.isOn("enable_workspace", versions.mayHave("workspaceFile"));
    // Where nothing points to a Bazel that reads a WORKSPACE file, its suffix would only hide missing dependencies.
    const isMeant = versions.stated !== undefined || has("WORKSPACE") || has("WORKSPACE.bazel");
    this.hasWorkspaceSuffix = this.usesWorkspace && isMeant && !has("WORKSPACE.bzlmod");

    const { usesModules, usesWorkspace } = this;
    this.own = new Declarations(files, { ...options, usesModules, usesWorkspace });
    this.folders = new RepositoryFolders(files, flags, options);
    this.models = new Models(new RecordingTree(files, workspace.modelInputs), options, this.own, versions);
    this.identities = new Identities(this.own.module, versions, !flags.isOn("ignore_dev_dependency"));
    this.generator = new Generator(workspace);
    for (const [name, { canonical }] of this.identities.rootScope.names)
      if (!this.apparentNames.has(canonical)) this.apparentNames.set(canonical, name);
    this.main = this.repositoryOf(MAIN);
    this.declarations.set(this.main, this.own);
    this.scopes.set(this.main, this.identities.rootScope);
  }

  repositoryOf(identity: Identity): Repository {
    return remember(this.known, identity.canonical, () => {
      const { canonical } = identity;
      const names = {
        name: identity === MAIN ? "" : this.shownName(identity),
        canonicalName: canonical,
        prefix: this.prefixOf(canonical),
        model: this.models.of(identity),
        isDeclared: true,
      };
      const repository: Repository = new Repository(
        names,
        () => this.asSetup(() => this.open(identity)),
        (wanted, isCanonical = false) => this.resolve(repository, wanted, isCanonical),
      );
      this.origins.set(repository, identity);
      return repository;
    });
  }

  /** Gives undefined for a name that is not declared. */
  identityOf(repository: Repository): Identity | undefined {
    return this.origins.get(repository);
  }

  /** The folder that the workspace's own files name for a repository, whether or not that can be seen. */
  localPathOf(repository: Repository): string | undefined {
    return remember(this.localPaths, repository, () => {
      const identity = this.origins.get(repository);
      if (!identity || identity === MAIN) return undefined;
      const path =
        this.folders.namedInFileFor(identity, this.namesForOverrides(identity)) ??
        (identity.kind === "module"
          ? this.own.module?.overrides.get(identity.name)?.path
          : this.asSetup(() => this.generator.localPathOf(identity)));
      return path === undefined ? undefined : resolvePath("", path);
    });
  }

  /** Gives null for a repository that is not on disk. */
  declarationsOf(repository: Repository): Declarations | null {
    const { files } = repository.facts;
    if (!files) return null;
    // Bazel has accepted what it fetched, whichever version that was.
    const isTolerant = !this.localModules.includes(repository);
    return remember(this.declarations, repository, () =>
      this.asSetup(() => new Declarations(files, { ...this.options, usesWorkspace: false, isTolerant })),
    );
  }

  /** What the MODULE.bazel of a module makes visible. It is null for any other repository, and where that is not known. */
  scopeOf(repository: Repository): Scope | null {
    return remember(this.scopes, repository, () => {
      const identity = this.origins.get(repository);
      const file = identity?.kind === "module" ? this.declarationsOf(repository)?.module : null;
      return identity && file ? this.identities.scopeOf(identity, file) : null;
    });
  }

  /** The modules that the root's `local_path_override` names. */
  get localModules(): Repository[] {
    const overrides = [...(this.own.module?.overrides ?? [])].filter(([, { path }]) => path !== undefined);
    return overrides
      .map(([name]) => this.repositoryOf(this.identities.module(name)))
      .filter(({ isMain }) => !isMain);
  }

  /** The root, and all modules that it leads to through those on disk, nearest first. */
  get modules(): Repository[] {
    const dependenciesOf = (repository: Repository): Repository[] =>
      [...(this.scopeOf(repository)?.names.values() ?? [])]
        .filter(({ kind }) => kind === "module")
        .map((each) => this.repositoryOf(each));
    return [...reach([this.main], dependenciesOf)];
  }

  /** The folders of the local repositories of a WORKSPACE file that have their own BUILD files. */
  get nestedFolders(): string[] {
    const calls = this.own.module ? [] : [...this.own.legacy.values()];
    const paths = calls
      .filter(({ symbol }) => symbol === "local_repository")
      .map((call) => textAttribute(call, "path"));
    return paths
      .filter((path) => path !== undefined)
      .filter((path) => !isWithin("..", path))
      .map((path) => resolvePath("", path));
  }

  /** The name and version that `module_name` and `module_version` give in a repository's BUILD files. */
  moduleOf(repository: Repository): { readonly name: string; readonly version: string } | null {
    const identity = this.origins.get(repository);
    if (!identity || identity.kind === "legacy" || !this.usesModules) return null;
    if (identity.kind === "generated" || identity.kind === "called") {
      const host = identity.kind === "generated" ? identity.extension.host : identity.owner;
      return host === MAIN ? { name: "", version: "" } : this.moduleOf(this.repositoryOf(host));
    }
    return this.declarationsOf(repository)?.module ?? { name: identity.name, version: "" };
  }

  /** Gives the arguments of the root's calls that make a modelled repository, such as the tags of a hub. */
  callsThatMake(repository: Repository): Dict[] {
    const { model } = repository.facts;
    const identity = this.origins.get(repository);
    return model && identity ? this.models.callsOf(model, identity.name) : [];
  }

  /** For a repository that is not declared, this gives the one whose file names it. */
  askerOf(repository: Repository): Repository | undefined {
    return this.askers.get(repository);
  }

  /** Repositories are opened when a file first needs them, but what that reads holds for all files. */
  asSetup<Result>(work: () => Result): Result {
    return this.workspace.recorder.into(this.workspace.setup, work);
  }

  private shownName({ kind, canonical, name }: Identity): string {
    const isPlain =
      kind === "legacy" ? canonical === name : canonical === name && this.inMain(name) !== undefined;
    return this.apparentNames.get(canonical) ?? (isPlain ? name : `@${canonical}`);
  }

  private prefixOf(canonical: string): string {
    if (this.usesModules) return `@@${canonical}`;
    return canonical !== "" || this.workspace.versions.likelyHas("mainRepositoryPrefix")
      ? `@${canonical}`
      : "";
  }

  private resolve(from: Repository, name: string, isCanonical: boolean): Repository {
    const identity = isCanonical ? this.ofCanonical(name) : this.lookUp(this.origins.get(from) ?? MAIN, name);
    if (identity) return this.repositoryOf(identity);
    return remember(this.undeclared, `${from.canonicalName} ${name}`, () => {
      const names = { name, canonicalName: name, prefix: `@${name}`, model: null, isDeclared: false };
      const repository = new Repository(names, () => NO_CONTENTS, from.named);
      this.askers.set(repository, from);
      return repository;
    });
  }

  private ofCanonical(name: string): Identity {
    if (name === "") return MAIN;
    if (!this.usesModules) return this.inMain(name) ?? legacy(name);
    return this.identities.ofCanonical(name, () =>
      this.modules.flatMap((module) => this.scopeOf(module) ?? []),
    );
  }

  /** Gives undefined only if the repository certainly does not know the name. */
  private lookUp(from: Identity, name: string): Identity | undefined {
    switch (from.kind) {
      case "main":
        return this.inMain(name);
      case "module":
        return this.inModule(from, name);
      case "called":
        return this.lookUp(from.owner, name);
      case "generated":
        return this.inGenerated(from, name);
      case "legacy":
        return this.inLegacy(from, name);
    }
  }

  private inMain(name: string): Identity | undefined {
    const { own } = this;
    const declared = name === "" ? MAIN : (this.identities.rootScope.names.get(name) ?? this.builtIn(name));
    if (declared) return declared;
    if (this.usesWorkspace && name === own.workspaceName) return MAIN;
    if (this.folders.injected.includes(name)) return legacy(name);
    if (!own.isModuleComplete) return name === own.module?.name ? MAIN : legacy(name);
    if (!this.usesWorkspace) return undefined;
    const mayBeLegacy = own.legacy.has(name) || !own.isLegacyComplete || !own.module;
    return mayBeLegacy || (this.hasWorkspaceSuffix && FROM_WORKSPACE_SUFFIX.test(name))
      ? legacy(name)
      : undefined;
  }

  private inModule(from: Identity, name: string): Identity | undefined {
    const repository = this.repositoryOf(from);
    const scope = this.scopeOf(repository);
    const declared = scope?.names.get(name) ?? this.builtIn(name);
    if (declared || (scope && this.declarationsOf(repository)?.isModuleComplete)) return declared;
    // Without its MODULE.bazel, a name most likely means what it does in the main repository, or a module.
    if (name === from.name) return from;
    return name === "" ? MAIN : (this.identities.rootScope.names.get(name) ?? this.identities.module(name));
  }

  /** An extension's repositories see one another, and then all that its host does. */
  private inGenerated(
    { extension }: Extract<Identity, { kind: "generated" }>,
    name: string,
  ): Identity | undefined {
    const sibling = this.identities.generated(extension, name);
    if (extension.replaced.has(name)) return sibling;
    const isMade = this.asSetup(
      () => this.folders.fetchedFor(sibling) !== undefined || this.generator.makes(extension, name),
    );
    if (isMade) return sibling;
    return this.lookUp(extension.host, name) ?? (isMade === undefined && name !== "" ? sibling : undefined);
  }

  /** The repositories of a WORKSPACE file see all that the main one does, but for their `repo_mapping`. */
  private inLegacy(from: Identity, written: string): Identity {
    const call = this.usesWorkspace ? this.own.legacy.get(from.name) : undefined;
    const name = (call && mappedName(call, written)) ?? written;
    const isKnown = this.own.legacy.has(name) || this.identities.rootScope.names.has(name);
    if (!isKnown && this.declarationsOf(this.repositoryOf(from))?.ownNames.includes(name)) return from;
    return this.inMain(name) ?? (this.usesModules ? this.identities.module(name) : legacy(name));
  }

  /** Every module can use these without declaring them. */
  private builtIn(name: string): Identity | undefined {
    const hasHost =
      name === "local_config_platform" && this.workspace.versions.mayHave("localConfigPlatform");
    if (name === "_builtins") return legacy(name);
    if (name !== "bazel_tools" && !hasHost) return undefined;
    return this.usesModules ? this.identities.module(name) : legacy(name);
  }

  private open(identity: Identity): Contents {
    const { recorder: files } = this.workspace;
    if (identity === MAIN) return { files, root: "" };
    const at = (root: string | undefined): Contents | undefined =>
      root === undefined ? undefined : { files: subtree(files, root), root };
    const given = at(this.folders.givenFor(identity, this.namesForOverrides(identity)));
    if (given) return given;
    const path = identity.kind === "module" ? this.own.module?.overrides.get(identity.name)?.path : undefined;
    const local =
      path === undefined ? this.generator.localContentsOf(identity) : at(this.folders.existing(path));
    return local ?? at(this.folders.fetchedFor(identity)) ?? this.generator.contentsOf(identity);
  }

  /** A flag may name a repository as the main one does, or by its own name where that means no other. */
  private namesForOverrides(identity: Identity): string[] {
    const { canonical, kind, name } = identity;
    const other = this.identities.rootScope.names.get(name);
    const isOwn = kind === "module" || other === undefined;
    return [this.apparentNames.get(canonical), isOwn ? name : undefined].filter((each) => each !== undefined);
  }
}

function mappedName({ attributes }: RepositoryCall, name: string): string | undefined {
  const mapping = attributes.values[attributes.keys.indexOf("repo_mapping")];
  const mapped = mapping instanceof Dict ? textAttribute({ attributes: mapping }, `@${name}`) : undefined;
  return mapped?.replace(/^@/, "");
}

/** Which of the other repositories may hold something else than they did. docs/querying.md states the rules. */
import { words } from "../../bazel/name-lists";
import { remember } from "../../text/remember";
import type { Label } from "../../workspace/graph/labels";
import { stringsWithin } from "../../workspace/repositories/anything";
import type { Extension, Identity } from "../../workspace/repositories/identities";
import type { Repository } from "../../workspace/repositories/repository";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { ChangedFiles } from "./changed-files";
import { declarationsOf, keyOf, ofExtension, ownModulesOf, textOf, type Declaration } from "./declared";
import { LOCK_FILE, readLock, type Lock } from "./lock-file";
import { Mentions } from "./mentions";

/** What a build takes from these rests on no library. */
const SELF_CONTAINED = words("bazel_tools bazel_skylib platforms rules_cc rules_license rules_shell");
const NAME_OF_RULE_SET = /rules|toolchain|sdk|llvm|hermetic|support/;
/** These extensions fetch packages, and make no toolchain. */
const PACKAGE_MANAGERS = words("apt crate go_deps maven npm oci pip");
/** All modules share the repositories that these make. */
const SHARED_EXTENSIONS = words("go_deps maven");

export class RepositoryChanges {
  private readonly locks: readonly [before: Lock, after: Lock] | undefined;
  private readonly changes = new Map<Repository, string | undefined>();
  private readonly mentions = new Map<string, Mentions>();
  private readonly shared: string | undefined;

  constructor(
    private readonly before: LoadedWorkspace,
    private readonly after: LoadedWorkspace,
    private readonly files: ChangedFiles,
  ) {
    const isRead = after.repositories.usesModules && files.differsInMeaning(LOCK_FILE);
    const [old, now] = isRead ? [readLock(before.files), readLock(after.files)] : [];
    this.locks = old && now && [old, now];
    this.shared = this.sharedChange();
  }

  /** Says why all of a repository counts as changed, if it does. */
  changeOf(repository: Repository): string | undefined {
    const own = this.ownChangeOf(repository);
    if (own !== undefined || this.shared === undefined) return own;
    const identity = this.after.repositories.identityOf(repository);
    const mayDepend =
      identity &&
      identity.kind !== "generated" &&
      !SELF_CONTAINED.includes(identity.name) &&
      !repository.facts.isSeen;
    return mayDepend
      ? `@${repository.name} is not on disk, and may use what changed: ${this.shared}`
      : undefined;
  }

  /** This leaves out what a repository takes from others that it does not name here. */
  ownChangeOf(repository: Repository): string | undefined {
    if (repository.isMain || this.changes.has(repository)) return this.changes.get(repository);
    // Two repositories may name one another.
    this.changes.set(repository, undefined);
    const change = this.findChange(repository);
    this.changes.set(repository, change);
    return change;
  }

  /** The workspace's targets that a repository which is not on disk may use, since its patches or arguments name them. */
  labelsUsedBy(repository: Repository): readonly Label[] {
    const identity = this.after.repositories.identityOf(repository);
    if (!identity || repository.facts.isSeen) return [];
    return [...this.mentionsOf(keyOfIdentity(identity), () => declarationsOf(this.after, identity)).labels];
  }

  /** The same for the extensions that may make toolchains, which take such targets as a sysroot or a checker. */
  labelsUsedByToolchains(): Label[] {
    return this.toolchainExtensions().flatMap((extension) => [
      ...this.mentionsOf(keyOf(extension), () => ofExtension(this.after, extension)).labels,
    ]);
  }

  /** Describes a change to a module or an extension that may bring toolchains which the workspace does not name. */
  changeOfToolchains(): string | undefined {
    const ruleSets = this.modules().filter((module) => this.mayRegister(module));
    for (const module of ruleSets) {
      const change = this.ownChangeOf(module);
      if (change !== undefined) return `${change}, and it can register toolchains`;
    }
    const [old, now] = [this.before, this.after].map(({ repositories }) =>
      (repositories.own.module?.dependencies ?? [])
        .filter(({ module }) => ruleSets.some((each) => this.nameOf(each) === module))
        .map(({ module }) => module)
        .join(),
    );
    if (old !== now) return "the order of the modules that can register toolchains changed";
    for (const extension of this.toolchainExtensions()) {
      const change = this.changeOfExtension(extension);
      if (change !== undefined) return `${change}, and it can make toolchains`;
    }
    const locked = this.lockedExtensions().find(
      (key) => !/^(@@)?\/\//.test(key) && !PACKAGE_MANAGERS.includes(key.replace(/.*%/, "")),
    );
    return locked && `${LOCK_FILE} has other repositories for ${locked}`;
  }

  private findChange(repository: Repository): string | undefined {
    const { repositories } = this.after;
    const identity = repositories.identityOf(repository);
    if (!identity) return undefined;
    const name = `@${repository.name}`;
    const earlier = this.before.main.withName(repository.name);
    const old = this.before.repositories.identityOf(earlier);
    if (!old) return `${name} is new`;
    if (old.canonical !== identity.canonical) return `${name} now stands for another repository`;
    const folder = repositories.localPathOf(repository);
    if (folder !== undefined) {
      if (folder !== this.before.repositories.localPathOf(earlier)) return `the folder of ${name} changed`;
      if (this.files.isUnwatched(folder)) return `${name} lies in ${folder}, where git sees no change`;
    }
    // The files of a repository that larkit has read or made are compared one by one.
    const isCompared = [repository, earlier].every(
      ({ facts }) => facts.isSeen && (facts.root === null || folder !== undefined),
    );
    if (isCompared && this.files.facts.withoutPast.size === 0) return undefined;
    const read = isCompared && folder === undefined ? this.after.setup.files : [];
    const unknown = read.find((path) => this.files.lacksPast(path));
    if (unknown !== undefined) return `${unknown} changed, which ${name} may be made from`;
    if (identity.kind === "generated") return this.changeOfExtension(identity.extension);
    const declarations = declarationsOf(this.after, identity);
    if (textOf(declarations) !== textOf(declarationsOf(this.before, old)))
      return `the version or the declaration of ${name} changed`;
    if (identity.kind === "module" && this.lockedModules().includes(identity.name))
      return `${LOCK_FILE} has another version of ${name}`;
    const mentions = this.mentionsOf(keyOfIdentity(identity), () => declarations);
    return this.changeAmong(mentions, name, isCompared ? folder : undefined);
  }

  private changeOfExtension(extension: Extension): string | undefined {
    const name = `the extension \`${extension.symbol}\``;
    const declarations = ofExtension(this.after, extension);
    if (textOf(declarations) !== textOf(ofExtension(this.before, extension)))
      return `the tags of ${name} changed`;
    if (this.lockedExtensions().some((key) => key.endsWith(`${extension.file}%${extension.symbol}`)))
      return `${LOCK_FILE} has other repositories for ${name}`;
    return this.changeAmong(
      this.mentionsOf(keyOf(extension), () => declarations),
      name,
    );
  }

  /** What lies in the folder `compared` is left out. */
  private changeAmong(mentions: Mentions, reader: string, compared?: string): string | undefined {
    const path = mentions.changedFile(compared);
    if (path !== undefined) return `${path} changed, which ${reader} rests on`;
    for (const other of mentions.repositories) {
      const change = this.ownChangeOf(other);
      if (change !== undefined) return change;
    }
    return undefined;
  }

  private mentionsOf(key: string, declarations: () => readonly Declaration[]): Mentions {
    return remember(this.mentions, key, () => {
      const mentions = new Mentions(this.after, this.files);
      for (const { home, arguments: given } of declarations())
        for (const [keyword, value] of given)
          for (const text of stringsWithin([value]))
            mentions.add(text, home, typeof keyword === "string" ? keyword : "");
      return mentions;
    });
  }

  /** Describes a change to something that a repository which is not on disk may depend on. */
  private sharedChange(): string | undefined {
    const { repositories, main } = this.after;
    const legacy = repositories.usesWorkspace ? [...repositories.own.legacy.keys()] : [];
    const candidates = [
      ...this.modules().filter((module) => !this.isAskedForByNoOther(module)),
      ...legacy.map((name) => main.named(name)),
    ];
    for (const repository of candidates) {
      const folder = repositories.localPathOf(repository);
      if (folder !== undefined && !this.mayBePublished(repository)) continue;
      const [path] = folder === undefined ? [] : this.files.below(folder);
      const change = this.ownChangeOf(repository) ?? (path && `${path} changed, in @${repository.name}`);
      if (change !== undefined) return change;
    }
    return this.extensions()
      .filter(({ symbol }) => SHARED_EXTENSIONS.includes(symbol))
      .map((extension) => this.changeOfExtension(extension))
      .find((change) => change !== undefined);
  }

  /** A version that an unchanged module asks for stands in the lock file both before and after. */
  private isAskedForByNoOther(module: Repository): boolean {
    const name = this.nameOf(module);
    const [old = [], now = []] = this.locks?.map(({ asked }) => asked.get(name)) ?? [];
    return old.length + now.length > 0 && !old.some((version) => now.includes(version));
  }

  /** A local module that is asked for by a version stands in for one that others can ask for too. */
  private mayBePublished(repository: Repository): boolean {
    const identity = this.after.repositories.identityOf(repository);
    if (identity?.kind !== "module") return true;
    const asked = this.after.repositories.own.module?.dependencies.find(
      ({ module }) => module === identity.name,
    );
    return !asked || /[1-9]/.test(asked.version);
  }

  /** What a local module registers is read from its files, where those can be seen. */
  private mayRegister(module: Repository): boolean {
    const { repositories } = this.after;
    const declared = repositories.declarationsOf(module);
    if (declared && declared.registrations.length > 0) return true;
    if (declared && repositories.localPathOf(module) !== undefined) return false;
    return (
      module.facts.model !== null ||
      NAME_OF_RULE_SET.test(this.nameOf(module)) ||
      (!declared && this.extensions().some(({ host }) => host.canonical === module.canonicalName))
    );
  }

  /** The modules that either revision names. */
  private modules(): Repository[] {
    const { repositories } = this.after;
    const names = [this.before, this.after]
      .flatMap(ownModulesOf)
      .flatMap(([{ isMain }, { dependencies, overrides }]) => [
        ...dependencies.filter(({ isDev }) => isMain || !isDev).map(({ module }) => module),
        ...(isMain ? overrides.keys() : []),
      ]);
    return [...new Set([...names, ...this.lockedModules()])]
      .map((name) => repositories.repositoryOf(repositories.identities.module(name)))
      .filter(({ isMain }) => !isMain);
  }

  /** The extensions that either revision uses. */
  private extensions(): Extension[] {
    const all = [this.before, this.after].flatMap((workspace) =>
      ownModulesOf(workspace).flatMap(([module]) => [
        ...(workspace.repositories.scopeOf(module)?.extensions.values() ?? []),
      ]),
    );
    return [...new Map(all.map((extension) => [keyOf(extension), extension])).values()];
  }

  private toolchainExtensions(): Extension[] {
    return this.extensions().filter(
      ({ symbol, host }) =>
        host.kind !== "main" &&
        !PACKAGE_MANAGERS.includes(symbol) &&
        this.mayRegister(this.after.repositories.repositoryOf(host)),
    );
  }

  private lockedModules(): string[] {
    if (!this.locks) return [];
    const [{ chosen: old }, { chosen: now }] = this.locks;
    return [...new Set([...old.keys(), ...now.keys()])].filter((name) => old.get(name) !== now.get(name));
  }

  /** Bazel adds an extension when it first runs, so one that only one revision has is no change. */
  private lockedExtensions(): string[] {
    if (!this.locks) return [];
    const [{ extensions: old }, { extensions: now }] = this.locks;
    return [...now.keys()].filter((key) => old.has(key) && old.get(key) !== now.get(key));
  }

  private nameOf(repository: Repository): string {
    return this.after.repositories.identityOf(repository)?.name ?? "";
  }
}

function keyOfIdentity(identity: Identity): string {
  return identity.kind === "generated" ? keyOf(identity.extension) : identity.canonical;
}

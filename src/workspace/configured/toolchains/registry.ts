/** The toolchains and execution platforms of a build, in the order in which Bazel tries them. */
import { splitLabel } from "../../../bazel/labels";
import { parseTargetPattern } from "../../../bazel/target-patterns";
import { remember } from "../../../text/remember";
import { compareLabels, type Label } from "../../graph/labels";
import { kindOf, type Package, type Rule, type Target } from "../../graph/package";
import { matchPattern, type Matches } from "../../graph/patterns";
import type { Registration } from "../../repositories/module-file";
import type { Repository } from "../../repositories/repository";
import type { LoadedWorkspace } from "../../workspace";
import type { Configuration } from "../configuration";
import { HOST_PLATFORMS } from "../platforms";

type Kind = Registration["kind"];

const RULES = { toolchains: "toolchain", execution_platforms: "platform" };

/** A place in the order that may hold anything. */
export interface Unseen {
  readonly kind: "hidden";
  /** This is the repository whose author decides what it holds. */
  readonly author: Repository;
  /** Whether something is surely registered here. Otherwise it is a module or a macro that only may register. */
  readonly isRegistered: boolean;
}

export type Entry = Target | Unseen;

export class Registry {
  /** The packages that were looked in. Bazel fails if one of them does. */
  readonly packages = new Set<Package>();
  /** Why a pattern of a flag, or of another module than the root, names nothing. */
  readonly failures: Record<Kind, Set<string>> = { toolchains: new Set(), execution_platforms: new Set() };
  private readonly declared = new Map<Kind, Entry[]>();
  private readonly ofFlags = new Map<string, Entry[]>();
  /** The names in the labels that the root hands to extensions and repository rules. */
  private handedNames: Set<string> | undefined;

  constructor(private readonly workspace: LoadedWorkspace) {}

  wasAskedFor(kind: Kind): boolean {
    return this.declared.has(kind);
  }

  /** The flags come first. Of `--extra_toolchains`, the last has priority. */
  entries(kind: Kind, configuration: Configuration): Entry[] {
    const { main } = this.workspace;
    const patterns = configuration.usesOf(`extra_${kind}`)?.flatMap((use) => use.split(","));
    if (!patterns || patterns.some((pattern) => pattern.startsWith("-"))) return [unseen(main, true)];
    const extra = (kind === "toolchains" ? patterns.toReversed() : patterns)
      .filter(Boolean)
      .flatMap((pattern) =>
        remember(this.ofFlags, `${kind} ${pattern}`, () =>
          this.expand(kind, pattern, main, `--extra_${kind}`),
        ),
      );
    return [...extra, ...remember(this.declared, kind, () => this.registered(kind, configuration))];
  }

  /**
   * Tells whether what cannot be seen may name a target. To do so, a module must depend on the target's own, or be
   * handed the label. The modules that have models depend on no application.
   */
  mayKnow({ author }: Unseen, label: Label): boolean {
    const { repositories } = this.workspace;
    const home = label.package.repository;
    const kind = repositories.identityOf(home)?.kind;
    if (author.isMain || author === home || (kind !== "main" && kind !== "module")) return true;
    if (!home.facts.isSeen || home.facts.model) return true;
    const names = repositories.declarationsOf(home)?.ownNames ?? [];
    if (names.some((name) => repositories.models.named(name) !== null)) return true;
    if (names.length > 0 && !author.facts.model) return true;
    this.handedNames ??= new Set(
      [...repositories.own.strings]
        .filter((text) => text.includes("//"))
        .map((text) => splitLabel(text).name),
    );
    return this.handedNames.has(label.name);
  }

  /** The root module comes first, then the WORKSPACE file, and then the other modules, nearest first. */
  private registered(kind: Kind, { all }: Configuration): Entry[] {
    const { repositories, main } = this.workspace;
    const { own } = repositories;
    const takesDev = !all.flags.isOn("ignore_dev_dependency");
    const of = (repository: Repository, registrations: readonly Registration[]): Entry[] =>
      registrations
        .filter((each) => each.kind === kind && (!each.isDev || (takesDev && repository.isMain)))
        .flatMap(({ pattern, site }) =>
          this.expand(kind, pattern, repository, repository.isMain ? null : site.source.path),
        );
    const ofModule = (repository: Repository): Entry[] => {
      const declarations = repositories.declarationsOf(repository);
      const entries = of(repository, declarations?.module?.registrations ?? []);
      const isComplete = repository.isMain
        ? own.isModuleComplete
        : repository.facts.isSeen && declarations?.module && declarations.isModuleComplete;
      return isComplete ? entries : [...entries, unseen(repository, repository.isMain)];
    };
    return [
      ...ofModule(main),
      ...own.registrars.map((file) => this.ofMacro(kind, file)),
      ...of(main, own.registrations.slice(own.module?.registrations.length ?? 0)),
      ...repositories.modules.filter(({ isMain }) => !isMain).flatMap(ofModule),
    ];
  }

  /** The macros of a WORKSPACE file are not run. Most of them register toolchains, and few register platforms. */
  private ofMacro(kind: Kind, file: string | null): Unseen {
    const { main } = this.workspace;
    if (file === null) return unseen(main, true);
    const { repository, package: folder, name } = splitLabel(file);
    const author = repository ? main.named(repository) : main;
    if (kind === "toolchains") return unseen(author, true);
    const text = author.facts.files?.read(author.package(folder ?? "").label(name).path)?.text;
    return unseen(author, text?.includes("register_execution_platforms") === true);
  }

  /** `origin` names the pattern's place, unless that is in the root's own files, where it is checked. */
  private expand(kind: Kind, text: string, from: Repository, origin: string | null): Entry[] {
    const { workspace } = this;
    const pattern = parseTargetPattern(text, "");
    const [, marks, name = ""] = /^(@@?)([^/:]*)/.exec(text) ?? [];
    const repository = marks === undefined ? from : from.named(name, marks === "@@");
    if (pattern.kind === "label" && kind === "execution_platforms") {
      const label = from.package("").parse(pattern.label);
      if (HOST_PLATFORMS.test(label.text)) return [{ kind: "unseen", label, owner: null, site: null }];
    }
    if (repository.facts.isDeclared && !repository.facts.isSeen)
      return [unseen(this.authorOf(repository), true)];
    const rest = text.includes("//") ? text.slice(text.indexOf("//")) : `//:${name}`;
    const isPlain = from.isMain || !repository.facts.isDeclared;
    const matches = matchPattern(workspace, isPlain ? text : `@@${repository.canonicalName}${rest}`, "");
    const { targets, packages, isWildcard } = matches;
    const failure = whyNotRegistrable(kind, matches);
    for (const loaded of packages) this.packages.add(loaded);
    if (failure && origin !== null)
      this.failures[kind].add(`${origin} names \`${text}\`: ${failure.message}`);
    if (failure || targets.some((target) => target.kind === "unseen")) return [unseen(workspace.main, true)];
    if (!isWildcard) return [...targets];
    if (packages.length === 0) return [unseen(repository, true)];
    const wanted = RULES[kind];
    return packages.toSorted(deepestFirst).flatMap((loaded) => {
      const rules = [...loaded.targets.values()].filter((target) => target.kind === "rule");
      const isOpen = loaded.isPartial || rules.some((rule) => mayDeclare(rule, wanted));
      const found = rules.filter(({ ruleClass }) => ruleClass.name === wanted);
      found.sort((a, b) => compareLabels(a.label, b.label));
      return isOpen ? [unseen(workspace.main, true), ...found] : found;
    });
  }

  /** What an extension or a repository rule makes is up to the module that defines it. */
  private authorOf(repository: Repository): Repository {
    const { repositories, main } = this.workspace;
    const identity = repositories.identityOf(repository);
    if (identity?.kind === "generated") return repositories.repositoryOf(identity.extension.host);
    return identity?.kind === "module" ? repository : main;
  }
}

/** A wildcard passes over targets of other kinds, and a label that names one is a mistake. */
export function whyNotRegistrable(
  kind: Kind,
  { failure, isWildcard, targets: [target] }: Matches,
): { readonly rule?: string; readonly message: string; readonly hint?: string | undefined } | undefined {
  if (failure || isWildcard || !target || target.kind === "unseen") return failure;
  if (target.kind === "rule") {
    const { name, traits } = target.ruleClass;
    // A Starlark rule can pass a platform's provider on, but cannot even name that of a `toolchain`.
    const isKnown = traits.origin === "native" || (traits.origin === "starlark" && kind === "toolchains");
    if (!isKnown || target.isGuessed || name === RULES[kind] || /^(alias|label_)/.test(name))
      return undefined;
  }
  return {
    rule: "no-toolchain",
    message: `${target.label.text} is a ${kindOf(target)}, and no \`${RULES[kind]}\``,
    hint: `register a target of the rule \`${RULES[kind]}\``,
  };
}

function unseen(author: Repository, isRegistered: boolean): Unseen {
  return { kind: "hidden", author, isRegistered };
}

/** A macro that is not run may declare more than is seen. */
function mayDeclare({ ruleClass: { name, traits } }: Rule, wanted: string): boolean {
  return traits.origin === "unknown" || (traits.origin === "model" && name.includes(wanted));
}

/** A package comes after those below it, and otherwise they go by their names. */
function deepestFirst(a: Package, b: Package): number {
  const keyOf = ({ id }: Package): string => (id.path && `${id.path.replaceAll("/", "\0")}\0`) + "\uffff";
  return keyOf(a) < keyOf(b) ? -1 : 1;
}

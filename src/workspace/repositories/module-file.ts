/** Evaluates MODULE.bazel: https://bazel.build/rules/lib/globals/module */
import { pathOfLabel } from "../../bazel/labels";
import { moduleNameProblem, repositoryNameProblem, versionProblem } from "../../bazel/module-names";
import { words } from "../../bazel/name-lists";
import { fail } from "../../starlark/error";
import type { Thread } from "../../starlark/thread";
import { builtin, type Builtin } from "../../starlark/values/builtin";
import { List, Tuple } from "../../starlark/values/sequences";
import type { Dict } from "../../starlark/values/tables";
import { typeOf, type Value } from "../../starlark/values/value";
import { didYouMean } from "../../text/spelling";
import type { Focus, Problem, Site } from "../problem";
import { callSite, ExtensionProxy, type ExtensionUse, type RepositoryCall } from "./directives";

export interface Dependency {
  readonly module: string;
  readonly version: string;
  /** This is null for a dependency that only sets a least version, and is not visible. */
  readonly name: string | null;
  readonly isDev: boolean;
  readonly site: Site;
}

export interface Override {
  /** Only `local_path_override` has this. */
  readonly path?: string | undefined;
  /** These are its arguments but `module_name`. */
  readonly attributes: Dict;
  /** Only `multiple_version_override` has these. */
  readonly versions?: readonly string[] | undefined;
  readonly site: Site;
}

export interface Registration {
  readonly kind: "toolchains" | "execution_platforms";
  readonly pattern: string;
  readonly isDev: boolean;
  readonly site: Site;
}

/** Each override takes `module_name` and these. The two that fetch pass any others to their repository rule. */
const OVERRIDE_PARAMETERS: Readonly<Record<string, string | null>> = {
  single_version_override: "version registry patches patch_cmds patch_strip",
  multiple_version_override: "versions registry",
  local_path_override: "path",
  archive_override: null,
  git_override: null,
};

/** A mistake that leaves the rest of the file meaningful is noted, and the file runs on. */
export class ModuleFile {
  name = "";
  version = "";
  /** The name by which the module's files know it. */
  repositoryName = "";
  /** The call of `module`. */
  site: Site | undefined;
  readonly dependencies: Dependency[] = [];
  readonly overrides = new Map<string, Override>();
  readonly extensions: ExtensionUse[] = [];
  /** The calls of the rules that `use_repo_rule` gives. */
  readonly repositories: RepositoryCall[] = [];
  readonly registrations: Registration[] = [];
  readonly flagAliases: (readonly [name: string, flag: string])[] = [];
  readonly problems: Problem[] = [];
  private readonly takenNames = new Map<string, Site>();
  private readonly included = new Set<string>();
  private hasDirective = false;

  constructor(
    /** This hears every value that the file hands to Bazel. */
    private readonly onArguments: (values: readonly Value[]) => void,
    /** This runs another file as a part of this one. */
    private readonly runIncluded: (path: string, thread: Thread) => void,
  ) {}

  get repositoryNames(): string[] {
    return [...this.takenNames.keys()];
  }

  /** Whether one of its directives has given a repository that name. */
  hasName(name: string): boolean {
    return this.takenNames.has(name);
  }

  directives(): Builtin[] {
    return [
      builtin("module(*, name?: string, version?: string, repo_name?: string, **kwargs)", (thread, ...args) =>
        this.module(thread, ...args),
      ),
      builtin(
        "bazel_dep(*, name: string, version?: string, repo_name?: string|None, dev_dependency?: bool, **kwargs)",
        (thread, module, version = "", alias = "", isDev = false, others) => {
          const site = this.begin(
            thread,
            others,
            "name version max_compatibility_level repo_name dev_dependency",
          );
          this.check(site, moduleNameProblem(module), { attribute: "name" });
          this.check(site, versionProblem(version), { attribute: "version" });
          const name = alias === "" ? module : alias;
          if (name !== null) this.take(name, site);
          this.dependencies.push({ module, version, name, isDev, site });
          return null;
        },
      ),
      builtin(
        "use_extension(extension_bzl_file: string, extension_name: string, *, dev_dependency?: bool, isolate?: bool)",
        (thread, file, name, isDev = false, isIsolated = false) => {
          const site = this.begin(thread);
          const use = { file, name, isDev, isIsolated, site, tags: [], imports: [], replacements: [] };
          this.onArguments([file]);
          this.extensions.push(use);
          return new ExtensionProxy(use, this.onArguments);
        },
      ),
      builtin("use_repo(extension_proxy, /, *args, **kwargs)", (thread, proxy, names, renames) => {
        const site = this.begin(thread);
        for (const [name, original] of pairsOf(names, renames)) {
          this.take(name, site);
          useOf(proxy).imports.push({ name, original, site });
        }
        return null;
      }),
      ...(["override_repo", "inject_repo"] as const).map((directive) =>
        builtin(`${directive}(extension_proxy, /, *args, **kwargs)`, (thread, proxy, names, renames) => {
          const site = this.begin(thread);
          for (const [original, name] of pairsOf(names, renames))
            useOf(proxy).replacements.push({
              original,
              name,
              mustExist: directive === "override_repo",
              site,
            });
          return null;
        }),
      ),
      builtin("use_repo_rule(repo_rule_bzl_file: string, repo_rule_name: string)", (thread, file, symbol) => {
        this.begin(thread);
        this.onArguments([file]);
        return this.repositoryRule(file, symbol);
      }),
      ...(["toolchains", "execution_platforms"] as const).map((kind) =>
        builtin(`register_${kind}(*patterns, dev_dependency?: bool)`, (thread, patterns, isDev = false) => {
          const site = this.begin(thread);
          for (const pattern of patterns.map(asText)) {
            const isAbsolute = pattern.startsWith("//") || pattern.startsWith("@");
            if (isAbsolute) this.registrations.push({ kind, pattern, isDev, site });
            else this.check(site, `\`${pattern}\` must start with \`//\` or \`@\``, { literal: pattern });
          }
          return null;
        }),
      ),
      ...Object.entries(OVERRIDE_PARAMETERS).map(([directive, parameters]) =>
        this.override(directive, parameters),
      ),
      builtin("include(label: string, /)", (thread, label) => this.include(thread, label)),
      builtin("flag_alias(name: string, starlark_flag: string)", (thread, name, flag) => {
        this.begin(thread);
        this.onArguments([name, flag]);
        this.flagAliases.push([name, flag]);
        return null;
      }),
    ];
  }

  /** Makes the checks that need the whole file. */
  finish(): void {
    const imported = new Set<string>();
    for (const { file, name: extension, isIsolated, imports, replacements } of this.extensions) {
      for (const { original, site } of isIsolated ? [] : imports) {
        const key = [file.replace(/^@+\/\/|^(?=:)/, "//"), extension, original].join(" ");
        if (imported.has(key))
          this.check(site, `the repository \`${original}\` of this extension is imported already`, {
            literal: original,
          });
        imported.add(key);
      }
      for (const { name, site } of replacements)
        if (!this.takenNames.has(name))
          this.check(
            site,
            `this module has no repository \`${name}\`${didYouMean(name, this.takenNames.keys())}`,
            {
              literal: name,
            },
          );
    }
  }

  private module(thread: Thread, name = "", version = "", alias: string | undefined, others: Dict): null {
    const wasFirst = !this.hasDirective;
    const site = this.begin(thread, others, "name version compatibility_level repo_name bazel_compatibility");
    if (this.site) {
      this.check(site, "`module` can be called only once");
      return null;
    }
    if (!wasFirst)
      this.check(site, "`module` must come before every other directive", { hint: "move it to the top" });
    if (name !== "") this.check(site, moduleNameProblem(name), { attribute: "name" });
    this.check(site, versionProblem(version), { attribute: "version" });
    this.site = site;
    this.name = name;
    this.version = version;
    this.repositoryName = alias || name;
    if (this.repositoryName !== "") this.take(this.repositoryName, site);
    return null;
  }

  private override(directive: string, parameters: string | null): Builtin {
    return builtin(`${directive as "_"}(*, module_name: string, **kwargs)`, (thread, module, others) => {
      const site =
        parameters === null ? this.begin(thread) : this.begin(thread, others, `module_name ${parameters}`);
      const given = (name: string): Value | undefined => others.get(name, thread);
      const needed = (name: string): Value => given(name) ?? fail(`missing the argument \`${name}\``);
      const path = directive === "local_path_override" ? asText(needed("path")) : undefined;
      const versions = directive === "multiple_version_override" ? textsOf(needed("versions")) : undefined;
      this.onArguments(others.values);
      this.check(site, moduleNameProblem(module), { attribute: "module_name" });
      if (versions && versions.length < 2)
        this.check(site, "it needs at least two versions", { attribute: "versions" });
      if (this.overrides.has(module)) this.check(site, `the module \`${module}\` has an override already`);
      else
        this.overrides.set(module, {
          path,
          attributes: others,
          versions,
          site,
        });
      return null;
    });
  }

  private repositoryRule(file: string, symbol: string): Builtin {
    return builtin(
      "repository_rule(*, name: string, dev_dependency?: bool, **kwargs)",
      (thread, name, isDev = false, attributes) => {
        const site = this.begin(thread);
        this.take(name, site);
        this.onArguments(attributes.values);
        this.repositories.push({ name, file, symbol, attributes, isDev, site });
        return null;
      },
    );
  }

  private include(thread: Thread, label: string): null {
    this.begin(thread);
    const path = label.startsWith("//") ? pathOfLabel(label, "")?.path : undefined;
    if (path === undefined)
      fail(`\`${label}\` is not a file of this repository`, "start the label with `//`");
    if (!path.endsWith(".MODULE.bazel")) fail("the name of an included file must end in `.MODULE.bazel`");
    if (this.included.has(path)) return null;
    this.included.add(path);
    this.runIncluded(path, thread);
    return null;
  }

  /** Notes a directive, checks that it has no keywords but the known ones, and gives its place. */
  private begin(thread: Thread, others?: Dict, known = ""): Site {
    const site = callSite(thread);
    const parameters = words(known);
    this.hasDirective = true;
    for (const key of others?.keys.map(asText) ?? [])
      if (!parameters.includes(key))
        this.check(site, `there is no parameter \`${key}\`${didYouMean(key, parameters)}`, {
          attribute: key,
          onName: true,
        });
    return site;
  }

  private take(name: string, site: Site): void {
    const earlier = this.takenNames.get(name);
    this.check(site, repositoryNameProblem(name), { literal: name });
    if (!earlier) {
      this.takenNames.set(name, site);
      return;
    }
    const place = `line ${earlier.source.line(earlier.start)}${earlier.source === site.source ? "" : ` of ${earlier.source.path}`}`;
    this.check(site, `the repository name \`${name}\` is taken already, on ${place}`, { literal: name });
  }

  private check(at: Site, message: string | undefined, focus: Focus = {}): void {
    if (message !== undefined) this.problems.push({ ...focus, rule: "load-error", message, at });
  }
}

function useOf(proxy: Value): ExtensionUse {
  return proxy instanceof ExtensionProxy
    ? proxy.use
    : fail(`got ${typeOf(proxy)}, want what \`use_extension\` gives`);
}

/** A positional argument is a name that stays as it is. */
function pairsOf(names: readonly Value[], renames: Dict): (readonly [key: string, value: string])[] {
  const same = names.map((name) => [asText(name), asText(name)] as const);
  return [...same, ...renames.entries.map(([key, value]) => [asText(key), asText(value)] as const)];
}

function asText(value: Value): string {
  return typeof value === "string" ? value : fail(`got ${typeOf(value)}, want string`);
}

function textsOf(value: Value): string[] {
  return value instanceof List || value instanceof Tuple
    ? value.items.map(asText)
    : fail(`got ${typeOf(value)}, want list`);
}

/** What MODULE.bazel, WORKSPACE and REPO.bazel declare. They are evaluated here alone, and what they load is not. */
import { BAZEL_DIALECTS } from "../../bazel/dialects";
import { BAZEL_GLOBALS } from "../../bazel/globals";
import { IGNORE_DIRECTORIES } from "../../bazel/ignored-folders";
import { pathOfLabel } from "../../bazel/labels";
import type { FileTree } from "../../files/file-tree";
import { fail, StarlarkError } from "../../starlark/error";
import { UNIVERSE } from "../../starlark/library/universe";
import { runFile, withUniverse, type Environment } from "../../starlark/module";
import { call } from "../../starlark/operations";
import { Thread, type ThreadOptions } from "../../starlark/thread";
import { builtin, byName, type Builtin } from "../../starlark/values/builtin";
import { List } from "../../starlark/values/sequences";
import type { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import type { Diagnostic } from "../../text/diagnostic";
import type { Source } from "../../text/source";
import { Anything, stringsWithin, type Arguments } from "./anything";

export interface LocalRepository {
  readonly path: string;
  /** These are the label or the text of the BUILD file that `new_local_repository` puts at its root. */
  readonly buildFile?: string | undefined;
  readonly buildText?: string | undefined;
}

export interface DeclarationOptions extends ThreadOptions {
  /** Whether Bazel reads a WORKSPACE file that stands beside MODULE.bazel. */
  readonly usesWorkspace: boolean;
  /** With this, a name that a file does not define is no error. It suits a caller that wants facts, and no verdict. */
  readonly isTolerant?: boolean;
}

type Role = "module" | "workspace" | "repo";

const TOLERANT_DIALECT = { reassignGlobals: true };

export class Declarations {
  /** The names by which the repository's own files may refer to it. */
  readonly ownNames = new Set<string>();
  /** The one of those that MODULE.bazel, or else WORKSPACE, means its files to use. */
  ownName: string | undefined;
  module: { readonly name: string; readonly version: string } | null = null;
  /** This leads from each name that its files can use to the module or the repository behind it. */
  readonly repositories = new Map<string, string>();
  readonly modules = new Set<string>();
  readonly local = new Map<string, LocalRepository>();
  /** This has the label of each repository's `build_file`. */
  readonly buildFiles = new Map<string, string>();
  /** Whether `repositories` lists all that there are. */
  isComplete = false;
  /** The arguments of `repo()`. */
  packageDefaults: Dict | null = null;
  /** The patterns of the toolchains and platforms that it registers. */
  readonly registered: string[] = [];
  readonly ignoredFolders: string[] = [];
  /** Every string that these files load or hand to Bazel. Some are the labels of files that Bazel reads in turn. */
  readonly strings = new Set<string>();
  /** These repositories exist only while this is the root module. */
  readonly devRepositories = new Set<string>();
  readonly errors: Diagnostic[] = [];
  /** For each repository of MODULE.bazel, this says whether only dev dependencies bring it. */
  private readonly isForDevelopment = new Map<string, boolean>();
  private readonly included = new Set<string>();

  constructor(
    private readonly files: FileTree,
    private readonly options: DeclarationOptions,
  ) {
    const moduleFile = files.read("MODULE.bazel");
    if (moduleFile) {
      this.module = { name: "", version: "" };
      this.isComplete = this.run(moduleFile, "module", { predeclared: this.moduleGlobals() });
      // A line that did not run may have made any of them an ordinary dependency.
      for (const [name, isDev] of this.isForDevelopment)
        if (isDev && this.isComplete) this.devRepositories.add(name);
    }
    const legacy =
      (moduleFile && files.read("WORKSPACE.bzlmod")) ??
      files.read("WORKSPACE.bazel") ??
      files.read("WORKSPACE");
    if (legacy) this.runWorkspace(legacy, options.usesWorkspace || !moduleFile);
    const repoFile = files.read("REPO.bazel");
    if (repoFile) this.run(repoFile, "repo", { predeclared: this.repoGlobals() });
  }

  /** The name by which its files know a module: the module itself, or one that it depends on. */
  nameOfModule(module: string): string | undefined {
    if (module === this.module?.name) return this.ownName;
    if (!this.modules.has(module)) return undefined;
    return [...this.repositories].find(([, each]) => each === module)?.[0];
  }

  private run(source: Source, role: Role, environment: Environment, counts = true): boolean {
    try {
      runFile(source, { ...environment, dialect: this.dialectOf(role) }, new Thread(this.options));
      return true;
    } catch (error) {
      if (!(error instanceof StarlarkError)) throw error;
      const { diagnostic } = error;
      if (counts)
        this.errors.push(diagnostic.rule === "syntax" ? diagnostic : { ...diagnostic, rule: "load-error" });
      return false;
    }
  }

  private dialectOf(role: Role): Environment["dialect"] {
    return this.options.isTolerant ? TOLERANT_DIALECT : BAZEL_DIALECTS[role];
  }

  private runWorkspace(source: Source, isUsed: boolean): void {
    const workspace = this.anything(({ first, named }) => {
      const name = textOf(named("name") ?? first);
      this.ownNames.add(name ?? "");
      this.ownName ??= name;
    });
    const maybe = builtin(
      "maybe(repo_rule, name?, **kwargs)",
      (thread, rule, name = null, { keys, values }) =>
        call(rule, [name, ...values], ["name", ...(keys as string[])], thread),
    );
    const own = new Map<string, Value>([...byName([...this.registrars(), maybe]), ["workspace", workspace]]);
    const symbol = (name: string): Value =>
      own.get(name) ?? (isUsed ? this.repositoryRule(name) : this.anything());
    const load: Environment["load"] = (label) => {
      this.strings.add(label);
      // A macro can declare any repository.
      if (isUsed) this.isComplete = false;
      return { get: symbol, keys: () => own.keys() };
    };
    const hasEnded = this.run(
      source,
      "workspace",
      { predeclared: this.globalsOf("workspace", symbol), load },
      isUsed,
    );
    if (!hasEnded && isUsed) this.isComplete = false;
  }

  private registrars(): Builtin[] {
    return ["register_toolchains", "register_execution_platforms"].map((name) =>
      builtin(`${name as "_"}(*patterns, **kwargs)`, (_, patterns) => {
        for (const pattern of patterns) if (typeof pattern === "string") this.registered.push(pattern);
        return null;
      }),
    );
  }

  /** A call that has a `name` declares a repository. */
  private repositoryRule(kind: string, isInModule = false): Value {
    return this.anything(({ named }) => {
      const name = textOf(named("name"));
      if (name === undefined || kind === "bind") return;
      if (!this.repositories.has(name)) this.repositories.set(name, name);
      if (isInModule) this.noteUse(name, named("dev_dependency") === true);
      const buildFile = textOf(named("build_file"));
      if (buildFile !== undefined && !this.buildFiles.has(name)) this.buildFiles.set(name, buildFile);
      const path = textOf(named("path"));
      if (/^(new_)?local_repository$/.test(kind) && path !== undefined && !this.local.has(name))
        this.local.set(name, { path, buildFile, buildText: textOf(named("build_file_content")) });
    });
  }

  private noteUse(repository: string, isDev: boolean): void {
    this.isForDevelopment.set(repository, isDev && this.isForDevelopment.get(repository) !== false);
  }

  private moduleGlobals(): ReadonlyMap<string, Value> {
    const devExtensions = new Set<Value>();
    const own = byName([
      ...this.registrars(),
      builtin(
        "module(name?: string, version?: string, repo_name?: string, **kwargs)",
        (_, name = "", version = "", alias) => {
          this.module = { name, version };
          this.ownNames.add(name).add(alias ?? name);
          this.ownName = alias || name || undefined;
          return null;
        },
      ),
      builtin("bazel_dep(name: string, repo_name?: string|None, **kwargs)", (thread, name, alias, others) => {
        this.modules.add(name);
        if (alias === null) return null;
        this.repositories.set(alias || name, name);
        this.noteUse(alias || name, others.get("dev_dependency", thread) === true);
        return null;
      }),
      builtin("local_path_override(module_name: string, path: string)", (_, name, path) => {
        this.local.set(name, { path });
        return null;
      }),
      builtin("use_extension(*args, **kwargs)", (thread, args, named) => {
        this.noteStrings([...args, ...named.values]);
        const proxy = this.anything();
        if (named.get("dev_dependency", thread) === true) devExtensions.add(proxy);
        return proxy;
      }),
      builtin("use_repo(extension_proxy, /, *args, **kwargs)", (_, proxy, names, { keys }) => {
        for (const name of [...names, ...keys]) {
          if (typeof name !== "string") continue;
          this.repositories.set(name, name);
          this.noteUse(name, devExtensions.has(proxy));
        }
        return null;
      }),
      builtin("use_repo_rule(repo_rule_bzl_file: string, repo_rule_name: string)", (_, file, kind) => {
        this.strings.add(file);
        return this.repositoryRule(kind, true);
      }),
      builtin("include(label: string)", (thread, label) => this.include(label, predeclared, thread)),
    ]);
    const predeclared = this.globalsOf("module", (name) => own.get(name) ?? this.anything());
    return predeclared;
  }

  private include(label: string, predeclared: ReadonlyMap<string, Value>, thread: Thread): null {
    const path = pathOfLabel(label, "")?.path ?? fail(`\`${label}\` is not a file of this repository`);
    if (!path.endsWith(".MODULE.bazel")) fail("the name of an included file must end in `.MODULE.bazel`");
    if (this.included.has(path)) return null;
    this.included.add(path);
    runFile(
      this.files.read(path) ?? fail(`there is no file ${path}`),
      { predeclared, dialect: this.dialectOf("module") },
      thread,
    );
    return null;
  }

  private repoGlobals(): ReadonlyMap<string, Value> {
    const ignore = this.anything(({ first, named }) => {
      const folders = first ?? named("dirs");
      if (folders instanceof List)
        this.ignoredFolders.push(...folders.items.filter((item) => typeof item === "string"));
    });
    const repo = new Anything(({ keywords }) => void (this.packageDefaults = keywords));
    return this.globalsOf("repo", (name) => (name === IGNORE_DIRECTORIES ? ignore : repo));
  }

  /** Makes a value that notes the strings of each call to it or to one of its fields. */
  private anything(onCall?: (args: Arguments) => void): Anything {
    return new Anything(onCall, (values) => this.noteStrings(values));
  }

  private noteStrings(values: readonly Value[]): void {
    for (const text of stringsWithin(values)) this.strings.add(text);
  }

  private globalsOf(role: Role, make: (name: string) => Value): ReadonlyMap<string, Value> {
    const names = [...BAZEL_GLOBALS[role]].filter((name) => !UNIVERSE.has(name));
    const known = withUniverse(names.map((name) => [name, make(name)] as const));
    return this.options.isTolerant && role !== "repo" ? new OpenGlobals(known, make) : known;
  }
}

/** These globals have every name that is asked for. */
class OpenGlobals extends Map<string, Value> {
  constructor(
    known: ReadonlyMap<string, Value>,
    private readonly make: (name: string) => Value,
  ) {
    super(known);
  }

  override has(): boolean {
    return true;
  }

  override get(name: string): Value {
    const known = super.get(name);
    return known === undefined ? this.make(name) : known;
  }
}

function textOf(value: Value | undefined): string | undefined {
  return typeof value === "string" ? value : undefined;
}

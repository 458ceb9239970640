/** What MODULE.bazel, WORKSPACE and REPO.bazel declare. They are evaluated here alone, and what they load is not. */
import { BAZEL_DIALECTS } from "../../bazel/dialects";
import { BAZEL_GLOBALS } from "../../bazel/globals";
import { IGNORE_DIRECTORIES } from "../../bazel/ignored-folders";
import type { FileTree } from "../../files/file-tree";
import { fail, StarlarkError } from "../../starlark/error";
import { UNIVERSE } from "../../starlark/library/universe";
import { runFile, withUniverse, type Environment } from "../../starlark/module";
import { call } from "../../starlark/operations";
import { Thread, type ThreadOptions } from "../../starlark/thread";
import { builtin, byName } from "../../starlark/values/builtin";
import { List } from "../../starlark/values/sequences";
import type { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import type { Source } from "../../text/source";
import type { Problem } from "../problem";
import { Anything, stringsWithin, type Arguments } from "./anything";
import { callSite, textAttribute, type RepositoryCall } from "./directives";
import { ModuleFile, type Registration } from "./module-file";

export interface DeclarationOptions extends ThreadOptions {
  /** Whether Bazel reads MODULE.bazel. By default it does. */
  readonly usesModules?: boolean;
  /** Whether Bazel reads a WORKSPACE file. */
  readonly usesWorkspace: boolean;
  /** With this, a name that a file does not define is no error. It suits a caller that wants facts, and no verdict. */
  readonly isTolerant?: boolean;
}

type Role = "module" | "workspace" | "repo";

const TOLERANT_DIALECT = { reassignGlobals: true };

export class Declarations {
  /** This is null where there is no MODULE.bazel, or none that Bazel reads. */
  module: ModuleFile | null = null;
  /** Whether MODULE.bazel ran to its end, so that it declares no more than is known. */
  isModuleComplete = true;
  /** The name that the WORKSPACE file gives, whether or not Bazel reads that. */
  workspaceName: string | undefined;
  /** The repositories that the WORKSPACE file declares, whether or not Bazel reads that. */
  readonly legacy = new Map<string, RepositoryCall>();
  /** Whether `legacy` lists all. A macro that the WORKSPACE file loads can declare any repository. */
  isLegacyComplete = true;
  /** The arguments of `repo()`. */
  packageDefaults: Dict | null = null;
  readonly registrations: Registration[] = [];
  /** The files that a WORKSPACE file loads, whose macros may register more. Null is a pattern that is not known. */
  readonly registrars: (string | null)[] = [];
  readonly ignoredFolders: string[] = [];
  /** Every string that these files load or hand to Bazel. Some are the labels of files that Bazel reads in turn. */
  readonly strings = new Set<string>();
  readonly problems: Problem[] = [];

  constructor(
    private readonly files: FileTree,
    private readonly options: DeclarationOptions,
  ) {
    const moduleFile = options.usesModules === false ? null : files.read("MODULE.bazel");
    if (moduleFile) this.runModule(moduleFile);
    const legacy =
      (moduleFile && files.read("WORKSPACE.bzlmod")) ??
      files.read("WORKSPACE.bazel") ??
      files.read("WORKSPACE");
    if (legacy) this.runWorkspace(legacy);
    const repoFile = files.read("REPO.bazel");
    if (repoFile) this.run(repoFile, "repo", { predeclared: this.repoGlobals() });
  }

  /** The name by which the repository's files are meant to refer to it. */
  get ownName(): string | undefined {
    return this.module?.repositoryName || this.workspaceName;
  }

  /** Every name that the repository gives itself. */
  get ownNames(): string[] {
    return [this.module?.name, this.module?.repositoryName, this.workspaceName].filter(
      (name): name is string => Boolean(name),
    );
  }

  /** The repositories that exist only while this is the root module. */
  devRepositories(): Set<string> {
    const { dependencies = [], extensions = [], repositories = [] } = this.module ?? {};
    const imports = extensions.flatMap(({ imports: all, isDev }) => all.map(({ name }) => ({ name, isDev })));
    const names = [...dependencies, ...imports, ...repositories]
      .filter(({ isDev }) => isDev)
      .map(({ name }) => name);
    return new Set(names.filter((name) => name !== null));
  }

  /** The name by which its files know a module: the module itself, or one that it depends on. */
  nameOfModule(module: string): string | undefined {
    if (module === this.module?.name) return this.module.repositoryName;
    return (
      this.module?.dependencies.find((each) => each.module === module && each.name !== null)?.name ??
      undefined
    );
  }

  /** The label of the `build_file` that a repository is given. */
  buildFileOf(repository: string): string | undefined {
    const declared =
      this.legacy.get(repository) ?? this.module?.repositories.find(({ name }) => name === repository);
    return declared && textAttribute(declared, "build_file");
  }

  /** Gives whether the file ran to its end. */
  private run(source: Source, role: Role, environment: Environment): boolean {
    try {
      runFile(source, { ...environment, dialect: this.dialectOf(role) }, new Thread(this.options));
      return true;
    } catch (error) {
      if (!(error instanceof StarlarkError)) throw error;
      const { diagnostic: at } = error;
      if (role !== "workspace" || this.options.usesWorkspace)
        this.problems.push({ rule: at.rule === "syntax" ? "syntax" : "load-error", message: at.message, at });
      return false;
    }
  }

  private dialectOf(role: Role): Environment["dialect"] {
    return this.options.isTolerant ? TOLERANT_DIALECT : BAZEL_DIALECTS[role];
  }

  private runModule(source: Source): void {
    const include = (path: string, thread: Thread): void => {
      const included = this.files.read(path);
      if (included) runFile(included, { predeclared, dialect: this.dialectOf("module") }, thread);
      else if (this.files.isHidden?.(path)) this.isModuleComplete = false;
      else fail(`there is no file ${path}`);
    };
    const module = new ModuleFile((values) => this.noteStrings(values), include);
    const directives = byName(module.directives());
    const predeclared = this.globalsOf("module", (name) => directives.get(name) ?? this.anything());
    this.module = module;
    if (!this.run(source, "module", { predeclared })) this.isModuleComplete = false;
    if (this.isModuleComplete) module.finish();
    this.problems.push(...module.problems);
    this.registrations.push(...module.registrations);
  }

  private runWorkspace(source: Source): void {
    const workspace = this.anything(({ first, named }) => {
      const name = named("name") ?? first;
      if (typeof name === "string") this.workspaceName = name;
    });
    const maybe = builtin(
      "maybe(repo_rule, name?, **kwargs)",
      (thread, rule, name = null, { keys, values }) =>
        call(rule, [name, ...values], ["name", ...(keys as string[])], thread),
    );
    const registrars = (["toolchains", "execution_platforms"] as const).map((kind) =>
      builtin(`register_${kind}(*patterns, **kwargs)`, (thread, patterns) => {
        for (const pattern of this.options.usesWorkspace ? patterns : [])
          if (typeof pattern === "string")
            this.registrations.push({ kind, pattern, isDev: false, site: callSite(thread) });
          else this.registrars.push(null);
        return null;
      }),
    );
    const own = new Map<string, Value>([...byName([...registrars, maybe]), ["workspace", workspace]]);
    const load: Environment["load"] = (label) => {
      this.strings.add(label);
      if (this.options.usesWorkspace && !label.startsWith("@bazel_tools//")) this.registrars.push(label);
      this.isLegacyComplete = false;
      return { get: (name) => own.get(name) ?? this.legacyRule(label, name), keys: () => own.keys() };
    };
    const predeclared = this.globalsOf("workspace", (name) => own.get(name) ?? this.legacyRule(null, name));
    if (!this.run(source, "workspace", { predeclared, load })) this.isLegacyComplete = false;
  }

  /** A call that has a `name` declares a repository, and the first of a name counts. */
  private legacyRule(file: string | null, symbol: string): Value {
    return this.anything(({ named, keywords: attributes, thread }) => {
      const name = named("name");
      if (typeof name !== "string" || symbol === "bind" || this.legacy.has(name)) return;
      this.legacy.set(name, { name, file, symbol, attributes, isDev: false, site: callSite(thread) });
    });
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

/** What MODULE.bazel, WORKSPACE and REPO.bazel declare. They are evaluated, but what they load is not. */
import { BAZEL_GLOBALS } from "../../bazel/globals";
import { pathOfLabel } from "../../bazel/labels";
import type { FileTree } from "../../files/file-tree";
import { fail, StarlarkError } from "../../starlark/error";
import { UNIVERSE } from "../../starlark/library/universe";
import { runFile, withUniverse, type Environment } from "../../starlark/module";
import { call } from "../../starlark/operations";
import { Thread, type ThreadOptions } from "../../starlark/thread";
import { builtin, byName, type Builtin } from "../../starlark/values/builtin";
import { List } from "../../starlark/values/sequences";
import { Dict } from "../../starlark/values/tables";
import { StarlarkObject, type Value } from "../../starlark/values/value";
import type { Diagnostic } from "../../text/diagnostic";
import type { Source } from "../../text/source";

export interface LocalRepository {
  readonly path: string;
  /** For `new_local_repository`: the label or the text of the BUILD file at its root. */
  readonly buildFile?: string | undefined;
  readonly buildText?: string | undefined;
}

/** Anything that these files call and larkit does not know. Given a `name`, it declares a repository. */
class Anything extends StarlarkObject {
  constructor(private readonly onCall?: (first: Value | undefined, named: Dict, thread: Thread) => void) {
    super();
  }

  get type(): string {
    return "unknown";
  }

  override get isUnknown(): boolean {
    return true;
  }

  override elements(): Value[] {
    return [];
  }

  override attribute(): Value {
    return new Anything();
  }

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    const given = args.length - names.length;
    this.onCall?.(given > 0 ? args[0] : undefined, new Dict([...names], args.slice(given)), thread);
    return new Anything();
  }
}

export class Declarations {
  /** The names by which the repository's own files may refer to it. */
  readonly ownNames = new Set<string>();
  module: { readonly name: string; readonly version: string } | null = null;
  /** From each name that its files can use, to the module or the repository behind it. */
  readonly repositories = new Map<string, string>();
  readonly modules = new Set<string>();
  readonly local = new Map<string, LocalRepository>();
  /** Whether `repositories` lists all that there are. */
  isComplete = false;
  /** The arguments of `repo()`. */
  packageDefaults: Dict | null = null;
  /** The patterns of the toolchains and platforms that it registers. */
  readonly registered: string[] = [];
  readonly ignoredFolders: string[] = [];
  /** The files that were looked for, from the repository's root. */
  readonly paths: string[] = [];
  readonly errors: Diagnostic[] = [];

  constructor(
    private readonly files: FileTree,
    private readonly options: ThreadOptions,
    /** Whether Bazel reads a WORKSPACE file that stands beside MODULE.bazel. */
    usesWorkspace: boolean,
  ) {
    const moduleFile = this.read("MODULE.bazel");
    if (moduleFile) {
      this.module = { name: "", version: "" };
      this.isComplete = this.run(moduleFile, { predeclared: this.moduleGlobals() });
    }
    const legacy =
      (moduleFile && this.read("WORKSPACE.bzlmod")) ?? this.read("WORKSPACE.bazel") ?? this.read("WORKSPACE");
    if (legacy) this.runWorkspace(legacy, usesWorkspace || !moduleFile);
    const repoFile = this.read("REPO.bazel");
    if (repoFile) this.run(repoFile, { predeclared: this.repoGlobals() });
  }

  private read(path: string): Source | null {
    this.paths.push(path);
    return this.files.read(path);
  }

  private run(source: Source, environment: Environment, counts = true): boolean {
    try {
      runFile(source, { ...environment, dialect: { reassignGlobals: true } }, new Thread(this.options));
      return true;
    } catch (error) {
      if (!(error instanceof StarlarkError)) throw error;
      const { diagnostic } = error;
      if (counts)
        this.errors.push(diagnostic.rule === "syntax" ? diagnostic : { ...diagnostic, rule: "load-error" });
      return false;
    }
  }

  private runWorkspace(source: Source, isUsed: boolean): void {
    const own = new Map<string, Value>([
      ...byName(this.registrars()),
      [
        "workspace",
        new Anything((first, named, thread) =>
          this.ownNames.add(textOf(named.get("name", thread) ?? first) ?? ""),
        ),
      ],
      [
        "maybe",
        builtin("maybe(repo_rule, name?, **kwargs)", (thread, rule, name = null, { keys, values }) =>
          call(rule, [name, ...values], ["name", ...(keys as string[])], thread),
        ),
      ],
    ]);
    const symbol = (name: string): Value =>
      own.get(name) ?? (isUsed ? this.repositoryRule(name) : new Anything());
    const load: Environment["load"] = () => {
      // A macro can declare any repository.
      if (isUsed) this.isComplete = false;
      return { get: symbol, keys: () => own.keys() };
    };
    if (!this.run(source, { predeclared: globalsOf("workspace", symbol), load }, isUsed) && isUsed)
      this.isComplete = false;
  }

  private registrars(): Builtin[] {
    return ["register_toolchains", "register_execution_platforms"].map((name) =>
      builtin(`${name as "_"}(*patterns, **kwargs)`, (_, patterns) => {
        this.registered.push(...patterns.flatMap((pattern) => textOf(pattern) ?? []));
        return null;
      }),
    );
  }

  private repositoryRule(kind: string): Value {
    return new Anything((_, named, thread) => {
      const [name, path, buildFile, buildText] = ["name", "path", "build_file", "build_file_content"].map(
        (key) => textOf(named.get(key, thread)),
      );
      if (name === undefined || kind === "bind") return;
      if (!this.repositories.has(name)) this.repositories.set(name, name);
      if (/^(new_)?local_repository$/.test(kind) && path !== undefined && !this.local.has(name))
        this.local.set(name, { path, buildFile, buildText });
    });
  }

  private moduleGlobals(): ReadonlyMap<string, Value> {
    const own = [
      ...this.registrars(),
      builtin(
        "module(name?: string, version?: string, repo_name?: string, **kwargs)",
        (_, name = "", version = "", alias) => {
          this.module = { name, version };
          this.ownNames.add(name).add(alias ?? name);
          return null;
        },
      ),
      builtin("bazel_dep(name: string, repo_name?: string|None, **kwargs)", (_, name, alias) => {
        this.modules.add(name);
        if (alias !== null) this.repositories.set(alias || name, name);
        return null;
      }),
      builtin("local_path_override(module_name: string, path: string)", (_, name, path) => {
        this.local.set(name, { path });
        return null;
      }),
      builtin("use_repo(extension_proxy, /, *args, **kwargs)", (_, __, names, { keys }) => {
        for (const name of [...names, ...keys])
          if (typeof name === "string") this.repositories.set(name, name);
        return null;
      }),
      builtin("use_repo_rule(repo_rule_bzl_file: string, repo_rule_name: string)", (_, __, kind) =>
        this.repositoryRule(kind),
      ),
      builtin("include(label: string)", (thread, label) => {
        const path = pathOfLabel(label, "")?.path ?? fail(`\`${label}\` is not a file of this repository`);
        if (!path.endsWith(".MODULE.bazel")) fail("the name of an included file must end in `.MODULE.bazel`");
        if (this.paths.includes(path)) return null;
        runFile(
          this.read(path) ?? fail(`there is no file ${path}`),
          { predeclared, dialect: { reassignGlobals: true } },
          thread,
        );
        return null;
      }),
    ];
    const predeclared = globalsOf(
      "module",
      (name) => own.find((each) => each.name === name) ?? new Anything(),
    );
    return predeclared;
  }

  private repoGlobals(): ReadonlyMap<string, Value> {
    return globalsOf(
      "repo",
      (name) =>
        new Anything((first, named, thread) => {
          const folders = first ?? named.get("dirs", thread);
          if (name === "repo") this.packageDefaults = named;
          else if (folders instanceof List)
            this.ignoredFolders.push(...folders.items.flatMap((item) => textOf(item) ?? []));
        }),
    );
  }
}

function globalsOf(
  role: "module" | "workspace" | "repo",
  make: (name: string) => Value,
): ReadonlyMap<string, Value> {
  return withUniverse(
    [...BAZEL_GLOBALS[role]].flatMap((name) => (UNIVERSE.has(name) ? [] : [[name, make(name)] as const])),
  );
}

function textOf(value: Value | undefined): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** Runs the .bzl files that are loaded, each once. */
import { BAZEL_DIALECTS } from "../../bazel/dialects";
import { PROJECT_PROTO } from "../../bazel/file-roles";
import { splitPath } from "../../files/file-tree";
import { fail } from "../../starlark/error";
import { runFile, type Environment, type Exports, type Module } from "../../starlark/module";
import type { Thread } from "../../starlark/thread";
import type { Value } from "../../starlark/values/value";
import type { Source } from "../../text/source";
import { didYouMean } from "../../text/spelling";
import type { Label } from "../graph/labels";
import { matchesPackages } from "../graph/visibility";
import { reject, type Problem } from "../problem";
import { isBazelSymbol } from "../repositories/models";
import type { LoadedWorkspace } from "../workspace";
import { Evaluation, evaluationOf, KnownProblem } from "./evaluation";
import { RuleClass } from "./rule-class";
import { Definition } from "./values/definition";
import { Unknown } from "./values/unknown";

export interface BzlModule {
  readonly label: Label;
  /** Null if the file is not on disk and has no model. */
  readonly source: Source | null;
  /** Null if it has not run to its end. */
  module: Module | null;
  readonly loads: BzlModule[];
  problem: Problem | undefined;
  /** An unknown that decided something in it, or in a file that it loads. */
  guess: Unknown | null;
  visibility: readonly string[] | null;
}

const MOST_NESTED_LOADS = 200;

export class Modules {
  private readonly known = new Map<Label, BzlModule>();
  private readonly running: Label[] = [];

  constructor(private readonly workspace: LoadedWorkspace) {}

  /** What `load` does in a file. It notes the loaded modules in `loads`. */
  loader(loads: BzlModule[]): Environment["load"] {
    return (text: string, _: Source, thread: Thread): Exports => {
      const evaluation = evaluationOf(thread);
      const { home } = evaluation;
      const label = home.parse(text);
      if (!/\.(bzl|scl)$/.test(label.name))
        fail(`cannot load \`${text}\`: only .bzl and .scl files can be loaded`);
      const loaded = this.get(label);
      loads.push(loaded);
      const { visibility, problem } = loaded;
      if (problem && label.package.repository.facts.model === null) throw new KnownProblem(problem);
      if (
        visibility &&
        home !== label.package &&
        this.workspace.checksLoadVisibility &&
        !matchesPackages(visibility, label.package, home)
      )
        reject("not-visible", `${label.text} cannot be loaded from ${home.text}`, {
          hint: "add the package to that file's `visibility(...)`",
        });
      return {
        get: (name) => this.symbol(loaded, name),
        keys: () => (loaded.module?.globals ?? new Map<string, Value>()).keys(),
      };
    };
  }

  /** Throws a `Fault` if there is no such file. */
  get(label: Label): BzlModule {
    if (this.running.includes(label))
      fail(
        `the loads form a cycle: ${[...this.running.slice(this.running.indexOf(label)), label].map(({ text }) => text).join(" -> ")}`,
      );
    if (this.running.length > MOST_NESTED_LOADS) fail(`loads are nested more than ${MOST_NESTED_LOADS} deep`);
    let loaded = this.known.get(label);
    if (!loaded) {
      loaded = {
        label,
        source: this.read(label),
        module: null,
        loads: [],
        problem: undefined,
        guess: null,
        visibility: null,
      };
      this.known.set(label, loaded);
      if (loaded.source) this.run(loaded, loaded.source);
    }
    return loaded;
  }

  private symbol({ label, source, module, problem, guess }: BzlModule, name: string): Value | undefined {
    const { workspace } = this;
    const { repository } = label.package;
    const value = module?.globals.get(name);
    // The real rule sets need Bazel's internals, and then their models are the better guide.
    if (isBazelSymbol(label, name) && (value === undefined || value instanceof Unknown || guess))
      return workspace.globals.get(name);
    if (value !== undefined || (module && repository.facts.files)) return value;
    if (!repository.facts.files) workspace.unseenRepositories.add(repository);
    else if (!source) return new Unknown(workspace.session, label.text, name, [], [label]);
    const origin = repository.facts.files && !problem ? guess?.origin : undefined;
    return new Unknown(workspace.session, origin ?? `@${repository.name}`, name, [], [label]);
  }

  private read(label: Label): Source | null {
    const { package: home, path } = label;
    const { facts } = home.repository;
    if (!facts.isDeclared) this.workspace.rejectRepository(home.repository);
    const layout = this.workspace.layoutOf(home.repository);
    const source = layout?.files.read(path) ?? null;
    if (!layout || !facts.files) return source;
    if (!source && (path === PROJECT_PROTO || layout.files.isHidden?.(path))) return null;
    const cannot = (why: string, hint?: string): never =>
      reject("load-error", `cannot load ${label.text}: ${why}`, { hint });
    const inner = layout.subpackageOf(label);
    if (inner) cannot(`it lies in the package ${inner.package.text}`, `write \`${inner.text}\``);
    const [folder, name] = splitPath(path);
    if (!source) cannot(`there is no such file${didYouMean(name, layout.files.list(folder)?.keys() ?? [])}`);
    if (!layout.buildFileIn(home.path))
      cannot(
        `${home.text} is no package: ${layout.whyNoPackage(home.path)}`,
        "a .bzl file must lie in a package, even an empty one",
      );
    return source;
  }

  private run(loaded: BzlModule, source: Source): void {
    const { session, globals } = this.workspace;
    const { label } = loaded;
    const evaluation = new Evaluation(session);
    const isModel = label.package.repository.facts.files === null;
    const predeclared = isModel
      ? new Map([...globals.bzl, ["UNKNOWN", new Unknown(session, label.package.text, "")]])
      : globals.bzl;
    session.homes.set(source, label.package);
    this.running.push(label);
    const problem = evaluation.attempt(source, () => {
      const module = runFile(
        source,
        { predeclared, dialect: BAZEL_DIALECTS.bzl, load: this.loader(loaded.loads) },
        evaluation,
      );
      for (const [name, value] of module.globals)
        if (value instanceof Definition) value.exportAs(name, label);
      loaded.module = module;
    });
    this.running.pop();
    loaded.visibility = evaluation.loadVisibility;
    loaded.guess = evaluation.guess ?? loaded.loads.find(({ guess }) => guess)?.guess ?? null;
    loaded.problem = problem && (evaluation.mayBeMistaken(problem, loaded.loads) ? undefined : problem);
    loaded.problem ??= misnamedRule(loaded);
  }
}

/** A test rule's name must end in `_test`, and no other's may. */
function misnamedRule({ module, label }: BzlModule): Problem | undefined {
  for (const value of module?.globals.values() ?? []) {
    if (!(value instanceof RuleClass) || value.file !== label || !value.site) continue;
    if (value.traits.isTest !== value.name.endsWith("_test") && !value.traits.isOpen) {
      const message = `the name of \`${value.name}\` ${value.traits.isTest ? "must" : "cannot"} end in \`_test\``;
      return {
        rule: "load-error",
        message,
        hint: "only test rules have that ending, and they all do",
        at: value.site,
      };
    }
  }
  return undefined;
}

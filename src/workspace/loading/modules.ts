/** Runs the .bzl files that are loaded, each once. */
import { BAZEL_DIALECTS } from "../../bazel/dialects";
import { hasLoadableEnding } from "../../bazel/file-kinds";
import { PROJECT_PROTO } from "../../bazel/file-roles";
import { splitPath } from "../../files/file-tree";
import { fail } from "../../starlark/error";
import { runFile, type Environment, type Exports, type Module } from "../../starlark/module";
import type { Thread } from "../../starlark/thread";
import type { Value } from "../../starlark/values/value";
import type { SyntaxDialect } from "../../syntax/checks/dialect";
import type { Source } from "../../text/source";
import { didYouMean } from "../../text/spelling";
import { undeclaredRepository } from "../absence";
import type { Label, PackageId } from "../graph/labels";
import { matchesPackages } from "../graph/visibility";
import { Inputs } from "../inputs";
import { isBazelSymbol } from "../models/moved-rules";
import { reject, type Problem } from "../problem";
import type { LoadedWorkspace } from "../workspace";
import { Evaluation, evaluationOf, KnownProblem } from "./evaluation";
import { guessedGlobals } from "./guessed-globals";
import { restsOnUnknown } from "./reach";
import { RuleClass } from "./rule-class";
import { Definition } from "./values/definition";
import { Unknown } from "./values/unknown";

export interface BzlModule {
  readonly label: Label;
  readonly inputs: Inputs;
  /** This is null if the file is not on disk. */
  readonly source: Source | null;
  /** This is null if it has not run to its end. */
  module: Module | null;
  readonly loads: BzlModule[];
  /** The length of the longest chain of loads that starts with it. */
  depth: number;
  problem: Problem | undefined;
  /** These are the uses of what the stated version lacks, in it and in the files that it loads. */
  lapses: readonly Problem[];
  /** An unknown that decided something in it, or in a file that it loads. */
  guess: Unknown | null;
  /** These are its globals that rest on that guess, or on another. */
  guessedGlobals: ReadonlySet<string>;
  visibility: readonly string[] | null;
}

const MOST_NESTED_LOADS = 200;
const NO_NAMES: ReadonlySet<string> = new Set();

export class Modules {
  protected readonly dialect: SyntaxDialect = BAZEL_DIALECTS.bzl;
  private readonly known = new Map<Label, BzlModule>();
  protected readonly running: Label[] = [];
  /** This counts the cycles and the overlong chains. How those fail depends on the file that the loads start from. */
  private chainFailures = 0;

  constructor(protected readonly workspace: LoadedWorkspace) {}

  /** What `load` does in a file. It notes the loaded modules in `loads`. */
  loader(loads: BzlModule[]): Environment["load"] {
    return (text: string, _: Source, thread: Thread): Exports => {
      const evaluation = evaluationOf(thread);
      evaluation.hasLoadFailed = true;
      const loaded = this.loadFrom(evaluation.home, text);
      // What a real rule set has guessed counts only once one of its own symbols is used, in place of the model's.
      const used =
        loaded.guess && loaded.label.package.repository.facts.model ? { ...loaded, guess: null } : loaded;
      loads.push(used);
      this.checkLoad(loaded, evaluation.home);
      evaluation.hasLoadFailed = false;
      return {
        get: (name) => {
          const value = this.symbol(loaded, name);
          if (loaded.guess && value === loaded.module?.globals.get(name)) {
            used.guess = loaded.guess;
            if (loaded.guessedGlobals.has(name)) evaluation.guessedLoads.set(`${text} ${name}`, loaded.guess);
          }
          evaluation.hasLoadFailed = value === undefined;
          return value;
        },
        keys: () => (loaded.module?.globals ?? new Map<string, Value>()).keys(),
      };
    };
  }

  /** Throws a `Fault` if there is no such file. */
  get(label: Label): BzlModule {
    const { running } = this;
    const { recorder } = this.workspace;
    if (running.includes(label)) {
      const cycle = [...running.slice(running.indexOf(label)), label];
      this.failChain(`the loads form a cycle: ${cycle.map(({ text }) => text).join(" -> ")}`);
    }
    if (running.length > MOST_NESTED_LOADS)
      this.failChain(`loads are nested more than ${MOST_NESTED_LOADS} deep`);
    const known = this.known.get(label);
    // A chain that is too long must fail at the same place whether or not its end was loaded before.
    const isUsable = known && running.length + known.depth <= MOST_NESTED_LOADS + 1;
    const inputs = isUsable ? known.inputs : new Inputs();
    recorder.current.uses.add(inputs);
    return isUsable ? known : recorder.into(inputs, () => this.load(label, inputs));
  }

  /** Gives what a load of the name would, or undefined if the file lacks it or does not run. */
  symbolOf(label: Label, name: string): Value | undefined {
    const loaded = this.get(label);
    return loaded.problem && !label.package.repository.facts.model ? undefined : this.symbol(loaded, name);
  }

  /** Forgets the files whose inputs have changed. */
  drop(hasChanged: (inputs: Inputs) => boolean): void {
    for (const [label, { inputs, source }] of this.known) {
      if (!hasChanged(inputs)) continue;
      this.known.delete(label);
      if (source) this.workspace.session.homes.delete(source);
    }
  }

  private failChain(message: string): never {
    this.chainFailures++;
    return fail(message);
  }

  private loadFrom(home: PackageId, text: string): BzlModule {
    const label = home.parse(text);
    if (!hasLoadableEnding(label.name))
      fail(`cannot load \`${text}\`: only .bzl and .scl files can be loaded`);
    return this.get(label);
  }

  private checkLoad(loaded: BzlModule, home: PackageId): void {
    const { label, visibility, problem } = loaded;
    if (problem && label.package.repository.facts.model === null) throw new KnownProblem(problem);
    const isRestricted = visibility !== null && home !== label.package && this.workspace.checksLoadVisibility;
    if (isRestricted && !matchesPackages(visibility, label.package, home))
      reject("not-visible", `${label.text} cannot be loaded from ${home.text}`, {
        hint: "add the package to that file's `visibility(...)`",
      });
  }

  /** Nothing is kept of a file that is cancelled or that passes a limit, since both throw. */
  private load(label: Label, inputs: Inputs): BzlModule {
    const read = this.read(label);
    const source = read && this.workspace.session.settle(read, label.package);
    const loaded: BzlModule = {
      label,
      inputs,
      source,
      module: null,
      loads: [],
      depth: 1,
      problem: undefined,
      lapses: [],
      guess: null,
      guessedGlobals: NO_NAMES,
      visibility: null,
    };
    const { chainFailures } = this;
    this.running.push(label);
    try {
      if (source) this.run(loaded, source);
    } finally {
      this.running.pop();
    }
    for (const { depth } of loaded.loads) loaded.depth = Math.max(loaded.depth, depth + 1);
    if (this.chainFailures === chainFailures) this.known.set(label, loaded);
    return loaded;
  }

  /** A real rule set may need Bazel's internals, or others that are absent. Its model is then the better guide. */
  private symbol({ label, source, module, problem, guess }: BzlModule, name: string): Value | undefined {
    const { workspace } = this;
    const { repository } = label.package;
    const value = module?.globals.get(name);
    const isMissing = module !== null && value === undefined;
    // More is checked of a rule that Bazel once had than of one whose implementation cannot run.
    const isBazels = isBazelSymbol(label, name);
    if (repository.facts.model && (value === undefined || guess || restsOnUnknown(value, isBazels))) {
      if (isBazels) return workspace.globals.get(name);
      const modelled = isMissing ? undefined : workspace.modelModules.modelled(label, name);
      const isBetter = modelled !== undefined && (value === undefined || modelled?.constructor !== Unknown);
      if (isBetter) return modelled;
    }
    if (value !== undefined || isMissing) return value;
    if (repository.facts.isSeen && !source)
      return new Unknown(workspace.session, label.text, name, [], [label]);
    return this.absentSymbol(label, name, repository.facts.files && !problem ? guess?.origin : undefined);
  }

  protected absentSymbol(label: Label, name: string, origin?: string): Unknown {
    const { repository } = label.package;
    if (!repository.facts.isSeen) this.workspace.noteUnseen(repository);
    return new Unknown(this.workspace.session, origin ?? `@${repository.name}`, name, [], [label]);
  }

  /** A model's files have more names than others. */
  protected predeclaredIn?(label: Label): ReadonlyMap<string, Value>;

  protected read(label: Label): Source | null {
    const { package: home, path } = label;
    const { facts } = home.repository;
    if (!facts.isDeclared) {
      const { rule, message, hint } = undeclaredRepository(this.workspace, home.repository);
      reject(rule, message, { hint });
    }
    const layout = facts.files && this.workspace.layoutOf(home.repository);
    if (!layout) return null;
    const source = layout.files.read(path);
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

  protected run(loaded: BzlModule, source: Source): void {
    const { session } = this.workspace;
    const { label } = loaded;
    const evaluation = new Evaluation(session);
    const predeclared = this.predeclaredIn?.(label) ?? this.workspace.globals.bzl;
    const problem = evaluation.attempt(source, () => {
      const environment = { predeclared, dialect: this.dialect, load: this.loader(loaded.loads) };
      const module = runFile(
        source,
        session.lapses?.around(environment, evaluation, "bzl") ?? environment,
        evaluation,
      );
      for (const [name, value] of module.globals)
        if (value instanceof Definition) value.exportAs(name, label);
      loaded.module = module;
    });
    loaded.lapses = evaluation.lapsesWith(loaded.loads);
    loaded.visibility = evaluation.loadVisibility;
    loaded.guess = evaluation.guess ?? loaded.loads.find(({ guess }) => guess)?.guess ?? null;
    const { guessOffsets, guessedLoads } = evaluation;
    if (loaded.module && guessOffsets.size + guessedLoads.size > 0)
      loaded.guessedGlobals = guessedGlobals(source, loaded.module, {
        offsets: [...guessOffsets],
        isLoaded: (file, symbol) => guessedLoads.has(`${file} ${symbol}`),
      });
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

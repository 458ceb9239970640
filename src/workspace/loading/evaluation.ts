import { Fault, StarlarkError } from "../../starlark/error";
import { Thread, type ThreadOptions } from "../../starlark/thread";
import type { Value } from "../../starlark/values/value";
import { Source } from "../../text/source";
import type { PackageId } from "../graph/labels";
import { Mistake, siteOf, type Problem, type Site } from "../problem";
import type { LoadedWorkspace } from "../workspace";
import type { Lapses } from "./lapses";
import type { BzlModule } from "./modules";
import type { PackageBuilder } from "./package-builder";
import type { Definition } from "./values/definition";
import type { Languages } from "./values/late-bound";
import type { Unknown } from "./values/unknown";

/** What all the evaluations of one workspace share. */
export class Session {
  current: Evaluation | null = null;
  /** The layer that analyses sets this. It is a fixed table, and holds nothing of any question. */
  languages: Languages | null = null;
  /** These are the names of the providers that files on disk have defined with an `init`, as the common rules do. */
  readonly initializedProviders = new Set<string>();
  /** The package of each file that has been run. */
  readonly homes = new Map<Source, PackageId>();
  /** These are the files of the models that come with larkit. */
  readonly builtInSources = new WeakSet<Source>();

  constructor(
    readonly options: ThreadOptions,
    readonly workspace: Pick<LoadedWorkspace, "flags" | "versions" | "repositories" | "globals">,
    /** This is null where no version of Bazel is stated. */
    readonly lapses: Lapses | null = null,
  ) {}

  /** Gives the source to run as a file of a package. A local repository's file may also run as the main one's. */
  settle(source: Source, home: PackageId): Source {
    const own = home.repository.isMain ? source : new Source(source.path, source.text);
    this.homes.set(own, home);
    return own;
  }
}

/** A problem that was found earlier, such as in a .bzl file that several packages load. */
export class KnownProblem extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** The run of one BUILD file, one .bzl file or one rule's implementation. */
export class Evaluation extends Thread {
  override readonly longestShift = 511;
  /** This is null outside a BUILD file's run. */
  builder: PackageBuilder | null = null;
  /** The first unknown that decided something. What happens afterwards may not be what Bazel does. */
  guess: Unknown | null = null;
  /** Each is the offset of a top-level operation in which something was guessed. */
  readonly guessOffsets = new Set<number>();
  /** These are the loaded symbols that rest on a guess, each as its file and its name. */
  readonly guessedLoads = new Map<string, Unknown>();
  /** What a .bzl file passed to `visibility`. */
  loadVisibility: readonly string[] | null = null;
  /** Whether a load is what stopped the file. No guess is to blame for that. */
  hasLoadFailed = false;
  /** These are its uses of what the stated version lacks, by their places. None of them stops it. */
  readonly lapses = new Map<string, Problem>();
  private failure: { readonly error: unknown; readonly site: Site | null } | undefined = undefined;

  constructor(readonly session: Session) {
    super(session.options);
  }

  /** The package of the file whose code is running. */
  get home(): PackageId {
    const home = this.frame && this.session.homes.get(this.frame.unit.source);
    if (!home) throw new Error("no file is running");
    return home;
  }

  get site(): Site {
    if (!this.frame) throw new Error("no file is running");
    return siteOf(this.frame);
  }

  /** Whether what runs now rests on a guess. Outside a BUILD file, all that follows one does. */
  get isGuessing(): boolean {
    return this.guess !== null && (this.builder?.guesses.statements.has(this.topLevelOffset) ?? true);
  }

  /** A guess is small if it only chose a branch. Any other may have hidden names, such as the items of a loop. */
  noteGuess(unknown: Unknown, isSmall = false): void {
    this.guess ??= unknown;
    this.guessOffsets.add(this.topLevelOffset);
    this.builder?.guesses.note(unknown.origin, this.topLevelOffset, isSmall);
  }

  /** Does the work, and gives what went wrong, if anything did. */
  attempt(source: Source, work: () => void): Problem | undefined {
    const outer = this.session.current;
    this.session.current = this;
    this.failure = undefined;
    try {
      this.run(source, work);
      return undefined;
    } catch (error) {
      if (error instanceof KnownProblem) return error.problem;
      if (error instanceof StarlarkError) return this.problemOf(error);
      throw error;
    } finally {
      this.session.current = outer;
    }
  }

  /** Gives its lapses, with those of the files that it loaded. */
  lapsesWith(loads: readonly BzlModule[]): Problem[] {
    const all = new Set(this.lapses.values());
    for (const { lapses } of loads) for (const lapse of lapses) all.add(lapse);
    return [...all];
  }

  override standInForField(value: Value, name: string): Value | undefined {
    return this.session.lapses?.standInForField(this, value, name);
  }

  /** Hears that an unknown was called, or that a field of it was read. */
  noteUse?(unknown: Unknown): void;

  /** Hears that a repository rule was called, or an unknown, which may be one. */
  noteCall?(callee: Definition | Unknown, args: readonly Value[], names: readonly string[]): void;

  /** Gives `native.bazel_version`, where that exists. */
  bazelVersion?(): string;

  /** Hears that a function which needs a package was called outside a BUILD file's run. */
  noteMissingPackage?(): void;

  /** Whether a problem may be ours: it came up while code ran, after a guess here or in a file that was loaded. */
  mayBeMistaken(problem: Problem, loads: readonly BzlModule[]): boolean {
    if ("excerpt" in problem.at || this.hasLoadFailed) return false;
    if (loads.some((loaded) => loaded.problem === problem)) return false;
    if (this.guess !== null || this.isOfModel(problem.at)) return true;
    const mayRestOnLoad = problem.at.caller !== null || problem.rule === "load-error";
    return mayRestOnLoad && loads.some(({ guess }) => guess);
  }

  /** The frames are gone by the time that a failure has its message, so they are noted on the way. */
  override run<Result>(source: Source, work: () => Result): Result {
    return super.run(source, () => {
      try {
        return work();
      } catch (error) {
        this.failure ??= { error, site: this.frame && siteOf(this.frame) };
        throw error;
      }
    });
  }

  /** A model is short, and may trip over a value that the real macro takes. Only its `fail` is a verdict. */
  private isOfModel({ source, start }: Site): boolean {
    return this.session.builtInSources.has(source) && !source.text.startsWith("fail(", start);
  }

  private problemOf({ diagnostic }: StarlarkError): Problem {
    const { error, site } = this.failure ?? {};
    const { message, hint } = diagnostic;
    if (error instanceof Mistake && site)
      return { ...error.focus, rule: error.rule, message: error.message, at: site };
    const rule = diagnostic.rule === "syntax" ? "syntax" : "load-error";
    return {
      rule,
      message,
      hint,
      at: site && (error instanceof Fault || error instanceof RangeError) ? site : diagnostic,
    };
  }

  private get topLevelOffset(): number {
    let { frame } = this;
    while (frame?.caller) frame = frame.caller;
    return frame?.at?.start ?? Infinity;
  }
}

export function evaluationOf(thread: Thread): Evaluation {
  if (thread instanceof Evaluation) return thread;
  throw new Error("a function of Bazel's runs outside a workspace");
}

/** The functions that declare or inspect targets get their package through this. */
export function builderOf(thread: Thread, name: string): PackageBuilder {
  const evaluation = evaluationOf(thread);
  const { builder } = evaluation;
  if (builder?.isInitializing && name !== "package_relative_label")
    throw new Fault(`an initializer cannot call \`${name}\``, "call it in a macro, and pass the result in");
  if (builder) return builder;
  evaluation.noteMissingPackage?.();
  throw new Fault(
    `\`${name}\` can be called only while a BUILD file is loaded`,
    "call it from a macro, and not at the top of a .bzl file or in a rule's implementation",
  );
}

/** Fails if a function that defines something is called while a BUILD file runs. */
export function checkDefining(thread: Thread, name: string): void {
  const { builder, session } = evaluationOf(thread);
  const feature = name === "aspect" ? "aspectsOnlyInBzl" : "definitionsOnlyInBzl";
  if (builder && session.workspace.versions.surelyHas(feature))
    throw new Fault(
      `\`${name}\` can be called only while a .bzl file is loaded`,
      "assign its result to a global there",
    );
}

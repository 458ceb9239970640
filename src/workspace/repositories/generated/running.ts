/** Runs the implementation of an extension or of a repository rule, for as long as it is pure. */
import { Fault } from "../../../starlark/error";
import type { Thread } from "../../../starlark/thread";
import { List } from "../../../starlark/values/sequences";
import { Dict } from "../../../starlark/values/tables";
import type { Value } from "../../../starlark/values/value";
import type { Source } from "../../../text/source";
import { didYouMean } from "../../../text/spelling";
import type { PackageId } from "../../graph/labels";
import { Evaluation, KnownProblem } from "../../loading/evaluation";
import type { BzlModule } from "../../loading/modules";
import { Definition } from "../../loading/values/definition";
import { Unknown } from "../../loading/values/unknown";
import { Mistake, reject, siteOf, type Problem, type Site } from "../../problem";
import type { LoadedWorkspace } from "../../workspace";

/** The code needs the network, another program or a look at the host, so its result is unknown. */
export class Impure extends Error {}

/** One call of a repository rule. */
export interface RuleCall {
  readonly name: string;
  /** This is unknown where its file is not on disk. */
  readonly rule: Definition | Unknown;
  readonly attributes: Dict;
  /** The labels among the attributes are read in this package. */
  readonly home: PackageId;
  readonly site: Site;
}

export type Outcome<Result> = { readonly result: Result } | { readonly problem: Problem } | undefined;

export class PureRun extends Evaluation {
  /** The repositories that an extension has declared so far. */
  readonly calls: RuleCall[] = [];
  /** Whether something unknown was called, which may have declared others. */
  isOpen = false;
  private readonly loads: BzlModule[] = [];

  constructor(private readonly workspace: LoadedWorkspace) {
    super(workspace.session);
  }

  override noteCall(callee: Definition | Unknown, args: readonly Value[], names: readonly string[]): void {
    const attributes = new Dict([...names], args.slice(args.length - names.length));
    const name = attributes.get("name", this);
    if (callee instanceof Unknown) this.isOpen = true;
    else if (name instanceof Unknown) throw new Impure();
    else if (typeof name !== "string") reject("load-error", "a repository rule needs a string as its `name`");
    if (typeof name !== "string" || !this.frame) return;
    if (
      callee instanceof Definition &&
      this.calls.some((call) => call.name === name && call.rule instanceof Definition)
    )
      reject("load-error", `this extension has already made a repository \`${name}\``);
    this.calls.push({
      name,
      rule: callee,
      attributes: copyOf(attributes, this),
      home: this.home,
      site: siteOf(this.frame),
    });
  }

  /** What `native` gives outside a package depends on the version of Bazel and on the phase. */
  override noteMissingPackage(): void {
    throw new Impure();
  }

  /** Only a workspace that asks for one exact release has a version that is known. */
  override bazelVersion(): string {
    const { version } = this.workspace.versions;
    if (!version?.numbers.every(Number.isFinite)) throw new Impure();
    return version.text;
  }

  /** Gives what a .bzl file exports under a name, which must be of a type. A mistake is shown at `site`. */
  exported(home: PackageId, file: string, symbol: string, type: string, site: Site): Definition | Unknown {
    const { modules, session } = this.workspace;
    const loaded = this.at(site, () => modules.get(home.parse(file)));
    this.loads.push(loaded);
    if (loaded.problem && loaded.label.package.repository.facts.model === null)
      throw new KnownProblem(loaded.problem);
    const value = loaded.module?.globals.get(symbol);
    const isSeen = loaded.module !== null && loaded.label.package.repository.facts.files !== null;
    if (value instanceof Definition && value.type === type) return value;
    if (!isSeen || value instanceof Unknown)
      return new Unknown(session, `@${loaded.label.package.repository.name}`, symbol);
    const hint = value === undefined ? didYouMean(symbol, loaded.module?.globals.keys() ?? []) : "";
    const message = `${loaded.label.text} has no \`${type}\` named \`${symbol}\`${hint}`;
    throw new KnownProblem({ rule: "load-error", message, literal: symbol, at: site });
  }

  /** Does work on behalf of a call in MODULE.bazel, where its faults are then shown. */
  at<Result>(site: Site, work: () => Result, attribute?: string): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const { rule, focus } = error instanceof Mistake ? error : { rule: "load-error", focus: {} };
      throw new KnownProblem({
        attribute,
        hint: error.hint,
        ...focus,
        rule,
        message: error.message,
        at: site,
      });
    }
  }

  /** The outcome is undefined if the work is impure, or if an unknown decided anything in it. */
  outcomeOf<Result>(source: Source, work: () => Result): Outcome<Result> {
    let done: { result: Result } | undefined;
    try {
      const problem = this.attempt(source, () => {
        done = { result: work() };
      });
      if (this.guess || this.loads.some(({ guess }) => guess)) return undefined;
      return problem ? { problem } : done;
    } catch (error) {
      if (error instanceof Impure) return undefined;
      throw error;
    }
  }
}

/** A repository rule runs after its extension has ended, and must not see what that did to its arguments since. */
function copyOf<Kind extends Value>(value: Kind, thread: Thread): Kind;
function copyOf(value: Value, thread: Thread): Value {
  thread.spend(1);
  if (value instanceof List) return new List(value.items.map((item) => copyOf(item, thread)));
  return value instanceof Dict
    ? new Dict(
        [...value.keys],
        value.values.map((item) => copyOf(item, thread)),
      )
    : value;
}

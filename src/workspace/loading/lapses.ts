/**
 * A lapse is a use of something that other versions of Bazel have, and the stated one lacks. Bazel stops at the first.
 * larkit reports each at the place that has to change, and goes on as those other versions would.
 */
import type { BuiltIns } from "../../bazel/natives";
import { homeOf, splitHome } from "../../bazel/rules/moved-symbols";
import { RETIRED } from "../../bazel/rules/retired";
import type { Environment } from "../../starlark/module";
import { call } from "../../starlark/operations";
import type { Thread } from "../../starlark/thread";
import { Struct } from "../../starlark/values/struct";
import { StarlarkObject, type Value } from "../../starlark/values/value";
import { Watched } from "../../starlark/values/watched";
import type { SyntaxTree } from "../../syntax/nodes";
import type { Scopes } from "../../syntax/scopes";
import type { Source, Span } from "../../text/source";
import { Mistake, type Problem, type Site } from "../problem";
import type { Repository } from "../repositories/repository";
import type { LoadedWorkspace } from "../workspace";
import { evaluationOf, type Evaluation } from "./evaluation";
import { definitionsWith, fieldAfter, firstAnnotationIn } from "./lapse-places";
import { NativeModule } from "./values/native-module";
import { Info } from "./values/provider";
import { structMethod } from "./values/struct-methods";
import { Unknown } from "./values/unknown";

type Spot = Span & { readonly source: Source };
type Role = "build" | "bzl";
type Load = NonNullable<Environment["load"]>;

const TOOLCHAIN_TRANSITION = "incompatible_use_toolchain_transition";

export class Lapses {
  constructor(
    private readonly workspace: LoadedWorkspace,
    readonly builtIns: BuiltIns,
  ) {}

  /** Gives an environment in which a file goes on past its lapses. `provided` has the names that a prelude defines. */
  around(
    environment: Environment,
    evaluation: Evaluation,
    role: Role,
    provided?: ReadonlyMap<string, Value>,
  ): Environment {
    const { load } = environment;
    const inspect = (tree: SyntaxTree, scopes: Scopes): void => {
      if (!this.isJudged(tree.source)) return;
      this.checkNames(evaluation, tree.source, scopes, role, provided);
      if (role === "bzl") this.checkSyntax(evaluation, tree, scopes);
    };
    const readsWorkspaceFile = this.builtIns.versions.mayHave("workspaceFile");
    return { ...environment, inspect, load: load && !readsWorkspaceFile ? this.pastUndeclared(load) : load };
  }

  /** Makes `native` as the stated version has it. */
  nativeOf(members: ReadonlyMap<string, Value>): NativeModule {
    const { builtIns } = this;
    const present = [...members].filter(
      ([name]) => !builtIns.lacks("native", name) || builtIns.isAutoloaded(name, true),
    );
    return new Native(new Map(present), members, this);
  }

  /** Gives what stands for a global among the predeclared names. */
  globalOf(role: Role, name: string, value: Value): Value {
    if (!this.builtIns.isRemnant(role, name)) return value;
    if (role === "build") return new Watched((thread) => this.stubOf(value, name, name, thread));
    return new Watched((thread) => {
      const evaluation = evaluationOf(thread);
      const { site } = evaluation;
      if (this.asksTooMuch(name, site)) this.noteName(evaluation, name, name, site);
      return value;
    });
  }

  /** A macro may pass a stub on before it is called, so the stub keeps the place that names it. */
  stubOf(rule: Value, name: string, written: string, thread: Thread): Value {
    const { site } = evaluationOf(thread);
    if (!this.needsLoad(name, site.source)) return rule;
    return new Stub(rule, (evaluation) => this.noteName(evaluation, name, written, site));
  }

  standInForField(evaluation: Evaluation, value: Value, name: string): Value | undefined {
    if (value instanceof Native) {
      const member = value.ofAnyVersion.get(name);
      if (member !== undefined) this.noteName(evaluation, name, `native.${name}`, evaluation.site);
      return member;
    }
    const method = value instanceof Struct ? structMethod(value, name, evaluation.session) : undefined;
    if (method === undefined || this.builtIns.versions.mayHave("structMethods")) return method;
    const message = `in ${this.bazel}, a struct has no method \`${name}\``;
    this.note(evaluation, evaluation.site, { rule: "not-in-version", message, hint: RETIRED.get(name) });
    return method;
  }

  /** Checks what an implementation has returned. `site` is the call of `rule`. */
  checkResult(evaluation: Evaluation, result: Value, site: Site): void {
    if (!(result instanceof Struct) || result instanceof Info) return;
    if (this.builtIns.versions.mayHave("structProviders")) return;
    if (!this.workspace.flags.isOn("incompatible_disallow_struct_provider_syntax", true)) return;
    this.note(evaluation, site, {
      rule: "not-in-version",
      message: `in ${this.bazel}, a rule's implementation cannot return a struct`,
      hint: "return a list of providers, with the files in `DefaultInfo`",
    });
  }

  private get bazel(): string {
    return `Bazel ${this.builtIns.versions.version?.text ?? ""}`;
  }

  /** A global that is not defined fails its file. Other names fail only code that runs, so here they are doubts. */
  private checkNames(
    evaluation: Evaluation,
    source: Source,
    { free }: Scopes,
    role: Role,
    provided: ReadonlyMap<string, Value> | undefined,
  ): void {
    const { builtIns } = this;
    const absent = this.workspace.globals.absent[role];
    for (const { name: use, inAnnotation } of free) {
      const { name, start, end } = use;
      if (inAnnotation || provided?.has(name)) continue;
      if (absent.has(name)) this.noteName(evaluation, name, name, { source, start, end }, false);
      else if (role === "bzl" && name === "native") this.checkMember(evaluation, source, end);
      else if (role === "bzl" && builtIns.isRemnant(role, name) && this.asksTooMuch(name, { ...use, source }))
        this.noteName(evaluation, name, name, { source, start, end }, true);
    }
  }

  /** A file that asks whether `native` has the member knows that it may be gone. */
  private checkMember(evaluation: Evaluation, source: Source, end: number): void {
    const { builtIns } = this;
    const field = fieldAfter(source, end);
    if (!field || !homeOf(field.name)) return;
    const { name } = field;
    const isGone = builtIns.lacks("native", name) || builtIns.isRemnant("native", name);
    if (isGone && !new RegExp(`attr\\(\\s*native,\\s*["']${name}["']`).test(source.text))
      this.noteName(evaluation, name, `native.${name}`, { ...field, source }, true);
  }

  private checkSyntax(evaluation: Evaluation, tree: SyntaxTree, scopes: Scopes): void {
    const { versions } = this.builtIns;
    const { source } = tree;
    const rule = "not-in-version";
    const annotation = versions.mayHave("typeSyntax") ? undefined : firstAnnotationIn(tree.root);
    if (annotation) {
      const message = `${this.bazel} does not read type annotations`;
      const hint = "`larkit refactor types --to=comments` turns them into comments";
      this.note(evaluation, { ...annotation, source }, { rule, message, hint });
    }
    if (versions.mayHave("toolchainTransition") || !source.text.includes(TOOLCHAIN_TRANSITION)) return;
    for (const definition of definitionsWith(TOOLCHAIN_TRANSITION, tree, scopes)) {
      const message = `${this.bazel} has no \`${TOOLCHAIN_TRANSITION}\``;
      const focus = { attribute: TOOLCHAIN_TRANSITION, onName: true, hint: "remove it; it had no effect" };
      this.note(evaluation, { ...definition, source }, { rule, message, ...focus });
    }
  }

  /** Whether a use of a provider or a module needs more than what is left of it. */
  private asksTooMuch(name: string, { source, end }: Spot): boolean {
    const left = this.builtIns.membersLeftOf(name);
    if (left.size === 0) return true;
    const field = fieldAfter(source, end);
    return field !== undefined && !left.has(field.name);
  }

  /** A WORKSPACE file, or what Bazel added to it, may have declared the repository of a load. */
  private pastUndeclared(load: Load): Load {
    return (text, from, thread) => {
      try {
        return load(text, from, thread);
      } catch (error) {
        const isUndeclared = error instanceof Mistake && error.rule === "undeclared-repository";
        if (!isUndeclared || !this.isJudged(from)) throw error;
        const { rule, message, hint } = error;
        const evaluation = evaluationOf(thread);
        const label = evaluation.home.parse(text);
        const origin = `@${label.package.repository.name}`;
        evaluation.hasLoadFailed = false;
        this.note(evaluation, evaluation.site, { rule, message, hint, literal: label }, false);
        return {
          get: (name) => new Unknown(evaluation.session, origin, name, [], [label]),
          keys: () => new Set<string>().keys(),
        };
      }
    };
  }

  private noteName(
    evaluation: Evaluation,
    name: string,
    written: string,
    spot: Spot,
    isDoubtful?: boolean,
  ): void {
    const home = homeOf(name);
    if (!home) {
      const message = `${this.bazel} has no \`${written}\``;
      return this.note(
        evaluation,
        spot,
        { rule: "not-in-version", message, hint: RETIRED.get(name) },
        isDoubtful,
      );
    }
    const repository = this.repositoryOf(spot.source);
    if (!repository || !this.needsLoad(name, spot.source)) return;
    const { moduleName, file } = splitHome(home);
    const known = this.workspace.repositories.declarationsOf(repository)?.nameOfModule(moduleName);
    const load = `load \`${home.newName ?? name}\` from \`@${known ?? moduleName}${file}\``;
    const remedy = known === undefined ? `${load}, and add a \`bazel_dep\` on \`${moduleName}\`` : load;
    const message = `\`${written}\` is not built into ${this.bazel}`;
    const hint = repository.isMain ? remedy : `use a newer \`@${repository.name}\`, or patch it to ${load}`;
    this.note(evaluation, spot, { rule: "missing-load", message, hint, unloaded: name }, isDoubtful);
  }

  /** After a guess, the code that runs may be what is meant for another version. */
  private note(
    evaluation: Evaluation,
    { source, start, end }: Spot,
    finding: Omit<Problem, "at">,
    isDoubtful = evaluation.isGuessing,
  ): void {
    if (!this.isJudged(source) || (isDoubtful && !this.repositoryOf(source)?.isMain)) return;
    const key = `${source.path}:${start}:${finding.message}`;
    if (isDoubtful && evaluation.lapses.has(key)) return;
    const at = { source, start, end, within: "", caller: null };
    evaluation.lapses.set(key, { ...finding, isDoubtful, at });
  }

  private needsLoad(name: string, source: Source): boolean {
    const isMain = this.repositoryOf(source)?.isMain === true;
    return this.isJudged(source) && !this.builtIns.isAutoloaded(name, isMain);
  }

  /** Each Bazel asks for its own versions of the modelled rule sets, so those on disk need not be what it would use. */
  private isJudged(source: Source): boolean {
    return this.repositoryOf(source)?.facts.model === null;
  }

  private repositoryOf(source: Source): Repository | undefined {
    return this.workspace.session.homes.get(source)?.repository;
  }
}

class Native extends NativeModule {
  constructor(
    members: ReadonlyMap<string, Value>,
    readonly ofAnyVersion: ReadonlyMap<string, Value>,
    private readonly lapses: Lapses,
  ) {
    super(members);
  }

  override attribute(name: string, thread?: Thread): Value | undefined {
    const member = super.attribute(name, thread);
    if (member === undefined || !thread || !this.lapses.builtIns.isRemnant("native", name)) return member;
    return this.lapses.stubOf(member, name, `native.${name}`, thread);
  }
}

/** What Bazel 9 keeps of some rules fails when it is called. */
class Stub extends StarlarkObject {
  readonly type = "function";

  constructor(
    private readonly rule: Value,
    private readonly onCall: (evaluation: Evaluation) => void,
  ) {
    super();
  }

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    this.onCall(evaluationOf(thread));
    return call(this.rule, args, names, thread);
  }
}

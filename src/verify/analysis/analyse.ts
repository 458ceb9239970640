/** Runs the implementation of a Starlark rule, and checks what it leaves behind. */
import { fail } from "../../starlark/error";
import { call, NO_NAMES } from "../../starlark/operations";
import { StarlarkFunction } from "../../starlark/values/function";
import { List, Tuple } from "../../starlark/values/sequences";
import { Struct } from "../../starlark/values/struct";
import { repr } from "../../starlark/values/text";
import { freezeAll, typeOf, type Value } from "../../starlark/values/value";
import type { Label } from "../../workspace/graph/labels";
import { Evaluation } from "../../workspace/loading/evaluation";
import { Depset } from "../../workspace/loading/values/depset";
import { Info, Provider } from "../../workspace/loading/values/provider";
import { Unknown } from "../../workspace/loading/values/unknown";
import { beneath, type Problem, type Site } from "../../workspace/problem";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Findings } from "../findings";
import { isManual, UNKNOWN_PRODUCT, type Node, type Product } from "../node";
import type { Products } from "../products";
import type { Action } from "./actions";
import { Context } from "./context";
import { File } from "./file";
import { NotModelled, notModelled } from "./modelled";
import { Runfiles } from "./runfiles";

/** An implementation's run ends as soon as an unknown has to do anything. */
class Run extends Evaluation {
  override noteGuess(unknown: Unknown): never {
    return this.noteUse(unknown);
  }

  override noteUse({ origin }: Unknown): never {
    return notModelled(
      origin.includes(" ")
        ? origin
        : origin.startsWith("@")
          ? "its implementation is in a repository that is not on disk"
          : `it uses \`${origin}\``,
    );
  }
}

export class Analyser {
  private readonly makers = new Map<File, { readonly action: Action; readonly label: Label }>();

  constructor(
    private readonly workspace: LoadedWorkspace,
    private readonly products: Products,
    private readonly findings: Findings,
  ) {}

  analyse(node: Node): Product {
    const { ruleClass } = node.rule;
    const implementation = ruleClass.argument("implementation");
    const module = ruleClass.file && this.workspace.modules.get(ruleClass.file);
    if (!(implementation instanceof StarlarkFunction) || module?.guess) {
      node.gap ??= "its rule is defined with unknowns";
      return UNKNOWN_PRODUCT;
    }
    const run = new Run(this.workspace.session);
    const context = new Context(node, this.products, run);
    let product = UNKNOWN_PRODUCT;
    let problems: Problem[] = [];
    try {
      const failure = run.attempt(implementation.unit.source, () => {
        const result = call(implementation, [context], NO_NAMES, run);
        freezeAll([result]);
        product = productOf(result, context);
        problems = this.checkActions(context, run);
      });
      if (failure) problems = [asAnalysisError(failure, node)];
    } catch (error) {
      if (!(error instanceof NotModelled)) throw error;
      node.gap ??= error.message;
      return UNKNOWN_PRODUCT;
    }
    node.gap ??= context.doubt;
    if (context.doubt === null) for (const problem of problems) this.findings.report(node, problem);
    return problems.length > 0 ? UNKNOWN_PRODUCT : product;
  }

  private checkActions({ node, actions }: Context, run: Run): Problem[] {
    const { label, site, owner } = node.rule;
    const problems: Problem[] = [];
    const at = (inner: Site | null): Site => (inner ? beneath(inner, site) : site);
    const made = new Set<File>();
    for (const action of actions.registered) {
      for (const file of action.outputs) {
        const earlier = this.makers.get(file);
        const target = owner.targets.get(file.label.name);
        const rival =
          target?.kind === "generated" &&
          target.rule !== node.rule &&
          target.rule.ruleClass.name === "genrule" &&
          !isManual(target.rule)
            ? target.rule.label
            : undefined;
        const isDifferent =
          earlier &&
          earlier.action !== action &&
          repr(new Tuple(earlier.action.given), run) !== repr(new Tuple(action.given), run);
        const other = rival ?? (isDifferent ? earlier.label : undefined);
        if (other)
          problems.push({
            rule: "conflicting-actions",
            message: `${other === label ? "two actions of this rule" : `${other.text} and ${label.text} both`} make ${file.label.path}`,
            hint: "give each action files of its own, named after `ctx.label.name`",
            at: at(action.site),
          });
        made.add(file);
        this.makers.set(file, earlier ?? { action, label });
      }
    }
    const names = new Set(Array.from(made, (file) => file.label.path));
    for (const {
      label: { path },
    } of made) {
      const above = Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index)).find((folder) =>
        names.has(folder),
      );
      if (above !== undefined)
        problems.push({
          rule: "conflicting-actions",
          message: `${path} lies below ${above}, which is an output too`,
          at: site,
        });
    }
    for (const [file, declaredAt] of actions.declared)
      if (!made.has(file))
        problems.push({
          rule: "missing-action",
          message: `no action of ${label.text} makes ${file.label.path}`,
          hint: "make it an output of `ctx.actions.run`, `write` or the like",
          literal: file.label,
          at: at(declaredAt),
        });
    return problems;
  }
}

function asAnalysisError(failure: Problem, { rule }: Node): Problem {
  const message = `in the analysis of ${rule.label.text}: ${failure.message}`;
  const at = "excerpt" in failure.at ? rule.site : beneath(failure.at, rule.site);
  return { ...failure, rule: failure.rule === "load-error" ? "analysis-error" : failure.rule, message, at };
}

function productOf(result: Value, context: Context): Product {
  const { ruleClass, outputs } = context.node.rule;
  if (result instanceof Struct && !(result instanceof Info))
    notModelled("it returns providers in the legacy form");
  const listed =
    result === null ? [] : result instanceof List || result instanceof Tuple ? result.items : [result];
  const providers = new Map<Provider, Info>();
  for (const info of listed) {
    if (info instanceof Unknown) info.truth();
    if (!(info instanceof Info))
      fail(
        `an implementation returns a list of providers, and this one has ${typeOf(info)}`,
        info instanceof Provider ? "call the provider to make an instance" : undefined,
      );
    if (info.provider.name === "")
      fail("a provider must be assigned to a global of its .bzl file before it is returned");
    if (providers.has(info.provider)) fail(`the implementation returns ${info.provider.name} twice`);
    providers.set(info.provider, info);
  }
  const promised = ruleClass.argument("provides");
  for (const provider of promised instanceof List ? promised.items : [])
    if (provider instanceof Provider && provider.name !== "DefaultInfo" && !providers.has(provider))
      fail(`the rule \`provides\` ${provider.name}, and its implementation does not return one`);

  const own = [...providers.values()].find(
    ({ provider }) => provider.name === "DefaultInfo" && !provider.file,
  );
  const field = (name: string, type: new (...args: never[]) => object, wanted: string): Value => {
    const value = own?.attribute(name) ?? null;
    return value === null || value instanceof type || value instanceof Unknown
      ? value
      : fail(`\`${name}\` of DefaultInfo is ${typeOf(value)}, and must be ${wanted}`);
  };
  for (const name of ["runfiles", "default_runfiles", "data_runfiles"]) field(name, Runfiles, "runfiles");
  const [files, given] = [field("files", Depset, "a depset"), field("executable", File, "a File")];
  if (files instanceof Depset && (files.elementType ?? "File") !== "File")
    fail(`got a depset of ${files.elementType ?? ""} for \`files\`, want a depset of File`);
  if (given instanceof Unknown) given.truth();
  const executable = given instanceof File ? given : context.defaultExecutable;
  if (ruleClass.traits.isExecutable && !executable && ruleClass.argument("analysis_test") !== true)
    fail(
      "the rule is executable, and its implementation gives no executable",
      "return `DefaultInfo(executable = ...)`",
    );
  if (context.defaultExecutable && executable !== context.defaultExecutable)
    fail("the implementation uses `ctx.outputs.executable`, and returns another executable");
  if (executable && !context.actions.declared.has(executable))
    fail("the executable must be made by this very rule", "link to it with `ctx.actions.symlink`");
  const usual = [
    ...outputs.map(([, label]) => context.products.output(context.node, label)),
    ...(executable ? [executable] : []),
  ];
  const known = files === null ? new Depset(usual) : files instanceof Depset && !files.unknown ? files : null;
  // Bazel adds some of its own, such as OutputGroupInfo.
  const hasOther = ({ file, name }: Provider): false | undefined =>
    !file && /^(OutputGroup|InstrumentedFiles)/.test(name) ? undefined : false;
  return {
    files: known?.direct.some((item) => item instanceof Unknown) ? null : known,
    executable,
    providers,
    hasOther,
  };
}

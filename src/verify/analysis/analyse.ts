/** Runs the implementation of a Starlark rule, and checks what it leaves behind. */
import { fail } from "../../starlark/error";
import { StarlarkFunction } from "../../starlark/values/function";
import { Tuple } from "../../starlark/values/sequences";
import { repr } from "../../starlark/values/text";
import { freezeAll } from "../../starlark/values/value";
import type { Label } from "../../workspace/graph/labels";
import type { Rule } from "../../workspace/graph/package";
import { beneath, type Problem, type Site } from "../../workspace/problem";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Findings } from "../findings";
import { Gap } from "../gaps";
import { isManual, UNKNOWN_PRODUCT, type Node, type Product } from "../graph/node";
import type { Products } from "../graph/products";
import type { Action } from "./actions";
import { Context } from "./ctx/context";
import type { File } from "./file";
import { NotModelled, notModelled } from "./modelled";
import { productOf } from "./result";
import { asAnalysisError, Run } from "./run";

export class Analyser {
  private readonly makers = new Map<File, { readonly action: Action; readonly maker: string }>();

  constructor(
    private readonly workspace: LoadedWorkspace,
    private readonly products: Products,
    private readonly findings: Findings,
  ) {}

  analyse(node: Node): Product {
    const { ruleClass } = node.rule;
    if (ruleClass.traits.origin === "model") return UNKNOWN_PRODUCT;
    const implementation = ruleClass.argument("implementation");
    const module = ruleClass.file && this.workspace.modules.get(ruleClass.file);
    if (!(implementation instanceof StarlarkFunction) || module?.guess) {
      node.gap ??= "its rule is defined with unknowns";
      return UNKNOWN_PRODUCT;
    }
    const run = new Run(this.workspace.session);
    const context = new Context(node, this.products, run);
    run.subrules = context.subrules;
    let product = UNKNOWN_PRODUCT;
    let problems: Problem[] = [];
    try {
      const failure = run.attempt(implementation.unit.source, () => {
        checkSingleFiles(node);
        const result = context.implement(0);
        freezeAll([result]);
        this.workspace.session.lapses?.checkResult(run, result, ruleClass.site ?? node.rule.site);
        product = productOf(result, context);
        problems = this.checkActions(context, run);
      });
      // In some versions, an aspect also has the variables of a native rule's toolchain.
      if (failure?.rule === "make-variable" && node.application?.base.nativeKind)
        notModelled(Gap.ToolchainVariables);
      if (failure) problems = [asAnalysisError(failure, node.rule, node.application?.aspect.definition)];
    } catch (error) {
      if (!(error instanceof NotModelled)) throw error;
      node.gap ??= error.message;
      return UNKNOWN_PRODUCT;
    } finally {
      if (context.doubt === null) for (const lapse of run.lapses.values()) this.findings.report(node, lapse);
    }
    node.gap ??= context.doubt;
    node.isAnalysed = context.doubt === null;
    if (context.doubt === null) for (const problem of problems) this.findings.report(node, problem);
    return problems.length > 0 ? UNKNOWN_PRODUCT : product;
  }

  private checkActions({ node, actions }: Context, run: Run): Problem[] {
    const { label, site, ruleClass } = node.rule;
    const maker = node.application ? `the aspect \`${ruleClass.name}\` on ${label.text}` : label.text;
    const problems: Problem[] = [];
    const at = (inner: Site | null): Site => (inner ? beneath(inner, site) : site);
    const made = new Set<File>();
    for (const action of actions.registered) {
      for (const file of action.outputs) {
        const other = genruleMaking(file, node.rule)?.text ?? this.otherMaker(file, action, run);
        if (other)
          problems.push({
            rule: "conflicting-actions",
            message: `${other === maker ? `two actions of ${node.application ? maker : "this rule"}` : `${other} and ${maker} both`} make ${file.label.path}`,
            hint: "give each action files of its own, named after `ctx.label.name`",
            at: at(action.site),
          });
        made.add(file);
        if (!this.makers.has(file)) this.makers.set(file, { action, maker });
      }
    }
    problems.push(...nestedOutputs(made, site));
    for (const [file, declaredAt] of actions.declared)
      if (!made.has(file))
        problems.push({
          rule: "missing-action",
          message: `no action of ${maker} makes ${file.label.path}`,
          hint: "make it an output of `ctx.actions.run`, `write` or the like",
          literal: file.label,
          at: at(declaredAt),
        });
    return problems;
  }

  /** Names the maker of an earlier action that makes the file in another way. */
  private otherMaker(file: File, action: Action, run: Run): string | undefined {
    const earlier = this.makers.get(file);
    if (!earlier || earlier.action === action) return undefined;
    const isSame = repr(new Tuple(earlier.action.given), run) === repr(new Tuple(action.given), run);
    return isSame ? undefined : earlier.maker;
  }
}

/** Gives the genrule beside `rule` that also makes the file, unless wildcards leave it out. */
function genruleMaking(file: File, rule: Rule): Label | undefined {
  const target = rule.owner.targets.get(file.label.name);
  if (target?.kind !== "generated" || target.rule === rule) return undefined;
  return target.rule.ruleClass.name === "genrule" && !isManual(target.rule) ? target.rule.label : undefined;
}

function nestedOutputs(made: ReadonlySet<File>, at: Site): Problem[] {
  const problems: Problem[] = [];
  const paths = Array.from(made, (file) => file.label.path);
  const known = new Set(paths);
  for (const path of paths) {
    const folders = Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
    const above = folders.find((folder) => known.has(folder));
    if (above !== undefined)
      problems.push({
        rule: "conflicting-actions",
        message: `${path} lies below ${above}, which is an output too`,
        at,
      });
  }
  return problems;
}

/** An attribute that takes one file cannot have a target in each of several configurations. */
function checkSingleFiles(node: Node): void {
  for (const [name, { isSplit }] of node.transitions ?? []) {
    if (!isSplit || !node.rule.ruleClass.attributes.get(name)?.isSingleFile) continue;
    const { size } = new Set(node.edgesOf(name).map((edge) => edge.node));
    if (size > 1) fail(`\`${name}\` takes a single file, and its transition gives ${size} configurations`);
  }
}

/** `verify --fix`: the remedies that are clear. A round of them is kept only if it brings no error of another kind. */
import { labelProblem } from "../../bazel/label-syntax";
import type { Expression } from "../../syntax/nodes";
import { removeItems } from "../../syntax/patch/items";
import { quote } from "../../syntax/strings";
import type { Diagnostic } from "../../text/diagnostic";
import { replace, type TextEdit } from "../../text/edit";
import { remember } from "../../text/remember";
import { verify, type Verification, type VerifyOptions } from "../../verify/verify";
import { Label, type PackageId } from "../../workspace/graph/labels";
import type { Package, Rule } from "../../workspace/graph/package";
import { outermost, type Problem } from "../../workspace/problem";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { grant, macroWithoutVisibility, want, type Grants } from "../plan/grants";
import { Plan } from "../plan/plan";
import { unlessRefused } from "../plan/refusal";
import { pathTo } from "../plan/spell-out";
import type { Workbench } from "../workbench";
import { upgrade } from "./upgrade";

const MOST_ROUNDS = 8;
/** Mending a label can bring these to light, and the next round mends them if it may. */
const FOLLOW_UPS = ["missing-file", "missing-target", "not-visible", "package-boundary"];
/** A module that is declared brings its rules into sight, with their mistakes. Only these show that a new load is wrong. */
const BROKEN_LOADS = ["load-error", "syntax"];

export interface Mended {
  readonly plan: Plan;
  readonly workspace: LoadedWorkspace;
  readonly count: number;
}

export function mend(
  workbench: Workbench,
  patterns: readonly string[],
  options: VerifyOptions,
  widens: boolean,
): Mended {
  let result = { plan: new Plan(workbench), workspace: workbench.workspace, count: 0 };
  let found = verify(workbench.workspace, patterns, options);
  const nextPlan = (): Plan => {
    const plan = new Plan(workbench);
    for (const { to, text } of result.plan.changes) plan.write(to ?? "", text);
    return plan;
  };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const plan = nextPlan();
    const count = unlessRefused(() => upgrade(plan, result.workspace, found));
    const workspace = count ? tidyAndEvaluate(plan) : undefined;
    if (!count || !workspace) break;
    const after = verify(workspace, patterns, options);
    if (newErrors(found.diagnostics, after.diagnostics).some(({ rule }) => BROKEN_LOADS.includes(rule)))
      break;
    result = { plan, workspace, count: result.count + count };
    found = after;
  }
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const plan = nextPlan();
    const { edits, grants } = remediesFor(result.workspace, found, widens);
    // Grants go by the places of calls, which the other edits move, so they wait for a round of their own.
    const isGranting = edits.size === 0;
    const count = isGranting ? grants.size : [...edits.values()].reduce((sum, { size }) => sum + size, 0);
    if (count === 0) break;
    const workspace = unlessRefused(() => {
      if (isGranting) grant(plan, result.workspace, grants);
      for (const [path, all] of edits) plan.edit(path, [...all.values()].flat());
      plan.tidy();
      return plan.evaluate();
    });
    if (!workspace) break;
    const after = verify(workspace, patterns, options);
    if (newErrors(found.diagnostics, after.diagnostics).some(({ rule }) => !FOLLOW_UPS.includes(rule))) break;
    // A macro may take a `visibility`, and do nothing with it.
    if (isGranting && newErrors(after.diagnostics, found.diagnostics).length === 0) break;
    result = { plan, workspace, count: result.count + count };
    found = after;
  }
  return result;
}

function tidyAndEvaluate(plan: Plan): LoadedWorkspace | undefined {
  return unlessRefused(() => {
    plan.tidy();
    return plan.evaluate();
  });
}

/** Lines move, so an error is known by its file and its words. */
export function newErrors(before: readonly Diagnostic[], after: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ path, rule, message }: Diagnostic): string =>
    [path, rule, message.replace(/\bline \d+|; did you mean.*/g, "")].join("\0");
  const known = new Set(before.map(keyOf));
  return after.filter((diagnostic) => diagnostic.severity === "error" && !known.has(keyOf(diagnostic)));
}

interface Remedies {
  /** The edits go by file, and then by the offset of their node, so that each node changes once in a round. */
  readonly edits: Map<string, Map<number, TextEdit[]>>;
  readonly grants: Grants;
}

function remediesFor(
  workspace: LoadedWorkspace,
  { problems, locator }: Verification,
  widens: boolean,
): Remedies {
  const { edits, grants }: Remedies = { edits: new Map(), grants: new Map() };
  const rulesBySite = new Map<Package, Map<Problem["at"], Rule>>();
  for (const problem of problems) {
    const { rule, literal, meant, at, isDoubtful } = problem;
    const site = "excerpt" in at ? undefined : outermost(at);
    const user = site && workspace.session.homes.get(site.source);
    const owner = user?.repository.isMain ? workspace.package(user) : undefined;
    if (!site || !owner || isDoubtful || !(literal instanceof Label) || !literal.package.repository.isMain)
      continue;
    const { path } = owner.buildFile;
    const tree = locator.treeOf(site.source);
    const [parent, node] = pathTo(tree.root, locator.spanOf(problem, site)).slice(-2);
    const edit = (start: number, all: TextEdit[]): void => {
      remember(edits, path, () => new Map<number, TextEdit[]>()).set(start, all);
    };
    if (meant && node?.kind === "String" && !/^outs?$/.test(problem.attribute ?? ""))
      edit(node.start, [replace(node, quote(meant.text))]);
    else if (
      rule === "repeated-label" &&
      node?.kind === "String" &&
      parent?.kind === "List" &&
      isListedTwice(parent.items, literal, owner.id)
    )
      edit(parent.start, removeItems(tree, parent.items, new Set([node])));
    else if (needsGrant(workspace, rule, literal, widens)) {
      const rules = remember(rulesBySite, owner, () => new Map(owner.rules.map((each) => [each.site, each])));
      const needing = rules.get(at);
      if (needing) want(grants, literal, needing);
    }
  }
  return { edits, grants };
}

/** Whether exporting a file, or widening a visibility, mends what a check has found. */
function needsGrant(workspace: LoadedWorkspace, check: string, label: Label, widens: boolean): boolean {
  if (check === "missing-target") return workspace.layoutOf(workspace.main)?.kindOf(label) === "file";
  if (check !== "not-visible" || !widens) return false;
  // One target that cannot be granted must not hold up the others.
  const target = workspace.find(label);
  return target !== undefined && macroWithoutVisibility(target) === undefined;
}

function isListedTwice(items: readonly Expression[], label: Label, home: PackageId): boolean {
  return (
    items.filter(
      (item) =>
        item.kind === "String" && labelProblem(item.value) === undefined && home.parse(item.value) === label,
    ).length > 1
  );
}

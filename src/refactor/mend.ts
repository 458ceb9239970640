/** `verify --fix`: the remedies that are clear. A round of them is kept only if it brings no error of another kind. */
import { labelProblem } from "../bazel/label-syntax";
import { removeItems } from "../edit/patch/items";
import type { Expression } from "../syntax/nodes";
import { quote } from "../syntax/strings";
import type { Diagnostic } from "../text/diagnostic";
import { replace, type TextEdit } from "../text/edit";
import { verify, type Verification, type VerifyOptions } from "../verify/verify";
import { Label, type PackageId } from "../workspace/labels";
import { outermost } from "../workspace/problem";
import type { Workspace } from "../workspace/workspace";
import { grant } from "./grants";
import { Plan, type Project } from "./plan";
import { unlessRefused } from "./refusal";
import { pathTo } from "./spell-out";

const MOST_ROUNDS = 8;
/** Mending a label can bring these to light, and the next round mends them if it may. */
const FOLLOW_UPS = ["missing-file", "missing-target", "not-visible", "package-boundary"];

export interface Mended {
  readonly plan: Plan;
  readonly workspace: Workspace;
  readonly count: number;
}

export function mend(
  project: Project,
  patterns: readonly string[],
  options: VerifyOptions,
  widens: boolean,
): Mended {
  let result = { plan: new Plan(project), workspace: project.workspace, count: 0 };
  let found = verify(project.workspace, patterns, options);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const plan = new Plan(project);
    for (const { to, text } of result.plan.changes) plan.write(to ?? "", text);
    const count = unlessRefused(() => applyRemedies(plan, result.workspace, found, widens));
    if (!count) break;
    const workspace = plan.evaluate();
    const after = verify(workspace, patterns, options);
    if (newErrors(found.diagnostics, after.diagnostics).some(({ rule }) => !FOLLOW_UPS.includes(rule))) break;
    [result, found] = [{ plan, workspace, count: result.count + count }, after];
  }
  return result;
}

/** Lines move, so an error is known by its file and its words. */
export function newErrors(before: readonly Diagnostic[], after: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ path, rule, message }: Diagnostic): string =>
    [path, rule, message.replace(/\bline \d+|; did you mean.*/g, "")].join("\0");
  const known = new Set(before.map(keyOf));
  return after.filter((diagnostic) => diagnostic.severity === "error" && !known.has(keyOf(diagnostic)));
}

function applyRemedies(
  plan: Plan,
  workspace: Workspace,
  { problems, locator }: Verification,
  widens: boolean,
): number {
  const edits = new Map<string, Map<number, TextEdit[]>>();
  const grants = new Map<Label, Set<PackageId>>();
  for (const problem of problems) {
    const { rule, literal, meant, at, isDoubtful } = problem;
    const site = "excerpt" in at ? undefined : outermost(at);
    const user = site && workspace.session.homes.get(site.source);
    const path = user?.repository.isMain ? workspace.package(user)?.buildFile.path : undefined;
    if (
      !site ||
      !user ||
      path === undefined ||
      isDoubtful ||
      !(literal instanceof Label) ||
      !literal.package.repository.isMain
    )
      continue;
    const tree = locator.treeOf(site.source);
    const [parent, node] = pathTo(tree.root, locator.spanOf(problem, site)).slice(-2);
    const edit = (start: number, all: TextEdit[]): void =>
      void edits.set(path, (edits.get(path) ?? new Map<number, TextEdit[]>()).set(start, all));
    if (meant && node?.kind === "String" && !/^outs?$/.test(problem.attribute ?? ""))
      edit(node.start, [replace(node, quote(meant.text))]);
    else if (
      rule === "repeated-label" &&
      node?.kind === "String" &&
      parent?.kind === "List" &&
      isListedTwice(parent.items, literal, user)
    )
      edit(parent.start, removeItems(tree, parent.items, new Set([node])));
    else if (
      rule === "missing-target"
        ? workspace.layoutOf(workspace.main)?.kindOf(literal) === "file"
        : rule === "not-visible" && widens
    )
      grants.set(literal, (grants.get(literal) ?? new Set<PackageId>()).add(user));
  }
  // Grants go by the places of calls, which the other edits move.
  if (edits.size === 0) grant(plan, workspace, grants);
  for (const [path, all] of edits) plan.edit(path, [...all.values()].flat());
  plan.tidy();
  return edits.size === 0 ? grants.size : [...edits.values()].reduce((sum, { size }) => sum + size, 0);
}

function isListedTwice(items: readonly Expression[], label: Label, home: PackageId): boolean {
  return (
    items.filter(
      (item) =>
        item.kind === "String" && labelProblem(item.value) === undefined && home.parse(item.value) === label,
    ).length > 1
  );
}

/** https://bazel.build/reference/be/general#genquery. The query is not run, and only the labels in it are checked. */
import { labelProblem } from "../../../bazel/label-syntax";
import { labelsIn } from "../../../workspace/graph/attribute";
import { ALL_EDGES, forEachEdge } from "../../../workspace/graph/edges";
import type { Label } from "../../../workspace/graph/labels";
import type { LoadedWorkspace } from "../../../workspace/workspace";
import { isStandIn } from "../kinds";
import type { Inspection } from "./inspection";

const WORD = String.raw`"[^"]*"|'[^']*'|[^\s(),"']+`;
/** The first arguments of these functions are names and regular expressions, which may look like labels. */
const NO_TARGETS = String.raw`(?:kind|filter|labels|attr\s*\(\s*(?:${WORD})\s*,)\s*\(?\s*(?:${WORD})\s*,`;
const TOKEN = new RegExp(`${NO_TARGETS}|(${WORD})`, "g");

export function checkGenquery(rule: Inspection): void {
  const { node, workspace } = rule;
  const [expression = ""] = rule.texts("expression");
  if (!node.rule.owner.id.repository.isMain) return;
  const wanted = new Set<Label>();
  for (const [, word = ""] of expression.matchAll(TOKEN)) {
    const text = word.replace(/^["']|["']$/g, "");
    if (/^\/\/([\w/.-]*\/)?\.\.\.(:|$)/.test(text)) {
      const message = `a \`genquery\` cannot have the recursive pattern \`${text}\``;
      rule.report("attribute-value", message, "expression", undefined, "name the targets one by one");
    }
    const isLabel = /^(\/\/|:)[\w/:.-]+$/.test(text) && !/\.\.\.|:all(-targets)?$/.test(text);
    // A relative label is read from the root, whatever the package.
    if (isLabel && labelProblem(text) === undefined) wanted.add(workspace.main.package("").parse(text));
  }
  if (node.value("strict") !== true || !node.hasAllEdges("scope")) return;
  const outside = outsideOf(labelsIn(node.value("scope")), wanted, workspace);
  if (!outside) node.gap ??= "not all of its scope is known";
  for (const label of outside ?? []) {
    const kind = workspace.find(label)?.kind;
    if (kind === undefined) rule.found.push({ ...workspace.whyAbsent(label), attribute: "expression" });
    if (kind !== "rule" && kind !== "generated") continue;
    const message = `the query names ${label.text}, which is outside its \`scope\``;
    rule.report("attribute-value", message, "expression", undefined, "add it to `scope`");
  }
}

/** Gives the wanted labels that the scope does not depend on, or undefined if that is not known. */
function outsideOf(
  scope: readonly Label[],
  wanted: ReadonlySet<Label>,
  workspace: LoadedWorkspace,
): Set<Label> | undefined {
  const reached = new Set(scope);
  const left = new Set([...wanted].filter((label) => !reached.has(label)));
  for (const label of reached) {
    left.delete(label);
    if (left.size === 0) break;
    const target = workspace.find(label);
    if (!target || target.kind === "unseen") return undefined;
    if (target.kind === "rule") {
      const hasAspects = [...target.ruleClass.attributes.values()].some((each) => each.hasAspects);
      if (hasAspects || target.owner.isPartial || isStandIn(target, workspace)) return undefined;
    }
    forEachEdge(target, workspace, ALL_EDGES, (next) => reached.add(next));
  }
  return left;
}

/** Keeps the rules that list .bzl files complete when a new file takes over a part of an old one. */
import { findKeyword } from "../../syntax/calls";
import { labelsIn } from "../../workspace/graph/attribute";
import type { Label } from "../../workspace/graph/labels";
import { valueOf, type Rule } from "../../workspace/graph/package";
import { callAt } from "../../workspace/locate";
import { outermost } from "../../workspace/problem";
import { lineOfCall } from "./calls";
import { word, type Plan } from "./plan";

/**
 * A `bzl_library` must hold all that its users load, so a new file joins each rule that lists the old one. Gives the BUILD
 * files in which that cannot be done.
 */
export function listBeside(plan: Plan, from: Label, to: Label): string[] {
  const { workspace, layout } = plan.workbench;
  const owner = workspace.package(from.package);
  const lists = (rule: Rule, file: Label): boolean => labelsIn(valueOf(rule, "srcs")).includes(file);
  const holders = owner?.rules.filter((rule) => lists(rule, from) && !lists(rule, to)) ?? [];
  if (!owner || holders.length === 0) return [];
  const { path } = owner.buildFile;
  const isNew = layout.kindOf(to) === undefined && to.package === from.package;
  const after = isNew ? plan.evaluate() : undefined;
  const now = after?.package(after.main.package(from.package.path));
  const isGlobbed = ({ label }: Rule): boolean =>
    now?.rules.some(
      (rule) =>
        rule.label.name === label.name &&
        labelsIn(valueOf(rule, "srcs")).some(({ text }) => text === to.text),
    ) === true;
  const lacking = holders.filter((rule) => !isGlobbed(rule));
  const { root } = plan.tree(path);
  const spellsOut = ({ site }: Rule): boolean => {
    const call = callAt(root, outermost(site));
    return isNew && call !== undefined && findKeyword(call, "srcs")?.value.kind === "List";
  };
  const left = lacking.filter((rule) => !spellsOut(rule));
  for (const { label } of left)
    plan.notes.push(`${path}: ${label.text} lists ${from.name}, and its users may now need ${to.text} too`);
  const lines = new Set(lacking.filter(spellsOut).map(({ site }) => lineOfCall(site)));
  if (lines.size > 0)
    plan.command(path, ...Array.from(lines, (line) => [`add srcs ${word(to.name)}`, `:%${line}`]));
  return left.length > 0 ? [path] : [];
}

/** The dependencies that a change cuts: their target is gone, or can no longer be seen. */
import { ALL_EDGES, forEachEdge } from "../../workspace/graph/edges";
import { Label } from "../../workspace/graph/labels";
import type { Package, Rule } from "../../workspace/graph/package";
import { isVisible, locationsOfAttribute } from "../../workspace/graph/visibility";
import type { Problem } from "../../workspace/problem";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Renaming } from "./renaming";

export interface BrokenEdge extends Problem {
  readonly user: Rule;
  readonly literal: Label;
}

/** Gives the dependencies that could be used before, and now cannot. */
export function brokenEdges(
  before: LoadedWorkspace,
  old: readonly Package[],
  after: LoadedWorkspace,
  now: readonly Package[],
  renaming?: Renaming,
): BrokenEdge[] {
  const faults = faultsIn(after, now);
  if (faults.length === 0) return [];
  const name = (label: Label): string => renaming?.label(label) ?? label.text;
  const known = new Set(
    faultsIn(before, old).map(({ user, literal }) => `${name(user.label)} ${name(literal)}`),
  );
  return faults.filter(({ user, literal }) => !known.has(`${user.label.text} ${literal.text}`));
}

function faultsIn(workspace: LoadedWorkspace, packages: readonly Package[]): BrokenEdge[] {
  const found: BrokenEdge[] = [];
  for (const user of packages.flatMap(({ rules }) => rules)) {
    forEachEdge(user, workspace, ALL_EDGES, (label, attribute) => {
      if (!label.package.repository.isMain) return;
      const note = (rule: string, message: string): void => {
        found.push({ rule, message, attribute, literal: label, at: user.site, user });
      };
      const target = workspace.find(label);
      const isHidden =
        target &&
        user.attributes.has(attribute) &&
        !attribute.startsWith("$") &&
        locationsOfAttribute(user, label, attribute, workspace).every(
          (from) => isVisible(target, from, workspace) === false,
        );
      const rule = isHidden ? "not-visible" : "refactor";
      if (!target || (target.kind === "source" && !workspace.layoutOf(workspace.main)?.kindOf(label)))
        note(rule, `${user.label.text} would depend on ${label.text}, which would not exist`);
      else if (isHidden) note(rule, `${label.text} would not be visible from ${user.label.text}`);
    });
  }
  return found;
}

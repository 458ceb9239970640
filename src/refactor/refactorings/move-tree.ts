/** `move`, for a tree of packages with all its files. */
import { isWithin } from "../../files/file-tree";
import type { Node } from "../../syntax/nodes";
import { quote } from "../../syntax/strings";
import { forEachChild } from "../../syntax/walker.generated";
import { replace, type TextEdit } from "../../text/edit";
import type { TargetChange } from "../../workspace/graph/difference";
import { keepVisible } from "../plan/grants";
import { Plan } from "../plan/plan";
import { refuse, refuseAt } from "../plan/refusal";
import { prove, type Proof } from "../proof/proof";
import { renamingOf } from "../proof/renaming";
import { followsFrom, isRenamedQuery, isRenamedText } from "../proof/side-effects";
import { rewriteMentions } from "../references/mentions-left";
import { rewriteReferences, usersOf } from "../references/rewrite-labels";
import type { Workbench } from "../workbench";

export function moveTree(workbench: Workbench, old: string, wanted: string): Proof {
  const { workspace, layout, packages } = workbench;
  if (old === "" || wanted === "" || isWithin(old, wanted) || isWithin(wanted, old))
    refuse("one of the two folders lies in the other");
  if (!packages.some(({ id }) => isWithin(old, id.path))) refuse(`there is no package in or below //${old}`);
  const plan = new Plan(workbench);
  const movedPath = (path: string): string => wanted + path.slice(old.length);
  const renaming = renamingOf(
    ({ package: home, name }) =>
      home.repository.isMain && isWithin(old, home.path)
        ? home.repository.package(movedPath(home.path)).label(name)
        : undefined,
    [`//${old}`],
  );
  rewriteReferences(plan, renaming, { plainNames: "none", macroHome: null });
  rewriteMentions(plan, renaming, false);
  rewritePaths(plan, old, wanted);
  for (const path of layout.filesBelow(old)) {
    if (layout.kindOf(workspace.main.package("").label(movedPath(path))))
      refuse(`${movedPath(path)} exists already`);
    plan.move(path, movedPath(path));
  }
  const involved = usersOf(workbench, renaming);
  keepVisible(plan, renaming, [...involved, ...packages.filter(({ id }) => isWithin(old, id.path))]);
  const isMoved = ({ before }: TargetChange): boolean =>
    before !== undefined && renaming.target(before.label) !== undefined;
  const proof = prove(plan, {
    renaming,
    involved,
    mayDiffer: (difference, change) =>
      /^(visibility|packages)$/.test(difference.part) ||
      isRenamedQuery(difference, `//${old}`, `//${wanted}`) ||
      isRenamedText(difference, renaming, workspace.main.package("")) ||
      (isMoved(change) && followsFrom(difference, change, [old, wanted], plan)),
  });
  // Paths that are no labels, such as those of includes and imports, are listed and not rewritten.
  return { ...proof, oldNames: { renaming, words: [`${old}/`] } };
}

/** Rewrites the strings that are no labels, and that Bazel itself reads as paths from the workspace's root. */
function rewritePaths(plan: Plan, old: string, wanted: string): void {
  const { workbench } = plan;
  for (const path of workbench.starlarkFiles.filter((each) => !workbench.isNested(each))) {
    const isSetup = /(^WORKSPACE(\.\w+)?|MODULE\.bazel)$/.test(path);
    if (!isSetup && !/strip_(include|import)_prefix/.test(plan.source(path)?.text ?? "")) continue;
    const { root, source } = plan.tree(path);
    const edits: TextEdit[] = [];
    const visit = (node: Node): void => {
      if (node.kind !== "Keyword" || node.value.kind !== "String") return forEachChild(node, visit);
      const keyword = node.name.name;
      const { value } = node.value;
      const isPrefix = /^strip_(include|import)_prefix$/.test(keyword) && value.startsWith("/");
      if (!isPrefix && !(isSetup && keyword === "path" && !value.startsWith("/"))) return;
      const named = value.replace(/^\.?\/|\/$/g, "");
      if (isWithin(old, named)) edits.push(replace(node.value, quote(value.replace(old, () => wanted))));
      else if (isPrefix && isWithin(old, path) && isWithin(named, old) && !isWithin(named, wanted))
        refuseAt(source, node.value, `the package's files would no longer lie below \`${value}\``);
    };
    visit(root);
    plan.edit(path, edits);
  }
}

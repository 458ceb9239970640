/** The strings that are no labels, and that Bazel itself reads as paths from the workspace's root. */
import type { Node } from "../syntax/nodes";
import { quote } from "../syntax/strings";
import { forEachChild } from "../syntax/walker.generated";
import { replace, type TextEdit } from "../text/edit";
import { isWithin } from "../text/file-system";
import type { Plan } from "./plan";
import { refuseAt } from "./refusal";

/** For the move of the folder `old`. */
export function rewritePaths(plan: Plan, old: string, wanted: string): void {
  const { project } = plan;
  for (const path of project.starlarkFiles.filter((each) => !project.isNested(each))) {
    const isSetup = /(^WORKSPACE(\.\w+)?|MODULE\.bazel)$/.test(path);
    if (!isSetup && !/strip_(include|import)_prefix/.test(plan.source(path)?.text ?? "")) continue;
    const { root, source } = plan.tree(path);
    const edits: TextEdit[] = [];
    const visit = (node: Node): void => {
      if (node.kind !== "Keyword" || node.value.kind !== "String") return forEachChild(node, visit);
      const [keyword, { value }] = [node.name.name, node.value];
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

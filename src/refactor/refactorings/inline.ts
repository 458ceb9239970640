/** `inline-variable` and `unroll`. */
import type { Comprehension } from "../../syntax/nodes";
import { resolveScopes } from "../../syntax/scopes";
import { replace } from "../../text/edit";
import { didYouMean } from "../../text/spelling";
import { enclosed, Expressions, namesBelow } from "../plan/expressions";
import { applyWithCleanUp } from "../plan/local-edits";
import { Plan } from "../plan/plan";
import { refuse, refuseAt } from "../plan/refusal";
import { dependsOnFiles, inlineUse, pathTo, unroll } from "../plan/spell-out";
import { prove, type Proof } from "../proof/proof";
import type { Workbench } from "../workbench";

export function inlineVariable(workbench: Workbench, path: string, name: string): Proof {
  const plan = new Plan(workbench);
  if (!plan.source(path)) refuse(`there is no file ${path}`);
  const tree = plan.tree(path);
  const owner = workbench.packageOfFile(path);
  const file = owner && new Expressions(workbench, owner, tree);
  const scopes = file?.scopes ?? resolveScopes(tree.root);
  const { bindings } = scopes.file;
  const { sites, uses } =
    bindings.get(name) ?? refuse(`${path} has no variable \`${name}\`${didYouMean(name, bindings.keys())}`);
  const [{ by }, second] = sites as [(typeof sites)[number], (typeof sites)[number] | undefined];
  if (second) refuseAt(tree.source, second.name, `\`${name}\` is assigned more than once`);
  if (uses.length === 0) refuseAt(tree.source, by, `\`${name}\` is not used in this file`);
  const edits = uses.map((use) => {
    if (file) return inlineUse(file, use);
    if (by.kind !== "Assignment") refuseAt(tree.source, by, `\`${name}\` is not a variable of this file`);
    const around = [...scopes.all.values()].filter(
      ({ node, parent }) => parent && node.start <= use.start && use.end <= node.end,
    );
    const hidden = namesBelow(by.value).find((each) => around.some((scope) => scope.bindings.has(each.name)));
    if (hidden)
      refuseAt(tree.source, use, `\`${hidden.name}\`, which the value uses, means something else here`);
    return replace(
      use,
      enclosed(tree.source.slice(by.value), by.value, pathTo(tree.root, use).at(-2) ?? use),
    );
  });
  applyWithCleanUp(plan, path, edits);
  return prove(plan);
}

/** Unrolls the top-level comprehension on a line, or all those of the file if no line is given. */
export function unrollComprehensions(workbench: Workbench, path: string, line: number | undefined): Proof {
  const plan = new Plan(workbench);
  const owner = workbench.packageOfFile(path) ?? refuse(`${path} is not the BUILD file of a package`);
  const file = new Expressions(workbench, owner, plan.tree(path));
  const { source, root } = file.tree;
  const chosen = root.body.filter(
    (node): node is Comprehension =>
      node.kind === "Comprehension" &&
      (line === undefined || (source.line(node.start) <= line && line <= source.line(node.end))),
  );
  if (chosen.length === 0)
    refuse(`${path} has no comprehension at its top level${line === undefined ? "" : ` on line ${line}`}`);
  if (chosen.some((node) => dependsOnFiles(file, node)))
    plan.notes.push(`${path}: a loop ran over a \`glob\`, so files that are added later get no target`);
  applyWithCleanUp(
    plan,
    path,
    chosen.map((node) => unroll(file, node)),
  );
  return prove(plan);
}

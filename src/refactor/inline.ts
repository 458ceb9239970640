/** `inline-variable`, `unroll` and `expand-macro`. */
import { dottedName } from "../syntax/calls";
import type { Comprehension } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { resolveScopes } from "../syntax/scopes";
import { replace } from "../text/edit";
import { splitPath } from "../text/file-system";
import { didYouMean } from "../text/spelling";
import type { Label } from "../workspace/labels";
import { callAt } from "../workspace/locate";
import type { Package, Rule } from "../workspace/package";
import { starlarkText } from "../workspace/value-text";
import { UNKNOWN_TEXT } from "../workspace/values/unknown";
import { declarationOf } from "./calls";
import { enclosed, Expressions, namesBelow } from "./expressions";
import { keepingComments } from "./leftovers";
import { loadsToCopy } from "./loads";
import { applyWithCleanUp } from "./local-edits";
import { Plan, type Project } from "./plan";
import { prove, type Proof } from "./proof";
import { refuse, refuseAt } from "./refusal";
import { respell } from "./renaming";
import { dependsOnFiles, inlineUse, pathTo, unroll } from "./spell-out";

export function inlineVariable(project: Project, path: string, name: string): Proof {
  const plan = new Plan(project);
  if (!plan.source(path)) refuse(`there is no file ${path}`);
  const tree = plan.tree(path);
  const owner = packageOfFile(project, path);
  const file = owner && new Expressions(project, owner, tree);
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

/** Without a line, all the comprehensions at the top level of the file. */
export function unrollComprehensions(project: Project, path: string, line: number | undefined): Proof {
  const plan = new Plan(project);
  const owner = packageOfFile(project, path) ?? refuse(`${path} is not the BUILD file of a package`);
  const file = new Expressions(project, owner, plan.tree(path));
  const { source, root } = file.tree;
  const chosen = root.body.filter(
    (node): node is Comprehension =>
      node.kind === "Comprehension" &&
      (line === undefined || (source.line(node.start) <= line && line <= source.line(node.end))),
  );
  if (chosen.length === 0)
    refuse(`${path} has no comprehension at its top level${line === undefined ? "" : ` on line ${line}`}`);
  if (chosen.some((node) => dependsOnFiles(file, node)))
    plan.notes.push("a loop ran over a `glob`, so files that are added later get no target");
  applyWithCleanUp(
    plan,
    path,
    chosen.map((node) => unroll(file, node)),
  );
  return prove(plan);
}

export function expandMacro(project: Project, label: Label): Proof {
  const plan = new Plan(project);
  const { owner, path, tree, call, targets } = declarationOf(plan, label);
  const rules = targets.filter((target) => target.kind === "rule");
  if (rules.every(({ site }) => !site.caller))
    refuseAt(tree.source, call.callee, `\`${dottedName(call.callee)}\` is no macro that can be evaluated`);
  if (!tree.root.body.includes(call))
    refuseAt(tree.source, call.callee, "the call is a part of another statement", "unroll it first");
  const loads = new Map<string, string[]>();
  const calls = rules.map((rule) => {
    const show = (each: Label): string =>
      each.package.repository.isMain
        ? respell(
            owner.targets.get(each.name)?.kind === "source" ||
              rule.outputs.some(([, output]) => output === each)
              ? ""
              : ":",
            each,
            owner.id,
          )
        : each.text;
    const lines = [...rule.attributes]
      .filter(([name]) => !name.startsWith("$"))
      .map(([name, value]) => `    ${name} = ${starlarkText(value, show)},\n`);
    if (rule.isGuessed || lines.some((each) => each.includes(UNKNOWN_TEXT)))
      refuseAt(tree.source, call.callee, `${rule.label.text} rests on a value that is not known`);
    return `${calleeOf(project, rule, loads)}(\n${lines.join("")})`;
  });
  if (
    [tree.source.slice(call), ...rules.map(({ site }) => (site.caller ? site.source.text : ""))].some(
      (text) => text.includes("glob("),
    )
  )
    plan.notes.push("what a `glob` gave is now a list, which files that are added later do not join");
  applyWithCleanUp(plan, path, [keepingComments(tree, call, calls.join("\n\n"))]);
  plan.command(path, ...loads.values());
  return prove(plan);
}

/** The rule is reached as the macro reaches it, where that is by a load. */
function calleeOf(
  { workspace }: Project,
  { ruleClass, site, owner }: Rule,
  loads: Map<string, string[]>,
): string {
  const tree = parseSource(site.source);
  const callee = callAt(tree.root, site)?.callee;
  const home = workspace.session.homes.get(site.source) ?? owner.id;
  const [copied] =
    callee?.kind === "Identifier" && !callee.name.startsWith("_")
      ? loadsToCopy(tree, home, [callee], owner.id)
      : [];
  if (callee?.kind === "Identifier" && copied) {
    loads.set(callee.name, [copied]);
    return callee.name;
  }
  const { name, file, traits } = ruleClass;
  if (name.startsWith("_") || traits.origin === "unknown")
    refuseAt(site.source, site, `the rule \`${name}\` cannot be loaded from a BUILD file`, "export it first");
  if (file) loads.set(name, [`new_load ${file.package === owner.id ? `:${file.name}` : file.text} ${name}`]);
  return name;
}

function packageOfFile({ workspace, layout }: Project, path: string): Package | null {
  const [folder, name] = splitPath(path);
  return layout.buildFileIn(folder) === name ? workspace.package(workspace.main.package(folder)) : null;
}

/** `expand-macro`: one call of a macro becomes the rules that it declares. */
import { dottedName } from "../syntax/calls";
import { parseSource } from "../syntax/parse";
import type { Label } from "../workspace/labels";
import { callAt } from "../workspace/locate";
import type { Rule } from "../workspace/package";
import { starlarkText } from "../workspace/value-text";
import { UNKNOWN_TEXT } from "../workspace/values/unknown";
import { declarationOf } from "./calls";
import { keepingComments } from "./leftovers";
import { loadsToCopy } from "./loads";
import { applyWithCleanUp } from "./local-edits";
import { Plan } from "./plan";
import type { Project } from "./project";
import { prove, type Proof } from "./proof";
import { refuseAt } from "./refusal";
import { respell } from "./renaming";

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

/** `expand-macro`: one call of a macro becomes the rules that it declares. */
import { dottedName } from "../../syntax/calls";
import { parseSource } from "../../syntax/parse";
import type { Label } from "../../workspace/graph/labels";
import type { Rule } from "../../workspace/graph/package";
import { starlarkText } from "../../workspace/graph/value-text";
import { UNKNOWN_TEXT } from "../../workspace/loading/values/unknown";
import { callAt } from "../../workspace/locate";
import { declarationOf } from "../plan/calls";
import { keepingComments } from "../plan/leftovers";
import { loadsToCopy } from "../plan/loads";
import { applyWithCleanUp } from "../plan/local-edits";
import { Plan } from "../plan/plan";
import { refuseAt } from "../plan/refusal";
import { prove, type Proof } from "../proof/proof";
import { respell } from "../proof/renaming";
import type { Workbench } from "../workbench";

export function expandMacro(workbench: Workbench, label: Label): Proof {
  const plan = new Plan(workbench);
  const { owner, path, tree, call, targets } = declarationOf(plan, label);
  const rules = targets.filter((target) => target.kind === "rule");
  if (rules.every(({ site }) => !site.caller))
    refuseAt(tree.source, call.callee, `\`${dottedName(call.callee)}\` is no macro that can be evaluated`);
  if (!tree.root.body.includes(call))
    refuseAt(tree.source, call.callee, "the call is a part of another statement", "unroll it first");
  const loads = new Map<string, string[]>();
  const calls = rules.map((rule) => {
    const show = (each: Label): string => {
      if (!each.package.repository.isMain) return each.text;
      // A file is written without a colon.
      const isFile =
        owner.targets.get(each.name)?.kind === "source" || rule.outputs.some(([, output]) => output === each);
      return respell(isFile ? "" : ":", each, owner.id);
    };
    const lines = [...rule.attributes]
      .filter(([name]) => !name.startsWith("$"))
      .map(([name, value]) => `    ${name} = ${starlarkText(value, show)},\n`);
    if (rule.isGuessed || lines.some((each) => each.includes(UNKNOWN_TEXT)))
      refuseAt(tree.source, call.callee, `${rule.label.text} rests on a value that is not known`);
    return `${calleeOf(workbench, rule, loads)}(\n${lines.join("")})`;
  });
  const macroTexts = rules.filter(({ site }) => site.caller).map(({ site }) => site.source.text);
  if ([tree.source.slice(call), ...macroTexts].some((text) => text.includes("glob(")))
    plan.notes.push(
      `${path}: in ${label.text}, what a \`glob\` gave is now a list, which files that are added later do not join`,
    );
  applyWithCleanUp(plan, path, [keepingComments(tree, call, calls.join("\n\n"))]);
  plan.command(path, ...loads.values());
  return prove(plan);
}

/** The rule is reached as the macro reaches it, where that is by a load. */
function calleeOf(
  { workspace }: Workbench,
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

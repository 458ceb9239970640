/** `move`: renames a target, or moves it to another package. */
import { outermostCalls } from "../../syntax/calls";
import { insertBelow } from "../../syntax/patch/statements";
import { quote } from "../../syntax/strings";
import { replace } from "../../text/edit";
import type { Difference, TargetChange } from "../../workspace/graph/difference";
import type { Label } from "../../workspace/graph/labels";
import { valueOf, type Package, type Target } from "../../workspace/graph/package";
import { starlarkText } from "../../workspace/graph/value-text";
import { calleeAt, declarationOf, nameLiteralOf, targetsByCall, type Declaration } from "../plan/calls";
import { loadTrial } from "../plan/expressions";
import { keepVisible } from "../plan/grants";
import { Plan } from "../plan/plan";
import { Refusal, refuse, refuseAt } from "../plan/refusal";
import { transplant } from "../plan/transplant";
import { keepMeaning, keepRegistered } from "../proof/implied-by-name";
import { prove, type Proof } from "../proof/proof";
import { renamingOf, respell } from "../proof/renaming";
import { followsFrom, isRenamedQuery, isRenamedText, noted } from "../proof/side-effects";
import { isDistinctive, rewriteMentions } from "../references/mentions-left";
import { rewriteReferences, usersOf, type Reach } from "../references/rewrite-labels";
import type { Workbench } from "../workbench";

/** A licence is the package's business, and is not carried over. Its features become the target's own. */
const OF_THE_PACKAGE = /^(licenses|applicable_licenses|package_metadata|features|the package's features)$/;

export function moveTarget(workbench: Workbench, old: Label, wanted: Label, leavesAlias: boolean): Proof {
  if (old === wanted) refuse("the old and the new label are the same");
  const declaration = declarationOf(new Plan(workbench), old);
  const names = newNames(workbench, declaration, old, wanted);
  requireFree(workbench, names);
  const renaming = renamingOf(
    (label) => names.get(label) ?? derivedLabel(workbench, label, old, wanted),
    [...new Set([old.name, ...Array.from(names.keys(), ({ name }) => name)])],
  );
  const involved = usersOf(workbench, renaming);
  const isMove = old.package !== wanted.package;
  if (isMove) keepRegistered(workbench, declaration, wanted.package);

  const reaches: Reach[] = [
    { plainNames: "in calls", macroHome: null },
    { plainNames: "everywhere", macroHome: null },
    { plainNames: "in calls", macroHome: "own" },
    { plainNames: "in calls", macroHome: old.package },
    { plainNames: "none", macroHome: null },
  ];
  return firstProved(reaches, (reach) => {
    const plan = new Plan(workbench);
    rewriteReferences(plan, renaming, reach);
    rewriteMentions(plan, renaming, false);
    const kept = keepMeaning(plan, declaration, old, isMove);
    const call = callNamed(plan, declaration, old);
    plan.edit(declaration.path, [replace(nameLiteralOf(call, old), quote(wanted.name))]);
    if (leavesAlias) leaveAlias(plan, callNamed(plan, declaration, wanted), old, wanted);
    if (isMove) transplant(plan, declaration, callNamed(plan, declaration, wanted), wanted.package, renaming);
    const mayDiffer = (difference: Difference, change: TargetChange): boolean => {
      const { part } = difference;
      const { before } = change;
      if (isMove && part === "visibility") return true;
      if (part === "$implicit_tests")
        return noted(plan, change, "the tests are those of its package, and change");
      if (isRenamedQuery(difference, old.text, wanted.text)) return true;
      if (isRenamedText(difference, renaming, workbench.workspace.main.package(""))) return true;
      if (!before || !(declaration.targets.includes(before) || names.has(before.label))) return false;
      if (kept.includes(part)) return true;
      if (isMove && OF_THE_PACKAGE.test(part))
        return noted(plan, change, "the features and licences are now those of its new package");
      return followsFrom(difference, change, [old.name, wanted.name], plan);
    };
    const mayAppear = ({ label }: Target): boolean => leavesAlias && label.text === old.text;
    if (isMove) keepVisible(plan, renaming, involved.concat(declaration.owner), wanted.package);
    const words = [old.path, ...(old.name === wanted.name ? [] : [old.name])].filter(isDistinctive);
    const oldNames = { renaming, words, ...(old.name !== wanted.name && { plain: old }) };
    const proof = prove(plan, { renaming, involved, mayAppear, mayDiffer });
    // An alias keeps the old label working.
    return leavesAlias && names.size === 1 ? proof : { ...proof, oldNames };
  });
}

/** A name that an unknown macro may derive follows the call with the longest name that it starts or ends with. */
function derivedLabel({ workspace }: Workbench, label: Label, old: Label, wanted: Label): Label | undefined {
  const { package: home, name } = label;
  const isAffixed = (own: string | null): own is string =>
    own !== null && (name.startsWith(own) || name.endsWith(own));
  if (home !== old.package || !isAffixed(old.name) || workspace.find(label)?.kind !== "unseen")
    return undefined;
  if (workspace.layoutOf(home.repository)?.kindOf(label) !== undefined) return undefined;
  const makers = workspace.package(home)?.openings.makersOf(name).filter(isAffixed) ?? [];
  if (!makers.includes(old.name) || makers.some((maker) => maker.length > old.name.length)) return undefined;
  const isFirst = name.startsWith(old.name);
  return wanted.package.label(
    isFirst ? wanted.name + name.slice(old.name.length) : name.slice(0, -old.name.length) + wanted.name,
  );
}

function requireFree(workbench: Workbench, names: ReadonlyMap<Label, Label>): void {
  for (const label of names.values()) {
    const taken = workbench.workspace.package(label.package)?.targets.get(label.name);
    if (!taken || names.has(label)) continue;
    if (!taken.site) refuse(`${label.text} exists already`);
    const callee = calleeAt(taken.site);
    refuseAt(callee.source, callee, `${label.text} exists already`);
  }
}

/** Gives each target of the call its new label. Which names a macro derives shows when it runs with the new one. */
function newNames(
  workbench: Workbench,
  declaration: Declaration,
  old: Label,
  wanted: Label,
): Map<Label, Label> {
  const { owner, path, tree, call, targets } = declaration;
  const literal = nameLiteralOf(declaration, old);
  const tryName = (probe: string): { probe: string; trial: Package; now: readonly Target[] } => {
    const plan = new Plan(workbench);
    plan.edit(path, [replace(literal, quote(probe))]);
    const trial = loadTrial(workbench, owner, { source: plan.tree(path).source });
    return { probe, trial, now: targetsByCall(trial).get(call.start) ?? [] };
  };
  // First a name that is surely free, so that a clash cannot hide a target. A macro may insist on its name's form.
  const first = tryName(`${wanted.name}_larkit_probe`);
  const { probe, trial, now } = first.now.length === targets.length ? first : tryName(wanted.name);
  if (now.length !== targets.length)
    refuseAt(
      tree.source,
      literal,
      `under the new name, this call declares ${now.length} targets rather than ${targets.length}`,
      trial.problems[0]?.message,
    );
  const nameOf = (target: Target | undefined, label: Label): string =>
    target?.label.name
      .replaceAll(probe, wanted.name)
      .replaceAll(probe.replace(/\W/g, "_"), wanted.name.replace(/\W/g, "_")) ?? label.name;
  const names = new Map(
    targets.map(({ label }, at) => [label, wanted.package.label(nameOf(now[at], label))]),
  );
  // A later macro may name its targets after the existing rules.
  const later = old.package === wanted.package ? [...targetsByCall(trial).values()] : [];
  for (const [index, others] of [...targetsByCall(owner).values()].entries()) {
    if (later[index]?.length !== others.length) continue;
    for (const [at, { label }] of others.entries())
      if (!names.has(label)) names.set(label, old.package.label(nameOf(later[index][at], label)));
  }
  for (const [from, to] of names) if (from === to) names.delete(from);
  return names.set(old, wanted);
}

/** The declaration's call in the file as it now is. */
function callNamed(plan: Plan, declaration: Declaration, { name }: Label): Declaration {
  const tree = plan.tree(declaration.path);
  const index = outermostCalls(declaration.tree.root).indexOf(declaration.call);
  const call =
    outermostCalls(tree.root)[index] ??
    refuseAt(
      declaration.tree.source,
      declaration.call.callee,
      `the call of \`${name}\` is a part of another call`,
    );
  return { ...declaration, tree, call };
}

function leaveAlias(plan: Plan, { path, tree, call, targets }: Declaration, old: Label, wanted: Label): void {
  const rule = targets.find(({ label }) => label === old);
  if (rule?.kind !== "rule")
    refuseAt(tree.source, call.callee, `an alias can stand only for a rule, and ${old.text} is none`);
  const copied = ["visibility", "testonly"].filter(
    (name) => rule.attributes.has(name) || (name === "testonly" && rule.ruleClass.traits.isTest),
  );
  const attributes = [
    `name = ${quote(old.name)}`,
    `actual = ${quote(respell(":", wanted, old.package))}`,
    `deprecation = ${quote(`Use ${wanted.text} instead.`)}`,
    ...copied.map((name) => `${name} = ${starlarkText(valueOf(rule, name))}`),
  ];
  const alias = `alias(\n${attributes.map((each) => `    ${each},\n`).join("")})`;
  plan.edit(path, [
    insertBelow(tree, tree.root.body.find(({ end }) => end >= call.end) ?? call, alias, true),
  ]);
}

/** Tries each way until one is proved. If none is, this throws the refusal of the first. */
function firstProved<Way>(ways: readonly Way[], attempt: (way: Way) => Proof): Proof {
  let first: Refusal | undefined;
  for (const way of ways) {
    try {
      return attempt(way);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      first ??= error;
    }
  }
  throw first ?? new Refusal("there is no way to make the change");
}

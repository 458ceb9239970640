/** https://bazel.build/concepts/visibility */
import { labelProblem } from "../../bazel/label-syntax";
import { isWithin } from "../../files/file-tree";
import type { LoadedWorkspace } from "../workspace";
import { isList, labelsIn } from "./attribute";
import { Label, type PackageId } from "./labels";
import { macroOf, ruleOrSelf, valueOf, type Rule, type Target } from "./package";

/** Says what is wrong with an entry of a package group or of `visibility()`, if anything is. */
export function packageSpecificationProblem(text: string): string | undefined {
  if (text === "public" || text === "private") return undefined;
  const path = text.replace(/^-/, "");
  if (!/^(@[^/]*)?\/\//.test(path)) return "it must start with `//`, or be `public` or `private`";
  return path.includes(":") ? "it has a `:`" : labelProblem(`${withoutDots(path)}:all`);
}

interface PackageSet {
  readonly isAll: boolean;
  readonly single: Set<PackageId>;
  readonly trees: PackageId[];
}

/** A group is asked once for each edge, so its entries are parsed only the first time. */
const SPECIFICATIONS = new WeakMap<
  readonly string[],
  { home: PackageId; included: PackageSet; excluded: PackageSet }
>();

/** Tells whether the entries, which were written in `home`, include the package `wanted`. */
export function matchesPackages(entries: readonly string[], home: PackageId, wanted: PackageId): boolean {
  const read = (texts: readonly string[]): PackageSet => {
    const set: PackageSet = { isAll: texts.includes("public"), single: new Set(), trees: [] };
    for (const text of texts.filter((each) => each !== "public" && each !== "private")) {
      const named = home.parse(`${withoutDots(text)}:all`).package;
      if (text.endsWith("/...")) set.trees.push(named);
      else set.single.add(named);
    }
    return set;
  };
  let sets = SPECIFICATIONS.get(entries);
  if (sets?.home !== home) {
    const excluded = entries.filter((text) => text.startsWith("-")).map((text) => text.slice(1));
    sets = {
      home,
      included: read(entries.filter((text) => !text.startsWith("-"))),
      excluded: read(excluded),
    };
    SPECIFICATIONS.set(entries, sets);
  }
  const isIn = ({ isAll, single, trees }: PackageSet): boolean =>
    isAll || single.has(wanted) || trees.some((tree) => isBelow(tree, wanted));
  return isIn(sets.included) && !isIn(sets.excluded);
}

/** The labels that say who may use the target, or null if they are not known. */
export function visibilityOf(target: Target, workspace: LoadedWorkspace): readonly Label[] | null {
  const everyone = (): Label[] => [target.label.package.parse("//visibility:public")];
  switch (target.kind) {
    case "unseen":
      return null;
    case "group":
      return everyone();
    case "generated":
      return visibilityOf(target.rule, workspace);
    case "source": {
      if (target.visibility) return target.visibility;
      const usual = workspace.flags.isOn("incompatible_no_implicit_file_export")
        ? []
        : (target.owner.defaults.get("visibility") ?? []);
      return isList(usual) ? labelsIn(usual) : null;
    }
    case "rule": {
      const labels = valueOf(target, "visibility");
      return isList(labels) && labels.every((label) => label instanceof Label) ? labels : null;
    }
  }
}

/** Tells whether a label of a visibility names a package group. */
export function isGroupLabel({ name, package: home }: Label): boolean {
  return (
    name !== "__pkg__" &&
    name !== "__subpackages__" &&
    !(home.path === "visibility" && (name === "public" || name === "private"))
  );
}

/** Whether code in the package `from` may use the target. The answer is undefined if that is not known. */
export function isVisible(target: Target, from: PackageId, workspace: LoadedWorkspace): boolean | undefined {
  const rule = ruleOrSelf(target);
  const home = macroOf(target)?.definedIn ?? target.label.package;
  if (home === from || (workspace.versions.mayHave("javatestsSeeJava") && isTestedBy(home, from)))
    return true;
  const written = rule.kind === "rule" ? valueOf(rule, "visibility") : null;
  const grants = isList(written) && written.length > SHORT_LIST ? GRANTS.get(written) : undefined;
  if (grants) return isGranted(grants, from, workspace);
  const labels = visibilityOf(target, workspace);
  if (labels === null) return undefined;
  if (labels.length > SHORT_LIST) GRANTS.set(labels, grantsOf(labels));
  return isGranted(GRANTS.get(labels) ?? { others: labels }, from, workspace);
}

function isTestedBy(code: PackageId, tests: PackageId): boolean {
  return (
    code.repository === tests.repository &&
    tests.path.replace(/(^|\/)javatests(\/|$)/, "$1java$2") === code.path
  );
}

/** A visibility, with the single packages set apart. */
interface Grants {
  readonly packages?: ReadonlySet<PackageId>;
  readonly others: readonly Label[];
}

/** A target with many users may list each of them, and each of them asks. So a long list is indexed once. */
const GRANTS = new WeakMap<object, Grants>();
const SHORT_LIST = 16;

function grantsOf(labels: readonly Label[]): Grants {
  return {
    packages: new Set(labels.filter(({ name }) => name === "__pkg__").map((label) => label.package)),
    others: labels.filter(({ name }) => name !== "__pkg__"),
  };
}

function isGranted(
  { packages, others }: Grants,
  from: PackageId,
  workspace: LoadedWorkspace,
): boolean | undefined {
  if (packages?.has(from)) return true;
  let isKnown = true;
  const waiting = new Set(others);
  for (const label of waiting) {
    if (!isGroupLabel(label)) {
      if (admits(label, from)) return true;
      continue;
    }
    const group = workspace.find(label);
    if (group?.kind !== "group" || group.isOpen) isKnown = false;
    if (group?.kind !== "group") continue;
    if (matchesPackages(group.packages, label.package, from)) return true;
    for (const included of group.includes) waiting.add(included);
  }
  return isKnown ? false : undefined;
}

/** Tells whether a label of a visibility, which names no package group, lets a package in. */
function admits(label: Label, from: PackageId): boolean {
  if (label.name === "__pkg__") return label.package === from;
  if (label.name === "__subpackages__") return isBelow(label.package, from);
  return label.name === "public";
}

function isBelow(outer: PackageId, inner: PackageId): boolean {
  return outer.repository === inner.repository && isWithin(outer.path, inner.path);
}

function withoutDots(text: string): string {
  return text.replace(/\/\/\.\.\.$/, "//").replace(/\/\.\.\.$/, "");
}

/** The packages on whose behalf a rule may use a target. The first is the one to grant it to. */
export function locationsOf(rule: Rule, label: Label): PackageId[] {
  const own = rule.owner.id;
  const locations: PackageId[] = [];
  // A label that was passed to a macro is checked from the caller, and not from the macro.
  let { macro } = rule;
  while (macro?.given.has(label)) macro = macro.parent;
  if (macro?.isFinalizer) locations.push(own);
  locations.push(macro?.definedIn ?? own);
  for (; macro?.isOpen; macro = macro.parent) locations.push(macro.parent?.definedIn ?? own);
  return locations;
}

/** These are the locations of a rule, and for a private attribute also that of the rule's definition. */
export function locationsOfAttribute(
  rule: Rule,
  label: Label,
  attribute: string,
  { versions }: LoadedWorkspace,
): PackageId[] {
  const locations = locationsOf(rule, label);
  if (!attribute.startsWith("_")) return locations;
  const { ruleClass } = rule;
  const declarer = ruleClass.lineage.findLast(({ attributes }) => attributes.has(attribute));
  if (declarer?.file && versions.mayHave("privateAttributeOfParent")) locations.push(declarer.file.package);
  if (ruleClass.file && !versions.surelyHas("privateAttributeOfParent"))
    locations.push(ruleClass.file.package);
  return locations;
}

/** Before Bazel 7, a `config_setting` was public whatever it said. */
export function enforcesSettingVisibility({ flags, versions }: LoadedWorkspace): boolean {
  return flags.isOn(
    "incompatible_enforce_config_setting_visibility",
    versions.surelyHas("settingVisibility"),
  );
}

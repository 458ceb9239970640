/** The attributes that take only some kinds of rule. */
import { listOf } from "../../text/spelling";
import { actualRule } from "../../workspace/configured/platforms";
import { kindOf, type Rule } from "../../workspace/graph/package";
import { isTest, mayBeSuite } from "../../workspace/graph/suites";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Finding } from "../findings";
import { throughAliases, UNKNOWN_PRODUCT, type Edge, type Node } from "../graph/node";

/** A Starlark rule may take the place of that kind by passing on the provider, where one is named. */
type Wanted = readonly [kind: string, provider?: string];

const CONSTRAINT: Wanted = ["constraint_value", "ConstraintValueInfo"];
const SHARED_LIBRARY: Wanted = ["cc_shared_library", "CcSharedLibraryInfo"];

const OF_ALL_RULES: ReadonlyMap<string, Wanted> = new Map([
  ["target_compatible_with", CONSTRAINT],
  ["exec_compatible_with", CONSTRAINT],
  ["compatible_with", ["environment"]],
  ["restricted_to", ["environment"]],
]);

const OF_NATIVE_RULES: ReadonlyMap<string, Wanted> = new Map([
  ["cc_binary dynamic_deps", SHARED_LIBRARY],
  ["cc_test dynamic_deps", SHARED_LIBRARY],
  ["config_setting constraint_values", CONSTRAINT],
  ["constraint_value constraint_setting", ["constraint_setting", "ConstraintSettingInfo"]],
  ["platform constraint_values", CONSTRAINT],
  ["platform parents", ["platform", "PlatformInfo"]],
  ["platform required_settings", ["config_setting"]],
  ["toolchain target_settings", ["config_setting"]],
  ["toolchain toolchain_type", ["toolchain_type", "ToolchainTypeInfo"]],
]);
const NATIVE_ATTRIBUTES = new Set(Array.from(OF_NATIVE_RULES.keys(), (key) => key.replace(/.* /, "")));

/** Whether the real target may be of another kind, or have other attributes, than the one that was loaded. */
export function isStandIn(
  { ruleClass, isGuessed, owner, site }: Rule,
  { session }: LoadedWorkspace,
): boolean {
  const { origin } = ruleClass.traits;
  if (isGuessed || origin === "model" || origin === "unknown") return true;
  return !owner.id.repository.facts.files || session.builtInSources.has(site.source);
}

/** Tells whether a rule returns one of Bazel's providers that no native rule but its own has, if that is known. */
export function providesBuiltIn(node: Node | null, name: string): boolean | undefined {
  if (!node) return undefined;
  if (node.nativeKind !== "") return false;
  if (!node.isAnalysed || !node.product || node.product === UNKNOWN_PRODUCT) return undefined;
  return [...node.product.providers.keys()].some((provider) => provider.name === name);
}

export function checkKind(node: Node, edge: Edge): Finding | undefined {
  const { attribute, label } = edge;
  const { workspace } = node.configuration.all;
  const wrong = (message: string): Finding => ({ rule: "attribute-value", message });
  if (attribute === "tests" && node.nativeKind === "test_suite") {
    const { target } = throughAliases(edge);
    if (target.kind !== "rule" || isTest(target) || mayBeSuite(target) || target.ruleClass.name === "alias")
      return undefined;
    return wrong(`${label.text} is a ${target.ruleClass.name}, and neither a test nor a suite`);
  }
  const wanted = NATIVE_ATTRIBUTES.has(attribute)
    ? OF_NATIVE_RULES.get(`${node.nativeKind} ${attribute}`)
    : OF_ALL_RULES.get(attribute);
  const kind = wanted && wrongKindOf(edge, wanted, workspace);
  if (wanted && kind !== undefined)
    return wrong(`${label.text} is a ${kind}, and \`${attribute}\` takes a ${wanted[0]}`);
  if (attribute === "toolchains" && node.nativeKind !== "") return checkSupplier(node, edge, workspace);
  const isOfShell = attribute === "deps" && node.nativeKind.startsWith("sh_");
  return isOfShell ? checkShellDependency(edge, workspace) : undefined;
}

function wrongKindOf(edge: Edge, [kind, provider]: Wanted, workspace: LoadedWorkspace): string | undefined {
  const { target, node } = throughAliases(edge);
  if (target.kind === "unseen") return undefined;
  if (target.kind !== "rule") return target.owner.isPartial ? undefined : kindOf(target);
  const rule = actualRule(workspace, target.label);
  if (!rule || rule.isGuessed) return undefined;
  const { name, traits } = rule.ruleClass;
  if (traits.origin === "native") {
    // The models have the true kinds of constraints and conditions, and a filegroup may stand for anything.
    const isUnsure = name.startsWith("label_") || (name === "filegroup" && isStandIn(rule, workspace));
    return name === kind || isUnsure ? undefined : name;
  }
  if (isStandIn(rule, workspace)) return undefined;
  return provider === undefined || (rule === target && providesBuiltIn(node, provider) === false)
    ? name
    : undefined;
}

/** A toolchain's type is not here, since a genrule of a newer Bazel takes one. */
const WITHOUT_VARIABLES = /^(filegroup|genrule|toolchain|platform|sh_\w+|cc_(library|binary))$/;

function checkSupplier({ nativeKind }: Node, edge: Edge, workspace: LoadedWorkspace): Finding | undefined {
  const { target, node } = throughAliases(edge);
  if (nativeKind === "cc_toolchain_suite" || target.kind !== "rule" || !node || isStandIn(target, workspace))
    return undefined;
  const isWrong =
    node.nativeKind === ""
      ? providesBuiltIn(node, "TemplateVariableInfo") === false
      : WITHOUT_VARIABLES.test(node.nativeKind);
  if (!isWrong) return undefined;
  return {
    rule: "missing-provider",
    message: `${edge.label.text} does not provide TemplateVariableInfo, which \`toolchains\` asks for`,
    hint: "this attribute only gives Make variables; a program or a file belongs in `tools` or `data`",
  };
}

function checkShellDependency(edge: Edge, workspace: LoadedWorkspace): Finding | undefined {
  const { target, node } = throughAliases(edge);
  if (target.kind !== "rule" || !node || isStandIn(target, workspace)) return undefined;
  // The built-in rules only warn of the second group, which rules_shell rejects.
  const isWrong =
    /^(cc|java|proto|py)_/.test(node.nativeKind) ||
    (/^(filegroup|genrule|sh_binary|sh_test)$/.test(node.nativeKind) &&
      !workspace.versions.mayHave("unloadedRules"));
  return isWrong ? { ...notAllowedRule(edge, target, ["sh_library"]), hint: "move it to `data`" } : undefined;
}

/** Checks `allow_rules`. It gives true if the kind is allowed, false if it is not, and undefined if it is not known. */
export function isAllowedRule(
  target: Rule,
  kinds: readonly string[],
  workspace: LoadedWorkspace,
): boolean | undefined {
  const { name } = target.ruleClass;
  if (kinds.includes(name)) return true;
  return isStandIn(target, workspace) || /^(alias$|label_)/.test(name) ? undefined : false;
}

export function notAllowedRule({ label, attribute }: Edge, target: Rule, kinds: readonly string[]): Finding {
  return {
    rule: "attribute-value",
    message: `${label.text} is a ${target.ruleClass.name}, and \`${attribute}\` takes a ${listOf(kinds, "or")}`,
  };
}

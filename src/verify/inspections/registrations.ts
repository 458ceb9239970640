/** Checks that what is registered exists, and that each toolchain which is used provides what it must. */
import { whyNotRegistrable } from "../../workspace/configured/toolchains/registry";
import { matchPattern } from "../../workspace/graph/patterns";
import type { Problem } from "../../workspace/problem";
import type { Registration } from "../../workspace/repositories/module-file";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { platformProvider } from "../graph/constraint-product";
import { throughAliases, type Edge, type Node } from "../graph/node";
import { has } from "../graph/products";
import { TOOLCHAIN_EDGE, usersOfToolchains } from "../graph/toolchain-edges";

/** These native rules provide neither ToolchainInfo nor TemplateVariableInfo. */
const PLAIN_RULES = /^(filegroup|genrule|toolchain(_type)?|platform|constraint_\w+|config_setting)$/;

/** Bazel looks at a registration only once a rule needs it. Until then, a wrong one is a warning. */
export function registrationProblems(workspace: LoadedWorkspace, roots: readonly Node[]): Problem[] {
  const configurations = roots[0]?.configuration.all;
  const ignoresDev = (configurations ?? workspace).flags.isOn("ignore_dev_dependency");
  const users = configurations ? usersOfToolchains(configurations) : [];
  const isNeeded = (kind: Registration["kind"]): boolean =>
    configurations?.toolchains.registry.wasAskedFor(kind) === true || roots.some(hasOwnToolchain);
  const wrong = workspace.repositories.own.registrations.flatMap(({ kind, pattern, isDev, site }) => {
    if ((isDev && ignoresDev) || liesElsewhere(workspace, pattern)) return [];
    const matches = matchPattern(workspace, pattern, "");
    const failure = whyNotRegistrable(kind, matches);
    if (!failure) return [];
    const { rule = "missing-package", message, hint } = failure;
    return [{ rule, message, hint, literal: pattern, at: site, isDoubtful: !isNeeded(kind) }];
  });
  return [...wrong, ...users.flatMap((node) => providerProblems(node, workspace))];
}

/** Looking into another repository would make it a blind spot of every answer. */
function liesElsewhere({ main }: LoadedWorkspace, pattern: string): boolean {
  const [, marks, name] = /^(@@?)([^/]*)/.exec(pattern) ?? [];
  if (name === undefined) return false;
  const repository = main.named(name, marks === "@@");
  return repository.facts.isDeclared && !repository.facts.isSeen;
}

function hasOwnToolchain({ nativeKind }: Node): boolean {
  return /^(cc|java|objc|py)_/.test(nativeKind);
}

function providerProblems(node: Node, workspace: LoadedWorkspace): Problem[] {
  if (node.incompatibleBy || node.mayBeIncompatible) return [];
  const { label, site } = node.rule;
  const lacking = (attribute: string, name: string): Edge[] =>
    node.edgesOf(attribute).filter((edge) => lacks(edge, name, workspace));
  return [
    ...lacking(TOOLCHAIN_EDGE, "ToolchainInfo").map((edge) => ({
      rule: "missing-provider",
      message: `${label.text} gets ${edge.label.text} as a toolchain, and that does not provide ToolchainInfo`,
      hint: "return `platform_common.ToolchainInfo(...)` from its rule",
      at: site,
    })),
    ...lacking("toolchains", "TemplateVariableInfo").map((edge) => ({
      rule: "missing-provider",
      message: `${edge.label.text} does not provide TemplateVariableInfo, which \`toolchains\` asks for`,
      hint: "this attribute only gives Make variables; a toolchain's type belongs in the `toolchains` of `rule`",
      attribute: "toolchains",
      literal: edge.label,
      at: site,
    })),
  ];
}

function lacks(edge: Edge, provider: string, workspace: LoadedWorkspace): boolean {
  const { target, node } = throughAliases(edge);
  if (target.kind !== "rule") return target.kind === "source" || target.kind === "generated";
  if (!node || node.incompatibleBy || target.isGuessed) return false;
  if (node.nativeKind !== "") return PLAIN_RULES.test(node.nativeKind);
  return (
    node.isAnalysed &&
    node.product !== null &&
    has(node.product, platformProvider(provider, workspace)) === false
  );
}

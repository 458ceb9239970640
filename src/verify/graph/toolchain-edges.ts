/** Resolves the toolchains of a node, makes it depend on them, and reports what cannot be resolved. */
import { didYouMean } from "../../text/spelling";
import type { Configurations } from "../../workspace/configured/configurations";
import { isNative } from "../../workspace/configured/toolchains/candidates";
import { resolvesToolchains, type Demands } from "../../workspace/configured/toolchains/demands";
import type { Resolution } from "../../workspace/configured/toolchains/resolution";
import { hasAutomaticGroups } from "../../workspace/configured/toolchains/toolchains";
import { isMap } from "../../workspace/graph/attribute";
import { Label } from "../../workspace/graph/labels";
import { kindOf, type Rule } from "../../workspace/graph/package";
import { Transition } from "../../workspace/loading/globals/transition";
import { Gap } from "../gaps";
import type { ConfiguredGraph } from "./configured-graph";
import { constraintProduct } from "./constraint-product";
import type { Edge, Node } from "./node";

/** Each type as it is written has the edge to its toolchain's target, null if it has none, or undefined if that is not known. */
export type ResolvedToolchains = ReadonlyMap<Label, Edge | null | undefined>;

/** The edges to toolchains have this in place of an attribute. */
export const TOOLCHAIN_EDGE = "$toolchain";
const UNRESOLVED = "its toolchain or its execution platform cannot be decided";
const NO_TOOLCHAINS: ResolvedToolchains = new Map();

const groupsOfNodes = new WeakMap<Node, Map<string, ResolvedToolchains>>();

const users = new WeakMap<Configurations, Node[]>();

/** Gives the nodes of Starlark rules that have a toolchain, or a `toolchains` attribute. */
export function usersOfToolchains(configurations: Configurations): readonly Node[] {
  return users.get(configurations) ?? [];
}

export function toolchainsOf(node: Node, group: string): ResolvedToolchains {
  return groupsOfNodes.get(node)?.get(group) ?? NO_TOOLCHAINS;
}

export function addToolchainEdges(node: Node, graph: ConfiguredGraph): void {
  const { rule, configuration } = node;
  const { ruleClass, attributes } = rule;
  if (node.nativeKind === "constraint_value") node.product = constraintProduct(rule.label, graph.workspace);
  const isStarlark = ruleClass.traits.origin === "starlark";
  if (!isStarlark && !(node.nativeKind !== "" && attributes.has("exec_compatible_with"))) return;
  if (configuration.kind === "unknown" || !resolvesToolchains(ruleClass)) return;
  const { toolchains } = graph.configurations;
  const demands = toolchains.demandsOf(rule);
  if (!demands.isOpen) checkGroupNames(node, demands, graph);
  for (const [group, demand] of demands.groups) {
    for (const label of demand.constraints) checkKind(node, label, "constraint_value", graph);
    for (const type of demand.types.keys()) checkKind(node, type, "toolchain_type", graph);
    const resolved = new Map<Label, Edge | null | undefined>();
    for (const resolution of toolchains.resolve(rule, configuration, group))
      follow(node, resolution, resolved, graph);
    if (resolved.size > 0)
      groupsOfNodes.set(
        node,
        (groupsOfNodes.get(node) ?? new Map<string, ResolvedToolchains>()).set(group, resolved),
      );
    checkRegistry(node, demand.types.size > 0, graph);
  }
  if (isStarlark && (groupsOfNodes.has(node) || attributes.has("toolchains"))) {
    const all = users.get(graph.configurations) ?? [];
    all.push(node);
    users.set(graph.configurations, all);
  }
  const isPlainTest =
    ruleClass.traits.isTest &&
    !demands.isOpen &&
    !demands.groups.has("test") &&
    ruleClass.argument("analysis_test") !== true;
  if (isPlainTest && toolchains.surelyCannotRunTests(configuration))
    graph.findings.report(node, {
      rule: "no-toolchain",
      message: `${rule.label.text} needs a toolchain of the type @bazel_tools//tools/test:default_test_toolchain_type, and no execution platform has all the constraints of ${configuration.platform.text}`,
      hint: "register the target platform as an execution platform, or give the test a `target_compatible_with`",
    });
}

/** Says why a node has no exec group of that name, if it surely has none. */
export function whyNoGroup(node: Node, name: string): string | undefined {
  const { rule, configuration } = node;
  const { groups, isOpen } = configuration.all.toolchains.demandsOf(rule);
  if (isOpen || (name !== "" && groups.has(name)) || name === "default-exec-group") return undefined;
  if (name === "test" && rule.ruleClass.traits.isTest) return undefined;
  if (/[/:@]/.test(name) && hasAutomaticGroups(rule, configuration)) return undefined;
  return `\`${rule.ruleClass.name}\` has no exec group \`${name}\`${didYouMean(name, [...groups.keys()].filter(Boolean))}`;
}

function follow(
  node: Node,
  { toolchains, platform, failure, isDoubtful }: Resolution,
  resolved: Map<Label, Edge | null | undefined>,
  graph: ConfiguredGraph,
): void {
  const { rule, configuration, edges } = node;
  const { all } = configuration;
  if (failure)
    graph.findings.report(node, {
      rule: "no-toolchain",
      message: `${rule.label.text} ${failure.message}`,
      hint: failure.hint,
    });
  if (isDoubtful) node.gap ??= UNRESOLVED;
  for (const [type, toolchain] of toolchains) {
    const label = toolchain && implementationOf(toolchain, node);
    const count = edges.length;
    if (label) {
      const branch = {
        key: null,
        configuration: all.toolchains.configurationOf(label, configuration, platform),
      };
      graph.addEdges(node, label, TOOLCHAIN_EDGE, [branch]);
    }
    const edge = edges[count];
    resolved.set(type, label ? edge : label);
    // A toolchain whose very type is not on disk is taken on trust, as those of the native rules are.
    if (label === undefined && !failure && all.toolchains.actual(type, configuration)?.kind !== "unseen")
      node.gap ??= UNRESOLVED;
  }
}

function implementationOf(toolchain: Rule, { conditions }: Node): Label | undefined {
  const label = conditions.resolve(toolchain, "toolchain", () => undefined);
  return label instanceof Label ? label : undefined;
}

/** Checks a label that the rule's definition names. */
function checkKind(node: Node, label: Label, kind: string, graph: ConfiguredGraph): void {
  const { workspace, findings, configurations } = graph;
  const { repository } = label.package;
  if (repository.facts.isDeclared && !repository.facts.isSeen) return;
  if (!workspace.find(label)) return findings.report(node, workspace.whyAbsent(label));
  const target = configurations.toolchains.actual(label, node.configuration);
  if (target?.kind !== "rule" || /^(alias|label_)/.test(target.ruleClass.name)) return;
  if (target.ruleClass.name !== kind && isNative(target, target.ruleClass.name))
    findings.report(node, {
      rule: "attribute-value",
      message: `\`${node.rule.ruleClass.name}\` takes ${label.text} for a ${kind}, and it is a ${kindOf(target)}`,
    });
}

/** Bazel needs all that is registered, whichever it chooses. */
function checkRegistry(node: Node, hasTypes: boolean, { configurations, findings }: ConfiguredGraph): void {
  const { failures, packages } = configurations.toolchains.registry;
  for (const message of [...failures.execution_platforms, ...(hasTypes ? failures.toolchains : [])])
    findings.report(node, { rule: "no-toolchain", message, hint: "mend the pattern, or remove it" });
  if (hasTypes) for (const loaded of packages) findings.visit(loaded);
}

function checkGroupNames(node: Node, { groups }: Demands, { findings }: ConfiguredGraph): void {
  const { rule } = node;
  const check = (attribute: string, name: unknown): void => {
    const message = typeof name === "string" && !groups.has(name) ? whyNoGroup(node, name) : undefined;
    if (message !== undefined)
      findings.report(node, { rule: "attribute-value", message, attribute, hint: "add it to `exec_groups`" });
  };
  const keysOf = (attribute: string): string[] => {
    const value = rule.attributes.has(attribute) ? node.value(attribute) : null;
    if (value !== null && !isMap(value)) node.gap ??= Gap.Condition;
    return isMap(value) ? [...value.keys()].filter((key) => typeof key === "string") : [];
  };
  for (const attribute of node.transitions?.keys() ?? []) {
    const transition = rule.ruleClass.attributes.get(attribute)?.transition;
    if (transition instanceof Transition && !attribute.startsWith("$") && node.edgesOf(attribute).length > 0)
      check(attribute, transition.argument("exec_group"));
  }
  // An aspect's node has a rule of its own, which is in no package.
  if (rule.owner.targets.get(rule.label.name) !== rule) return;
  for (const name of keysOf("exec_group_compatible_with")) check("exec_group_compatible_with", name);
  for (const key of keysOf("exec_properties")) check("exec_properties", /^([^.]+)\./.exec(key)?.[1]);
}

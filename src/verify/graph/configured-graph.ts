/** Gives each rule its edges in a configuration, and reports the labels and selects that lead nowhere. */
import { joinPath, splitPath } from "../../files/file-tree";
import { remember } from "../../text/remember";
import { isSlipFor } from "../../text/spelling";
import type { Configuration } from "../../workspace/configured/configuration";
import type { Configurations } from "../../workspace/configured/configurations";
import type { Branch } from "../../workspace/configured/transitions";
import {
  Choice,
  forEachLabel,
  isList,
  labelsIn,
  Selection,
  type Attribute,
  type AttributeValue,
} from "../../workspace/graph/attribute";
import { Label } from "../../workspace/graph/labels";
import {
  ruleOrSelf,
  valueOf,
  type Package,
  type Rule,
  type SourceFile,
  type Target,
} from "../../workspace/graph/package";
import { isBorrowed } from "../../workspace/loading/globals/aspect";
import { MENTIONS } from "../../workspace/loading/package-builder";
import { firstRepeat, forbidsRepeats } from "../../workspace/loading/read-attributes";
import { isGuessedAttribute, isOutputAttribute, type RuleClass } from "../../workspace/loading/rule-class";
import { INPUTS } from "../../workspace/loading/unknown-calls";
import { Unknown } from "../../workspace/loading/values/unknown";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { AspectNodes } from "../aspects/aspect-nodes";
import type { Findings } from "../findings";
import { Gap } from "../gaps";
import { isSurelyMeant, mayBeAbsent } from "./certainty";
import { isPlainDependency, isUnknownRule, Node } from "./node";
import { addToolchainEdges } from "./toolchain-edges";

/** These attributes name constraints and metadata, which make no files, or what a query or an analysis test only looks at. */
const NOT_BUILT = new Set([
  "compatible_with",
  "restricted_to",
  "applicable_licenses",
  "package_metadata",
  "scope",
  "target_under_test",
]);

/** This names a package group of Bazel's that holds every package. */
const ALLOWLIST = "_allowlist_function_transition";

/** Edges are paid for, so that the limit on memory also watches the graph that is built after loading. */
const EDGE_STEPS = 10;

export class ConfiguredGraph {
  readonly workspace: LoadedWorkspace;
  private readonly nodes = new Map<Configuration, Map<Rule, Node>>();
  /** For a rule with a transition of its own, this has the node that each configuration leads to. */
  private readonly entries = new Map<Configuration, Map<Rule, Node>>();
  /** This has the successors of the nodes that got their edges before their turn. */
  private readonly prepared = new Map<Node, Node[]>();
  readonly aspects = new AspectNodes(this);

  constructor(
    readonly configurations: Configurations,
    readonly findings: Findings,
  ) {
    this.workspace = configurations.workspace;
  }

  /** Gives the node of a rule that is needed in a configuration. The rule's own transition may give it another. */
  nodeOf(rule: Rule, wanted: Configuration): Node {
    if (!rule.ruleClass.lineage.some(hasTransition)) return this.nodeIn(rule, wanted);
    return remember(remember(this.entries, wanted, noNodes), rule, () => {
      const { branches, problem } = this.configurations.transitions.entering(rule, wanted);
      const node = this.nodeIn(rule, branches[0]?.configuration ?? this.configurations.unknown);
      if (node.configuration !== wanted) node.transitionedBy ??= node;
      if (problem) this.findings.reportAlways(new Node(rule, wanted), problem);
      node.hasError ||= problem !== undefined;
      return node;
    });
  }

  /** Works out the node's edges, and gives the nodes that they lead to. */
  expand(node: Node): Node[] {
    node.stage = "expanded";
    return this.prepared.get(node) ?? this.connect(node);
  }

  /** Gives a node its edges ahead of its turn, for an aspect that has to see them. */
  prepare(node: Node): void {
    if (node.stage !== "new" || this.prepared.has(node)) return;
    this.prepared.set(node, this.expand(node));
    node.stage = "new";
  }

  private connect(node: Node): Node[] {
    const { rule } = node;
    const { attributes, ruleClass } = rule;
    this.findings.visit(rule.owner);
    if (rule.isGuessed) node.gap = "an unknown decided how it was declared";
    else if (isUnknownRule(rule)) node.gap = "its rule is in a repository that is not on disk";
    else if (ruleClass.traits.origin === "model") node.gap = Gap.Implementation;
    else if (node.configuration.kind === "unknown") node.gap = Gap.Transition;
    // On a `toolchain`, this attribute only steers resolution.
    if (attributes.has("target_compatible_with") && node.nativeKind !== "toolchain")
      this.checkCompatibility(node);
    if (node.incompatibleBy) return [];
    if (rule.isGuessed) {
      this.findInputs(node);
      return [];
    }
    for (const [name, value] of attributes)
      if (typeof value === "object" && (name !== "target_compatible_with" || node.nativeKind === "toolchain"))
        this.follow(node, name, value);
    for (const name of ruleClass.implicit)
      if (!attributes.has(name) && !isOfAspect(ruleClass.attributes.get(name)))
        this.follow(node, name, valueOf(rule, name));
    if (node.nativeKind === "toolchain")
      for (const label of labelsIn(valueOf(rule, "toolchain")))
        if (label.package !== rule.owner.id) this.find(node, label, "toolchain");
    addToolchainEdges(node, this);
    const successors = this.aspects.attachTo(node);
    for (const edge of node.edges) if (edge.node) successors.push(edge.node);
    return successors;
  }

  /** Gives the target that an attribute names, or reports why it cannot be used. */
  find(node: Node, label: Label, attribute: string, isCondition = false): Target | undefined {
    const { workspace, findings } = this;
    const { rule } = node;
    workspace.budget.spend(EDGE_STEPS);
    const target = workspace.find(label);
    const owner = target?.owner ?? workspace.package(label.package);
    if (owner) findings.visit(owner);
    if (target?.kind === "unseen") {
      const isOnDisk = owner?.id.repository.facts.files;
      if (!isCondition)
        node.gap ??= isOnDisk ? "it names a target that a partial package may have" : Gap.Repository;
      if (isOnDisk) node.hasUncheckedLabels = true;
      if (owner && label.package.repository.facts.model?.name === "platforms")
        this.suspectConstraint(rule, label, attribute, owner);
    }
    if (target && (target.kind !== "source" || this.exists(target))) return target;
    if (target ? mayBeAbsent(rule, attribute, label) : !isSurelyMeant(rule, attribute, label))
      return undefined;
    findings.report(node, {
      ...(target ? this.missingFile(target) : workspace.whyAbsent(label)),
      attribute,
      literal: label,
      // Java's rules pass over a file among their plugins, so the build does not fail.
      ...(target &&
        attribute.endsWith("plugins") &&
        node.nativeKind.startsWith("java_") && { isDoubtful: true }),
    });
    return undefined;
  }

  /** However a guess has changed a rule, the inputs that its BUILD file lists outside a `select` must exist. */
  private findInputs(node: Node): void {
    for (const attribute of INPUTS) {
      const value = node.rule.attributes.get(attribute) ?? null;
      const parts = value instanceof Selection ? value.parts : [value];
      for (const label of parts.filter(isList).flatMap(labelsIn)) this.find(node, label, attribute);
    }
  }

  /** Warns of a constraint that is one letter off one that the model of `@platforms` has. */
  private suspectConstraint({ site }: Rule, label: Label, attribute: string, model: Package): void {
    const meant = [...model.targets.keys()].find((name) => isSlipFor(label.name, name) && !/\d/.test(name));
    if (!meant) return;
    this.findings.problems.add({
      rule: "missing-target",
      message: `there seems to be no ${label.text}; did you mean \`${meant}\`?`,
      attribute,
      literal: label,
      isDoubtful: true,
      at: site,
    });
  }

  private nodeIn(rule: Rule, configuration: Configuration): Node {
    const nodes = remember(this.nodes, configuration, noNodes);
    let node = nodes.get(rule);
    if (!node) {
      node = new Node(rule, configuration);
      nodes.set(rule, node);
    }
    return node;
  }

  /** Gives the configurations in which an attribute's targets are built. There are none if they are not built. */
  private branchesBehind(node: Node, name: string, schema: Attribute | undefined): readonly Branch[] {
    const { rule, configuration } = node;
    const isUnknown = isGuessedAttribute(rule, name) && !name.startsWith("$");
    if (NOT_BUILT.has(name) || (isUnknown && !isPlainDependency(name))) return [];
    if (!isUnknown && schema?.configuration === "target") return [{ key: null, configuration }];
    const result = this.configurations.transitions.behind(rule, configuration, name);
    if (result.problem) this.findings.report(node, result.problem);
    (node.transitions ??= new Map()).set(name, result);
    return result.branches;
  }

  private checkCompatibility(node: Node): void {
    const value = this.follow(node, "target_compatible_with", valueOf(node.rule, "target_compatible_with"));
    const parts = value instanceof Selection ? value.parts : [value];
    for (const item of parts.flatMap((part) => (isList(part) ? part : [null]))) {
      const holds = item instanceof Label ? node.conditions.holds(item) : undefined;
      if (holds === undefined) node.mayBeIncompatible = true;
      else if (!holds) node.incompatibleBy ??= item as Label;
    }
    if (node.mayBeIncompatible) node.gap ??= Gap.Condition;
  }

  private follow(node: Node, attribute: string, written: AttributeValue): AttributeValue {
    const schema = node.rule.ruleClass.attributes.get(attribute);
    const value = written instanceof Selection ? this.resolve(node, attribute, written) : written;
    if (
      schema?.isDependency === false ||
      attribute === MENTIONS ||
      attribute === ALLOWLIST ||
      isOutputAttribute(node.rule.ruleClass, attribute)
    )
      return value;
    // A `cfg` is checked even if its attribute is empty. Other attributes that hold no label need no configuration.
    let branches =
      schema?.transition === undefined ? undefined : this.branchesBehind(node, attribute, schema);
    const flagged = attribute === "build_setting_default" ? node.conditions.forwarded(node.rule) : undefined;
    const add = (label: Label): void =>
      this.addEdges(node, label, attribute, (branches ??= this.branchesBehind(node, attribute, schema)));
    const followed = flagged ?? value;
    for (const part of followed instanceof Selection ? followed.parts : [followed]) {
      if (!(part instanceof Choice)) forEachLabel(part, add);
      const hasUnknown =
        part instanceof Unknown || (isList(part) && part.some((item) => item instanceof Unknown));
      if (hasUnknown) node.gap ??= Gap.UnknownValue;
      const isUndecided = part instanceof Choice && labelsIn(new Selection([part])).length > 0;
      if (isUndecided || (hasUnknown && schema?.isDependency)) node.hasUncheckedLabels = true;
    }
    return value;
  }

  private resolve(node: Node, attribute: string, written: Selection): AttributeValue {
    const { rule, conditions } = node;
    const isKnownRule = !isUnknownRule(rule);
    const value = conditions.resolve(
      rule,
      attribute,
      (problem) => isKnownRule && this.findings.report(node, problem),
    );
    node.resolved ??= new Map();
    node.resolved.set(attribute, value);
    forEachLabel(
      written,
      () => undefined,
      (label) =>
        this.addEdges(node, label, attribute, [{ key: null, configuration: node.configuration }], true),
    );
    // It does not matter which options a native rule gets, so long as one branch is sure to match.
    const matters = (part: Choice | AttributeValue): boolean =>
      part instanceof Choice &&
      part.branches.length > 0 &&
      (node.nativeKind === "" ||
        attribute === "cmd" ||
        labelsIn(new Selection([part])).length > 0 ||
        !part.branches.some(([key]) => key instanceof Label && key.isDefaultCondition));
    if (value instanceof Selection && value.parts.some(matters)) node.gap ??= Gap.Condition;
    if (
      isKnownRule &&
      isList(value) &&
      written.parts.length > 1 &&
      forbidsRepeats(node.rule.ruleClass, attribute)
    ) {
      const repeat = firstRepeat(value);
      if (repeat && attribute !== "target_compatible_with")
        this.findings.report(node, {
          rule: "repeated-label",
          message: `${repeat.text} is in \`${attribute}\` twice, once the selects are resolved`,
          hint: "remove one",
          attribute,
          literal: repeat,
          isRepeat: true,
        });
    }
    return value;
  }

  /** Adds an edge to a label for each branch, or one without a node if there is no branch. */
  addEdges(
    node: Node,
    label: Label,
    attribute: string,
    branches: readonly Branch[],
    isCondition = false,
  ): void {
    const target = this.find(node, label, attribute, isCondition);
    if (!target) return;
    const rule = ruleOrSelf(target);
    if (branches.length === 0)
      node.edges.push({ attribute, label, target, node: null, isCondition, branch: null });
    for (const { key, configuration } of branches) {
      const next = rule.kind === "rule" ? this.nodeOf(rule, configuration) : null;
      if (next?.stage === "new" && next.configuration !== this.configurations.top)
        next.transitionedBy ??= node.transitions?.get(attribute)?.isSplit ? node : node.transitionedBy;
      node.edges.push({ attribute, label, target, node: next, isCondition, branch: key });
    }
  }

  private exists({ label, owner }: SourceFile): boolean {
    return (
      !owner.id.repository.facts.files ||
      this.workspace.layoutOf(owner.id.repository)?.kindOf(label) !== undefined
    );
  }

  private missingFile({ label, owner }: Target): { rule: string; message: string; hint: string } {
    const candidates = (): string[] => {
      const files =
        this.workspace.layoutOf(label.package.repository)?.files.list(splitPath(label.path)[0])?.keys() ?? [];
      const declared = [...(owner?.targets.values() ?? [])].filter(({ kind }) => kind !== "source");
      const names = declared.map((target) => target.label.name);
      return [...names, ...Array.from(files, (name) => joinPath(splitPath(label.name)[0], name))];
    };
    return {
      rule: "missing-file",
      message: `no file or target \`${label.name}\` in ${label.package.text}${this.workspace.speller.didYouMean(label.name, candidates)}`,
      hint: "mend the name, add the file, or remove it from the rule",
    };
  }
}

function hasTransition(ruleClass: RuleClass): boolean {
  return ruleClass.argument("cfg") !== undefined;
}

function isOfAspect(attribute: Attribute | undefined): boolean {
  return isBorrowed(attribute) && attribute.isOfAspect;
}

function noNodes(): Map<Rule, Node> {
  return new Map();
}

import { remember } from "../../text/remember";
import type { Attribute } from "../../workspace/graph/attribute";
import { valueOf, type Rule } from "../../workspace/graph/package";
import { isBorrowed } from "../../workspace/loading/globals/aspect";
import type { RuleClass } from "../../workspace/loading/rule-class";
import { Gap } from "../gaps";
import type { ConfiguredGraph } from "../graph/configured-graph";
import { isUnknownRule, Node, type Edge } from "../graph/node";
import { aspectsOn, type Application } from "./application";
import { Aspects, isKnownInFull, sees, suits, type Aspect } from "./aspect";
import { AttributeAspects } from "./attribute-aspects";
import { noteGapOfAspect } from "./outcome";
import { Propagation } from "./propagation";
import { requestedAspects } from "./requested";
import { hasHiddenAspects, hasHiddenEdges, passingAlong } from "./routes";

/** The applications of aspects, as nodes of the graph. */
export class AspectNodes {
  private readonly aspects = new Aspects();
  private readonly ofAttributes: AttributeAspects;
  private readonly propagation: Propagation;
  private readonly applications = new Map<Node, Map<Aspect, Node[]>>();
  private readonly carriers = new Map<RuleClass, [string, Attribute][]>();
  /** This has the edge at the end of each alias, or null if that is not known. */
  private readonly ends = new Map<Node, Edge | null>();
  /** This has the aspects that an edge's own attribute asks for, to which others are added as they propagate. */
  private readonly asked = new Map<Edge, readonly Aspect[] | undefined>();

  constructor(readonly graph: ConfiguredGraph) {
    this.ofAttributes = new AttributeAspects(graph, this.aspects);
    this.propagation = new Propagation(graph);
  }

  /** Takes a node that has its edges, and gives the nodes of the aspects that must be checked before it. */
  attachTo(node: Node): Node[] {
    const { ruleClass } = node.rule;
    const successors = node.application ? this.propagate(node, node.application) : [];
    const carriers = remember(this.carriers, ruleClass, () =>
      [...ruleClass.attributes].filter(
        ([, each]) => each.hasAspects && !(isBorrowed(each) && each.isOfAspect),
      ),
    );
    for (const [name, attribute] of carriers) {
      const aspects = this.ofAttributes.askedBy(node, name, attribute);
      for (const edge of node.edgesOf(name)) {
        this.asked.set(edge, aspects);
        edge.aspects = aspects ? this.applyAlong(node, edge, aspects) : "unknown";
        successors.push(...aspectsOn(edge));
      }
    }
    return successors;
  }

  /** Gives the nodes of the aspects that `--aspects` applies to the targets of a build. Throws for a wrong flag. */
  requestedFor(roots: readonly Node[]): Node[] {
    const { aspects, isComplete } = requestedAspects(this.graph, this.aspects);
    if (aspects.length === 0 && isComplete) return [];
    const isKnown = isComplete && aspects.every((aspect) => isKnownInFull(aspect, this.graph.workspace));
    const isRoot = new Set<Node | null>(roots);
    return roots.flatMap((root) => {
      const { rule } = root;
      if (root.incompatibleBy) return [];
      // Bazel replaces a suite with its tests.
      if (root.nativeKind === "test_suite") {
        if (root.edgesOf("tests").some(({ node }) => !isRoot.has(node))) root.gap ??= Gap.Aspects;
        return [];
      }
      const edge = { attribute: "", label: rule.label, target: rule, node: root, isCondition: false };
      const applied = isKnown ? this.applyAlong(root, edge, aspects) : "unknown";
      if (applied === "unknown") root.gap ??= Gap.Aspects;
      const nodes = applied === "unknown" ? [] : applied;
      for (const node of nodes) {
        if (node.stage === "checked") noteGapOfAspect(root, node);
        else node.application?.requesters.push(root);
      }
      return nodes;
    });
  }

  /** Fills in the application's view of its target, and gives the nodes that it needs. */
  private propagate(node: Node, { aspect, base, underlying, path, view }: Application): Node[] {
    this.graph.prepare(base);
    view.resolved = base.resolved;
    view.transitions = base.transitions;
    node.transitionedBy = base.transitionedBy;
    // An aspect has the features of its target, and in some versions its Make variables.
    node.resolved = new Map(["features", "toolchains"].map((name) => [name, base.value(name)]));
    const successors = [base, ...underlying];
    if (base.incompatibleBy) return successors;
    const followed = new Map(path.map((each) => [each, this.propagation.attributesOf(each, node)]));
    if (node.hasError) return successors;
    const own = followed.get(aspect);
    if (!own || hasHiddenEdges(base, own) || aspect.definition.argument("toolchains_aspects"))
      node.gap ??= "it may propagate to targets that are not known";
    for (const edge of base.edges) {
      const { attribute } = edge;
      if (edge.isCondition || attribute.startsWith("$") || !base.rule.ruleClass.attributes.has(attribute))
        continue;
      const passing = hasHiddenAspects(base, edge) ? undefined : passingAlong(attribute, followed);
      const seen = passing?.length === 0 ? edge : { ...edge, aspects: this.applyMore(node, edge, passing) };
      view.edges.push(seen);
      if (seen !== edge) successors.push(...aspectsOn(seen));
    }
    return successors;
  }

  private applyMore(
    node: Node,
    edge: Edge,
    passing: readonly Aspect[] | undefined,
  ): readonly Node[] | "unknown" {
    const own = this.asked.has(edge) ? this.asked.get(edge) : [];
    return own && passing ? this.applyAlong(node, edge, [...own, ...passing]) : "unknown";
  }

  /** Applies those of the aspects that suit the target of an edge. */
  private applyAlong(node: Node, edge: Edge, aspects: readonly Aspect[]): Node[] | "unknown" {
    const end = this.endOf(edge);
    if (end?.target.kind === "source" || end?.target.kind === "group") return [];
    const reaching =
      end?.target.kind === "generated"
        ? aspects.filter(({ definition }) => definition.argument("apply_to_generating_rules") === true)
        : aspects;
    if (reaching.length === 0) return [];
    const base = end?.node;
    if (!base || !isKindKnown(base.rule) || base.configuration.kind === "unknown") return "unknown";
    const applied = new Map<Aspect, Node>();
    for (const aspect of reaching) {
      if (applied.has(aspect)) {
        this.checkRepeat(node, edge, aspect, [...applied.keys()]);
        continue;
      }
      const applies = suits(aspect, base.rule.ruleClass) && this.propagation.accepts(aspect, base);
      if (applies === false) continue;
      const earlier = [...applied].filter(([each]) => sees(aspect, each) !== false);
      if (!applies || earlier.some(([each]) => !sees(aspect, each))) return "unknown";
      applied.set(
        aspect,
        this.application(
          aspect,
          base,
          earlier.map(([, each]) => each),
        ),
      );
    }
    return [...applied.values()];
  }

  /** An aspect that comes twice is applied once, which is wrong if it would see more the second time. */
  private checkRepeat(
    node: Node,
    { attribute, label }: Edge,
    aspect: Aspect,
    applied: readonly Aspect[],
  ): void {
    const between = applied.slice(applied.indexOf(aspect) + 1).find((each) => sees(aspect, each));
    if (!between) return;
    this.graph.findings.report(node, {
      rule: "analysis-error",
      message: `the aspect \`${aspect.definition.name}\` reaches ${label.text} both before and after \`${between.definition.name}\`, whose providers it asks for`,
      hint: "list the two in the same order everywhere",
      attribute,
      literal: label,
    });
  }

  /** Follows aliases, whose own edges may not have been worked out yet. */
  private endOf(edge: Edge): Edge | null {
    const passed = new Set<Node>();
    let end: Edge | null = edge;
    while (end?.target.kind === "rule" && end.node && /^(alias$|label_)/.test(end.node.nativeKind)) {
      const alias: Node = end.node;
      if (this.ends.has(alias) || passed.has(alias)) {
        end = this.ends.get(alias) ?? null;
        break;
      }
      passed.add(alias);
      this.graph.prepare(alias);
      end = alias.edgesOf("actual", "build_setting_default")[0] ?? null;
    }
    for (const alias of passed) this.ends.set(alias, end);
    return end;
  }

  private application(aspect: Aspect, base: Node, underlying: readonly Node[]): Node {
    const ofBase = remember(this.applications, base, () => new Map<Aspect, Node[]>());
    const known = remember(ofBase, aspect, () => []);
    const same = known.find(({ application }) => application && areSame(application.underlying, underlying));
    if (same) return same;
    const node = new Node(ruleOf(aspect, base.rule), base.configuration);
    const path = [...new Set(underlying.flatMap((each) => each.application?.path ?? [])), aspect];
    const view = new Node(base.rule, base.configuration);
    node.application = { aspect, base, underlying, path, view, requesters: [] };
    known.push(node);
    return node;
  }
}

function areSame(first: readonly Node[], second: readonly Node[]): boolean {
  return first.length === second.length && first.every((node, at) => node === second[at]);
}

function ruleOf({ ruleClass, parameters }: Aspect, base: Rule): Rule {
  const implied = new Map([
    ["testonly", valueOf(base, "testonly")],
    ["tags", valueOf(base, "tags")],
  ]);
  return { ...base, ruleClass, attributes: parameters, implied, outputs: [] };
}

/** What a macro declares under its name may be any rule, with any attributes. */
function isKindKnown(rule: Rule): boolean {
  return !rule.isGuessed && !isUnknownRule(rule) && !rule.ruleClass.traits.isOfMacro;
}

/** A rule in one configuration: the unit that is verified. */
import type { Value } from "../../starlark/values/value";
import type { Conditions } from "../../workspace/configured/conditions";
import type { Configuration } from "../../workspace/configured/configuration";
import type { Transitioned } from "../../workspace/configured/transitions";
import { isList, isMap, stringsIn, type AttributeValue } from "../../workspace/graph/attribute";
import { Label } from "../../workspace/graph/labels";
import { valueOf, type Rule, type Target } from "../../workspace/graph/package";
import type { Depset } from "../../workspace/loading/values/depset";
import type { Provider, Info } from "../../workspace/loading/values/provider";
import type { File } from "../analysis/file";
import type { Runfiles } from "../analysis/runfiles";
import type { Application } from "../aspects/application";

export interface Edge {
  readonly attribute: string;
  readonly label: Label;
  readonly target: Target;
  /** The node of the rule, or of the rule that makes the file. */
  readonly node: Node | null;
  /** Whether the label is the key of a `select`, rather than a value. */
  readonly isCondition: boolean;
  /** Behind a transition that splits, a label has one edge for each branch, and this is the branch's key. */
  readonly branch?: string | null;
  /** The aspects that its attribute applies to the target. They are `unknown` if they cannot be applied. */
  aspects?: readonly Node[] | "unknown";
}

/** What a target gives to those that depend on it. */
export interface Product {
  /** Its files, or null if they are not known. */
  readonly files: Depset | null;
  readonly executable: File | null;
  readonly providers: ReadonlyMap<Provider, Info>;
  /** Whether it has a provider that is not in `providers`; undefined if that is not known. */
  readonly hasOther: (provider: Provider) => boolean | undefined;
  /** Whether an implementation returned it, so that it has no output groups but those in `providers`. */
  readonly isOfRun?: boolean;
  /** These are missing where they are not known. */
  readonly runfiles?: Readonly<Record<"default_runfiles" | "data_runfiles", Runfiles>> | undefined;
  /** The fields of the struct that an implementation returned in place of a list. */
  readonly legacyFields?: ReadonlyMap<string, Value> | undefined;
  /** Whether an aspect that did not run to its end may have added such fields. */
  readonly hasOpenFields?: boolean;
}

const NO_PROVIDERS = new Map<Provider, Info>();

export const UNKNOWN_PRODUCT: Product = {
  files: null,
  executable: null,
  providers: NO_PROVIDERS,
  hasOther: () => undefined,
};

export function plainProduct(
  files: Depset | null,
  executable: File | null = null,
  hasOther: Product["hasOther"] = () => false,
): Product {
  return { files, executable, providers: NO_PROVIDERS, hasOther };
}

export class Node {
  readonly edges: Edge[] = [];
  /** The attributes that have a `select`, resolved as far as they can be. */
  resolved: Map<string, AttributeValue> | null = null;
  /** What the transitions of its attributes gave. An attribute that keeps the configuration is not here. */
  transitions: Map<string, Transitioned> | null = null;
  /** This is the first node that led to it through a transition, or through nodes that such a one led to. */
  transitionedBy: Node | null = null;
  /** Whether its edges have been worked out, and whether its checks have ended. */
  stage: "new" | "expanded" | "checked" = "new";
  /** The constraint, or the dependency, that keeps it from being built for the platform. */
  incompatibleBy: Label | null = null;
  /** Whether its compatibility cannot be decided, so that it may never be analysed. */
  mayBeIncompatible = false;
  /** Why it was not checked in full. */
  gap: string | null = null;
  /** Whether some of its labels could not be looked up, for another reason than that their repository is absent. */
  hasUncheckedLabels = false;
  /** Whether its implementation ran to its end. */
  isAnalysed = false;
  hasError = false;
  /** For an alias, the edge that it stands for, at the end of any further aliases. */
  forward: Edge | null = null;
  /** A native rule's product is worked out when something first asks. */
  product: Product | null = null;
  /** This is set if the node is an aspect on a target. Its `rule` is then made from the aspect. */
  application: Application | null = null;

  constructor(
    readonly rule: Rule,
    readonly configuration: Configuration,
  ) {}

  get conditions(): Conditions {
    return this.configuration.conditions;
  }

  /** The name of the rule if it is native, and otherwise the empty string. */
  get nativeKind(): string {
    const { name, traits } = this.rule.ruleClass;
    return traits.origin === "native" ? name : "";
  }

  value(attribute: string): AttributeValue {
    const value = this.resolved?.get(attribute);
    return value === undefined ? valueOf(this.rule, attribute) : value;
  }

  /** Whether each label of the attribute has an edge. One that is unknown, undecided or wrong has none. */
  hasAllEdges(attribute: string): boolean {
    const branches = this.transitions?.get(attribute)?.branches.length ?? 1;
    return countOfLabels(this.value(attribute)) === this.edgesOf(attribute).length / branches;
  }

  edgesOf(...attributes: string[]): Edge[] {
    return this.edges.filter(({ attribute, isCondition }) => !isCondition && attributes.includes(attribute));
  }
}

/** Gives undefined for a value that does not tell, such as an unknown or a `select`. */
function countOfLabels(value: AttributeValue): number | undefined {
  if (value === null) return 0;
  if (value instanceof Label) return 1;
  if (isList(value)) return value.length;
  return isMap(value) ? value.size : undefined;
}

/** The edge at the end of any aliases. */
export function throughAliases(edge: Edge): Edge {
  let last = edge;
  while (last.target.kind === "rule" && last.node?.forward) last = last.node.forward;
  return last;
}

/** Even a rule that is not known surely depends on what these attributes name. */
export function isPlainDependency(attribute: string): boolean {
  return attribute === "srcs" || attribute === "deps" || attribute === "data";
}

export function isManual(rule: Rule): boolean {
  return stringsIn(valueOf(rule, "tags")).includes("manual");
}

/** Whether the rule's definition is in a repository that is not on disk. */
export function isUnknownRule({ ruleClass }: Rule): boolean {
  return ruleClass.traits.origin === "unknown";
}

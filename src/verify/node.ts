/** A rule in one configuration: the unit that is verified. */
import type { Conditions } from "../workspace/configured/conditions";
import { isList, isMap, stringsIn, type AttributeValue } from "../workspace/graph/attribute";
import { Label } from "../workspace/graph/labels";
import { valueOf, type Rule, type Target } from "../workspace/graph/package";
import type { Depset } from "../workspace/loading/values/depset";
import type { Provider, Info } from "../workspace/loading/values/provider";
import type { File } from "./analysis/file";

export interface Edge {
  readonly attribute: string;
  readonly label: Label;
  readonly target: Target;
  /** Of the rule, or of the one that makes the file. */
  readonly node: Node | null;
  /** The key of a `select`, rather than a value. */
  readonly isCondition: boolean;
}

/** What a target gives to those that depend on it. */
export interface Product {
  /** Null if they are not known. */
  readonly files: Depset | null;
  readonly executable: File | null;
  readonly providers: ReadonlyMap<Provider, Info>;
  /** Whether it has a provider that is not in `providers`; undefined if that is not known. */
  readonly hasOther: (provider: Provider) => boolean | undefined;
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
  /** The constraint, or the dependency, that keeps it from being built for the platform. */
  incompatibleBy: Label | null = null;
  /** Whether that cannot be decided, so that it may never be analysed. */
  mayBeIncompatible = false;
  /** Why it was not checked in full. */
  gap: string | null = null;
  hasError = false;
  /** For an alias, the edge that it stands for, at the end of any further aliases. */
  forward: Edge | null = null;
  /** That of a native rule is worked out when something first asks. */
  product: Product | null = null;

  constructor(
    readonly rule: Rule,
    readonly conditions: Conditions,
  ) {}

  /** The name of a native rule, and otherwise nothing. */
  get nativeKind(): string {
    const { name, traits } = this.rule.ruleClass;
    return traits.origin === "native" ? name : "";
  }

  value(attribute: string): AttributeValue {
    const value = this.resolved?.get(attribute);
    return value === undefined ? valueOf(this.rule, attribute) : value;
  }

  /** False if some of the attribute is unknown, undecided or wrong. */
  hasAllEdges(attribute: string): boolean {
    const value = this.value(attribute);
    const count = isList(value)
      ? value.length
      : isMap(value)
        ? value.size
        : value instanceof Label
          ? 1
          : value === null
            ? 0
            : -1;
    return count === this.edgesOf(attribute).length;
  }

  edgesOf(...attributes: string[]): Edge[] {
    return this.edges.filter(({ attribute, isCondition }) => !isCondition && attributes.includes(attribute));
  }
}

/** The edge at the end of any aliases. */
export function throughAliases(edge: Edge): Edge {
  let last = edge;
  while (last.target.kind === "rule" && last.node?.forward) last = last.node.forward;
  return last;
}

/** Even a rule that is not known surely depends on what these name. */
export function isPlainDependency(attribute: string): boolean {
  return attribute === "srcs" || attribute === "deps" || attribute === "data";
}

export function isManual(rule: Rule): boolean {
  return stringsIn(valueOf(rule, "tags")).includes("manual");
}

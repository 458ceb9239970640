import type { StackEntry } from "../../text/diagnostic";

/** A label is its full text. Every `select` is a part of a `sum`, and an `unknown` names where it came from. */
export type AttributeRecord =
  | null
  | boolean
  | number
  | string
  | readonly AttributeRecord[]
  | { readonly dict: Readonly<Record<string, AttributeRecord>> }
  | { readonly sum: readonly AttributeRecord[] }
  | { readonly select: Readonly<Record<string, AttributeRecord>> }
  | { readonly unknown: string };

export interface TargetRecord {
  readonly label: string;
  readonly type: "rule" | "source" | "generated" | "package_group" | "unknown";
  /** The calls that declared it, innermost last. */
  readonly stack: readonly StackEntry[];
  /** The direct dependencies, in all branches of each `select`. */
  readonly dependencies: readonly string[];
  /** Only rules have this field and those that follow. */
  readonly kind?: string;
  /** The attributes that were set. */
  readonly attributes?: Readonly<Record<string, AttributeRecord>>;
  readonly outputs?: readonly string[];
  /** This is false if an unknown declared the rule, or decided something on the way. */
  readonly certain?: boolean;
}

/** The form of `symbols.json`, in which scripts/take-models.ts describes what the files of a rule set export. */
import type { AttributeType } from "../../bazel/rules/rule-schemas";

export const SYMBOLS_FILE = "symbols.json";

export interface Symbols {
  /** The releases that were read. */
  readonly versions: readonly string[];
  /** Each file has the keys of its symbols. A key is the symbol's name, with `#2` and so on where two share that. */
  readonly files: Readonly<Record<string, Readonly<Record<string, string>>>>;
  readonly symbols: Readonly<Record<string, Description>>;
}

/** A constant describes itself. */
export type Description =
  | null
  | boolean
  | number
  | string
  | { readonly is: "unknown" }
  /** This is a function that declares nothing. What it gives is unknown. */
  | { readonly is: "function" }
  | { readonly is: "label"; readonly label: string }
  | { readonly is: "list" | "tuple"; readonly items: readonly Description[] }
  | { readonly is: "dict" | "struct"; readonly fields: Readonly<Record<string, Description>> }
  | { readonly is: "provider"; readonly name: string }
  /** This is one of Bazel's own names, such as `CcInfo`, or a rule that it once had. */
  | { readonly is: "built-in"; readonly name: string }
  | { readonly is: "loaded"; readonly file: string; readonly name: string }
  /** Each value holds from its version of Bazel on. The oldest comes first. */
  | { readonly is: "by-bazel"; readonly steps: readonly (readonly [version: string, value: Description])[] }
  | ({ readonly is: "attribute" } & AttributeDescription)
  | RuleDescription;

export interface RuleDescription {
  /** A macro is described by the rule that it declares under its own name, with all that the macro accepts. */
  readonly is: "rule" | "macro";
  readonly kind: string;
  readonly test?: true;
  readonly executable?: true;
  readonly transition?: true;
  /** Whether it may take further attributes. */
  readonly open?: true;
  /** Whether a macro may declare more than that one rule, or give it dependencies unasked. */
  readonly derives?: true;
  /** This is the last release in which it did, where the newest does not. */
  readonly derivedUntil?: string;
  /** The arguments of its `build_setting`. */
  readonly setting?: Readonly<Record<string, string | boolean>>;
  /** The parameters that a macro takes by position. */
  readonly positional?: readonly string[];
  /** A macro gives its rule these where the caller does not. */
  readonly presets?: Readonly<Record<string, boolean | string | readonly string[]>>;
  /** These are the templates of its implicit outputs. */
  readonly outputs?: readonly string[];
  /** These are the patterns of outputs that it has only in some releases, or with some attributes. */
  readonly mayDeclare?: readonly string[];
  /** It accepts these too, and what it does with them is not known. */
  readonly accepts?: readonly string[];
  /** Those that every rule has are left out. */
  readonly attributes: Readonly<Record<string, AttributeDescription>>;
}

export interface AttributeDescription {
  readonly type: AttributeType;
  readonly mandatory?: true;
  /** A default that is a label or a sentence is left out. */
  readonly default?: boolean | number | string;
  readonly values?: readonly (number | string)[];
  /** The endings of the files that it takes, or true if it takes any. */
  readonly files?: true | readonly string[];
  readonly single?: true;
  readonly cfg?: "exec" | "transition";
  /** Whether a macro looks at the value first, so that it may also take other types. */
  readonly tolerant?: true;
}

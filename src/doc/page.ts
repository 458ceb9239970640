/** What a reference page says, as plain data. `--format json` prints it as it is. */

/** The kinds of symbol, in the order of a page. A legacy macro is a function. */
export const SYMBOL_KINDS = [
  "rule",
  "provider",
  "function",
  "macro",
  "aspect",
  "repository_rule",
  "module_extension",
  "tag_class",
] as const;

export type SymbolKind = (typeof SYMBOL_KINDS)[number];

export interface Page {
  /** What other files load it as. */
  readonly label: string;
  readonly doc: string;
  readonly symbols: readonly DocumentedSymbol[];
}

export interface DocumentedSymbol {
  readonly kind: SymbolKind;
  /** The name has dots for a member of a struct, and for a tag class of an extension. */
  readonly name: string;
  readonly doc: string;
  /** Its parameters, attributes or fields. */
  readonly parameters: readonly Parameter[];
  /** Whether it may have attributes or fields that could not be seen. */
  readonly incomplete?: boolean;
  /** The function that takes the arguments of a call of a provider, and gives its fields. */
  readonly init?: DocumentedSymbol;
  /** Whether a macro runs after all other targets of its package are declared. */
  readonly finalizer?: boolean;
  readonly returns?: string;
  /** The type as it is written in an annotation or a type comment. */
  readonly returnType?: string;
  readonly deprecated?: string;
  /** The attributes along which an aspect spreads. */
  readonly aspectAttributes?: readonly string[];
  /** The variables that a repository rule or an extension depends on. */
  readonly environment?: readonly string[];
}

export interface Parameter {
  /** The name includes the stars of `*args` and `**kwargs`. */
  readonly name: string;
  readonly doc: string;
  readonly mandatory: boolean;
  /** The default, as Starlark text. */
  readonly default?: string | undefined;
  /** The function of `attr` that made an attribute, or a parameter's type as it is written. */
  readonly type?: string | undefined;
  readonly positionalOnly?: boolean | undefined;
  readonly keywordOnly?: boolean | undefined;
  /** Whether an attribute refuses a `select`. */
  readonly nonconfigurable?: boolean | undefined;
  /** What an attribute is limited to, as Starlark text. */
  readonly values?: readonly string[] | undefined;
  /** A dependency must have all the providers of one of these lists. */
  readonly providers?: readonly (readonly string[])[] | undefined;
}

/** What a kind of file may contain, of all that the grammar reads. */
export interface SyntaxDialect {
  /** Messages call the language this, as in "Starlark has no `while`". */
  readonly languageName: string;
  /** Messages call the file this, as in "this file cannot have a `load`". */
  readonly fileName: string;
  /** Whether the user can switch features on, so that a hint may name the switch. */
  readonly hasSwitches: boolean;

  readonly while: boolean;
  readonly fStrings: boolean;
  /** Whether `if`, `for` and `while` may stand outside functions. It implies `reassignGlobals`. */
  readonly topLevelControl: boolean;
  readonly reassignGlobals: boolean;
  /** Whether `def` and `lambda` are allowed. */
  readonly functions: boolean;
  /** What to do in place of defining a function, where there can be none. */
  readonly insteadOfFunction?: string;
  /** Whether a variable may be given a type, and a `type` alias defined. */
  readonly typeStatements: boolean;
  /** Where at the top level a `load` may stand. */
  readonly loads: "anywhere" | "first" | "nowhere";
  /** What to do in place of a `load`, where there can be none. */
  readonly insteadOfLoad?: string;
  /** Which of `*args` and `**kwargs` a call may have. */
  readonly unpacking: "any" | "dict literal" | "none";
  readonly bytes: boolean;
  /** Whether a number may be written as `0b101`. */
  readonly binaryNumbers: boolean;
  /** Whether a string may have `\x`, `\u` and `\U`. */
  readonly hexadecimalEscapes: boolean;
  /** Whether `/` may stand among parameters. */
  readonly positionalOnlyMarker: boolean;
  /** Whether `...` may stand for the statements of a block. */
  readonly ellipsisBodies: boolean;
}

/** The language of the specification, with types, `/` and `...` for a body. */
export const STANDARD_SYNTAX: SyntaxDialect = {
  languageName: "Starlark",
  fileName: "this file",
  hasSwitches: true,
  while: false,
  fStrings: false,
  topLevelControl: false,
  reassignGlobals: false,
  functions: true,
  typeStatements: true,
  loads: "anywhere",
  unpacking: "any",
  bytes: true,
  binaryNumbers: true,
  hexadecimalEscapes: true,
  positionalOnlyMarker: true,
  ellipsisBodies: true,
};

/** Gives the hint that names a feature's switch, or the other advice where the user has no switches. */
export function switchOr(dialect: SyntaxDialect, feature: keyof SyntaxDialect, advice: string): string {
  return dialect.hasSwitches ? `the dialect \`${feature}\` allows it` : advice;
}

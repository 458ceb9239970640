/** What a program may do beyond the specification. */
export interface Dialect {
  readonly while: boolean;
  readonly recursion: boolean;
  /** Whether `if`, `for` and `while` may stand outside functions. It implies `reassignGlobals`. */
  readonly topLevelControl: boolean;
  readonly reassignGlobals: boolean;
  readonly fStrings: boolean;
}

export const STANDARD: Dialect = {
  while: false,
  recursion: false,
  topLevelControl: false,
  reassignGlobals: false,
  fStrings: false,
};

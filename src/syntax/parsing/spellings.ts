/** Keywords and punctuation by their first character, which is how the lexer looks them up. */
import { KEYWORDS, PUNCTUATION, type Token } from "./tokens";

export const KEYWORDS_BY_INITIAL = byInitial(KEYWORDS);
export const LONGEST_KEYWORD = Math.max(...Array.from(KEYWORDS.keys(), ({ length }) => length));
export const PUNCTUATION_BY_INITIAL = byInitial(PUNCTUATION);

export interface Spelled {
  readonly spelling: string;
  readonly token: Token;
}

/** Gives for each code the spellings that start with it, longest first, if there are any. */
function byInitial(table: ReadonlyMap<string, Token>): readonly (readonly Spelled[] | undefined)[] {
  const all = new Array<Spelled[] | undefined>(256).fill(undefined);
  for (const [spelling, token] of [...table].sort(([a], [b]) => b.length - a.length))
    (all[spelling.charCodeAt(0)] ??= []).push({ spelling, token });
  return all;
}

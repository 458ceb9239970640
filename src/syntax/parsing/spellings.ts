/** Keywords and punctuation by their first character, which is how the lexer looks them up. */
import { KEYWORDS, PUNCTUATION, type Token } from "./tokens";

export const KEYWORDS_BY_INITIAL = byInitial(KEYWORDS);
export const LONGEST_KEYWORD = Math.max(...Array.from(KEYWORDS.keys(), ({ length }) => length));
export const PUNCTUATION_BY_INITIAL = byInitial(PUNCTUATION);

interface Spelled {
  readonly spelling: string;
  readonly token: Token;
}

/** Gives for each ASCII code the spellings that start with it, longest first. */
function byInitial(table: ReadonlyMap<string, Token>): readonly (readonly Spelled[])[] {
  const all = Array.from(table, ([spelling, token]) => ({ spelling, token }));
  all.sort((a, b) => b.spelling.length - a.spelling.length);
  return Array.from({ length: 128 }, (_, code) =>
    all.filter(({ spelling }) => spelling.charCodeAt(0) === code),
  );
}

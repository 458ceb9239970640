/** The anchors of Java's regular expressions, which test a place between two characters. */
import { escapedClass, remembering, type CharacterTest } from "./characters";

export type PlaceTest = (text: string, at: number) => boolean;

export const START_OF_TEXT: PlaceTest = (_, at) => at === 0;
export const END_OF_TEXT: PlaceTest = (text, at) => at === text.length;

function splitsLineEnd(text: string, at: number): boolean {
  return text[at - 1] === "\r" && text[at] === "\n";
}

export function startOfLine(endsLine: CharacterTest): PlaceTest {
  return (text, at) =>
    at < text.length && (at === 0 || (endsLine(text.charCodeAt(at - 1)) && !splitsLineEnd(text, at)));
}

/** Without `isAnyLine`, only the last line counts, with or without its line end. */
export function endOfLine(endsLine: CharacterTest, isAnyLine: boolean): PlaceTest {
  return (text, at) => {
    if (at === text.length) return true;
    if (!endsLine(text.charCodeAt(at)) || splitsLineEnd(text, at)) return false;
    return isAnyLine || at + (splitsLineEnd(text, at + 1) ? 2 : 1) === text.length;
  };
}

export function wordBoundary(isWanted: boolean, isUnicode: boolean): PlaceTest {
  const isWord = remembering(escapedClass("w", isUnicode) ?? (() => false));
  return (text, at) => {
    const isAfterWord = at > 0 && isWord(text.charCodeAt(at - 1));
    const isBeforeWord = at < text.length && isWord(text.charCodeAt(at));
    return (isAfterWord !== isBeforeWord) === isWanted;
  };
}

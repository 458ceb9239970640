/** Splits an option into words, as Bazel does with `copts`, `args` and their like. */

const PIECE = /[ \t]+|'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^ \t'"\\]+/sy;

/** Gives the words, or else says what keeps the text from being split. */
export function wordsOfOption(text: string): string[] | { readonly problem: string } {
  const words: string[] = [];
  let isInWord = false;
  for (let at = 0; at < text.length; at = PIECE.lastIndex) {
    PIECE.lastIndex = at;
    const piece = PIECE.exec(text)?.[0];
    if (piece === undefined)
      return { problem: text[at] === "\\" ? "ends in a backslash" : "has a quote that is never closed" };
    const isGap = /^[ \t]/.test(piece);
    if (!isGap) words.push((isInWord ? (words.pop() ?? "") : "") + unquoted(piece));
    isInWord = !isGap;
  }
  return words;
}

function unquoted(piece: string): string {
  if (piece.startsWith("'")) return piece.slice(1, -1);
  if (piece.startsWith('"')) return piece.slice(1, -1).replace(/\\(["\\])/g, "$1");
  return piece.startsWith("\\") ? piece.slice(1) : piece;
}

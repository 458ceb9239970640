/** The candidate that `word` most likely misspells, if any is close enough to suggest. */
export function closestWord(word: string, candidates: Iterable<string>): string | undefined {
  const typed = fold(word);
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    const known = fold(candidate);
    if (Math.abs(known.length - typed.length) >= bestDistance) continue;
    const distance = editDistance(typed, known);
    if (distance >= bestDistance) continue;
    best = candidate;
    bestDistance = distance;
  }
  return best;
}

/** Whether one slip of the hand turns `meant` into `typed`. */
export function isSlipFor(typed: string, meant: string): boolean {
  return Math.abs(typed.length - meant.length) <= 1 && editDistance(typed, meant) === 1;
}

/** The tail of a message: ``; did you mean `x`?``, or nothing when no candidate is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const closest = closestWord(word, candidates);
  return closest === undefined ? "" : `; did you mean \`${closest}\`?`;
}

/** A suggestion takes a look at every candidate, so whatever can find many slips makes only so many. */
export class Speller {
  private left = 100;

  didYouMean(word: string, candidates: () => Iterable<string>): string {
    return this.left-- > 0 ? didYouMean(word, candidates()) : "";
  }
}

/** Joins words as a sentence does: `a, b or c`. */
export function listOf(words: readonly string[], conjunction: "and" | "or"): string {
  const last = words.at(-1) ?? "";
  return words.length < 2 ? last : `${words.slice(0, -1).join(", ")} ${conjunction} ${last}`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function fold(word: string): string {
  return word.toLowerCase().replace(/[-_]/g, "");
}

/** Insertions, deletions, replacements and swaps of neighbours each count as one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  const cell = (row: number[], column: number): number => row[column] ?? Infinity;
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replaced = cell(previous, j) + (a[i] === b[j] ? 0 : 1);
      const swapped = a[i] === b[j - 1] && a[i - 1] === b[j] ? cell(older, j - 1) + 1 : Infinity;
      row.push(Math.min(replaced, swapped, cell(row, j) + 1, cell(previous, j + 1) + 1));
    }
    older = previous;
    previous = row;
  }
  return cell(previous, b.length);
}

const MOST_NAMED = 8;

/** The first few names, and how many more there are. */
export function someOf(names: readonly string[], most = MOST_NAMED): string {
  const more = names.length - most;
  return names.slice(0, most).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

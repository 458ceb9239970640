/** The patterns of `glob`: https://bazel.build/reference/be/functions#glob */

/** Says in a clause why the text is not a pattern, or gives undefined if it is one. */
export function globProblem(pattern: string): string | undefined {
  return pattern.includes("?") ? "`?` is no wildcard here" : pathProblem(pattern);
}

/** An exclusion may have `?`. One that is compared as text is never wrong. */
export function exclusionProblem(pattern: string): string | undefined {
  return !hasWildcard(pattern) || endsOfExclusion(pattern) ? undefined : pathProblem(pattern);
}

export function hasWildcard(pattern: string): boolean {
  return /[*?]/.test(pattern);
}

const ANY_PATH = "**/*";

/** An exclusion whose only wildcards stand for any path leaves out all that starts and ends as it does, even if hidden. */
export function endsOfExclusion(pattern: string): { head: string; tail: string } | undefined {
  const at = pattern.indexOf(ANY_PATH);
  const head = pattern.slice(0, at);
  const tail = pattern.slice(at + ANY_PATH.length);
  return at < 0 || hasWildcard(head + tail) ? undefined : { head, tail };
}

function pathProblem(pattern: string): string | undefined {
  if (pattern === "") return "it is empty";
  if (pattern.startsWith("/")) return "it starts with `/`";
  for (const segment of pattern.split("/")) {
    if (segment === "") return "it has an empty part";
    if (segment === "." || segment === "..") return `it has \`${segment}\``;
    if (segment !== "**" && segment.includes("**")) return "`**` must stand alone between slashes";
  }
  return undefined;
}

/**
 * Matches one part of a pattern against one name. Only a lone `*`, or a part that starts with a dot, takes a
 * hidden name.
 */
function matchesSegment(segment: string, name: string): boolean {
  if (segment === "*" || segment === "**") return true;
  if (name.startsWith(".") && !segment.startsWith(".")) return false;
  let at = 0;
  let star = -1;
  let resume = 0;
  for (let index = 0; index < name.length;) {
    if (segment[at] === "*") {
      star = at++;
      resume = index;
    } else if (segment[at] === name[index] || segment[at] === "?") {
      at++;
      index++;
    } else if (star >= 0) {
      at = star + 1;
      index = ++resume;
    } else return false;
  }
  while (segment[at] === "*") at++;
  return at === segment.length;
}

/** One part of a pattern, made ready to be compared with many names. */
export class Segment {
  readonly isLiteral: boolean;
  /** About how many plain comparisons one `matches` is worth, at worst. */
  readonly cost: number;
  /** Text that each match holds, once it is put between slashes. A search for it rules out many names at once. */
  readonly clue: string;
  /** The text before the first wildcard, and that after the last. */
  private readonly head: string;
  private readonly tail: string;

  constructor(readonly text: string) {
    const pieces = text.split(/[*?]/);
    this.isLiteral = pieces.length === 1;
    this.head = pieces[0] ?? "";
    this.tail = pieces.at(-1) ?? "";
    this.clue = longest(`/${text}/`.split(/[*?]/));
    this.cost = pieces.length > 2 ? 2 + Math.min(text.length, LONGEST_NAME) : 1;
  }

  matches(name: string): boolean {
    const { head, tail, text } = this;
    if (this.isLiteral) return name === text;
    // Most names differ in one of these two characters, which are far quicker to compare than strings.
    if (head !== "" && name.charCodeAt(head.length - 1) !== head.charCodeAt(head.length - 1)) return false;
    if (tail !== "" && name.charCodeAt(name.length - 1) !== tail.charCodeAt(tail.length - 1)) return false;
    return name.startsWith(head) && name.endsWith(tail) && matchesSegment(text, name);
  }
}

const LONGEST_NAME = 255;

function longest(texts: readonly string[]): string {
  return texts.reduce((best, text) => (text.length > best.length ? text : best), "");
}

/** Text that each path which matches holds, once it is put between slashes. */
export function clueOf(segments: readonly Segment[]): string {
  return longest(segments.map(({ clue }) => clue));
}

/** A run of `**` means the same as one. */
export function segmentsOf(pattern: string): Segment[] {
  return pattern
    .split("/")
    .filter((text, at, all) => text !== "**" || all[at - 1] !== "**")
    .map((text) => new Segment(text));
}

/**
 * Matches the parts of a path. It goes back only to the latest `**`, so its time is at most the product of the
 * two lengths.
 */
export function matchesNames(
  segments: readonly Pick<Segment, "text" | "matches">[],
  names: readonly string[],
): boolean {
  let at = 0;
  let star = -1;
  let resume = 0;
  for (let index = 0; index < names.length;) {
    const segment = segments[at];
    if (segment?.text === "**") {
      star = at++;
      resume = index;
    } else if (segment?.matches(names[index] ?? "")) {
      at++;
      index++;
    } else if (star >= 0) {
      at = star + 1;
      index = ++resume;
    } else return false;
  }
  if (segments[at]?.text === "**") at++;
  return at === segments.length;
}

export function matchesPath(pattern: string, path: string): boolean {
  return matchesNames(segmentsOf(pattern), path.split("/"));
}

import type ignore from "ignore";
import { loadOnDemand } from "./on-demand";

/** Path patterns, as in `.gitignore`. Paths are relative to the patterns' folder, and a folder's ends in `/`. */
export class Patterns {
  private readonly matcher = (loadOnDemand("ignore") as typeof ignore)({
    ignorecase: false,
    allowRelativePaths: true,
  });

  constructor(private readonly lines: readonly string[]) {
    this.matcher.add(lines);
  }

  /** Patterns from the settings, which may also have `{a,b}` choices and start with `./`. */
  static fromGlobs(globs: readonly string[]): Patterns {
    return new Patterns(globs.flatMap(expandChoices).map((glob) => glob.replace(/^(!?)\.\//, "$1/")));
  }

  /** These patterns, except that they no longer match this folder, and so all that is in it. */
  sparing(folder: string): Patterns {
    return this.matches(folder) ? new Patterns([...this.lines, `!/${escapeGlob(folder)}`]) : this;
  }

  matches(path: string): boolean {
    return this.matcher.ignores(path);
  }

  /** False when a `!` pattern takes the path back, and undefined when no pattern speaks of it. */
  verdict(path: string): boolean | undefined {
    const { ignored, unignored } = this.matcher.test(path);
    return ignored || unignored ? ignored : undefined;
  }
}

export function escapeGlob(path: string): string {
  return path.replace(/[*?[\]\\]/g, "\\$&");
}

const MOST_CHOICES = 1000;

function expandChoices(glob: string): string[] {
  const expanded: string[] = [];
  const pending = [glob];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const choice = expanded.length + pending.length < MOST_CHOICES ? /\{([^{}]*,[^{}]*)\}/.exec(next) : null;
    if (!choice) expanded.push(next);
    const [head, tail] = [
      next.slice(0, choice?.index),
      next.slice((choice?.index ?? 0) + (choice?.[0].length ?? 0)),
    ];
    for (const option of choice?.[1]?.split(",") ?? []) pending.push(head + option + tail);
  }
  return expanded;
}

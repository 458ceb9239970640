import type ignore from "ignore";
import { matchesNames, type Segment } from "../../bazel/globs";
import { loadOnDemand } from "../on-demand";

/** Path patterns, as in `.gitignore`. Paths are relative to the patterns' folder, and a folder's ends in `/`. */
export class Patterns {
  private readonly matcher: Matcher;
  private readonly deep = new Map<string, DeepPattern>();

  constructor(private readonly lines: readonly string[]) {
    for (const line of lines) if (DeepPattern.isNeededFor(line)) this.deep.set(line, new DeepPattern(line));
    this.matcher = matcherOf(lines.filter((line) => !this.deep.has(line)));
  }

  /** Patterns from the settings, which may also have `{a,b}` choices and start with `./`. */
  static fromGlobs(globs: readonly string[]): Patterns {
    return new Patterns(globs.flatMap(expandChoices).map((glob) => glob.replace(/^(!?)\.\//, "$1/")));
  }

  /** Gives these patterns, changed so that they do not match this folder, and with it all that is inside. */
  sparing(folder: string): Patterns {
    return this.matches(folder) ? new Patterns([...this.lines, `!/${escapeGlob(folder)}`]) : this;
  }

  matches(path: string): boolean {
    return this.matcherFor(path).ignores(path);
  }

  /** Gives false when a `!` pattern takes the path back, and undefined when no pattern speaks of it. */
  verdict(path: string): boolean | undefined {
    const { ignored, unignored } = this.matcherFor(path).test(path);
    return ignored || unignored ? ignored : undefined;
  }

  /** Each deep pattern gives way to literal ones, which say the same of this path and of its folders. */
  private matcherFor(path: string): Matcher {
    if (this.deep.size === 0) return this.matcher;
    const literals = new Map(Array.from(this.deep, ([line, pattern]) => [line, pattern.literalsFor(path)]));
    if ([...literals.values()].every((found) => found.length === 0)) return this.matcher;
    return matcherOf(this.lines.flatMap((line) => literals.get(line) ?? line));
  }
}

type Matcher = ReturnType<typeof ignore>;

function matcherOf(lines: readonly string[]): Matcher {
  return (loadOnDemand("ignore") as typeof ignore)({ ignorecase: false, allowRelativePaths: true }).add(
    lines,
  );
}

/** The `ignore` package takes time exponential in a pattern's number of `**`, so it gets such a one part by part. */
class DeepPattern {
  private readonly sign: string;
  private readonly wantsFolder: boolean;
  private readonly segments: readonly Pick<Segment, "text" | "matches">[];

  static isNeededFor(line: string): boolean {
    return !line.startsWith("#") && (line.match(/\*\*\//g)?.length ?? 0) > 2;
  }

  constructor(line: string) {
    const whole = line.endsWith("\\ ") ? line : line.trimEnd();
    this.sign = whole.startsWith("!") ? "!" : "";
    this.wantsFolder = whole.endsWith("/");
    const parts = whole
      .replace(/^!?\/?|\/$/g, "")
      .split("/")
      .map((part) => (/^\*{2,}$/.test(part) ? "**" : part));
    // A final `**` stands for what is inside a folder, and not for the folder itself.
    if (parts.at(-1) === "**") parts.splice(-1, 0, "*");
    this.segments = parts
      .filter((text, at) => text !== "**" || parts[at - 1] !== "**")
      .map((text) => {
        const matcher = matcherOf([`/${text}`]);
        return { text, matches: (name) => name !== "" && matcher.ignores(name) };
      });
  }

  literalsFor(path: string): string[] {
    const names = path.replace(/\/$/, "").split("/");
    return names.flatMap((_, at) => {
      const start = names.slice(0, at + 1);
      if (!matchesNames(this.segments, start)) return [];
      return `${this.sign}/${escapeGlob(start.join("/")).replace(/ $/, "\\ ")}${this.wantsFolder ? "/" : ""}`;
    });
  }
}

function escapeGlob(path: string): string {
  return path.replace(/[*?[\]\\]/g, "\\$&");
}

const MOST_CHOICES = 1000;

function expandChoices(glob: string): string[] {
  const expanded: string[] = [];
  const pending = [glob];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const choice = expanded.length + pending.length < MOST_CHOICES ? /\{([^{}]*,[^{}]*)\}/.exec(next) : null;
    if (!choice) {
      expanded.push(next);
      continue;
    }
    const [whole, options = ""] = choice;
    const head = next.slice(0, choice.index);
    const tail = next.slice(choice.index + whole.length);
    for (const option of options.split(",")) pending.push(head + option + tail);
  }
  return expanded;
}

/** The names that a package may have beyond its known targets, and the calls that may declare them. */
import { remember } from "../../text/remember";

/** This is the name of the call that may declare something. It is null for a call that has none. */
export type Maker = string | null;

export class Openings {
  /** Whether something ran that may have declared any name. */
  isUnbounded = false;
  /** These are the calls' own names, with which a derived name starts or ends. */
  private readonly ends = new Map<string, Maker[]>();
  /** A derived name may hold one of these as a run of whole words. */
  private readonly phrases = new Map<string, Maker[]>();
  private readonly patterns: (readonly [parts: readonly string[], maker: Maker])[] = [];
  private texts: (() => readonly string[]) | undefined;

  /** Notes an unknown call, with the other texts from which it may make names. */
  addCall(name: string, texts: Iterable<string>): void {
    for (const own of new Set([name, lastPart(name)])) remember(this.ends, plain(own), () => []).push(name);
    for (const text of [name, ...texts]) {
      const phrase = wordsOf(lastPart(text).replace(/(?<=.)\..*/, "")).join("_");
      if (phrase !== "") remember(this.phrases, phrase, () => []).push(name);
    }
  }

  /** A name may end in words of its macro's name, as in `proto_library(name = "a_proto")`. The macro may swap those for others. */
  addSiblings(name: string, callee: string): void {
    const own = wordsOf(callee);
    const words = plain(name).split("_");
    const count = words.findLastIndex((word) => !own.includes(word)) + 1;
    if (count > 0 && count < words.length)
      remember(this.ends, `${words.slice(0, count).join("_")}_`, () => []).push(name);
  }

  /** In a pattern, `*` stands for any text. */
  addPatterns(maker: Maker, patterns: readonly string[]): void {
    for (const pattern of patterns) this.patterns.push([pattern.split("*"), maker]);
  }

  /** Any name that is a string in one of these texts may be declared. They are asked for only when that matters. */
  addTexts(texts: () => readonly string[]): void {
    this.texts = texts;
  }

  mayHave(name: string): boolean {
    if (this.isUnbounded || this.makersOf(name).length > 0) return true;
    const spellings = [`"${name}"`, `'${name}'`, `:${name}"`];
    return this.texts?.().some((text) => spellings.some((each) => text.includes(each))) ?? false;
  }

  /** Whether a model says that the name may be declared. */
  isForeseen(name: string): boolean {
    return this.patterns.some(([parts]) => fits(name, parts));
  }

  makersOf(name: string): Maker[] {
    const makers = this.patterns.filter(([parts]) => fits(name, parts)).map(([, maker]) => maker);
    if (this.ends.size === 0) return makers;
    const starts = [name, lastPart(name), lastPart(name).replace(/^(lib|[_.]+)/, "")].map(plain);
    const ends = starts.flatMap((text) =>
      Array.from(text, (_, at) => [text.slice(0, at + 1), text.slice(at)]).flat(),
    );
    const words = wordsOf(name).slice(-MOST_WORDS);
    const phrases = words.flatMap((_, from) =>
      words.slice(from).map((_, more) => words.slice(from, from + more + 1)),
    );
    return [
      ...makers,
      ...ends.flatMap((end) => this.ends.get(end) ?? []),
      ...phrases.flatMap((phrase) => this.phrases.get(phrase.join("_")) ?? []),
    ];
  }
}

const MOST_WORDS = 40;

/** Macros change the case of a name, and put one separator for another. */
function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "_");
}

function wordsOf(name: string): string[] {
  return plain(name).split("_").filter(Boolean);
}

function lastPart(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf(":")) + 1);
}

/** `parts` are the texts between the stars of a pattern. */
function fits(name: string, [head = "", ...rest]: readonly string[]): boolean {
  const tail = rest.pop();
  if (tail === undefined) return name === head;
  if (!name.startsWith(head) || !name.endsWith(tail)) return false;
  let at = head.length;
  for (const part of rest) {
    at = name.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return at <= name.length - tail.length;
}

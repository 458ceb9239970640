/** Parses a regular expression in the syntax of `java.util.regex.Pattern`, which Bazel's queries use. */
import {
  escapedClass,
  inEitherCase,
  isLineEnd,
  namedClass,
  not,
  remembering,
  type CharacterTest,
} from "./characters";
import { endOfLine, END_OF_TEXT, startOfLine, START_OF_TEXT, wordBoundary, type PlaceTest } from "./places";

export type Term =
  | { readonly kind: "character"; readonly test: CharacterTest }
  | { readonly kind: "place"; readonly test: PlaceTest }
  | { readonly kind: "sequence" | "choice"; readonly terms: readonly Term[] }
  | { readonly kind: "group"; readonly body: Term; readonly number: number }
  | { readonly kind: "atomic"; readonly body: Term }
  | { readonly kind: "look"; readonly body: Term; readonly isBehind: boolean; readonly isNegated: boolean }
  | { readonly kind: "reference"; readonly number: number; readonly ignoresCase: boolean }
  | Repeat;

export interface Repeat {
  readonly kind: "repeat";
  readonly body: Term;
  readonly least: number;
  readonly most: number;
  readonly isLazy: boolean;
}

/** The message is a clause that says why a text is no pattern. */
export class PatternError extends Error {}

const DEEPEST = 200;
const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };

export function parsePattern(text: string): { term: Term; hasReferences: boolean } {
  const parser = new Parser(withoutQuoting(text));
  const term = parser.whole();
  return { term, hasReferences: parser.hasReferences };
}

/** Spells each character between `\Q` and `\E` as an escape. */
function withoutQuoting(text: string): string {
  return text.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (escape, quoted?: string) =>
    quoted === undefined
      ? escape
      : quoted.replace(/./gsu, (character) => `\\x{${(character.codePointAt(0) ?? 0).toString(16)}}`),
  );
}

function reject(message: string): never {
  throw new PatternError(message);
}

class Parser {
  hasReferences = false;
  private at = 0;
  private depth = 0;
  private groups = 0;
  /** The letters of the flags that are on. */
  private flags = "";
  private readonly names = new Map<string, number>();

  constructor(private readonly text: string) {}

  whole(): Term {
    const term = this.choice();
    return this.at < this.text.length ? reject("unmatched ')'") : term;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at += match[0].length;
    return match;
  }

  private has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  private skipComments(): void {
    if (this.has("x")) this.take(/(?:[ \t-\r]|#.*)*/y);
  }

  private nested<Result>(parse: () => Result): Result {
    if (++this.depth > DEEPEST) reject(`it is nested more than ${DEEPEST} deep`);
    const result = parse();
    this.depth--;
    return result;
  }

  private choice(): Term {
    const terms = [this.sequence()];
    while (this.take(/\|/y)) terms.push(this.sequence());
    return { kind: "choice", terms };
  }

  private sequence(): Term {
    const terms: Term[] = [];
    for (this.skipComments(); !this.take(/(?=[|)])|$/y); this.skipComments()) {
      const [, on, off = ""] = this.take(/\(\?([idmsuxU]*)(?:-([idmsuxU]*))?\)/y) ?? [];
      if (on === undefined) terms.push(this.repeated(this.atom()));
      else this.setFlags(on, off);
    }
    return { kind: "sequence", terms };
  }

  private setFlags(on: string, off: string): void {
    this.flags = [...new Set(this.flags + on)].filter((flag) => !off.includes(flag)).join("");
  }

  private repeated(body: Term): Term {
    this.skipComments();
    const match = this.take(/(?:([*+?])|\{(\d+)(?:,(\d*))?\})([?+]?)/y);
    if (!match) return body;
    const [, sign, from, to = from, manner] = match;
    const least = sign === undefined ? Number(from) : Number(sign === "+");
    const limit = to ? Number(to) : Infinity;
    const most = sign === "?" ? 1 : limit;
    if (least > most) reject("numbers out of order in {} quantifier");
    const repeat: Term = { kind: "repeat", body, least, most, isLazy: manner === "?" };
    if (manner !== "+") return repeat;
    // Java gives back nothing of a single turn either, even to make the least count.
    const turn: Term = body.kind === "character" ? body : { kind: "atomic", body };
    return { kind: "atomic", body: { ...repeat, body: turn } };
  }

  private atom(): Term {
    const endsLine: CharacterTest = this.has("d") ? (code) => code === 10 : isLineEnd;
    if (this.take(/[*+?]|\{\d+(,\d*)?\}/y)) reject("nothing to repeat");
    if (this.take(/\(/y)) return this.nested(() => this.group());
    if (this.take(/\./y)) return { kind: "character", test: this.has("s") ? () => true : not(endsLine) };
    if (this.take(/\^/y))
      return { kind: "place", test: this.has("m") ? startOfLine(endsLine) : START_OF_TEXT };
    if (this.take(/\$/y)) return { kind: "place", test: endOfLine(endsLine, this.has("m")) };
    if (this.take(/\\Z/y)) return { kind: "place", test: endOfLine(endsLine, false) };
    if (this.take(/\\[AG]/y)) return { kind: "place", test: START_OF_TEXT };
    if (this.take(/\\z/y)) return { kind: "place", test: END_OF_TEXT };
    if (this.take(/\\b/y)) return { kind: "place", test: wordBoundary(true, this.has("U")) };
    if (this.take(/\\B/y)) return { kind: "place", test: wordBoundary(false, this.has("U")) };
    if (this.take(/\\R/y)) return parsePattern("\\r\\n|\\v").term;
    return this.reference() ?? { kind: "character", test: remembering(this.member(false)) };
  }

  private group(): Term {
    const outer = this.flags;
    const [, look, name, on, off = ""] =
      this.take(/\?(?:(>|<?[=!])|<([A-Za-z_]\w*)>|([idmsuxU]*)(?:-([idmsuxU]*))?:)/y) ?? [];
    if (on !== undefined) this.setFlags(on, off);
    const number = look === undefined && on === undefined ? ++this.groups : 0;
    if (name !== undefined && this.names.has(name)) reject("duplicate capture group name");
    if (name !== undefined) this.names.set(name, number);
    if (this.text.startsWith("(?", this.at - 1)) reject("invalid group");
    const body = this.choice();
    if (!this.take(/\)/y)) reject("unterminated group");
    this.flags = outer;
    if (look === ">") return { kind: "atomic", body };
    if (look) return { kind: "look", body, isBehind: look.startsWith("<"), isNegated: look.endsWith("!") };
    return number > 0 ? { kind: "group", body, number } : body;
  }

  private reference(): Term | undefined {
    const [, digit, name] = this.take(/\\(?:([1-9])|k<(\w+)>)/y) ?? [];
    if (digit === undefined && name === undefined) return undefined;
    let number =
      name === undefined ? Number(digit) : (this.names.get(name) ?? reject(`no group is named \`${name}\``));
    // A further digit belongs to the number only if there is such a group.
    while (digit && /\d/.test(this.text.charAt(this.at))) {
      const longer = 10 * number + Number(this.text.charAt(this.at));
      if (longer > this.groups) break;
      number = longer;
      this.at++;
    }
    this.hasReferences = true;
    return { kind: "reference", number, ignoresCase: this.has("i") };
  }

  /** Reads what follows a `[`. */
  private characterClass(): CharacterTest {
    const isNegated = this.take(/\^/y) !== null;
    let members: CharacterTest[] = [];
    const sides = [members];
    do {
      this.skipComments();
      if (this.at >= this.text.length) reject("unterminated character class");
      if (this.take(/&&/y)) {
        members = [];
        sides.push(members);
      } else members.push(this.member(true));
      this.skipComments();
    } while (!this.take(/\]/y));
    const test: CharacterTest = (code) =>
      sides.every((side) => side.length === 0 || side.some((member) => member(code)));
    return isNegated ? not(test) : test;
  }

  /** Reads a character or a class, or within a class also a range. */
  private member(isInClass: boolean): CharacterTest {
    if (this.take(/\[/y)) return this.nested(() => this.characterClass());
    const [, letter] = this.take(/\\([dswhv])/iy) ?? [];
    const escaped = letter && escapedClass(letter, this.has("U"));
    if (escaped) return escaped;
    const [, sign, short, name = short] = this.take(/\\([pP])(?:([A-Z])|\{([^}]*)\})/y) ?? [];
    if (name !== undefined) {
      const named = this.folded(namedClass(name) ?? reject(`there is no class \`${name}\``));
      return sign === "P" ? not(named) : named;
    }
    const first = this.character();
    const last = isInClass && this.take(/-(?![[\]]|$)/y) ? this.character() : first;
    if (last < first) reject("range out of order in character class");
    return this.folded((code) => first <= code && code <= last);
  }

  private folded(test: CharacterTest): CharacterTest {
    return this.has("i") ? inEitherCase(test, this.has("u") || this.has("U")) : test;
  }

  private character(): number {
    const [plain] = this.take(/[^\\]/uy) ?? [];
    if (plain !== undefined) return plain.codePointAt(0) ?? 0;
    const [pair] = this.take(/\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}/y) ?? [];
    if (pair !== undefined) return (JSON.parse(`"${pair}"`) as string).codePointAt(0) ?? 0;
    const [hex] = this.take(/\\(?:x[\da-fA-F]{2}|x\{[\da-fA-F]{1,6}\}|u[\da-fA-F]{4})/y) ?? [];
    if (hex !== undefined) return parseInt(hex.replace(/[\\xu{}]/g, ""), 16);
    const [, octal, control] = this.take(/\\(?:0([0-3][0-7]{2}|[0-7]{0,2})|c(.))/y) ?? [];
    if (octal !== undefined) return parseInt(`0${octal}`, 8);
    if (control !== undefined) return control.charCodeAt(0) ^ 64;
    const [, escaped = ""] = this.take(/\\(.)/suy) ?? reject("\\ at end of pattern");
    if (!/[A-Za-z\d]/.test(escaped)) return escaped.codePointAt(0) ?? 0;
    return CONTROLS[escaped] ?? reject(`\`\\${escaped}\` is not an escape`);
  }
}

/**
 * Splits source text into tokens and comments, and turns indentation into Indent and Dedent tokens.
 * Comments and blank lines make no token, so the grammar never sees them.
 */
import type { Source } from "../../text/source";
import { LIMITS } from "../limits";
import type { Comment } from "../nodes";
import { syntaxError } from "../syntax-error";
import { KEYWORDS_BY_INITIAL, LONGEST_KEYWORD, PUNCTUATION_BY_INITIAL, type Spelled } from "./spellings";
import { explainStrayCharacter, isConflictMarker } from "./stray-characters";
import { SPELLINGS, Token, TokenList } from "./tokens";

export interface Lexed {
  readonly tokens: TokenList;
  readonly comments: readonly Comment[];
  /** The most tokens in one logical line, which bounds how deep an expression can be. */
  readonly longestLine: number;
}

export function lex(source: Source): Lexed {
  return new Lexer(source).run();
}

/** A tab reaches the next multiple of eight, as in Python. */
export function indentationWidth(whiteSpace: string): number {
  let width = 0;
  for (const char of whiteSpace)
    width += char === "\t" ? TAB_WIDTH - (width % TAB_WIDTH) : Number(char === " ");
  return width;
}

enum Char {
  LineFeed = 10,
  CarriageReturn = 13,
  DoubleQuote = 34,
  Hash = 35,
  SingleQuote = 39,
  OpenParen = 40,
  CloseParen = 41,
  Comma = 44,
  Dot = 46,
  Zero = 48,
  Nine = 57,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  OpenBrace = 123,
  CloseBrace = 125,
  FirstNonAscii = 128,
}

const TAB_WIDTH = 8;
const LOOKAHEAD = 3;
const STRING_PREFIX = /^(?:[rbf]|r[bf]|[bf]r)$/;
const UNICODE_NAME_PART = /^[\p{L}\p{M}\p{Nd}\p{Nl}]/u;
/** Letters may trail a number, as in the legacy `1L`, unless they spell a keyword, as in `0in list`. */
const NUMBER =
  /(?:0[xX]\w*|(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?:(?!(?:and|or|i[fn]|else|for|not)\b)\w+)?/y;

const IS_NAME_PART = tableOf("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
const IS_BLANK = tableOf(" \t\r");
const IS_SPACE = tableOf(" ");
const IS_PLAIN_IN_STRING = tableOf("\"'\\\n").map((isListed) => 1 - isListed);

function tableOf(characters: string): Uint8Array {
  const table = new Uint8Array(256);
  for (const code of Buffer.from(characters)) table[code] = 1;
  return table;
}

/**
 * Gives the end of a run of the codes that a table lists. Most of a text goes through this one small loop, which V8
 * compiles within the first file. No table may list a line feed.
 */
function skip(codes: Uint8Array, from: number, table: Uint8Array): number {
  let at = from;
  while (table[codes[at] as number] === 1) at++;
  return at;
}

/** Only one text is lexed at a time, so those that fit take turns in this. */
const SHARED_CODES = Buffer.allocUnsafeSlow(1 << 18);

/**
 * A byte for each code unit, which is faster to read than the string. Line feeds follow, as far as the lexer looks
 * ahead: one read out of bounds would slow its compiled loops down for good.
 */
function codesOf(text: string): Uint8Array {
  const length = text.length + LOOKAHEAD;
  const codes = length <= SHARED_CODES.length ? SHARED_CODES.subarray(0, length) : Buffer.allocUnsafe(length);
  codes.write(text.replace(/[\u0100-\uFFFF]/g, "\xFF"), "latin1");
  return codes.fill(Char.LineFeed, text.length);
}

class Lexer {
  private readonly text: string;
  private readonly codes: Uint8Array;
  private readonly tokens: TokenList;
  private readonly comments: Comment[] = [];
  /** The token index of each bracket that is still open. */
  private readonly brackets: number[] = [];
  /** The width of each enclosing block's indentation, the current one apart. */
  private readonly outerIndents: number[] = [];
  private indent = 0;
  private lineStart: number;
  /** The number of line breaks since the last token or comment. */
  private lineBreaks = 1;
  /** The index of the first token of the current logical line. */
  private firstOfLine = 0;
  private longestLine = 0;

  constructor(private readonly source: Source) {
    this.text = source.text;
    this.codes = codesOf(source.text);
    this.tokens = new TokenList((source.text.length >> 2) + 16);
    this.lineStart = source.contentStart;
  }

  run(): Lexed {
    const { codes, tokens } = this;
    const mostTokens = LIMITS.tokens;
    const end = this.text.length;
    for (let at = skip(codes, this.lineStart, IS_BLANK); at < end; at = skip(codes, at, IS_BLANK)) {
      const char = codes[at] as Char;
      if (char === Char.LineFeed) {
        if (this.brackets.length === 0) this.endLogicalLine(at);
        this.lineBreaks++;
        this.lineStart = ++at;
      } else if (char === Char.Hash) {
        at = this.comment(at);
      } else if (char === Char.Backslash) {
        at = this.continuation(at);
      } else {
        if (tokens.count === this.firstOfLine) this.startLogicalLine(at);
        at = IS_NAME_PART[char] === 1 && char > Char.Nine ? this.word(char, at) : this.token(char, at);
        this.lineBreaks = 0;
        if (tokens.count > mostTokens) this.fail(at, at, `the file has more than ${mostTokens} tokens`);
      }
    }
    return this.finish();
  }

  private finish(): Lexed {
    const { tokens, comments, text } = this;
    const unclosed = this.brackets.pop();
    if (unclosed !== undefined) {
      const start = tokens.start(unclosed);
      this.fail(
        start,
        start + 1,
        `this \`${text.charAt(start)}\` is never closed`,
        `add its ${this.closerOf(unclosed)}`,
      );
    }
    this.endLogicalLine(text.length);
    while (this.outerIndents.pop() !== undefined) tokens.push(Token.Dedent, text.length, text.length);
    tokens.push(Token.EndOfFile, text.length, text.length);
    return { tokens, comments, longestLine: this.longestLine };
  }

  /** Reads any token but a word that starts with an ASCII letter, and returns its end. */
  private token(char: Char, start: number): number {
    switch (char) {
      case Char.Comma:
        return this.tokens.push(Token.Comma, start, start + 1);
      case Char.DoubleQuote:
      case Char.SingleQuote:
        return this.string(start, start);
      case Char.OpenParen:
        return this.open(Token.OpenParen, start);
      case Char.OpenBracket:
        return this.open(Token.OpenBracket, start);
      case Char.OpenBrace:
        return this.open(Token.OpenBrace, start);
      case Char.CloseParen:
        return this.close(Token.CloseParen, Token.OpenParen, start);
      case Char.CloseBracket:
        return this.close(Token.CloseBracket, Token.OpenBracket, start);
      case Char.CloseBrace:
        return this.close(Token.CloseBrace, Token.OpenBrace, start);
      default:
        if (isDigit(char) || (char === Char.Dot && isDigit(this.charAt(start + 1))))
          return this.number(start);
        if (char >= Char.FirstNonAscii) return this.word(char, start);
        return this.punctuation(char, start);
    }
  }

  private charAt(offset: number): Char {
    return this.codes[offset] ?? Char.LineFeed;
  }

  private word(initial: Char, start: number): number {
    const { codes } = this;
    let end = skip(codes, start, IS_NAME_PART);
    let char = codes[end] as Char;
    while (char >= Char.FirstNonAscii) {
      end = skip(codes, end + this.unicodeLetter(end), IS_NAME_PART);
      char = codes[end] as Char;
    }
    const quoted = char === Char.DoubleQuote || char === Char.SingleQuote;
    if (quoted && STRING_PREFIX.test(this.text.slice(start, end))) return this.string(start, end);
    const candidates = end - start > LONGEST_KEYWORD ? undefined : KEYWORDS_BY_INITIAL[initial];
    return this.tokens.push(candidates ? this.keyword(candidates, start, end) : Token.Name, start, end);
  }

  private keyword(candidates: readonly Spelled[], start: number, end: number): Token {
    for (let index = 0; index < candidates.length; index++) {
      const { spelling, token } = candidates[index] as Spelled;
      if (spelling.length !== end - start || !this.text.startsWith(spelling, start)) continue;
      // To buildifier `while` is a name, so it is a keyword only where a loop can start.
      if (token !== Token.While) return token;
      const startsLoop =
        this.tokens.count === this.firstOfLine &&
        !/^ *([-+*/|]?=|,|\.\D)/.test(this.text.slice(end, end + 20));
      return startsLoop ? token : Token.Name;
    }
    return Token.Name;
  }

  /** Whether `spelling` stands at `start`, given that its first character does. */
  private spells(spelling: string, start: number): boolean {
    for (let index = 1; index < spelling.length; index++) {
      const expected: Char = spelling.charCodeAt(index);
      if (this.codes[start + index] !== expected) return false;
    }
    return true;
  }

  private unicodeLetter(at: number): number {
    return UNICODE_NAME_PART.exec(this.text.slice(at, at + 2))?.[0].length ?? this.stray(at);
  }

  private number(start: number): number {
    NUMBER.lastIndex = start;
    NUMBER.test(this.text);
    return this.tokens.push(Token.Number, start, NUMBER.lastIndex);
  }

  private punctuation(char: Char, start: number): number {
    if (start === this.lineStart && isConflictMarker(this.text, start)) {
      this.fail(start, start + 7, "this is a merge-conflict marker", "resolve the conflict first");
    }
    const candidates = PUNCTUATION_BY_INITIAL[char] ?? [];
    for (let index = 0; index < candidates.length; index++) {
      const { spelling, token } = candidates[index] as Spelled;
      if (this.spells(spelling, start)) return this.tokens.push(token, start, start + spelling.length);
    }
    return this.stray(start);
  }

  private string(start: number, opening: number): number {
    const { text, codes } = this;
    const quote = codes[opening] as Char;
    const triple = this.isTriple(quote, opening);
    for (let at = opening + (triple ? 3 : 1), end = text.length; at < end; at++) {
      at = skip(codes, at, IS_PLAIN_IN_STRING);
      const char = codes[at];
      if (char === quote) {
        if (!triple) return this.tokens.push(Token.String, start, at + 1);
        if (this.isTriple(quote, at)) return this.tokens.push(Token.String, start, at + 3);
      } else if (char === Char.Backslash) {
        at += text.startsWith("\r\n", at + 1) ? 2 : 1;
      } else if (char === Char.LineFeed && !triple) {
        return this.unclosedString(start, at, false);
      }
    }
    return this.unclosedString(start, text.length, triple);
  }

  private isTriple(quote: Char, at: number): boolean {
    return this.codes[at + 1] === quote && this.codes[at + 2] === quote;
  }

  private unclosedString(start: number, end: number, triple: boolean): never {
    if (triple) return this.fail(start, end, "this string is never closed", "add the three closing quotes");
    const curly = this.text.slice(start, end).search(/[\u2018-\u201F]/);
    if (curly >= 0) return this.stray(start + curly);
    const hint = "add the closing quote; a string of several lines needs triple quotes";
    return this.fail(start, end, "this string is not closed on its line", hint);
  }

  private open(token: Token, start: number): number {
    if (this.brackets.push(this.tokens.count) > LIMITS.openBrackets) {
      this.fail(start, start + 1, `brackets are nested more than ${LIMITS.openBrackets} deep`);
    }
    return this.tokens.push(token, start, start + 1);
  }

  private close(token: Token, opener: Token, start: number): number {
    const open = this.brackets.pop();
    if (open !== undefined && this.tokens.kind(open) === opener)
      return this.tokens.push(token, start, start + 1);
    const found = `\`${this.text.charAt(start)}\``;
    if (open === undefined) return this.fail(start, start + 1, `this ${found} closes no bracket`);
    const openedAt = this.tokens.start(open);
    const opening = `\`${this.text.charAt(openedAt)}\` on line ${this.source.line(openedAt)}`;
    return this.fail(
      start,
      start + 1,
      `expected ${this.closerOf(open)} to close the ${opening}, found ${found}`,
    );
  }

  private closerOf(openIndex: number): string {
    return `\`${SPELLINGS.get(this.tokens.kind(openIndex) + 1) ?? ""}\``;
  }

  private comment(start: number): number {
    const { text } = this;
    const lineEnd = text.indexOf("\n", start);
    let end = lineEnd < 0 ? text.length : lineEnd;
    if (this.charAt(end - 1) === Char.CarriageReturn) end--;
    const placement = this.commentPlacement();
    this.comments.push({
      start,
      end,
      text: text.slice(start, end),
      placement,
      afterBlankLine: this.lineBreaks > 1,
    });
    this.lineBreaks = 0;
    return end;
  }

  private commentPlacement(): Comment["placement"] {
    const { tokens } = this;
    const last = tokens.count - 1;
    if (tokens.count === this.firstOfLine) return "statement";
    if (tokens.end(last) <= this.lineStart || this.brackets.at(-1) === last) return "leading";
    // After a line of just `):`, which ends a long header, a comment introduces the block below.
    const endsHeader = tokens.kind(last) === Token.Colon && tokens.kind(last - 1) === Token.CloseParen;
    return endsHeader && tokens.end(last - 2) <= this.lineStart ? "leading" : "suffix";
  }

  private continuation(backslash: number): number {
    const next = backslash + (this.text.startsWith("\r\n", backslash + 1) ? 2 : 1);
    if (this.charAt(next) !== Char.LineFeed) return this.stray(backslash);
    if (this.tokens.count !== this.firstOfLine) this.lineStart = next + 1;
    return next + 1;
  }

  private endLogicalLine(at: number): void {
    const { tokens } = this;
    if (tokens.count === this.firstOfLine) return;
    this.longestLine = Math.max(this.longestLine, tokens.count - this.firstOfLine);
    tokens.push(Token.Newline, at, at);
    this.firstOfLine = tokens.count;
  }

  private startLogicalLine(at: number): void {
    const { tokens } = this;
    const width = this.indentationBefore(at);
    if (width > this.indent) {
      if (this.outerIndents.push(this.indent) > LIMITS.indentedBlocks) {
        this.fail(at, at + 1, `blocks are nested more than ${LIMITS.indentedBlocks} deep`);
      }
      this.indent = width;
      tokens.push(Token.Indent, at, at);
    }
    while (width < this.indent) {
      this.indent = this.outerIndents.pop() ?? 0;
      tokens.push(Token.Dedent, at, at);
    }
    if (width !== this.indent) {
      const hint = this.text.includes("\t")
        ? "look for a mix of tabs and spaces"
        : "line it up with the block it belongs to";
      this.fail(this.lineStart, at, "this line's indentation matches no enclosing block", hint);
    }
    this.firstOfLine = tokens.count;
  }

  private indentationBefore(end: number): number {
    if (skip(this.codes, this.lineStart, IS_SPACE) === end) return end - this.lineStart;
    const whiteSpace = this.text.slice(this.lineStart, end);
    const spaces = whiteSpace.split(" ").length - 1;
    const width = indentationWidth(whiteSpace);
    // buildifier does not count tabs, so a stray one that could not open a block is forgiven.
    const strayTab =
      width > spaces && spaces === this.indent && this.tokens.kind(this.tokens.count - 2) !== Token.Colon;
    return strayTab ? spaces : width;
  }

  private stray(at: number): never {
    const character = String.fromCodePoint(this.text.codePointAt(at) ?? 0);
    throw syntaxError(
      this.source,
      { start: at, end: at + character.length },
      explainStrayCharacter(character),
    );
  }

  private fail(start: number, end: number, message: string, hint?: string): never {
    throw syntaxError(this.source, { start, end }, { message, hint });
  }
}

function isDigit(char: Char): boolean {
  return char >= Char.Zero && char <= Char.Nine;
}

/**
 * Token kinds. The grammar reads a string with one character per token, whose code is the kind, so every
 * kind must stay below 128.
 */
export enum Token {
  Name = 1,
  Number,
  String,
  Newline,
  Indent,
  Dedent,
  EndOfFile,

  OpenParen,
  CloseParen,
  OpenBracket,
  CloseBracket,
  OpenBrace,
  CloseBrace,
  Comma,
  Colon,
  Semicolon,
  Dot,
  Ellipsis,
  Arrow,

  Equals,
  PlusEquals,
  MinusEquals,
  StarEquals,
  SlashEquals,
  SlashSlashEquals,
  PercentEquals,
  AmpersandEquals,
  PipeEquals,
  CaretEquals,
  ShiftLeftEquals,
  ShiftRightEquals,

  Plus,
  Minus,
  Star,
  Slash,
  SlashSlash,
  Percent,
  Ampersand,
  Pipe,
  Caret,
  ShiftLeft,
  ShiftRight,
  Less,
  Greater,
  LessEquals,
  GreaterEquals,
  EqualsEquals,
  NotEquals,
  Tilde,
  StarStar,

  And,
  Or,
  In,
  Not,
  Break,
  Continue,
  Def,
  Elif,
  Else,
  For,
  If,
  Lambda,
  Load,
  Pass,
  Return,
  While,
}

export const PUNCTUATION: ReadonlyMap<string, Token> = new Map([
  ["(", Token.OpenParen],
  [")", Token.CloseParen],
  ["[", Token.OpenBracket],
  ["]", Token.CloseBracket],
  ["{", Token.OpenBrace],
  ["}", Token.CloseBrace],
  [",", Token.Comma],
  [":", Token.Colon],
  [";", Token.Semicolon],
  [".", Token.Dot],
  ["...", Token.Ellipsis],
  ["->", Token.Arrow],
  ["=", Token.Equals],
  ["+=", Token.PlusEquals],
  ["-=", Token.MinusEquals],
  ["*=", Token.StarEquals],
  ["/=", Token.SlashEquals],
  ["//=", Token.SlashSlashEquals],
  ["%=", Token.PercentEquals],
  ["&=", Token.AmpersandEquals],
  ["|=", Token.PipeEquals],
  ["^=", Token.CaretEquals],
  ["<<=", Token.ShiftLeftEquals],
  [">>=", Token.ShiftRightEquals],
  ["+", Token.Plus],
  ["-", Token.Minus],
  ["*", Token.Star],
  ["/", Token.Slash],
  ["//", Token.SlashSlash],
  ["%", Token.Percent],
  ["&", Token.Ampersand],
  ["|", Token.Pipe],
  ["^", Token.Caret],
  ["<<", Token.ShiftLeft],
  [">>", Token.ShiftRight],
  ["<", Token.Less],
  [">", Token.Greater],
  ["<=", Token.LessEquals],
  [">=", Token.GreaterEquals],
  ["==", Token.EqualsEquals],
  ["!=", Token.NotEquals],
  ["~", Token.Tilde],
  ["**", Token.StarStar],
]);

/** Python's other reserved words (`class`, `import`, ...) are plain names, as they are to buildifier. */
export const KEYWORDS: ReadonlyMap<string, Token> = new Map([
  ["and", Token.And],
  ["or", Token.Or],
  ["in", Token.In],
  ["not", Token.Not],
  ["break", Token.Break],
  ["continue", Token.Continue],
  ["def", Token.Def],
  ["elif", Token.Elif],
  ["else", Token.Else],
  ["for", Token.For],
  ["if", Token.If],
  ["lambda", Token.Lambda],
  ["load", Token.Load],
  ["pass", Token.Pass],
  ["return", Token.Return],
  ["while", Token.While],
]);

/** The text of every kind that has just one. */
export const SPELLINGS: ReadonlyMap<Token, string> = new Map(
  [...PUNCTUATION, ...KEYWORDS].map(([spelling, token]) => [token, spelling]),
);

/** A file's tokens, in parallel arrays. Newline, Indent, Dedent and EndOfFile are empty spans. */
export class TokenList {
  count = 0;
  kinds: Uint8Array;
  /** It holds each token's start, and then its end. */
  offsets: Int32Array;

  constructor(capacity: number) {
    this.kinds = new Uint8Array(capacity);
    this.offsets = new Int32Array(2 * capacity);
  }

  kind(index: number): Token {
    return index < this.count ? (this.kinds[index] ?? Token.EndOfFile) : Token.EndOfFile;
  }

  start(index: number): number {
    return this.offsets[2 * index] ?? 0;
  }

  end(index: number): number {
    return this.offsets[2 * index + 1] ?? 0;
  }

  /** The index of the first token that starts at or after `offset`. */
  indexAt(offset: number): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.start(middle) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The input of Peggy's parser. */
  kindString(): string {
    return Buffer.from(this.kinds.buffer, 0, this.count).toString("latin1");
  }

  /** Gives back the token's end. */
  push(kind: Token, start: number, end: number): number {
    const index = this.count++;
    if (index === this.kinds.length) this.grow();
    this.kinds[index] = kind;
    this.offsets[2 * index] = start;
    this.offsets[2 * index + 1] = end;
    return end;
  }

  private grow(): void {
    const { kinds, offsets } = this;
    this.kinds = new Uint8Array(2 * kinds.length);
    this.kinds.set(kinds);
    this.offsets = new Int32Array(2 * offsets.length);
    this.offsets.set(offsets);
  }
}

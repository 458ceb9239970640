import type { Comment } from "../syntax/nodes";
import { asBytes } from "../text/encoding";
import type { LineEnding } from "../text/line-endings";
import type { Span } from "../text/source";

const SPACE = 32;
/** Small pieces are joined while they are young, which spares the garbage collector most of its work. */
const MOST_PIECES = 2000;

/**
 * Collects the formatted text. Most output repeats the source, so the writer follows along in it and makes
 * new text only where the two part: a formatted file allocates nothing.
 *
 * Spaces are owed rather than written, so no line ends in one. Suffix comments wait for the end of their line.
 */
export class Writer {
  /** The indentation of the next line. */
  margin = 0;
  commentsWritten = 0;

  private finishedLines = "";
  private pieces: string[] = [];
  /** The output is `finishedLines`, then `pieces`, then this stretch of the source. */
  private echoStart = 0;
  private echoEnd = 0;
  private spacesOwed = 0;
  private lineIsEmpty = true;
  private waiting: Comment[] = [];

  constructor(
    private readonly source: string,
    private readonly lineEnding: LineEnding,
  ) {}

  get hasWaitingComments(): boolean {
    return this.waiting.length > 0;
  }

  /** In bytes, which is how buildifier aligns operands. */
  get column(): number {
    let line = "";
    for (let index = this.pieces.length; index >= 0; index--) {
      const piece = this.pieces[index] ?? this.source.slice(this.echoStart, this.echoEnd);
      const lineStart = piece.lastIndexOf("\n") + 1;
      line = piece.slice(lineStart) + line;
      if (lineStart > 0) break;
    }
    return asBytes(line).length + this.spacesOwed;
  }

  write(text: string): void {
    this.lineIsEmpty = false;
    if (this.spacesOwed > 0) this.paySpaces();
    this.append(text);
  }

  /** Writes an operator with a space on each side. */
  infix(operator: string): void {
    this.lineIsEmpty = false;
    this.spacesOwed++;
    this.paySpaces();
    this.append(operator);
    this.spacesOwed = 1;
  }

  /** Writes a stretch of the source. */
  copy({ start, end }: Span): void {
    this.lineIsEmpty = false;
    if (this.spacesOwed > 0) this.paySpaces();
    if (start !== this.echoEnd) {
      this.endEcho();
      this.echoStart = start;
    }
    this.echoEnd = end;
  }

  space(): void {
    this.spacesOwed++;
  }

  /** Ends the line, after any comments that wait for it. */
  newline(): void {
    if (this.waiting.length > 0) {
      this.spacesOwed += 2;
      this.releaseComments();
    }
    this.bareNewline();
  }

  /** Ends the line, and leaves waiting comments for the next one. */
  bareNewline(): void {
    this.append(this.lineEnding);
    if (this.pieces.length > MOST_PIECES) {
      this.endEcho();
      this.finishedLines += this.pieces.join("");
      this.pieces = [];
    }
    this.lineIsEmpty = true;
    this.spacesOwed = this.margin;
  }

  /** Moves to the margin, on a new line unless this one is still empty. */
  startLine(): void {
    if (this.lineIsEmpty) this.spacesOwed = this.margin;
    else this.bareNewline();
  }

  comment(comment: Comment): void {
    this.commentsWritten++;
    const last = comment.text.charCodeAt(comment.text.length - 1);
    if (last > SPACE && last < 0x7f) this.copy(comment);
    else this.write(comment.text.replace(/(?<!\p{White_Space})\p{White_Space}+$/u, ""));
  }

  commentAtLineEnd(comment: Comment): void {
    this.waiting.push(comment);
  }

  /** Writes the waiting comments from here on, one to a line. */
  releaseComments(): void {
    this.waiting.forEach((comment, index) => {
      if (index > 0) this.bareNewline();
      this.comment(comment);
    });
    this.waiting = [];
  }

  finish(): string {
    return this.finishedLines + this.pieces.join("") + this.source.slice(this.echoStart, this.echoEnd);
  }

  private paySpaces(): void {
    const { source, spacesOwed } = this;
    this.spacesOwed = 0;
    const end = this.echoEnd + spacesOwed;
    let at = this.echoEnd;
    if (end <= source.length) while (at < end && source.charCodeAt(at) === SPACE) at++;
    if (at === end) this.echoEnd = end;
    else this.depart(" ".repeat(spacesOwed));
  }

  private append(text: string): void {
    const { source, echoEnd } = this;
    const isNext =
      text.length === 1 && echoEnd < source.length
        ? source.charCodeAt(echoEnd) === text.charCodeAt(0)
        : source.startsWith(text, echoEnd);
    if (isNext) this.echoEnd += text.length;
    else this.depart(text);
  }

  private depart(text: string): void {
    this.endEcho();
    this.pieces.push(text);
  }

  private endEcho(): void {
    if (this.echoStart < this.echoEnd) this.pieces.push(this.source.slice(this.echoStart, this.echoEnd));
    this.echoStart = this.echoEnd;
  }
}

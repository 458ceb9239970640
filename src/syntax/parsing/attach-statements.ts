/**
 * Places the comments that stand between statements. Lines that touch the statement below belong to it;
 * else lines that touch the statement above belong to that; any others form a `CommentBlock`. At the end of
 * a block, the first comment that is indented less than the block, and all after it, lie outside it.
 */
import type { Source } from "../../text/source";
import { attach } from "../comments";
import type { Branch, Comment, Def, File, For, Statement, SyntaxTree, While } from "../nodes";
import type { Draft } from "./builder";

type Block = File | Def | For | While | Branch;

export function attachStatementComments({ source, comments, root }: SyntaxTree): void {
  const between = comments.filter((comment) => comment.placement === "statement");
  if (between.length > 0) new Placer(source, between).fill(root, Infinity, true);
}

class Placer {
  private next = 0;

  constructor(
    private readonly source: Source,
    private readonly comments: readonly Comment[],
  ) {}

  /**
   * Gives a block its comments, all of which lie before `limit`. A block keeps all that trail it when no
   * outer block could take them: at the end of the file, or before an `else`.
   */
  fill(block: Draft<Block>, limit: number, keepsAll: boolean): void {
    if (!this.hasCommentBefore(limit)) return;
    const written = block.body;
    const body: Statement[] = [];
    written.forEach((statement, index) => {
      if (this.hasCommentBefore(statement.start)) this.place(this.take(statement.start, 0), body, statement);
      body.push(statement);
      this.descend(statement, written[index + 1]?.start ?? limit);
    });
    if (this.hasCommentBefore(limit))
      this.place(this.take(limit, keepsAll ? 0 : this.indentation(body)), body, null);
    block.body = body;
    block.end = Math.max(block.end, body.at(-1)?.end ?? 0);
  }

  private descend(statement: Draft<Statement>, limit: number): void {
    if (statement.kind === "If") {
      statement.branches.forEach((branch, index, branches) => {
        const following = branches[index + 1];
        this.fill(branch, following?.start ?? limit, following !== undefined);
        statement.end = branch.end;
      });
    } else if ("body" in statement) {
      this.fill(statement, limit, false);
    }
  }

  private hasCommentBefore(limit: number): boolean {
    return this.next < this.comments.length && (this.comments[this.next]?.start ?? limit) < limit;
  }

  /** Takes the comments before `limit` that are indented at least so far, in runs split at blank lines. */
  private take(limit: number, indentation: number): Comment[][] {
    const runs: Comment[][] = [];
    for (; this.hasCommentBefore(limit); this.next++) {
      const comment = this.comments[this.next];
      if (!comment || (indentation > 0 && comment.start - this.source.lineStart(comment.start) < indentation))
        break;
      const run = comment.afterBlankLine ? undefined : runs.at(-1);
      if (run) run.push(comment);
      else runs.push([comment]);
    }
    return runs;
  }

  private place(runs: readonly Comment[][], body: Statement[], following: Statement | null): void {
    for (const lines of runs) {
      const first = lines[0];
      const last = lines.at(-1);
      const previous = body.at(-1);
      if (!first || !last) continue;
      if (following && this.source.linesBetween(last.end, following.start) === 1) {
        for (const comment of lines) attach(following, "before", comment);
      } else if (previous && lines === runs[0] && this.takesCommentBelow(previous, first)) {
        for (const comment of lines) attach(previous, "after", comment);
      } else {
        body.push({ kind: "CommentBlock", start: first.start, end: last.end, comments: null, lines });
      }
    }
  }

  /** Below an indented block a comment is never the compound statement's own, but below `if a: b` it is. */
  private takesCommentBelow(statement: Statement, comment: Comment): boolean {
    const block = statement.kind === "If" ? statement.branches.at(-1) : statement;
    return block && "body" in block ? this.indentation(block.body) === Infinity : !comment.afterBlankLine;
  }

  /** A body on its header's line has no indentation that a comment could share. */
  private indentation(body: readonly Statement[]): number {
    const start = body[0]?.start ?? 0;
    const margin = this.source.text.slice(this.source.lineStart(start), start);
    return margin.trim() === "" ? margin.length : Infinity;
  }
}

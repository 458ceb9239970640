/**
 * Comments that silence rules. A comment reaches over all the lines of the node that holds it, and over the
 * comment lines of that node, exactly as in buildifier.
 */
import { commentsAround, commentsOf } from "../syntax/comments";
import type { Comment, Node, SyntaxTree } from "../syntax/nodes";
import { visitChildren } from "../syntax/walker.generated";
import { remember } from "../text/remember";

/** One rule's name in one comment. */
export interface Suppression {
  readonly comment: Comment;
  readonly name: string;
  /** buildifier looks for a rule's name as a prefix: its `disable=load-on-top` also silences `load`. */
  readonly isBuildifier: boolean;
  readonly firstLine: number;
  readonly lastLine: number;
}

const DIRECTIVE =
  /(?:(buildifier|buildozer): disable|larkit: *disable(-file)? *)=( *[\w-]+(?: *, *[\w-]+)*)/gi;

export class Suppressions {
  private readonly byName = new Map<string, Suppression[]>();
  private readonly byRule = new Map<string, readonly Suppression[]>();
  private readonly used = new Set<Suppression>();

  constructor(private readonly tree: SyntaxTree) {
    if (tree.comments.some(({ text }) => /disable/i.test(text))) this.visit(tree.root);
  }

  covers(rule: string, offset: number): boolean {
    return this.covering(rule, offset).length > 0;
  }

  /** Works like `covers`, and notes that the comments were needed. */
  silences(rule: string, offset: number): boolean {
    const covering = this.covering(rule, offset);
    for (const suppression of covering) this.used.add(suppression);
    return covering.length > 0;
  }

  idle(): Suppression[] {
    return [...this.byName.values()].flat().filter((suppression) => !this.used.has(suppression));
  }

  private covering(rule: string, offset: number): Suppression[] {
    if (this.byName.size === 0) return [];
    const candidates = remember(this.byRule, rule, () =>
      [...this.byName.values()]
        .flat()
        .filter(({ name, isBuildifier }) => (isBuildifier ? name.startsWith(rule) : name === rule)),
    );
    const line = this.tree.source.line(offset);
    return candidates.filter(({ firstLine, lastLine }) => firstLine <= line && line <= lastLine);
  }

  visit(node: Node): void {
    if (node.comments) {
      for (const comment of commentsAround(node)) this.read(comment, node.kind === "Branch" ? null : node);
      for (const comment of node.comments.closing) this.read(comment, null);
    }
    if (node.kind === "CommentBlock") for (const comment of node.lines) this.read(comment, node);
    visitChildren(node, this);
  }

  private read(comment: Comment, holder: Node | null): void {
    for (const [, tool, wholeFile, names = ""] of comment.text.matchAll(DIRECTIVE)) {
      const isBuildifier = tool !== undefined;
      const [firstLine, lastLine] = wholeFile ? [1, Infinity] : this.reach(comment, holder, isBuildifier);
      for (const word of names.split(",")) {
        const name = word.trim().toLowerCase();
        remember(this.byName, name, () => []).push({ comment, name, isBuildifier, firstLine, lastLine });
      }
    }
  }

  /** Our own comments also cover the line that they are on, and never code that ended on an earlier line. */
  private reach(comment: Comment, holder: Node | null, isBuildifier: boolean): [number, number] {
    const { source } = this.tree;
    const own = source.line(comment.start);
    if (!holder) return isBuildifier ? [0, 0] : [own, own];
    const { before, after } = commentsOf(holder);
    const first = source.line((before[0] ?? holder).start);
    const last = source.line((after.at(-1) ?? holder).end);
    if (isBuildifier) return [first, last];
    const hasDrifted = comment.placement === "suffix" && (holder.kind === "File" || last < own);
    return hasDrifted ? [own, own] : [Math.min(first, own), Math.max(last, own)];
  }
}

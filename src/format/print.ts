/** Prints statements and whole files. */
import { commentsOf, hasCommentsBefore } from "../syntax/comments";
import type * as N from "../syntax/nodes";
import { hadBlankLine, needsBlankLine } from "./blank-lines";
import type { FormatContext } from "./context";
import { ExpressionPrinter, hasClosingComments, hasLineComments, INDENT } from "./print-expression";
import type { Writer } from "./writer";

export function printFile(file: N.File, out: Writer, context: FormatContext): void {
  new StatementPrinter(out, context).file(file);
}

class StatementPrinter extends ExpressionPrinter {
  file(file: N.File): void {
    const { before, after } = commentsOf(file);
    this.commentLines(before);
    this.statements(file.body);
    if (after[0]?.afterBlankLine) this.followingComments(after);
    else this.suffixComments(after);
    if (file.body.length > 0) this.out.newline();
  }

  /** The last line is left open: the margin of the next line decides where its surplus comments go. */
  private statements(body: readonly N.Statement[]): void {
    let previous: N.Statement | null = null;
    for (const statement of body) {
      if (previous) this.nextLine(needsBlankLine(previous, statement, this.blockDepth > 0, this.context));
      const { comments } = statement;
      if (comments) this.commentLines(comments.before);
      this.statement(statement);
      if (comments) {
        this.suffixComments(comments.suffix);
        this.followingComments(comments.after);
      }
      previous = statement;
    }
  }

  private statement(node: N.Statement): void {
    const { out } = this;
    switch (node.kind) {
      case "Assignment":
        return this.binding(node.target, node.type, node.operator, node.value);
      case "Load":
        return this.load(node);
      case "If":
        return this.branches(node.branches);
      case "Return":
        return node.value ? this.prefixed("return", node.value) : out.write("return");
      case "Def":
        return this.def(node);
      case "For":
        this.loopHeader(node);
        return this.suite(node.body);
      case "CommentBlock":
        return node.lines.forEach((comment, index) => {
          if (index > 0) out.newline();
          out.comment(comment);
        });
      case "Jump":
        return out.write(node.keyword);
      case "While":
        this.prefixed("while", node.condition);
        return this.suite(node.body);
      case "Declaration":
        return this.binding(node.target, node.type, "=", null);
      case "TypeAlias":
        this.prefixed("type", node.name);
        this.typeParameters(node.typeParameters);
        this.out.infix("=");
        return this.inline(node.value);
      default:
        return this.bare(node);
    }
  }

  private nextLine(blankLine: boolean): void {
    this.out.newline();
    if (blankLine) this.out.newline();
  }

  private followingComments(comments: readonly N.Comment[]): void {
    for (const comment of comments) {
      this.out.newline();
      this.out.comment(comment);
    }
  }

  private suite(body: readonly N.Statement[]): void {
    const { out } = this;
    out.write(":");
    out.margin += INDENT;
    this.blockDepth++;
    out.newline();
    this.statements(body);
    this.blockDepth--;
    out.margin -= INDENT;
  }

  private branches(branches: readonly N.Branch[]): void {
    let previous: N.Branch | null = null;
    for (const branch of branches) {
      if (previous) this.nextLine(hadBlankLine(previous, branch, this.context.tree.source));
      if (branch.condition) this.prefixed(previous ? "elif" : "if", branch.condition);
      else this.out.write("else");
      this.suffixComments(commentsOf(branch).suffix);
      this.suite(branch.body);
      previous = branch;
    }
  }

  private def(node: N.Def): void {
    const { out } = this;
    const { parameters } = node;
    this.prefixed("def", node.name);
    this.typeParameters(node.typeParameters);
    const outer = this.open("(");
    if (parameters.some(hasCommentsBefore) || this.context.wrapping.hasBreak(node.start, parameters, null)) {
      // Twice the usual indentation sets the parameters off from the body.
      out.margin += 2 * INDENT;
      this.inColumn(parameters, false);
      out.margin -= 2 * INDENT;
    } else {
      this.inRow(parameters);
    }
    this.close(")", outer);
    if (node.returnType) {
      this.out.infix("->");
      this.inline(node.returnType);
    }
    this.suite(node.body);
  }

  private typeParameters(names: readonly N.Identifier[]): void {
    if (names.length === 0) return;
    const outer = this.open("[");
    this.inRow(names);
    this.close("]", outer);
  }

  private load(node: N.Load): void {
    const items = [node.module, ...node.symbols];
    // Comments on an aliased symbol, which merging can bring into a one-line load, do not expand it.
    const isCommented = items.some((item) => hasLineComments(item) && !("alias" in item && item.alias));
    this.out.write("load");
    const outer = this.open("(");
    if (isCommented || hasClosingComments(node) || !this.context.tree.source.onOneLine(node.open, node.end)) {
      this.expanded(node, items, true);
    } else {
      this.inRow(items);
    }
    this.close(")", outer);
  }
}

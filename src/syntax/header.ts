/** Tells a licence header from a comment about the statement below it. */
import { commentsOf } from "./comments";
import type { Comment, File } from "./nodes";

const NOTICE =
  /^\W*copyright\b|copyright:? *(\(c\)|\d)|spdx-|©|\(c\) *\d|all rights reserved|(?<![\w/:@-])licen[cs]ed?\b(?! rule|\.bzl|\()/i;

/** Comments that tell a tool something about the statement below. */
export const DIRECTIVE =
  /\b(buildifier|buildozer|larkit): |@unused\b|@unsorted-dict-items|keep sorted|do not sort|^#\s*keep\s*(:|$)/i;

export function isHeader(lines: readonly Comment[]): boolean {
  return lines.some(({ text }) => NOTICE.test(text) || text.startsWith("#!"));
}

/** The comment lines above a file's first statement that are the file's header, and not about that statement. */
export function attachedHeader({ body }: File): readonly Comment[] {
  const index = body.findIndex((statement) => statement.kind !== "CommentBlock");
  const first = body[index];
  const standsApart = body
    .slice(0, index)
    .some((block) => block.kind === "CommentBlock" && block.lines.some(({ text }) => NOTICE.test(text)));
  if (!first || standsApart) return [];
  const lines = commentsOf(first).before;
  const notice = lines.findLastIndex((line) => isHeader([line]));
  if (notice < 0) return [];
  const end = lines.findIndex(({ text }, at) => at > notice && DIRECTIVE.test(text));
  return lines.slice(0, end < 0 ? undefined : end).filter(({ text }) => !DIRECTIVE.test(text));
}

/** A licence header that touches the first statement belongs to the file, and must not move with that statement. */
import { commentsOf, withComments } from "../../syntax/comments";
import { attachedHeader, isHeader } from "../../syntax/header";
import type { File, Statement } from "../../syntax/nodes";

/** Rearranges a file's statements, and leaves the header above whichever comes first afterwards. */
export function keepingHeaderOnTop(
  written: File,
  arrange: (body: readonly Statement[]) => readonly Statement[],
): File {
  const file = withStrayCommentsBelowHeader(written);
  const body = arrange(file.body);
  if (body === file.body) return file;
  const index = firstCodeIndex(file);
  const first = file.body[index];
  const successor = body[index];
  const header = attachedHeader(file);
  if (header.length === 0 || successor?.start === first?.start) return { ...file, body };
  const move = (statement: Statement): Statement => {
    const { before } = commentsOf(statement);
    if (statement === successor) return withComments(statement, { before: [...header, ...before] });
    return statement.start === first?.start
      ? withComments(statement, { before: before.filter((line) => !header.includes(line)) })
      : statement;
  };
  return { ...file, body: body.map(move) };
}

/** A suffix comment that no node precedes, as in `def f():  # why`, would be printed above everything. */
function withStrayCommentsBelowHeader(file: File): File {
  const strays = commentsOf(file).before;
  if (strays.length === 0) return file;
  const top = file.body[0];
  const index = firstCodeIndex(file);
  const first = file.body[index];
  if (!top || !first || !isHeader(top.kind === "CommentBlock" ? top.lines : commentsOf(top).before))
    return file;
  const body = file.body.with(
    index,
    withComments(first, { before: [...commentsOf(first).before, ...strays] }),
  );
  return withComments({ ...file, body }, { before: [] });
}

function firstCodeIndex(file: File): number {
  return file.body.findIndex((statement) => statement.kind !== "CommentBlock");
}

import type { FileTree } from "../../files/file-tree";
import { syntaxError } from "../../syntax/syntax-error";

/** The text is empty if there is no such file. UTF-16 is a `SourceError`: nothing in it would match, and nobody would know why. */
export function readPlainText(files: FileTree, path: string): string {
  const source = files.read(path);
  if (source?.text.includes("\0"))
    throw syntaxError(
      source,
      { start: 0, end: 0 },
      { message: "the file is UTF-16 or binary", hint: "save it as UTF-8" },
    );
  return source?.text ?? "";
}

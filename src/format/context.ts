import type { FileKind } from "../bazel/file-kinds";
import type { Tables } from "../bazel/tables";
import type { Statement, SyntaxTree } from "../syntax/nodes";
import type { Wrapping } from "./wrapping";

/** What the rewrites and the printer share during one pass over one file. */
export interface FormatContext {
  readonly tree: SyntaxTree;
  readonly kind: FileKind;
  readonly tables: Tables;
  /** The file's folder, from the workspace root. */
  readonly packagePath: string;
  readonly disabledRewrites: readonly string[];
  readonly wrapping: Wrapping;
  /** Whether the statement stands in for a `fmt off` region. */
  readonly isUnformatted: (statement: Statement) => boolean;
}

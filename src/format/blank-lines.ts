/** Decides which neighbouring statements have a blank line between them. */
import { isDeclarative, type FileKind } from "../bazel/file-kinds";
import { MODULE_OVERRIDES } from "../bazel/tables";
import { calledName, findKeyword, stringKeyword } from "../syntax/calls";
import { hasCommentsBefore } from "../syntax/comments";
import type { Branch, Call, Statement } from "../syntax/nodes";
import type { Source } from "../text/source";
import type { FormatContext } from "./context";

export function needsBlankLine(
  above: Statement,
  below: Statement,
  nested: boolean,
  context: FormatContext,
): boolean {
  const { kind, tree } = context;
  if (context.isUnformatted(above)) {
    const firstBelow = below.comments?.before[0] ?? above.comments?.after[0] ?? below;
    return tree.source.linesBetween(above.end, firstBelow.start) !== 1;
  }
  if (hasCommentsBefore(below) || above.comments?.after[0]) return true;
  if (above.kind === "Load" || below.kind === "Load") return above.kind !== below.kind;
  if (kind === "module" && belongTogetherInModule(above, below)) return false;
  if (standsApart(above, kind, nested) || standsApart(below, kind, nested)) return true;
  return hadBlankLine(above, below, tree.source);
}

/** Comment lines count as blank here, as they do in buildifier. */
export function hadBlankLine(above: Statement | Branch, below: Statement | Branch, source: Source): boolean {
  return source.linesBetween(lastLineOf(above), below.start) > 1;
}

function standsApart(statement: Statement, kind: FileKind, nested: boolean): boolean {
  return statement.kind === "CommentBlock" || statement.kind === "Def" || (!nested && isDeclarative(kind));
}

/** An offset on the last line of a statement. A block of comments counts only with its first line. */
function lastLineOf(node: Statement | Branch): number {
  if (node.kind === "CommentBlock") return node.start;
  let last: Statement | Branch | undefined;
  if (node.kind === "If") last = node.branches.at(-1);
  else if ("body" in node) last = node.body.at(-1);
  return last ? lastLineOf(last) : node.end;
}

function belongTogetherInModule(above: Statement, below: Statement): boolean {
  const first = calledName(above);
  const second = calledName(below);
  if (above.kind === "Call" && below.kind === "Call" && first === "bazel_dep") {
    if (second === "bazel_dep") return isDevDependency(above) === isDevDependency(below);
    const name = stringKeyword(above, "name");
    return (
      MODULE_OVERRIDES.includes(second) && name !== undefined && name === stringKeyword(below, "module_name")
    );
  }
  if (first === "include") return second === "include";
  // An extension's statements form a group, which its `use_repo` calls end.
  const extension = extensionOf(above);
  return (
    extension !== undefined &&
    extension === extensionOf(below) &&
    (first !== "use_repo" || second === "use_repo")
  );
}

function isDevDependency(call: Call): boolean {
  const value = findKeyword(call, "dev_dependency")?.value;
  return value !== undefined && (value.kind !== "Identifier" || value.name === "True");
}

/** The variable of the module extension that a statement declares, tags or takes repositories from. */
function extensionOf(statement: Statement): string | undefined {
  let proxy;
  if (statement.kind === "Assignment" && !statement.type && calledName(statement.value) === "use_extension")
    proxy = statement.target;
  else if (statement.kind !== "Call") return undefined;
  else if (statement.callee.kind === "Dot") proxy = statement.callee.object;
  else if (calledName(statement) === "use_repo") proxy = statement.args[0];
  return proxy?.kind === "Identifier" ? proxy.name : undefined;
}

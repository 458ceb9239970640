/** The files that a `glob` in the text matches. */
import { globProblem, matchesPath } from "../../bazel/globs";
import { findKeyword, firstArgument, isPositional } from "../../syntax/calls";
import type { Call, Expression } from "../../syntax/nodes";
import type { Scene } from "./scene";
import { assignedTo, declarationOf, MOST_STEPS } from "./symbols";

/** Gives undefined where a pattern is computed. */
export function filesOfGlob(scene: Scene, call: Call): string[] | undefined {
  const { workspace, label } = scene;
  const second = isPositional(call.args[1]) ? call.args[1] : findKeyword(call, "exclude")?.value;
  const include = stringsOf(scene, firstArgument(call, "include"));
  const exclude = stringsOf(scene, second);
  const layout = label && workspace?.layoutOf(label.package.repository);
  if (
    !workspace ||
    !layout ||
    !include ||
    !exclude ||
    include.some((each) => globProblem(each) !== undefined)
  )
    return undefined;
  const globber = layout.globber(label.package.path, workspace.budget, () => undefined);
  const found = new Set(include.flatMap((pattern) => globber.find(pattern, "files")));
  return [...found].filter((path) => !exclude.some((pattern) => matchesPath(pattern, path))).sort();
}

function stringsOf(scene: Scene, node: Expression | undefined, steps = MOST_STEPS): string[] | undefined {
  if (!node) return [];
  if (node.kind === "String") return [node.value];
  const isSum =
    node.kind === "Binary" &&
    node.operators.every((each) => each === "+") &&
    !node.operands.some(({ kind }) => kind === "String");
  const declared = declarationOf(scene, node);
  const value = assignedTo(declared);
  const parts = node.kind === "List" ? node.items : isSum ? node.operands : value && [value];
  const lists =
    steps > 0 ? parts?.map((part) => stringsOf(declared?.scene ?? scene, part, steps >> 1)) : undefined;
  return lists?.every((each) => each !== undefined) ? lists.flat() : undefined;
}

/** What a .bzl file defines for other files, and so what its reference page lists. */
import { calledName, findKeyword, isPositional } from "../../syntax/calls";
import type { Assignment, Call, Expression, File, Identifier } from "../../syntax/nodes";
import type { Analysis } from "../analysis";
import { isBazelsOwn } from "./definitions";
import { hasUnpacking } from "./signatures";

/** These functions take `doc` and, but for an extension, `attrs`. */
export const RULE_DEFINERS = ["rule", "macro", "aspect", "repository_rule", "module_extension"];

export interface PublicDefinition {
  readonly name: Identifier;
  readonly call: Call;
}

/** The public globals that are assigned a call of one of these functions of Bazel's. */
export function publicDefinitions(
  file: File,
  analysis: Analysis,
  definers: readonly string[],
): PublicDefinition[] {
  const found: PublicDefinition[] = [];
  for (const statement of file.body) {
    if (statement.kind !== "Assignment" || statement.value.kind !== "Call") continue;
    const name = firstTarget(statement);
    const call = statement.value;
    if (name?.kind !== "Identifier" || name.name.startsWith("_") || !definers.includes(calledName(call)))
      continue;
    if (call.callee.kind === "Identifier" && isBazelsOwn(analysis, call.callee)) found.push({ name, call });
  }
  return found;
}

/** A provider with an `init` comes with its raw constructor. */
function firstTarget({ target }: Assignment): Expression | undefined {
  return target.kind === "Tuple" ? target.items[0] : target;
}

/** Whether the call certainly has no documentation. A `*args` or a `**kwargs` may hold some. */
export function lacksDoc(call: Call): boolean {
  const [first] = call.args;
  const doc =
    findKeyword(call, "doc")?.value ??
    (calledName(call) === "provider" && isPositional(first) ? first : null);
  if (!doc) return !hasUnpacking(call);
  return doc.kind === "String" && doc.value.trim() === "";
}

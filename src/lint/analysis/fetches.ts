/** Calls that declare a repository from elsewhere. */
import { findKeyword, firstArgument } from "../../syntax/calls";
import type { Call } from "../../syntax/nodes";
import type { RuleContext } from "../rule";
import { originOf } from "./origins";

/** Whether `*args` or `**kwargs` may hold arguments that are not to be seen. */
export function hasUnpacking({ args }: Call): boolean {
  return args.some(({ kind }) => kind === "Unpack");
}

/**
 * The repository rule that a call with one of these keywords uses, also through `maybe` and aliases. A function
 * of this file stands for the rule that it is named after, unless its text has `pin`, and so may add one.
 */
export function repositoryRuleOf(
  call: Call,
  keywords: readonly string[],
  pin: RegExp,
  { analysis, tree }: RuleContext,
): string | undefined {
  if (!keywords.some((keyword) => findKeyword(call, keyword)) || !analysis.isBazel) return undefined;
  let origin = originOf(analysis, call.callee);
  if (origin && /^_?maybe$/.test(origin.name)) {
    const rule = firstArgument(call, "repo_rule");
    origin = rule && originOf(analysis, rule);
  }
  const mayPin =
    origin?.kind === "function" && pin.test(tree.source.text.slice(origin.def.start, origin.def.end));
  return mayPin ? undefined : origin?.name;
}

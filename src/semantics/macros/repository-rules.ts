/** Calls that declare a repository from elsewhere. */
import { firstArgument } from "../../syntax/calls";
import type { Call } from "../../syntax/nodes";
import { Analysis } from "../analysis";
import { originOf } from "../names/origins";

/**
 * The repository rule that a call uses, also through `maybe` and aliases. A function of this file stands for the
 * rule that it is named after, unless its text has `pin`, and so may add one.
 */
export function repositoryRuleOf(analysis: Analysis, call: Call, pin: RegExp): string | undefined {
  if (!analysis.isBazel) return undefined;
  let origin = originOf(analysis, call.callee);
  if (origin && /^_?maybe$/.test(origin.name)) {
    const rule = firstArgument(call, "repo_rule");
    origin = rule && originOf(analysis, rule);
  }
  const mayPin =
    origin?.kind === "function" &&
    pin.test(analysis.tree.source.text.slice(origin.def.start, origin.def.end));
  return mayPin ? undefined : origin?.name;
}

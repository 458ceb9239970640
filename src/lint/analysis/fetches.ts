/** Calls that declare a repository from elsewhere. */
import { firstArgument } from "../../syntax/calls";
import type { Call } from "../../syntax/nodes";
import {
  forEachOf,
  type GivenKeyword,
  type Handler,
  type Options,
  type RuleContext,
  type RuleDefinition,
} from "../rule";
import { originOf } from "./origins";

/** Whether `*args` or `**kwargs` may hold arguments that are not to be seen. */
export function hasUnpacking({ args }: Call): boolean {
  return args.some(({ kind }) => kind === "Unpack");
}

/** Handles each call that is given any of these keywords, once. */
export function onCallsWith<Given extends Options>(
  names: readonly string[],
  handle: Handler<Call, Given>,
): RuleDefinition<Given>["keywords"] {
  return forEachOf<string, Handler<GivenKeyword, Given>>(names, ({ call, keyword }, context) => {
    const first = call.args.find((arg) => arg.kind === "Keyword" && names.includes(arg.name.name));
    if (keyword === first) handle(call, context);
  });
}

/**
 * The repository rule that a call uses, also through `maybe` and aliases. A function of this file stands for the
 * rule that it is named after, unless its text has `pin`, and so may add one.
 */
export function repositoryRuleOf(
  call: Call,
  pin: RegExp,
  { analysis, tree }: RuleContext,
): string | undefined {
  if (!analysis.isBazel) return undefined;
  let origin = originOf(analysis, call.callee);
  if (origin && /^_?maybe$/.test(origin.name)) {
    const rule = firstArgument(call, "repo_rule");
    origin = rule && originOf(analysis, rule);
  }
  const mayPin =
    origin?.kind === "function" && pin.test(tree.source.text.slice(origin.def.start, origin.def.end));
  return mayPin ? undefined : origin?.name;
}

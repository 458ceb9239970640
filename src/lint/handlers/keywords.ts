/** Handlers for the rules that look for any of several keywords. */
import type { Call } from "../../syntax/nodes";
import { forEachOf, type GivenKeyword, type Handler, type Options, type RuleDefinition } from "../rule";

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

/** Handlers for the rules that read shell scripts. */
import { SCRIPT_ATTRIBUTES, scriptsOf } from "../../semantics/shell/actions";
import type { ShellScript } from "../../semantics/shell/shell";
import type { Call } from "../../syntax/nodes";
import {
  forEachOf,
  type GivenKeyword,
  type Handler,
  type Options,
  type Report,
  type RuleContext,
  type RuleDefinition,
} from "../rule";

/** Reports what `inspect` finds in the script that a call is given, once for each attribute. */
export function inspectScripts<Given extends Options>(
  inspect: (script: ShellScript, context: RuleContext<Given>, call: Call) => readonly Report[],
): RuleDefinition<Given>["keywords"] {
  return forEachOf<string, Handler<GivenKeyword, Given>>(SCRIPT_ATTRIBUTES, ({ call, keyword }, context) => {
    const { analysis } = context;
    const scripts = analysis.once(`scripts at ${keyword.start}`, () => scriptsOf(analysis, call, keyword));
    const reports = scripts.flatMap((script) => inspect(script, context, call));
    for (const report of new Map(reports.map((each) => [each.message, each])).values())
      context.report(keyword, report);
  });
}

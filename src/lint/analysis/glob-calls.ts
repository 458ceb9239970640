import type { Call } from "../../syntax/nodes";
import { forEachOf, type Handler, type Options, type RuleDefinition } from "../rule";
import { isBazelsOwn } from "./definitions";

/**
 * For calls of Bazel's `glob`. A template is left out: it describes the files of another repository, whose
 * names and packages are not its author's to choose.
 */
export function onGlobs<Given extends Options>(handle: Handler<Call, Given>): RuleDefinition<Given>["calls"] {
  return forEachOf<string, Handler<Call, Given>>(["glob", "native.glob"], (call, context) => {
    const { analysis } = context;
    if (analysis.bazelFile?.isTemplate !== false) return;
    if (call.callee.kind !== "Identifier" || isBazelsOwn(analysis, call.callee)) handle(call, context);
  });
}

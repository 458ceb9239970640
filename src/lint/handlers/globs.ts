import { wrappersOf } from "../../semantics/macros/macros";
import { isBazelsOwn } from "../../semantics/names/definitions";
import { enclosingFunction } from "../../semantics/names/origins";
import type { Call } from "../../syntax/nodes";
import { forEachOf, type Handler, type Options, type RuleContext, type RuleDefinition } from "../rule";

/**
 * Handles calls of Bazel's `glob`. A template is left out: it describes the files of another repository, whose
 * names and packages are not its author's to choose. So is a macro that seems to be the body of one.
 */
export function onGlobs<Given extends Options>(handle: Handler<Call, Given>): RuleDefinition<Given>["calls"] {
  return forEachOf<string, Handler<Call, Given>>(["glob", "native.glob"], (call, context) => {
    const { analysis } = context;
    if (analysis.bazelFile?.isTemplate !== false || isInWholePackage(context)) return;
    if (call.callee.kind !== "Identifier" || isBazelsOwn(analysis, call.callee)) handle(call, context);
  });
}

/** A macro whose targets have fixed names can be called only once in a package. */
function isInWholePackage(context: RuleContext): boolean {
  const def = enclosingFunction(context.ancestors);
  const targets = (def && wrappersOf(context.analysis).get(def)?.targets) ?? [];
  const { scopes } = context.analysis;
  return targets.some(({ name }) =>
    name?.kind === "Identifier" ? scopes.bindingOf(name)?.scope === scopes.file : name?.kind === "String",
  );
}

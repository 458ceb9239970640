/** Handlers for the rules that look at declarations of targets. */
import { declarationsOf, type Declaration, type NamedTarget } from "../../semantics/macros/declared-targets";
import { wrappersOf, type Wrapper } from "../../semantics/macros/macros";
import type { Handler, Options, RuleDefinition } from "../rule";

export function onDeclarations<Given extends Options>(
  handle: Handler<Declaration, Given>,
): RuleDefinition<Given>["nodes"] {
  return {
    File(_, context) {
      for (const declaration of declarationsOf(context.analysis)) handle(declaration, context);
    },
  };
}

/** Handles the targets whose names are literals, and hold no placeholder of a template. */
export function onNamedTargets<Given extends Options>(
  handle: Handler<NamedTarget, Given>,
): RuleDefinition<Given>["nodes"] {
  return onDeclarations<Given>(({ call, kind, name }, context) => {
    if (name?.kind === "String" && !/[{%$<]/.test(name.value)) handle({ call, kind, name }, context);
  });
}

export function onWrappers<Given extends Options>(
  handle: Handler<Wrapper, Given>,
): RuleDefinition<Given>["nodes"] {
  return {
    File(_, context) {
      for (const wrapper of wrappersOf(context.analysis).values()) handle(wrapper, context);
    },
  };
}

/** Handles the declarations of a BUILD file and of macros alike. */
export function onDeclarationsAnywhere<Given extends Options>(
  handle: Handler<Declaration, Given>,
): RuleDefinition<Given>["nodes"] {
  return {
    File(_, context) {
      for (const declaration of declarationsOf(context.analysis)) handle(declaration, context);
      for (const { targets } of wrappersOf(context.analysis).values())
        for (const target of targets) handle(target, context);
    },
  };
}

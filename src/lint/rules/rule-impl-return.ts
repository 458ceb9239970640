import { calledName, firstArgument } from "../../syntax/calls";
import { forEachStatement } from "../../syntax/statements";
import { defineRule } from "../rule";

/**
 * A rule's implementation that returns a `struct`.
 *
 * Bazel has removed these legacy providers. An implementation returns a list of declared providers.
 *
 * @bad defs.bzl
 * def _impl(ctx):
 *     return struct(files = depset(ctx.files.srcs))
 *
 * group = rule(implementation = _impl)
 * @good
 * def _impl(ctx):
 *     return [DefaultInfo(files = depset(ctx.files.srcs))]
 *
 * group = rule(implementation = _impl)
 */
export default defineRule({
  name: "rule-impl-return",
  preset: "buildifier",
  kinds: ["bzl"],
  calls: {
    rule(call, context) {
      const implementation = firstArgument(call, "implementation");
      if (implementation?.kind !== "Identifier") return;
      // Several rules may share one implementation.
      context.analysis.once(`implementation ${implementation.name}`, () => {
        for (const { by } of context.analysis.scopes.file.bindings.get(implementation.name)?.sites ?? []) {
          forEachStatement(by.kind === "Def" ? by.body : [], (statement) => {
            if (statement.kind !== "Return" || !statement.value || calledName(statement.value) !== "struct")
              return;
            context.report(statement, "a rule returns a list of providers, not a `struct`");
          });
        }
      });
    },
  },
});

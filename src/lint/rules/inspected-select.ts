import { words } from "../../bazel/name-lists";
import { calledName, isPositional } from "../../syntax/calls";
import type { Call, Expression } from "../../syntax/nodes";
import { possibleSelectIn } from "../../semantics/macros/selects";
import { defineRule, forEachOf, type RuleContext } from "../rule";

type Given = { attributes: readonly string[] };

const ATTRIBUTES = words(`srcs hdrs textual_hdrs deps implementation_deps runtime_deps exports data resources
  tools copts cxxopts conlyopts linkopts defines local_defines includes javacopts jvm_flags args env
  target_compatible_with`);
const ITERATING = words("all any depset dict enumerate len list reversed sorted tuple zip");

/**
 * A macro that iterates over, indexes or joins an argument that may be a `select()`.
 *
 * A macro runs before any configuration is known, so it can only pass a `select()` on, or add to it. The first
 * caller who gives one gets an error from deep inside the macro.
 *
 * In a legacy macro, an argument may be a `select()` if it is named like a configurable attribute, or is passed
 * on as one. It is trusted if the macro tests its type, or its docstring says that it is not configurable. In a
 * symbolic macro, each attribute is one unless it has `configurable = False`.
 *
 * @bad defs.bzl
 * def library(name, deps = []):
 *     native.cc_library(name = name, deps = [dep for dep in deps] + [":base"])
 * @good
 * def library(name, deps = []):
 *     native.cc_library(name = name, deps = deps + [":base"])
 */
export default defineRule<Given>({
  name: "inspected-select",
  preset: "macros",
  kinds: ["bzl"],
  options: { attributes: { default: ATTRIBUTES, description: "the attributes that callers may configure." } },
  nodes: {
    For: ({ iterable }, context) => check(iterable, "iterated over", context),
    ForClause: ({ iterable }, context) => check(iterable, "iterated over", context),
    Index: ({ object }, context) => check(object, "indexed", context),
    Slice: ({ object }, context) => check(object, "sliced", context),
    Binary({ operators: [operator], operands: [, container] }, context) {
      if (container && (operator === "in" || operator === "not in")) check(container, "searched", context);
    },
  },
  calls: {
    ...forEachOf(ITERATING, (call: Call, context: RuleContext<Given>) => {
      for (const arg of call.args)
        if (isPositional(arg)) check(arg, `given to \`${calledName(call)}\``, context);
    }),
    ...forEachOf(
      ["*.join", "*.extend"],
      ({ callee, args: [items, other] }: Call, context: RuleContext<Given>) => {
        if (callee.kind !== "Dot" || !isPositional(items) || other) return;
        check(items, callee.name === "join" ? "joined" : "given to `extend`", context);
      },
    ),
    ...forEachOf(["*.items", "*.keys", "*.values"], ({ callee }: Call, context: RuleContext<Given>) => {
      if (callee.kind === "Dot") check(callee.object, "iterated over", context);
    }),
  },
});

function check(value: Expression, use: string, context: RuleContext<Given>): void {
  const found = possibleSelectIn(context.analysis, value, context.ancestors, context.options.attributes);
  if (!found) return;
  context.report(value, {
    message: `\`${found.name}\` ${found.isSymbolic ? "is" : "may be"} a \`select()\`, which cannot be ${use}`,
    hint: found.isSymbolic
      ? "declare the attribute with `configurable = False`, or do this in a rule"
      : "pass it on whole, do this in a rule, or say in the docstring that it is not configurable",
  });
}

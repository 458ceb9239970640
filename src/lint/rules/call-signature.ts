import { BAZEL_GLOBALS, NATIVE_MEMBERS } from "../../bazel/globals";
import { dottedName } from "../../syntax/calls";
import type { Expression } from "../../syntax/nodes";
import type { Analysis } from "../../semantics/analysis";
import { isBazelsOwn, parametersOf } from "../../semantics/names/definitions";
import type { ParameterOutline } from "../../semantics/names/outline";
import { BUILT_IN_PARAMETERS, checkArguments } from "../../semantics/names/signatures";
import { defineRule } from "../rule";

/**
 * A call whose arguments do not fit the function: one is unknown, missing, extra or given twice.
 *
 * The call fails, but only when it runs, which in a macro or a rule may be long after the mistake. The rule
 * knows each `def` in the file, those that Bazel's files load from the same workspace, and Bazel's common
 * built-in functions. It does not check the attributes of rules.
 *
 * @given tools/defs.bzl
 * def bundle(name, srcs = []):
 *     native.filegroup(name = name, srcs = srcs)
 * @bad BUILD
 * load("//tools:defs.bzl", "bundle")
 *
 * bundle(name = "docs", src = ["index.md"])
 * @good
 * load("//tools:defs.bzl", "bundle")
 *
 * bundle(name = "docs", srcs = ["index.md"])
 */
export default defineRule({
  name: "call-signature",
  preset: "recommended",
  severity: "error",
  nodes: {
    Call(call, context) {
      const parameters = signatureOf(call.callee, context.analysis);
      // In a template, `{name}` can stand for any number of arguments.
      if (!parameters || call.args.some(({ kind }) => kind === "Set")) return;
      checkArguments(call, parameters, context.analysis.speller, (at, problem) =>
        context.report(at, `\`${dottedName(call.callee)}\` ${problem}`),
      );
    },
  },
});

function signatureOf(callee: Expression, analysis: Analysis): readonly ParameterOutline[] | undefined {
  if (callee.kind === "Identifier") {
    const { bazelFile } = analysis;
    if (!bazelFile || !isBazelsOwn(analysis, callee)) return parametersOf(analysis, callee);
    return BAZEL_GLOBALS[bazelFile.role].has(callee.name) ? BUILT_IN_PARAMETERS.get(callee.name) : undefined;
  }
  if (callee.kind !== "Dot" || callee.object.kind !== "Identifier" || callee.object.name !== "native")
    return undefined;
  const isNative = NATIVE_MEMBERS.has(callee.name) && isBazelsOwn(analysis, callee.object);
  return isNative ? BUILT_IN_PARAMETERS.get(callee.name) : undefined;
}

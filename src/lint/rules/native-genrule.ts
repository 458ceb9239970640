import { addLoad } from "../../bazel/load-edits";
import { enclosingFunction, originOf } from "../../semantics/names/origins";
import { hasUnpacking } from "../../semantics/names/signatures";
import { findKeyword } from "../../syntax/calls";
import { replace } from "../../text/edit";
import { defineRule } from "../rule";

const REPLACEMENT = "hermetic_genrule";

/**
 * The native `genrule`, in a Kleaf workspace.
 *
 * Its command finds programs on the host's `PATH`. `hermetic_genrule` takes the same attributes, and offers only
 * the programs of the hermetic toolchain. Loading it under the name `genrule` is as good.
 *
 * @bad BUILD
 * genrule(name = "copy", srcs = ["a"], outs = ["b"], cmd = "cp $< $@")
 * @good
 * load("//build/kernel/kleaf:hermetic_tools.bzl", "hermetic_genrule")
 *
 * hermetic_genrule(name = "copy", srcs = ["a"], outs = ["b"], cmd = "cp $< $@")
 * @fix Loads and calls `hermetic_genrule`. It is unsafe, since the command may need a program that the toolchain lacks.
 */
export default defineRule<{ module: string }>({
  name: "native-genrule",
  preset: "kleaf",
  kinds: ["build", "bzl"],
  options: {
    module: {
      default: "//build/kernel/kleaf:hermetic_tools.bzl",
      description: "the file that the fix loads `hermetic_genrule` from.",
    },
  },
  nodes: {
    Call(call, context) {
      const { analysis, tree, options } = context;
      const { callee } = call;
      const isNamedSo = (callee.kind === "Identifier" || callee.kind === "Dot") && callee.name === "genrule";
      // Only a call that could be a genrule is worth following through aliases.
      if (!isNamedSo && !findKeyword(call, "outs") && !hasUnpacking(call)) return;
      const origin = originOf(analysis, callee);
      if (origin?.kind !== "native" || origin.name !== "genrule" || !analysis.isBazel) return;
      if (enclosingFunction(context.ancestors)?.name.name === REPLACEMENT) return;
      const existing = analysis.scopes.file.bindings.get(REPLACEMENT)?.sites[0]?.by;
      const edits = [
        ...(existing
          ? []
          : analysis.once(`load ${REPLACEMENT}`, () => addLoad(tree, options.module, REPLACEMENT))),
        replace(callee, REPLACEMENT),
      ];
      const canFix = isNamedSo && (!existing || existing.kind === "LoadSymbol");
      context.report(callee, {
        message: "the native `genrule` can run any program of the host; use `hermetic_genrule`",
        fix: canFix ? { title: "use `hermetic_genrule`", safe: false, edits } : undefined,
      });
    },
  },
});

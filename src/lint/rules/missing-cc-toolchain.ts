import { originOf } from "../../semantics/names/origins";
import { hasUnpacking } from "../../semantics/names/signatures";
import { findKeyword, isName } from "../../syntax/calls";
import { insertItem } from "../../syntax/patch/items";
import { inspectScripts } from "../handlers/scripts";
import { defineRule } from "../rule";

const CC_TOOL = /^(llvm-[\w-]+|clang(\+\+)?|ld\.lld|lld)$/;

/**
 * A `hermetic_genrule` that runs a C or C++ tool without `use_cc_toolchain`.
 *
 * `clang` and the `llvm-` programs are on its `PATH` only when it asks for them.
 *
 * @bad BUILD
 * load("//build/kernel/kleaf:hermetic_tools.bzl", "hermetic_genrule")
 *
 * hermetic_genrule(name = "names", srcs = ["a.o"], outs = ["names.txt"], cmd = "llvm-nm $< > $@")
 * @good
 * load("//build/kernel/kleaf:hermetic_tools.bzl", "hermetic_genrule")
 *
 * hermetic_genrule(name = "names", srcs = ["a.o"], outs = ["names.txt"], cmd = "llvm-nm $< > $@", use_cc_toolchain = True)
 * @fix Adds `use_cc_toolchain = True`. It is unsafe, since the target then needs a C++ toolchain for its platform.
 */
export default defineRule({
  name: "missing-cc-toolchain",
  preset: "kleaf",
  kinds: ["build", "bzl"],
  keywords: inspectScripts(({ commands }, { analysis, tree }, call) => {
    const tool = commands.find(({ program }) => CC_TOOL.test(program))?.program;
    if (!tool || originOf(analysis, call.callee)?.name !== "hermetic_genrule") return [];
    const flag = findKeyword(call, "use_cc_toolchain");
    if (flag ? !isName(flag.value, "False") : hasUnpacking(call)) return [];
    const edits = insertItem(tree, call.args, call.args.length, "use_cc_toolchain = True");
    const fix = flag ? undefined : { title: "add `use_cc_toolchain`", safe: false, edits };
    return [{ message: `\`${tool}\` is not among the hermetic tools; set \`use_cc_toolchain = True\``, fix }];
  }),
});

import { dottedName, firstArgument } from "../../syntax/calls";
import type { Node } from "../../syntax/nodes";
import { stringsOf } from "../../semantics/macros/attribute-parts";
import { onGlobs } from "../handlers/globs";
import { defineRule } from "../rule";

const SOURCE = /\.(c|cc|cpp|cxx|h|hh|hpp|m|mm|java|kt|scala|pyi?|go|rb|rs|swift|cs|jsx?|tsx?|proto)$/;
const NAMED_FOR_SOURCES = /(^|_)(srcs|sources|hdrs|headers)$/i;
/** `js_library` only groups files, of any kind. */
const COMPILES = /(?<!^js)_(library|binary|test|project)$/;

/**
 * A `glob` that collects sources from all folders below, with `**`.
 *
 * It stops at every folder that has a BUILD file, so adding one silently takes files away. One large target also
 * caches and builds in parallel worse than a target per folder.
 *
 * Sources are files with the ending of a programming language, and any that are given to a library, a program or a
 * test. The BUILD file of another repository, such as `zlib.BUILD`, is not reported. Nor is a macro whose targets
 * have fixed names, since it often stands for that kind of file.
 *
 * @bad BUILD
 * py_library(name = "shop", srcs = glob(["**\/*.py"]))
 * @good
 * py_library(name = "shop", srcs = glob(["*.py"]), deps = ["//cart"])
 */
export default defineRule<{ allowIn: readonly string[] }>({
  name: "recursive-glob",
  preset: "damp",
  kinds: ["build", "bzl"],
  options: {
    allowIn: {
      default: ["data", "resources", "resource_files", "assets", "embedsrcs"],
      description: "the attributes that hold no sources, and may use `**`.",
    },
  },
  calls: onGlobs((call, context) => {
    const patterns = firstArgument(call, "include");
    const recursive =
      patterns &&
      stringsOf(patterns).find(
        ({ value }) =>
          value.split("/").includes("**") && (SOURCE.test(value) || takesSources(context.ancestors)),
      );
    if (!recursive) return;
    const attribute = context.ancestors.find((node) => node.kind === "Keyword");
    if (attribute && context.options.allowIn.includes(attribute.name.name)) return;
    context.report(
      call,
      `\`${recursive.value}\` reaches into subfolders; give each a BUILD file, and depend on its targets`,
    );
  }),
});

function takesSources(ancestors: readonly Node[]): boolean {
  const call = ancestors[ancestors.findIndex(({ kind }) => kind === "Keyword") - 1];
  if (call?.kind === "Call") return COMPILES.test(dottedName(call.callee));
  const target = ancestors.findLast((node) => node.kind === "Assignment")?.target;
  return target?.kind === "Identifier" && NAMED_FOR_SOURCES.test(target.name);
}

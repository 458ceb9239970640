import { calledName, firstArgument } from "../../syntax/calls";
import { stringsOf } from "../analysis/attribute-parts";
import { onGlobs } from "../analysis/glob-calls";
import { defineRule } from "../rule";

const HOLDS_ANY_FILES = /^(filegroup|exports_files|pkg_\w+|copy_\w+)$/;
const SOURCE = /\.(c|cc|cpp|cxx|h|hh|hpp|m|mm|java|kt|scala|py|go|rs|swift|cs|jsx?|tsx?|proto)$/;

/**
 * A `glob` that collects sources from all folders below, with `**`.
 *
 * It stops at every folder that has a BUILD file, so adding one silently takes files away. One large target also
 * caches and builds in parallel worse than a target per folder. The BUILD file of another repository, such as
 * `zlib.BUILD`, is not reported. In a `filegroup` or the like, only a pattern for source code is.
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
      default: ["data", "resources", "resource_files", "assets"],
      description: "the attributes that hold no sources, and may use `**`.",
    },
  },
  calls: onGlobs((call, context) => {
    const patterns = firstArgument(call, "include");
    const holdsAnything = context.ancestors.some((node) => HOLDS_ANY_FILES.test(calledName(node)));
    const recursive =
      patterns &&
      stringsOf(patterns).find(
        ({ value }) => value.split("/").includes("**") && (!holdsAnything || SOURCE.test(value)),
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

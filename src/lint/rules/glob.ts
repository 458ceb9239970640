import { onGlobs } from "../handlers/globs";
import { defineRule } from "../rule";

/**
 * A `glob` of the project's own files.
 *
 * Globs slow down the loading of a large workspace, and hide which files a target has. They are for files that
 * cannot be listed, so the BUILD file of another repository, such as `zlib.BUILD`, is not reported. Nor is a
 * macro whose targets have fixed names, since it often stands for that kind of file.
 *
 * @bad BUILD
 * cc_library(name = "cache", srcs = glob(["*.cc"]))
 * @good
 * cc_library(name = "cache", srcs = ["cache.cc", "disk.cc"])
 */
export default defineRule<{ allowIn: readonly string[] }>({
  name: "glob",
  preset: "pigweed",
  kinds: ["build", "bzl"],
  options: {
    allowIn: {
      default: ["third_party"],
      description: "the folders, at any depth, that hold others' code and may use globs.",
    },
  },
  calls: onGlobs((call, context) => {
    const path = `/${context.analysis.location?.path ?? ""}`;
    if (!context.options.allowIn.some((folder) => path.includes(`/${folder}/`)))
      context.report(call, "a glob is slow to load, and hides its files; list them");
  }),
});

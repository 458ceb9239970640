import { defineRule } from "../rule";

/**
 * `*args` or `**kwargs` in a BUILD file.
 *
 * Bazel rejects them there, so that people and tools can see each target's attributes where it is declared.
 *
 * @bad BUILD
 * filegroup(name = "docs", **COMMON)
 * @good
 * filegroup(name = "docs", tags = COMMON_TAGS)
 */
export default defineRule({
  name: "build-args-kwargs",
  preset: "buildifier",
  kinds: ["build"],
  nodes: {
    Unpack: (arg, context) =>
      context.report(arg, `a BUILD file cannot unpack arguments with \`${arg.operator}\`; write them out`),
  },
});

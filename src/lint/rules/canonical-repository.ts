import { BAZEL_KINDS, defineRule } from "../rule";

/**
 * A string with `@@`, the canonical name of a repository.
 *
 * Canonical names are Bazel's own business, and change between its versions. The name that MODULE.bazel gives
 * a repository does not.
 *
 * @bad BUILD
 * alias(name = "zlib", actual = "@@zlib+//:zlib")
 * @good
 * alias(name = "zlib", actual = "@zlib")
 */
export default defineRule({
  name: "canonical-repository",
  preset: "buildifier",
  kinds: BAZEL_KINDS,
  strings: {
    "@@"(string, context) {
      context.report(string, "`@@` starts a canonical repository name; use the name from MODULE.bazel");
    },
  },
});

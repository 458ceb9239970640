import { BAZEL_KINDS, defineRule } from "../rule";

/**
 * A path through Bazel's `external` folder.
 *
 * Where Bazel puts other repositories differs between its versions and settings. A label, or
 * `$(location ...)`, finds a file wherever it is.
 *
 * @bad BUILD
 * filegroup(name = "data", srcs = ["../external/zlib/zlib.h"])
 * @good
 * filegroup(name = "data", srcs = ["@zlib//:zlib.h"])
 */
export default defineRule({
  name: "external-path",
  preset: "buildifier",
  kinds: BAZEL_KINDS,
  strings: {
    "/external/"(string, context) {
      // With `//` it is a label or an address.
      if (string.value.includes("//")) return;
      context.report(string, "this path depends on where Bazel keeps other repositories; use a label");
    },
  },
});

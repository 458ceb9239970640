import { defineRule } from "../rule";

/**
 * A call of `native.package()`.
 *
 * A package's defaults affect every target in it, so they belong at the top of its BUILD file, not out of
 * sight in a macro.
 *
 * @bad defs.bzl
 * def library(name):
 *     native.package(default_visibility = ["//visibility:public"])
 *     native.filegroup(name = name)
 * @good
 * def library(name):
 *     native.filegroup(name = name, visibility = ["//visibility:public"])
 */
export default defineRule({
  name: "native-package",
  preset: "buildifier",
  kinds: ["bzl"],
  calls: {
    "native.package": (call, context) =>
      context.report(call, "call `package()` in the BUILD file, not in a macro"),
  },
});

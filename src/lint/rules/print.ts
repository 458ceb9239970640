import { BAZEL_KINDS, defineRule } from "../rule";

/**
 * A call of `print`.
 *
 * It is for debugging: everyone who builds the code would see the message, or miss it when the result is
 * cached. To stop with a message, call `fail`.
 *
 * @bad defs.bzl
 * def check(size):
 *     if size < 0:
 *         print("size is negative")
 * @good
 * def check(size):
 *     if size < 0:
 *         fail("size is negative")
 */
export default defineRule({
  name: "print",
  preset: "buildifier",
  kinds: BAZEL_KINDS,
  calls: {
    print: (call, context) => context.report(call, "`print` is for debugging; remove it, or call `fail`"),
  },
});

import { findKeyword } from "../../syntax/calls";
import { listOf } from "../../text/spelling";
import { defineRule } from "../rule";

/**
 * A provider with no documentation or no list of fields.
 *
 * With `fields`, Bazel rejects a misspelled field and stores instances more compactly. The documentation tells
 * other rules' authors what the provider holds.
 *
 * @bad defs.bzl
 * ArchiveInfo = provider()
 * @good
 * ArchiveInfo = provider("A packed archive.", fields = ["file"])
 */
export default defineRule({
  name: "provider-params",
  preset: "buildifier",
  kinds: ["bzl"],
  calls: {
    provider(call, context) {
      const hasDoc = findKeyword(call, "doc") ?? (call.args[0] && call.args[0].kind !== "Keyword");
      const missing = [...(hasDoc ? [] : ["`doc`"]), ...(findKeyword(call, "fields") ? [] : ["`fields`"])];
      if (missing.length > 0) context.report(call, `give this provider ${listOf(missing, "and")}`);
    },
  },
});

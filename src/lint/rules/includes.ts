import { itemsOf, stringsOf } from "../../semantics/macros/attribute-parts";
import { findKeyword } from "../../syntax/calls";
import { onDeclarationsAnywhere } from "../handlers/declarations";
import { defineRule } from "../rule";

const LABEL = /^(:|\/\/|@)/;

/**
 * The attribute `includes` on a C or C++ target.
 *
 * It makes system folders of them: they are searched in another order, and the compiler keeps quiet about their
 * headers. A target with `textual_hdrs`, for which `strip_include_prefix` does not work, is not reported. Nor is a
 * macro that only passes on its caller's value.
 *
 * @bad BUILD
 * cc_library(name = "cache", hdrs = ["public/cache.h"], includes = ["public"])
 * @good
 * cc_library(name = "cache", hdrs = ["public/cache.h"], strip_include_prefix = "public")
 */
export default defineRule({
  name: "includes",
  preset: "pigweed",
  kinds: ["build", "bzl"],
  nodes: onDeclarationsAnywhere(({ call, kind }, context) => {
    const includes = findKeyword(call, "includes");
    // Among the rules for protocol buffers, `includes` holds folders of .proto files.
    if (!includes || !/(^|_)cc_/.test(kind) || kind.includes("proto")) return;
    const folders = context.kind === "bzl" ? stringsOf(includes.value) : itemsOf(includes.value);
    // A macro that takes labels here means something else by it.
    if (folders.some((folder) => folder.kind === "String" && LABEL.test(folder.value))) return;
    const textual = findKeyword(call, "textual_hdrs");
    if (folders.length === 0 || (textual && itemsOf(textual.value).length > 0)) return;
    context.report(
      includes,
      "`includes` hides the warnings in these headers; use a library with `strip_include_prefix`",
    );
  }),
});

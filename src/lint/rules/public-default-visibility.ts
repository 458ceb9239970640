import { isPublic } from "../../semantics/macros/declared-targets";
import { findKeyword } from "../../syntax/calls";
import { onDeclarations } from "../handlers/declarations";
import { defineRule } from "../rule";

/**
 * A package whose targets are public by default.
 *
 * Every target that is added later becomes part of the project's interface, whether or not anyone meant it to.
 *
 * @bad BUILD
 * package(default_visibility = ["//visibility:public"])
 *
 * cc_library(name = "client")
 * @good
 * cc_library(name = "client", visibility = ["//visibility:public"])
 */
export default defineRule({
  name: "public-default-visibility",
  preset: "damp",
  kinds: ["build"],
  nodes: onDeclarations(({ call, kind }, context) => {
    const setting = kind === "package" ? findKeyword(call, "default_visibility") : undefined;
    if (setting && isPublic(context.analysis, setting.value))
      context.report(setting, "this makes every target public; set `visibility` on those that others need");
  }),
});

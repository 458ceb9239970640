import { findKeyword } from "../../syntax/calls";
import { itemsOf } from "../analysis/attribute-parts";
import { onDeclarations } from "../analysis/declared-targets";
import { defineRule } from "../rule";

const CONTENTS = ["srcs", "hdrs", "resources", "resource_files", "exported_plugins", "proguard_specs"];

/**
 * A library with nothing of its own, which only groups others under `exports`.
 *
 * Its users depend on the whole group, whatever they need of it, and tools cannot trim their dependencies. A
 * library that forwards to just one other is not reported.
 *
 * @bad BUILD
 * java_library(name = "usual", exports = ["//base:log", "//base:time"])
 *
 * java_library(name = "shop", srcs = ["Shop.java"], deps = [":usual"])
 * @good
 * java_library(name = "shop", srcs = ["Shop.java"], deps = ["//base:log", "//base:time"])
 */
export default defineRule({
  name: "exports-only-library",
  preset: "damp",
  kinds: ["build"],
  nodes: onDeclarations(({ call, kind }, context) => {
    const exported = kind.endsWith("_library") ? findKeyword(call, "exports") : undefined;
    if (!exported) return;
    const { value } = exported;
    if (value.kind === "List" && value.items.length < 2) return;
    const hasContents = CONTENTS.some((attribute) => {
      const given = findKeyword(call, attribute);
      return given !== undefined && itemsOf(given.value).length > 0;
    });
    if (!hasContents)
      context.report(
        exported,
        "this library only groups others; let its users depend on those that they need",
      );
  }),
});

import { words } from "../../bazel/name-lists";
import { itemsOf } from "../../semantics/macros/attribute-parts";
import { isBazelsDeclaration } from "../../semantics/macros/declared-targets";
import { findKeyword } from "../../syntax/calls";
import { onDeclarations } from "../handlers/declarations";
import { defineRule } from "../rule";

const CONTENTS = ["srcs", "hdrs", "resources", "resource_files", "exported_plugins", "proguard_specs"];
const USUAL = new Set([
  ...CONTENTS,
  ...words(`name exports deps runtime_deps data neverlink constraints visibility tags testonly
  licenses deprecation features compatible_with restricted_to target_compatible_with`),
]);

/**
 * A library with nothing of its own, which only groups others under `exports`.
 *
 * Its users depend on the whole group, whatever they need of it, and tools cannot trim their dependencies. A
 * library that forwards to just one other is not reported. Nor is a macro with attributes of its own, which may
 * make a package of the group.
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
    const isPlain = call.args.every((arg) => arg.kind === "Keyword" && USUAL.has(arg.name.name));
    if (!isPlain && !isBazelsDeclaration(context.analysis, call)) return;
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

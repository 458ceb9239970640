import { stringsOf } from "../../semantics/macros/attribute-parts";
import { BASE, subTargetsOf } from "../../semantics/macros/sub-targets";
import { findKeyword } from "../../syntax/calls";
import { docstringLiteralOf } from "../../syntax/docstring";
import type { Call } from "../../syntax/nodes";
import { onWrappers } from "../handlers/declarations";
import { defineRule } from "../rule";

/**
 * A public sub-target that its macro's docstring leaves out, or a private one that it names.
 *
 * `NAME.part` is for others to use, so they must be able to learn of it. `NAME._part` may change at any time.
 *
 * @bad defs.bzl
 * def manual(name):
 *     """Builds a manual."""
 *     native.filegroup(name = name + ".pages")
 *     native.filegroup(name = name)
 * @good
 * def manual(name):
 *     """Builds a manual, with its single pages in `NAME.pages`."""
 *     native.filegroup(name = name + ".pages")
 *     native.filegroup(name = name)
 */
export default defineRule({
  name: "misdocumented-sub-target",
  preset: "pigweed",
  kinds: ["bzl"],
  nodes: onWrappers((wrapper, context) => {
    const macro = wrapper.def.name.name;
    if (macro.startsWith("_")) return;
    const docstring = docstringLiteralOf(wrapper.def)?.value ?? "";
    for (const { call, name, shape } of subTargetsOf(context.analysis, wrapper)) {
      const part = shape.startsWith(BASE) ? /^\.([\w.-]+)$/.exec(shape.slice(1))?.[1] : undefined;
      if (part === undefined) continue;
      const isNamed = docstring
        .split(`.${part}`)
        .slice(1)
        .some((after) => !/^\w/.test(after));
      if (part.startsWith("_") && isNamed)
        context.report(name, `\`.${part}\` is private; take it out of the docstring of \`${macro}\``);
      else if (!part.startsWith("_") && !isNamed)
        context.report(
          name,
          isPrivate(call)
            ? `\`.${part}\` has private visibility; name it \`._${part}\``
            : `\`.${part}\` is public; describe it in the docstring of \`${macro}\`, or name it \`._${part}\``,
        );
    }
  }),
});

function isPrivate(call: Call): boolean {
  const visibility = findKeyword(call, "visibility")?.value;
  return (
    visibility?.kind === "List" && stringsOf(visibility).some(({ value }) => value === "//visibility:private")
  );
}

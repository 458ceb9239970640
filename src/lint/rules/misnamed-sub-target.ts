import { BASE, subTargetsOf, UNKNOWN } from "../../semantics/macros/sub-targets";
import { onWrappers } from "../handlers/declarations";
import { defineRule } from "../rule";

/**
 * A further target of a macro that is not named `NAME.part`, or `NAME._part` if it is private.
 *
 * The dot shows which call a target comes from, and cannot clash with a name that someone writes by hand.
 *
 * @bad defs.bzl
 * def manual(name):
 *     native.filegroup(name = name + "_pages")
 *     native.filegroup(name = name)
 * @good
 * def manual(name):
 *     native.filegroup(name = name + "._pages")
 *     native.filegroup(name = name)
 */
export default defineRule<{ separator: string }>({
  name: "misnamed-sub-target",
  preset: "pigweed",
  kinds: ["bzl"],
  options: { separator: { default: ".", description: "what stands between the macro's name and the part." } },
  nodes: onWrappers((wrapper, context) => {
    const { separator } = context.options;
    for (const { name, shape } of subTargetsOf(context.analysis, wrapper)) {
      if ([BASE + separator, BASE + UNKNOWN, UNKNOWN + BASE].some((start) => shape.startsWith(start)))
        continue;
      context.report(
        name,
        `this target's name is not \`name + "${separator}part"\`; use that, or \`"${separator}_part"\` for a private one`,
      );
    }
  }),
});

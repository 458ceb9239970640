import { listOfCode } from "../list-of-code";
import { defineRule } from "../rule";

const RESERVED = {
  "attr-licenses": ["licenses"],
  "attr-applicable_licenses": ["applicable_licenses", "package_metadata"],
};

/**
 * An attribute named {{names}}.
 *
 * Bazel gives every rule an attribute of this name, with a meaning of its own. A second one is rejected, or
 * treated as that one.
 *
 * @bad defs.bzl
 * ATTRS = {"{{name}}": attr.label_list()}
 * @good
 * ATTRS = {"licence_files": attr.label_list()}
 */
export default Object.entries(RESERVED).map(([name, reserved]) =>
  defineRule({
    name,
    preset: "buildifier",
    kinds: ["bzl"],
    words: {
      names: listOfCode(reserved, "or"),
      name: reserved[0] ?? "",
    },
    nodes: {
      Dict(dict, context) {
        for (const { key } of dict.items) {
          if (key.kind !== "String" || !reserved.includes(key.value)) continue;
          context.report(dict, `\`${key.value}\` is an attribute of every rule; give yours another name`);
        }
      },
    },
  }),
);

import { dropImpliedName } from "../../bazel/labels";
import { onLabels, respellLabel } from "../handlers/labels";
import { defineRule } from "../rule";

/**
 * A label that repeats the name of its folder, such as `//cache:cache`.
 *
 * `//cache` means the same, and one spelling makes a target's users easy to find.
 *
 * @bad BUILD
 * cc_library(name = "server", deps = ["//storage/cache:cache"])
 * @good
 * cc_library(name = "server", deps = ["//storage/cache"])
 * @fix Drops the name. For a macro it is unsafe, since the macro may read the text.
 */
export default defineRule({
  name: "long-label",
  preset: "damp",
  kinds: ["build"],
  nodes: onLabels((label, context) => {
    const { value } = label.literal;
    const short = dropImpliedName(value);
    if (short === value || value.includes("//:")) return;
    context.report(label.literal, {
      message: `this label repeats its folder's name; write \`${short}\``,
      fix: respellLabel(label, short, context),
    });
  }),
});

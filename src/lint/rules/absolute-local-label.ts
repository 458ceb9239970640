import { splitLabel } from "../../bazel/labels";
import { declaredNames, homeOf, isSourceFile } from "../../semantics/macros/declared-targets";
import { takesLabels } from "../../semantics/macros/written-labels";
import { onLabels, respellLabel } from "../handlers/labels";
import { defineRule } from "../rule";

/** These look like labels of a package, but name no target in it. */
const NO_TARGET =
  /^\/\/(conditions:default|visibility:(public|private))$|:__(pkg|subpackages)__$|\.\.\.|^\/\/$/;

/**
 * A label that spells out the package in which it stands.
 *
 * The local form shows at a glance that the target is in this file, and stays right when the folder moves.
 *
 * @bad storage/BUILD
 * cc_library(name = "cache", deps = ["//storage:disk"])
 * @good
 * cc_library(name = "cache", deps = [":disk"])
 * @fix Drops the package, and for a source file the colon too. For a macro it is unsafe, since the macro may read the text.
 */
export default defineRule({
  name: "absolute-local-label",
  preset: "damp",
  kinds: ["build"],
  nodes: onLabels((label, context) => {
    const { value } = label.literal;
    const home = homeOf(context.analysis);
    if (!home || !value.startsWith("//") || !value.startsWith(home.package, 2) || NO_TARGET.test(value))
      return;
    // A macro may cut up the text of an attribute of its own, and need the package in it.
    if (label.attribute !== "" && !takesLabels(label.owner.kind, label.attribute, context.tables)) return;
    const { package: named, name } = splitLabel(value);
    if (named !== home.package) return;
    const isSource = !declaredNames(context.analysis).has(name) && isSourceFile(context.analysis, name);
    const local = isSource && !name.startsWith("@") ? name : `:${name}`;
    context.report(label.literal, {
      message: `this target is in the same package; write \`${local}\``,
      fix: respellLabel(label, local, context),
    });
  }),
});

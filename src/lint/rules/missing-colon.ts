import { isDeclaredAsLabel } from "../../bazel/rules/attribute-types";
import { DEPENDENCY_ATTRIBUTE } from "../../semantics/macros/attribute-parts";
import { declaredNames, isSourceFile } from "../../semantics/macros/declared-targets";
import { onLabels, respellLabel } from "../handlers/labels";
import { defineRule } from "../rule";

/**
 * A rule or a generated file of the same package that is written without a leading `:`.
 *
 * Without the colon it looks like a source file, and the reader looks for it in the folder.
 *
 * @bad BUILD
 * genrule(name = "make_table", outs = ["table.inc"])
 *
 * cc_library(name = "codec", srcs = ["table.inc"])
 * @good
 * genrule(name = "make_table", outs = ["table.inc"])
 *
 * cc_library(name = "codec", srcs = [":table.inc"])
 * @fix Adds the colon. For a macro it is unsafe, since the macro may read the text.
 */
export default defineRule({
  name: "missing-colon",
  preset: "damp",
  kinds: ["build"],
  nodes: onLabels((label, context) => {
    const { literal, attribute, owner } = label;
    const what = declaredNames(context.analysis).get(literal.value);
    if (!what || (owner.name?.kind === "String" && owner.name.value === literal.value)) return;
    const isUse =
      ["", "src"].includes(attribute) || isDeclaredAsLabel(attribute) || DEPENDENCY_ATTRIBUTE.test(attribute);
    if (!isUse || isSourceFile(context.analysis, literal.value)) return;
    context.report(literal, {
      message: `\`${literal.value}\` is a ${what}, not a source file; write \`:${literal.value}\``,
      fix: respellLabel(label, `:${literal.value}`, context),
    });
  }),
});

import { declaredNames, isSourceFile } from "../../semantics/macros/declared-targets";
import { onLabels, respellLabel } from "../handlers/labels";
import { defineRule } from "../rule";

/**
 * A source file that is written with a leading `:`.
 *
 * The colon marks what the build makes: rules and generated files. A name without it is then known to be a file
 * in the folder. The rule reports only files that it finds there.
 *
 * @given cache.cc
 * int size;
 * @bad BUILD
 * cc_library(name = "cache", srcs = [":cache.cc"])
 * @good
 * cc_library(name = "cache", srcs = ["cache.cc"])
 * @fix Drops the colon. For a macro it is unsafe, since the macro may read the text.
 */
export default defineRule({
  name: "colon-on-source",
  preset: "damp",
  kinds: ["build"],
  nodes: onLabels((label, context) => {
    const name = label.literal.value.slice(1);
    if (!/^:[^@/]/.test(label.literal.value) || declaredNames(context.analysis).has(name)) return;
    if (!isSourceFile(context.analysis, name)) return;
    context.report(label.literal, {
      message: `\`${name}\` is a source file; write it without \`:\``,
      fix: respellLabel(label, name, context),
    });
  }),
});

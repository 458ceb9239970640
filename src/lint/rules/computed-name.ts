import { onDeclarations } from "../handlers/declarations";
import { defineRule } from "../rule";

/**
 * A target whose `name` is not a string literal.
 *
 * People and tools look for a target by its name, and do not evaluate the file to find it. Macros are free to
 * compute names.
 *
 * In a workspace, `--fix` writes the name out, once it has proved that the targets stay the same.
 *
 * @bad BUILD
 * PART = "cache"
 *
 * cc_test(name = PART + "_test")
 * @good
 * cc_test(name = "cache_test")
 */
export default defineRule({
  name: "computed-name",
  preset: "damp",
  kinds: ["build"],
  nodes: onDeclarations(({ name }, context) => {
    if (name && name.kind !== "String")
      context.report(name, "this target's name is computed; write it as one string literal");
  }),
});

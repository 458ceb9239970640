import { namesIn } from "../../syntax/scopes";
import { defineRule } from "../rule";

const PROVIDER_NAME = /^_?(?!\p{Ll})[^_]*Info$/u;

/**
 * A variable whose name mixes upper and lower case, other than a provider's.
 *
 * Variables are `lower_snake_case`, constants `UPPER_SNAKE_CASE`, and providers `UpperCamelCase` ending in
 * `Info`. A name then tells what kind of thing it is.
 *
 * @bad defs.bzl
 * defaultFlags = ["-O2"]
 * @good
 * DEFAULT_FLAGS = ["-O2"]
 */
export default defineRule({
  name: "name-conventions",
  preset: "buildifier",
  alsoIn: ["damp", "pigweed"],
  nodes: {
    Assignment(assignment, context) {
      if (context.analysis.overlooks(assignment)) return;
      for (const identifier of namesIn(assignment.target)) {
        const { name } = identifier;
        if (name === name.toLowerCase() || name === name.toUpperCase() || PROVIDER_NAME.test(name)) continue;
        context.report(
          identifier,
          `write \`${name}\` in lower_snake_case or UPPER_SNAKE_CASE, or as a provider: \`SomethingInfo\``,
        );
      }
    },
  },
});

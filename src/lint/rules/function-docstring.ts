import { docstringLiteralOf } from "../../syntax/docstring";
import { headOf, needsDocumentation } from "../functions";
import { defineRule } from "../rule";

/**
 * A public function of five or more statements with no docstring.
 *
 * Those who load a function should not have to read its body to use it.
 *
 * @bad defs.bzl
 * def stem(path):
 *     name = path.split("/")[-1]
 *     if "." not in name:
 *         return name
 *     parts = name.split(".")
 *     return parts[0]
 * @good
 * def stem(path):
 *     """Gives a file's name without its folders and extensions."""
 *     name = path.split("/")[-1]
 *     if "." not in name:
 *         return name
 *     parts = name.split(".")
 *     return parts[0]
 */
export default defineRule({
  name: "function-docstring",
  preset: "buildifier",
  alsoIn: ["docs"],
  nodes: {
    Def(def, context) {
      if (docstringLiteralOf(def) || !needsDocumentation(def, context.ancestors)) return;
      const hint = "start its body with a string that says what it does, or start its name with `_`";
      context.report(headOf(def), { message: `\`${def.name.name}\` is public, but has no docstring`, hint });
    },
  },
});

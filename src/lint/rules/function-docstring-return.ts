import { returnsValue } from "../../semantics/names/flow";
import { needsDocumentation } from "../functions";
import { defineRule } from "../rule";

/**
 * A public function of five or more statements that returns a value which its docstring does not describe.
 *
 * Starlark shows no result type, so the `Returns:` section is all that a caller has to go on.
 *
 * @bad defs.bzl
 * def version():
 *     """Reads the version."""
 *     parts = VERSION.split(".")
 *     major = int(parts[0])
 *     minor = int(parts[1])
 *     return (major, minor)
 * @good
 * def version():
 *     """Reads the version.
 *
 *     Returns:
 *       Its major and minor numbers.
 *     """
 *     parts = VERSION.split(".")
 *     major = int(parts[0])
 *     minor = int(parts[1])
 *     return (major, minor)
 */
export default defineRule({
  name: "function-docstring-return",
  preset: "buildifier",
  alsoIn: ["docs"],
  nodes: {
    Def(def, context) {
      const docstring = context.analysis.docstring(def);
      if (
        !docstring ||
        docstring.sections.has("Returns") ||
        !needsDocumentation(def, context.ancestors) ||
        !returnsValue(def)
      )
        return;
      context.report(docstring.literal, `the docstring of \`${def.name.name}\` needs a \`Returns:\` section`);
    },
  },
});

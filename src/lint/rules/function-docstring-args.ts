import { listOf } from "../../text/spelling";
import { needsDocumentation } from "../functions";
import { defineRule } from "../rule";

const HOW_TO_DOCUMENT = "write `Args:` in line with the opening quotes, and `name: text` indented below it";

/**
 * A docstring whose `Args:` section does not match the function's parameters.
 *
 * A public function of five or more statements must describe every parameter, and so must any that describes
 * one. `*args` and `**kwargs` are written with their stars.
 *
 * @bad defs.bzl
 * def pack(name, srcs):
 *     """Packs files.
 *
 *     Args:
 *       name: the target's name.
 *       files: what to pack.
 *     """
 * @good
 * def pack(name, srcs):
 *     """Packs files.
 *
 *     Args:
 *       name: the target's name.
 *       srcs: what to pack.
 *     """
 */
export default defineRule({
  name: "function-docstring-args",
  preset: "buildifier",
  alsoIn: ["docs"],
  nodes: {
    Def(def, context) {
      const docstring = context.analysis.docstring(def);
      if (!docstring) return;
      const { literal, sections, parameters: described } = docstring;
      const misnamed = sections.get("Arguments");
      if (misnamed) context.report(misnamed, "this section is called `Args:`");
      if (described.size === 0 && !needsDocumentation(def, context.ancestors)) return;

      const names = def.parameters.flatMap(({ prefix, name }) => (name ? prefix + name.name : []));
      const missing = names.filter((name) => !described.has(name)).map((name) => `\`${name}\``);
      if (missing.length > 0) {
        const hint = described.size === 0 ? HOW_TO_DOCUMENT : undefined;
        context.report(literal, {
          message: `the docstring does not describe ${listOf(missing, "and")}`,
          hint,
        });
      }
      const written = new Map(names.map((name) => [name.replace(/^\*+/, ""), name]));
      for (const [name, span] of described) {
        if (written.get(name.replace(/^\*+/, "")) === name) continue;
        const starred = written.get(name);
        const suggestion =
          starred === undefined
            ? context.analysis.speller.didYouMean(name, () => names)
            : `; did you mean \`${starred}\`?`;
        context.report(span, `\`${def.name.name}\` has no parameter \`${name}\`${suggestion}`);
      }
    },
  },
});

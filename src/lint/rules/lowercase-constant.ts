import { isPlainData } from "../../semantics/names/exports";
import { defineRule } from "../rule";

/** Matches what follows the name where a list or dict is changed in place. */
const CHANGE = /^(\.(append|clear|extend|insert|pop|remove|setdefault|update)\(|\[.*\] *[+|]?=[^=])/;
const REACH = 200;

/**
 * A constant of a .bzl file whose name is in lower case.
 *
 * Upper case tells a reader that the name is the file's, and no local variable or function. A constant here is a
 * string, number, boolean, list, tuple or dict that is assigned once, and not changed.
 *
 * BUILD files are not checked. They have no functions, so their variables stand at the top level too, and the BUILD
 * style guide wants those in lower case.
 *
 * @bad defs.bzl
 * warning_flags = ["-Wall"]
 * @good
 * WARNING_FLAGS = ["-Wall"]
 */
export default defineRule({
  name: "lowercase-constant",
  preset: "damp",
  alsoIn: ["pigweed"],
  kinds: ["bzl"],
  nodes: {
    Assignment({ target, value }, context) {
      const { ancestors, analysis } = context;
      if (ancestors.length > 1 || target.kind !== "Identifier" || !analysis.isBazel) return;
      const { name } = target;
      if (!/^_*[a-z][a-z\d_]*$/.test(name) || !isPlainData(value)) return;
      const binding = analysis.scopes.bindingOf(target);
      const isChanged = binding?.uses.some(({ end }) =>
        CHANGE.test(context.tree.source.text.slice(end, end + REACH)),
      );
      if (binding?.sites.length === 1 && !isChanged)
        context.report(target, `\`${name}\` is a constant; name it \`${name.toUpperCase()}\``);
    },
  },
});

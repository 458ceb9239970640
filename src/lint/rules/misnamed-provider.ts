import { namesIn } from "../../syntax/scopes";
import { defineRule } from "../rule";

/**
 * A provider whose name is not in `UpperCamelCase`, or does not end in `Info`.
 *
 * That form is how a reader tells a provider from a rule or a constant.
 *
 * @bad defs.bzl
 * Pages = provider(fields = ["files"])
 * @good
 * PagesInfo = provider(fields = ["files"])
 */
export default defineRule({
  name: "misnamed-provider",
  preset: "pigweed",
  kinds: ["bzl"],
  calls: {
    provider(_, context) {
      const parent = context.ancestors.at(-1);
      if (parent?.kind !== "Assignment" || context.ancestors.length > 2 || !context.analysis.isBazel) return;
      const [name] = namesIn(parent.target);
      if (name && !/^_?([A-Z][A-Za-z\d]*)?Info$/.test(name.name))
        context.report(name, `\`${name.name}\` is a provider; name it in UpperCamelCase, ending in \`Info\``);
    },
  },
});

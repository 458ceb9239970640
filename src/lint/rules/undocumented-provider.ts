import { lacksDoc, publicDefinitions } from "../../semantics/names/public-definitions";
import { defineRule } from "../rule";

/**
 * A public provider with no `doc`.
 *
 * The authors of other rules need to know what it stands for, and a reference page takes that from `doc`. Unlike
 * `provider-params`, this rule leaves private providers alone, and does not ask for `fields`.
 *
 * @bad defs.bzl
 * ArchiveInfo = provider(fields = {"file": "The archive."})
 * @good
 * ArchiveInfo = provider("A packed archive.", fields = {"file": "The archive."})
 */
export default defineRule({
  name: "undocumented-provider",
  preset: "docs",
  kinds: ["bzl"],
  nodes: {
    File(file, context) {
      for (const { name, call } of publicDefinitions(file, context.analysis, ["provider"])) {
        if (!lacksDoc(call)) continue;
        context.report(name, {
          message: `the provider \`${name.name}\` is public, but has no \`doc\``,
          hint: 'say what it holds in `doc = "..."`',
        });
      }
    },
  },
});

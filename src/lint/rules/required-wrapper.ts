import { onDeclarationsAnywhere } from "../handlers/declarations";
import { listOfCode } from "../list-of-code";
import { defineRule, listFor, type ListsByKey, type RuleContext } from "../rule";

/**
 * A call of a rule that the project has replaced with a wrapper.
 *
 * The wrapper adds what every such target needs, and a target that goes around it lacks that. The file that
 * defines the wrapper may call the rule, and so may the BUILD file of another repository, such as `zlib.BUILD`.
 *
 * @options {"wrappers": {"sh_test": "acme_sh_test"}}
 * @bad BUILD
 * sh_test(name = "smoke_test")
 * @good
 * acme_sh_test(name = "smoke_test")
 */
export default defineRule<{ wrappers: ListsByKey }>({
  name: "required-wrapper",
  preset: "pigweed",
  kinds: ["build", "bzl"],
  options: {
    wrappers: {
      default: {
        cc_binary: ["pw_cc_binary"],
        cc_test: ["pw_cc_test"],
        py_binary: ["pw_py_binary"],
        py_test: ["pw_py_test"],
      },
      description: "for each rule, the macro to call in its place, or a list of such macros.",
    },
  },
  nodes: onDeclarationsAnywhere(({ call, kind }, context) => {
    const wanted = listFor(context.options.wrappers, kind) ?? [];
    if (wanted.length === 0 || context.analysis.bazelFile?.isTemplate) return;
    if (wanted.some((name) => defines(name, context))) return;
    const names = listOfCode(wanted, "or");
    context.report(call.callee, `this project wraps \`${kind}\`; call ${names} instead`);
  }),
});

function defines(name: string, { analysis }: RuleContext): boolean {
  return analysis.scopes.file.bindings.get(name)?.sites.some(({ by }) => by.kind !== "LoadSymbol") === true;
}

import type { Analysis } from "../../semantics/analysis";
import { moduleOf, surelyLoaded } from "../../semantics/names/definitions";
import type { Call } from "../../syntax/nodes";
import { onNamedTargets } from "../handlers/declarations";
import { listOfCode } from "../list-of-code";
import { defineRule } from "../rule";

const TEST_OF_DERIVED_NAME = /test\(\s*name\s*=(?!\s*name\s*[,)])/;
const TEST_OF_SAME_NAME = /test\(\s*name\s*=\s*name\s*[,)]/;

/**
 * A test whose name does not end like a test's.
 *
 * The suffix tells tests from other targets in logs, queries and patterns. A test is a call of a rule or macro
 * whose name ends in `_test`. The mark of a variant may follow the suffix, as in `cache_test_arm`. A macro
 * of the workspace that makes up its tests' names is not reported, and neither is a name that starts with `test_`,
 * as one of the guide's own examples does.
 *
 * @bad BUILD
 * cc_test(name = "check_cache")
 * @good
 * cc_test(name = "cache_test")
 */
export default defineRule<{ suffixes: readonly string[] }>({
  name: "unsuffixed-test",
  preset: "damp",
  kinds: ["build"],
  options: {
    suffixes: {
      default: ["_test", "_unittest", "Test", "Tests"],
      description: "the endings that a test's name may have.",
    },
  },
  nodes: onNamedTargets(({ call, kind, name }, context) => {
    const { suffixes } = context.options;
    if (!kind.endsWith("_test") || suffixes.length === 0 || /^test(_|$)/.test(name.value)) return;
    const words = `${name.value.replace(/[./-]/g, "_")}_`;
    if (suffixes.some((suffix) => name.value.endsWith(suffix) || words.includes(`${suffix}_`))) return;
    if (namesItsTests(context.analysis, call)) return;
    const endings = listOfCode(suffixes, "or");
    context.report(name, `\`${name.value}\` is a test; end its name in ${endings}`);
  }),
});

/** An outline does not tell what a macro does with its `name`, so this looks at the macro's text. */
function namesItsTests(analysis: Analysis, { callee }: Call): boolean {
  const by = callee.kind === "Identifier" ? analysis.scopes.bindingOf(callee)?.sites[0]?.by : undefined;
  if (by?.kind !== "LoadSymbol") return false;
  return analysis.once(`names its tests: ${by.start}`, () => {
    const file = surelyLoaded(analysis, moduleOf(analysis, by));
    const text = (file && analysis.location?.workspace.files.read(file.place.path)?.text) ?? "";
    const macro = text.split(/^def /m).find((each) => each.startsWith(`${by.name.value}(`)) ?? "";
    return TEST_OF_DERIVED_NAME.test(macro) && !TEST_OF_SAME_NAME.test(macro);
  });
}

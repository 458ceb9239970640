/** https://bazel.build/reference/be/general#test_suite */
import { labelsIn, stringsIn } from "./attribute";
import type { Label } from "./labels";
import { valueOf, type Rule, type Target } from "./package";

/** This attribute holds the tests of a suite that lists none. */
export const IMPLICIT_TESTS = "$implicit_tests";

export function isTest(target: Target): boolean {
  return target.kind === "rule" && target.ruleClass.traits.isTest;
}

/** Whether it is a suite, or stands for a macro that may declare one or an alias under its name. */
export function mayBeSuite(rule: Rule): boolean {
  const { name, traits } = rule.ruleClass;
  return (
    isSuite(rule) ||
    traits.origin === "unknown" ||
    traits.derives === true ||
    (traits.origin === "model" && /^(test_suite|alias)$/.test(name))
  );
}

export function isSuite(target: Target): boolean {
  return (
    target.kind === "rule" &&
    target.ruleClass.name === "test_suite" &&
    target.ruleClass.traits.origin === "native"
  );
}

/** A suite's tags filter its own tests, and not those of the suites that it lists. */
export function testsIn(
  targets: Iterable<Target>,
  find: (label: Label, from: Rule, attribute: string) => Target | undefined,
): Set<Target> {
  const all = new Set(targets);
  for (const suite of all) {
    if (suite.kind !== "rule" || !isSuite(suite)) continue;
    const isWanted = tagFilterOf(suite);
    for (const label of ["tests", IMPLICIT_TESTS].flatMap((name) => labelsIn(valueOf(suite, name)))) {
      const member = find(label, suite, "tests");
      if (member?.kind !== "rule") continue;
      if (isSuite(member) || (isTest(member) && isWanted(member))) all.add(member);
    }
  }
  return new Set([...all].filter(isTest));
}

export function tagFilterOf(suite: Rule): (test: Rule) => boolean {
  const wanted = stringsIn(valueOf(suite, "tags")).filter((tag) => tag !== "manual");
  return (test) => wanted.length === 0 || hasTags(test, wanted);
}

function hasTags(test: Rule, wanted: readonly string[]): boolean {
  const tags = [...stringsIn(valueOf(test, "tags")), valueOf(test, "size")];
  return wanted.every((tag) => tags.includes(tag.replace(/^[-+]/, "")) !== tag.startsWith("-"));
}

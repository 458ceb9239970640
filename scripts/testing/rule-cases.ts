/**
 * The cases of `fixtures/lint/RULE.txt`, and the examples in the rules' doc comments. A case lints its first
 * file with that rule alone. Its first line can say:
 *
 * - `lines=1,3`: where the findings are; nowhere, if left out.
 * - `unsafe`: the `after` file needs `--unsafe-fixes`, and `--fix` alone changes nothing.
 * - `rules=a,b`: further rules to run.
 * - `options={"a":1}`: the rule's options, as JSON without spaces.
 * - `buildtools=8.5.1`: the release to follow. Such a case is not compared with the installed buildifier.
 * - `differs`: buildifier gives other lines or another fix, as docs/buildifier.md lists.
 */
import { basename } from "node:path";
import { documentedRules } from "../generate/catalog";
import { openProject } from "../generate/project";
import { readRuleDocs } from "../generate/rule-docs";
import { parseCases, type Case } from "./cases";
import { fixtureNames, readFixture } from "./fixtures";

export function ruleCases(): (Case & { readonly rule: string })[] {
  return fixtureNames("lint").flatMap((path) =>
    parseCases(readFixture(path)).map((each) => ({ ...each, rule: basename(path, ".txt") })),
  );
}

export interface RuleExample {
  readonly rule: string;
  readonly bad: Readonly<Record<string, string>>;
  readonly good: Readonly<Record<string, string>>;
  readonly options: string | undefined;
  readonly hasFix: boolean;
}

export function ruleExamples(): RuleExample[] {
  return documentedRules(readRuleDocs(openProject())).map(({ rule, doc }) => {
    const given = Object.fromEntries(doc.given.map(({ path, text }) => [path, text]));
    const [bad, good] = [
      { [doc.bad.path]: doc.bad.text, ...given },
      { [doc.good.path]: doc.good.text, ...given },
    ];
    return { rule: rule.name, bad, good, options: doc.options, hasFix: doc.fix !== undefined };
  });
}

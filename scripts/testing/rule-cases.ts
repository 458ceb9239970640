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
 *
 * Below that line stand its pins: `> LINE:COLUMN-LINE:COLUMN MESSAGE` for each finding, and `> hint: TEXT` for a
 * hint. `npm run pin-findings` writes them. It leaves `lines=` alone, so a lost finding still fails the case.
 */
import { basename } from "node:path";
import type { BuildtoolsRelease } from "../../src/bazel/buildtools";
import type { Options } from "../../src/lint/rule";
import type { Diagnostic } from "../../src/text/diagnostic";
import { documentedRules } from "../generate/catalog";
import { openProject } from "../generate/project";
import { readRuleDocs } from "../generate/rule-docs";
import { parseCases, type Case } from "./cases";
import { fixtureNames, readFixture } from "./fixtures";
import { lintInMemory, type Linted } from "./lint-in-memory";

const PIN = "> ";

export interface RuleCase extends Case {
  readonly rule: string;
  readonly pins: readonly string[];
}

export function ruleCases(): RuleCase[] {
  return fixtureNames("lint").flatMap((path) => casesIn(path, readFixture(path)));
}

function casesIn(path: string, text: string): RuleCase[] {
  return parseCases(text).map((each) => ({
    ...each,
    rule: basename(path, ".txt"),
    pins: each.notes.filter((note) => note.startsWith(PIN)),
  }));
}

/** Lints the first file of a case as its first line says. */
export function lintCase({ rule, fields, files }: RuleCase): Linted {
  const options = fields.get("options");
  const choice = {
    select: [rule, ...(fields.get("rules")?.split(",") ?? [])],
    rules: new Map(options === undefined ? [] : [[rule, { options: JSON.parse(options) as Options }]]),
  };
  return lintInMemory(files, choice, {
    buildtools: fields.get("buildtools") as BuildtoolsRelease | undefined,
  });
}

export function pinsOf(diagnostics: readonly Diagnostic[]): string[] {
  return diagnostics.flatMap(({ line, column, endLine, endColumn, message, hint }) => {
    const texts = [`${line}:${column}-${endLine}:${endColumn} ${message}`];
    if (hint !== undefined) texts.push(`hint: ${hint}`);
    return texts.map((text) => PIN + text.replaceAll("\n", "\\n"));
  });
}

/** The text of a file of cases, with the pins of each case replaced by what it finds. */
export function withFreshPins(path: string, text: string): string {
  const chunks = text.split(/^(?==== )/m).map((chunk) => {
    const [ruleCase] = casesIn(path, chunk);
    if (!ruleCase) return chunk;
    const firstFile = chunk.indexOf("\n--- ");
    const head = chunk.slice(0, firstFile).split("\n");
    const pins = pinsOf(lintCase(ruleCase).diagnostics);
    return [...head.filter((line) => !line.startsWith(PIN)), ...pins].join("\n") + chunk.slice(firstFile);
  });
  return chunks.join("");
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
    const bad = { [doc.bad.path]: doc.bad.text, ...given };
    const good = { [doc.good.path]: doc.good.text, ...given };
    return { rule: rule.name, bad, good, options: doc.options, hasFix: doc.fix !== undefined };
  });
}

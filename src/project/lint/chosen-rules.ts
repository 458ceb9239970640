/** What follows from the choice of lint rules. */
import { fromHere } from "../../host/disk/folders";
import { Failure } from "../../host/failure";
import { chooseRules } from "../../lint/rule-set";
import { RULES } from "../../lint/rules.generated";
import {
  PRESETS,
  PROVED_FIXES,
  WIDE_VISIBILITY,
  type CustomRule,
  type RuleChoice,
} from "../../lint/settings";
import { didYouMean } from "../../text/spelling";
import { CHECKS } from "../../verify/checks";
import type { IsRenewed } from "../baseline";
import type { Listener } from "../listener";
import type { Project } from "../project";
import type { LintJob } from "./lint-task";
import { loadLintExtras } from "./load-extras";

export const RULE_NAMES = RULES.map(({ name }) => name);

export function isBuiltIn(name: string): boolean {
  return RULE_NAMES.includes(name);
}

export function isPreset(name: string): boolean {
  return PRESETS.some((preset) => preset === name);
}

/** Loads each custom rule, so that a broken one stops the run before any file is touched. */
export function customRulesIn(jobs: readonly LintJob[]): CustomRule[] {
  const rules = [...new Set(jobs.map(({ lint }) => lint.choice))].flatMap((choice) => choice.custom ?? []);
  const taken = rules.find(
    ({ name }) => isBuiltIn(name) || CHECKS.has(name) || !/^[a-z][a-z0-9_-]*$/.test(name),
  );
  if (taken)
    throw new Failure(
      `a custom rule cannot be named \`${taken.name}\`; use lower-case letters, digits and dashes, and no name of larkit's`,
    );
  for (const rule of new Map(rules.map((each) => [each.file, each])).values())
    loadLintExtras().loadCustomRule(rule);
  return rules;
}

export function checkRuleNames(
  { select = [], ignore = [] }: Partial<RuleChoice>,
  custom: readonly CustomRule[],
): void {
  const known = [...RULE_NAMES, ...custom.map(({ name }) => name)];
  for (const name of [...select, ...ignore]) {
    if (known.includes(name)) continue;
    if (isPreset(name))
      throw new Failure(`\`${name}\` is a preset, not a rule; choose presets with \`--preset\``);
    if (CHECKS.has(name))
      throw new Failure(
        `\`${name}\` is a check of \`verify\`, not a lint rule; the setting \`rules\` turns it off`,
      );
    const hint = didYouMean(name, known) || "; `larkit explain` lists them";
    throw new Failure(`there is no rule \`${name}\`${hint}`);
  }
}

/**
 * A `.buildifier.json` may name a warning that buildifier has dropped, which gets a note. One that is misspelt would
 * switch that warning off, and so is an error.
 */
export function checkBorrowedNames({ settings }: Project, listener: Listener): void {
  for (const [path, { namedRules }] of settings.borrowed) {
    for (const name of namedRules.filter((each) => !isBuiltIn(each))) {
      const hint = didYouMean(name, RULE_NAMES);
      const message = `${fromHere(path)}: there is no warning \`${name}\`${hint}`;
      if (hint) throw new Failure(message);
      listener.onNote(message);
    }
  }
}

/** An update of a baseline over some files, or with some rules, keeps the entries of all others. */
export function lookedFor(linted: readonly LintJob[], overrides: Partial<RuleChoice>): IsRenewed {
  let choices: Map<string, RuleChoice> | undefined;
  return ({ path, rule }, file) => {
    choices ??= new Map(linted.map((job) => [file.nameOf(job.path), job.lint.choice]));
    const choice = choices.get(path);
    const known = RULES.filter(({ name }) => name === rule);
    if (!choice || (known.length === 0 && CHECKS.has(rule))) return false;
    if (overrides.presets !== undefined && known.length > 0) return chooseRules(known, choice).length > 0;
    return choice.select?.includes(rule) !== false && choice.ignore?.includes(rule) !== true;
  };
}

/** Whether a rule runs that reads the target graph, or has a fix that is proved on it. */
export function needsGraph(jobs: readonly LintJob[]): boolean {
  const fixes = jobs.some((job) => job.fixes !== "none");
  const rules = RULES.filter(
    ({ name }) => name === WIDE_VISIBILITY || (fixes && PROVED_FIXES.includes(name)),
  );
  return [...new Set(jobs.map(({ lint }) => lint.choice))].some(
    (choice) => chooseRules(rules, choice).length > 0,
  );
}

/** The options that choose lint rules, and what follows from that choice. */
import { Failure } from "../../host/failure";
import { chooseRules } from "../../lint/rule-set";
import { RULES } from "../../lint/rules.generated";
import { PRESETS, type CustomRule, type RuleChoice } from "../../lint/settings";
import type { LintJob } from "../../project/lint/lint-task";
import { loadLintExtras } from "../../project/lint/load-extras";
import { CHECKS } from "../../verify/checks";
import type { IsRenewed } from "../baseline";
import type { Values } from "../command";
import { wordList } from "./arguments";

const RULE_NAMES = RULES.map(({ name }) => name);

export const RULE_OPTIONS = {
  preset: {
    value: "P,...",
    repeats: true,
    offers: PRESETS,
    help: "Run these presets, not those of the settings",
  },
  select: { value: "RULE,...", repeats: true, offers: RULE_NAMES, help: "Run just these rules" },
  ignore: { value: "RULE,...", repeats: true, offers: RULE_NAMES, help: "Do not run these rules" },
} as const;

type Flags = Values<typeof RULE_OPTIONS>;

export function choiceFrom(flags: Flags): Partial<RuleChoice> {
  if (flags.select !== undefined && flags.preset !== undefined)
    throw new Failure("give either `--select` or `--preset`");
  const rule = namesIn(flags.preset)?.find((name) => isBuiltIn(name) && !isPreset(name));
  if (rule) throw new Failure(`\`${rule}\` is a rule, not a preset; write \`--select ${rule}\``);
  const presets = wordList("preset", flags.preset, PRESETS);
  return { select: namesIn(flags.select), ignore: namesIn(flags.ignore), ...(presets && { presets }) };
}

/** Each is loaded, so that a broken one stops the run before any file is touched. */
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

export function checkRuleNames({ select, ignore }: Flags, custom: readonly CustomRule[]): void {
  const known = [...RULE_NAMES, ...custom.map(({ name }) => name)];
  for (const name of [select, ignore].flatMap((list) => namesIn(list) ?? [])) {
    if (known.includes(name)) continue;
    if (isPreset(name))
      throw new Failure(`\`${name}\` is a preset, not a rule; choose presets with \`--preset\``);
    if (CHECKS.has(name))
      throw new Failure(
        `\`${name}\` is a check of \`verify\`, not a lint rule; the setting \`rules\` turns it off`,
      );
    wordList("rule", name, known);
  }
}

/** An update of a baseline over some files, or with some rules, keeps the entries of all others. */
export function lookedFor(linted: readonly LintJob[], flags: Flags): IsRenewed {
  let choices: Map<string, RuleChoice> | undefined;
  return ({ path, rule }, file) => {
    choices ??= new Map(linted.map((job) => [file.nameOf(job.path), job.lint.choice]));
    const choice = choices.get(path);
    const known = RULES.filter(({ name }) => name === rule);
    if (!choice || (known.length === 0 && CHECKS.has(rule))) return false;
    if (flags.preset !== undefined && known.length > 0) return chooseRules(known, choice).length > 0;
    return choice.select?.includes(rule) !== false && choice.ignore?.includes(rule) !== true;
  };
}

function namesIn(list: string | undefined): string[] | undefined {
  return list?.split(",").map((name) => name.trim());
}

function isBuiltIn(name: string): boolean {
  return RULE_NAMES.includes(name);
}

function isPreset(name: string): boolean {
  return PRESETS.some((preset) => preset === name);
}

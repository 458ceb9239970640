import { fromHere } from "../../host/disk/folders";
import { Failure } from "../../host/failure";
import { attempt } from "../../host/threads/tasks";
import { RULES } from "../../lint/rules.generated";
import { PRESETS, presetsOf, type CustomRule } from "../../lint/settings";
import type { Project } from "../../project/project";
import { didYouMean } from "../../text/spelling";
import { defineCommand, Status } from "../command";
import { table } from "../help";
import {
  catalogPage,
  catalogSummaries,
  describeCustomRule,
  FILE_FAULTS,
} from "../reporters/rule-descriptions";
import { printable } from "../terminal";

export default defineCommand({
  operands: "[RULE|PRESET]",
  description: `Prints a rule's page: what it finds, why that matters, examples, options and its fix.
With a preset, lists its rules. With neither, lists all rules, the project's own included.`,
  options: {},
  firstWords: [...catalogSummaries().keys(), ...PRESETS],
  examples: [
    ["larkit explain unused-variable", "Read about one rule"],
    ["larkit explain hermetic", "See what a preset would check"],
  ],
  run([names, ...others], _, { out }, project) {
    if (others.length > 0) throw new Failure("`explain` takes one rule or preset");
    const texts = names?.split(",").map((name) => explain(name.trim(), project)) ?? [listAll(project)];
    out.write(texts.join("").split("\n").map(printable).join("\n"));
    return Promise.resolve(Status.Fine);
  },
});

function explain(name: string, project: Project): string {
  const catalog = catalogSummaries();
  if (catalog.has(name)) return catalogPage(name);
  const fault = FILE_FAULTS.get(name);
  if (fault)
    return `# ${name}\n\n${fault.summary} It cannot be turned off, suppressed or put in a baseline.\n`;
  const members = RULES.filter((rule) => presetsOf(rule).some((preset) => preset === name));
  if (members.length > 0) return list(members.map((rule) => [rule.name, rule.summary]));

  const custom = customRulesHere(project);
  const rule = custom.find((each) => each.name === name);
  if (!rule) {
    const known = [...catalog.keys(), ...PRESETS, ...custom.map((each) => each.name)];
    throw new Failure(
      `there is no rule \`${name}\`${didYouMean(name, known) || "; `larkit explain` lists the rules"}`,
    );
  }
  const { summary, details } = describeCustomRule(rule);
  const paragraphs = [`# ${name}`, summary, details, `This project's own rule, in ${fromHere(rule.file)}.`];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}

/** Errors in the settings send their reader here, so broken settings must not stop the list. */
function listAll(project: Project): string {
  const custom = attempt(() =>
    customRulesHere(project).map((rule) => [rule.name, describeCustomRule(rule).summary] as const),
  );
  return list([...catalogSummaries(), ...(custom.status === "done" ? custom.result : [])]);
}

function list(rows: (readonly [name: string, summary: string])[]): string {
  return `${table(rows.sort(([a], [b]) => (a < b ? -1 : 1)))}\n`;
}

function customRulesHere({ settings, checkout }: Project): CustomRule[] {
  return settings.ownSettingsIn(checkout.start).customRules;
}

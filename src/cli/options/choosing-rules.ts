/** The options that choose lint rules. */
import { Failure } from "../../host/failure";
import { PRESETS, type RuleChoice } from "../../lint/settings";
import { isBuiltIn, isPreset, RULE_NAMES } from "../../project/lint/chosen-rules";
import type { Values } from "../command";
import { wordList } from "./arguments";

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

function namesIn(list: string | undefined): string[] | undefined {
  return list?.split(",").map((name) => name.trim());
}

import { LATER_WARNINGS, OPTIONAL_WARNINGS, type WarningChoice } from "../../host/buildifier-config";
import { RULES } from "../../lint/rules.generated";
import { DEFAULT_CHOICE, type RuleChoice } from "../../lint/settings";
import { didYouMean } from "../../text/spelling";

/** Just those of 8.2.1, so that switching to larkit makes no build fail. Our other rules can be named. */
const DEFAULT_WARNINGS = RULES.filter(
  ({ name, preset }) => preset === "buildifier" && !LATER_WARNINGS.includes(name),
).map(({ name }) => name);

export const ALL_WARNINGS: readonly string[] = [...DEFAULT_WARNINGS, ...OPTIONAL_WARNINGS].sort();

export function ruleChoice({ fromDefaults, added, removed }: WarningChoice): RuleChoice {
  const defaults = fromDefaults ? DEFAULT_WARNINGS.filter((name) => !removed.includes(name)) : [];
  return { ...DEFAULT_CHOICE, select: [...defaults, ...added] };
}

export function complaintAbout({ added }: WarningChoice): string | undefined {
  const names = RULES.map(({ name }) => name);
  const unknown = added.find((name) => !names.includes(name));
  return unknown === undefined
    ? undefined
    : `there is no warning \`${unknown}\`${didYouMean(unknown, names)}`;
}

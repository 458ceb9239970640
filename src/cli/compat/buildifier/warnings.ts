import { warningsAfter, type BuildtoolsRelease } from "../../../bazel/buildtools";
import { OPTIONAL_WARNINGS, type WarningChoice } from "../../../host/settings/buildifier-config";
import { RULES } from "../../../lint/rules.generated";
import { DEFAULT_CHOICE, type RuleChoice } from "../../../lint/settings";
import { didYouMean } from "../../../text/spelling";

/** These are just the release's own, so that switching to larkit makes no build fail. Our other rules can be named. */
function defaultWarnings(release: BuildtoolsRelease): string[] {
  const later = warningsAfter(release);
  return RULES.filter(({ name, preset }) => preset === "buildifier" && !later.includes(name)).map(
    ({ name }) => name,
  );
}

export function allWarnings(release: BuildtoolsRelease): string[] {
  return [...defaultWarnings(release), ...OPTIONAL_WARNINGS].sort();
}

export function ruleChoice(
  { fromDefaults, added, removed }: WarningChoice,
  release: BuildtoolsRelease,
): RuleChoice {
  const defaults = fromDefaults ? defaultWarnings(release).filter((name) => !removed.includes(name)) : [];
  return { ...DEFAULT_CHOICE, select: [...defaults, ...added] };
}

export function complaintAbout({ added }: WarningChoice): string | undefined {
  const names = RULES.map(({ name }) => name);
  const unknown = added.find((name) => !names.includes(name));
  return unknown === undefined
    ? undefined
    : `there is no warning \`${unknown}\`${didYouMean(unknown, names)}`;
}

import { diagnose, type Diagnostic } from "../../text/diagnostic";
import { Source } from "../../text/source";
import type { TargetChange } from "../../workspace/graph/difference";
import { calleeAt } from "../plan/calls";
import type { Renaming } from "./renaming";
import { QUOTED } from "./side-effects";

/** Says how a target would differ from what was intended, at the call that declares it. */
export function reportChange(
  { label, before, after, differences }: TargetChange,
  renaming?: Renaming,
): Diagnostic {
  const site = (after ?? before)?.site;
  const { source, ...span } = site ? calleeAt(site) : { source: new Source(label, ""), start: 0, end: 0 };
  const shown = differences.map(({ part, before: expected, after: found }) => {
    const [wanted, got] = [expected, found].map((text) => new Set(text.match(QUOTED)));
    const only = (some = new Set<string>(), others = new Set<string>()): string =>
      [...some]
        .filter((each) => !others.has(each))
        .slice(0, 3)
        .join(", ")
        .slice(0, 200);
    const [lacks, has] = [only(wanted, got), only(got, wanted)];
    if (lacks + has === "")
      return `\`${part}\` would be ${found.slice(0, 100)}, and not ${expected.slice(0, 100)}`;
    return `\`${part}\` would ${[has && `have ${has}`, lacks && `lack ${lacks}`].filter(Boolean).join(", and ")}`;
  });
  const message = !before
    ? `${label} would be new`
    : !after
      ? `${label} would be missing`
      : `in ${label}, ${shown.join("; ")}`;
  const isLeftBehind = differences.some((each) => renaming?.words.some((word) => each.after.includes(word)));
  const hint = isLeftBehind ? "a value that is computed cannot be rewritten; spell it out first" : undefined;
  return diagnose(source, span, { rule: "refactor", severity: "error", message, hint });
}

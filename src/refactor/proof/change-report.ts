import { diagnose, type Diagnostic } from "../../text/diagnostic";
import { Source } from "../../text/source";
import type { Difference, TargetChange } from "../../workspace/graph/difference";
import { calleeAt } from "../plan/calls";
import type { Renaming } from "./renaming";
import { QUOTED } from "./side-effects";

/** Says how a target would differ from what was intended, at the call that declares it. */
export function reportChange(change: TargetChange, renaming?: Renaming): Diagnostic {
  const { label, before, after, differences } = change;
  const site = (after ?? before)?.site;
  const { source, ...span } = site ? calleeAt(site) : { source: new Source(label, ""), start: 0, end: 0 };
  const isLeftBehind = differences.some((each) => renaming?.words.some((word) => each.after.includes(word)));
  const hint = isLeftBehind ? "a value that is computed cannot be rewritten; spell it out first" : undefined;
  return diagnose(source, span, {
    rule: "refactor",
    severity: "error",
    message: describeChange(change),
    hint,
  });
}

function describeChange({ label, before, after, differences }: TargetChange): string {
  if (!before) return `${label} would be new`;
  if (!after) return `${label} would be missing`;
  return `in ${label}, ${differences.map(describeDifference).join("; ")}`;
}

function describeDifference({ part, before: expected, after: found }: Difference): string {
  const lacks = stringsOnlyIn(expected, found);
  const has = stringsOnlyIn(found, expected);
  if (lacks === "" && has === "")
    return `\`${part}\` would be ${found.slice(0, 100)}, and not ${expected.slice(0, 100)}`;
  return `\`${part}\` would ${[has && `have ${has}`, lacks && `lack ${lacks}`].filter(Boolean).join(", and ")}`;
}

/** Lists the first few quoted strings that one text has, and the other lacks. */
function stringsOnlyIn(text: string, other: string): string {
  const others = new Set(other.match(QUOTED));
  const only = [...new Set(text.match(QUOTED))].filter((each) => !others.has(each));
  return only.slice(0, 3).join(", ").slice(0, 200);
}

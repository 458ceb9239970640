/** The differences that a move brings with it, beyond its labels. The proof lets them pass, most with a note. */
import { labelProblem } from "../../bazel/label-syntax";
import type { Difference } from "../../workspace/graph/difference";
import type { Target } from "../../workspace/graph/package";
import type { Plan } from "../plan/plan";
import type { Renaming } from "./renaming";

/** The strings in the text of a `Difference`. */
export const QUOTED = /"(?:\\.|[^"])*"/g;

/** Adds a note once. It gives true, so that it can end the condition under which a difference passes. */
export function noted({ notes }: Plan, note: string): true {
  if (!notes.includes(note)) notes.push(note);
  return true;
}

/** Whether a string differs only where it has the name in it. That is what a macro made of it. */
export function followsFrom(
  { part, before, after }: Difference,
  old: string,
  wanted: string,
  plan: Plan,
): boolean {
  // Labels in full have been compared as such.
  const plain = (text: string): string =>
    text.replace(QUOTED, (each) =>
      /^"(@[^/]*)?\/\//.test(each) ? each : each.replaceAll(wanted, "\0").replaceAll(old, "\0"),
    );
  return (
    plain(before) === plain(after) && noted(plan, `\`${part}\` is made from the name, and changes with it`)
  );
}

export function isRenamedQuery({ part, before, after }: Difference, old: string, wanted: string): boolean {
  return part === "expression" && before.replaceAll(wanted, old) === after.replaceAll(wanted, old);
}

/** Whether the strings that changed, in an attribute of a rule that is not known, name the same targets. */
export function isGuessedLabel(
  { part, before, after }: Difference,
  old: Target | undefined,
  now: Target | undefined,
  renaming: Renaming,
  plan: Plan,
): boolean {
  if (old?.kind !== "rule" || old.ruleClass.traits.origin !== "unknown" || !now) return false;
  const stringsOf = (text: string): string[] => text.match(QUOTED)?.map((each) => each.slice(1, -1)) ?? [];
  const has = stringsOf(after);
  const isSame = (text: string, other = ""): boolean =>
    text === other ||
    (labelProblem(text) === undefined &&
      labelProblem(other) === undefined &&
      renaming.label(old.label.package.parse(text)) === now.label.package.parse(other).text);
  return (
    before.replace(QUOTED, "") === after.replace(QUOTED, "") &&
    stringsOf(before).every((text, at) => isSame(text, has[at])) &&
    noted(plan, `\`${part}\` of ${now.label.text} is taken to hold labels, though its rule is not on disk`)
  );
}

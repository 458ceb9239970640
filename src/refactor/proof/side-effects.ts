/** The differences that a move brings with it, beyond its labels. The proof lets them pass, most with a note. */
import { labelProblem } from "../../bazel/label-syntax";
import type { Difference, TargetChange } from "../../workspace/graph/difference";
import type { PackageId } from "../../workspace/graph/labels";
import type { Plan } from "../plan/plan";
import type { Renaming } from "./renaming";

/** The strings in the text of a `Difference`. */
export const QUOTED = /"(?:\\.|[^"])*"/g;

/** Adds a note on a target once. It gives true, so that it can end the condition under which a difference passes. */
export function noted({ notes }: Plan, { label, before, after }: TargetChange, text: string): true {
  const note = `${(after ?? before)?.owner?.buildFile.path ?? ""}: in ${label}, ${text}`;
  if (!notes.includes(note)) notes.push(note);
  return true;
}

/** Whether a string differs only where it has the name in it. That is what a macro made of it. */
export function followsFrom(
  { part, before, after }: Difference,
  change: TargetChange,
  [old, wanted]: readonly [string, string],
  plan: Plan,
): boolean {
  // Labels in full have been compared as such.
  const plain = (text: string): string =>
    text.replace(QUOTED, (each) =>
      /^"(@[^/]*)?\/\//.test(each) ? each : each.replaceAll(wanted, "\0").replaceAll(old, "\0"),
    );
  return (
    plain(before) === plain(after) &&
    noted(plan, change, `\`${part}\` is made from the name, and changes with it`)
  );
}

export function isRenamedQuery({ part, before, after }: Difference, old: string, wanted: string): boolean {
  return part === "expression" && before.replaceAll(wanted, old) === after.replaceAll(wanted, old);
}

/** Whether a string differs only in the labels that name the main repository, as the text of a BUILD file has them. */
export function isRenamedText({ before, after }: Difference, renaming: Renaming, root: PackageId): boolean {
  const renamed = (_: string, repository: string, rest: string): string =>
    repository + (labelProblem(rest) === undefined ? renaming.label(root.parse(rest)) : rest);
  const inFull = (text: string): string =>
    text.replace(/(@@?[\w.+~-]*)(\/\/[\w./+-]*(?::[\w./+-]+)?)/g, renamed);
  return inFull(before) === inFull(after);
}

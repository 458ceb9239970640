/** Edits within one BUILD file, each proved by loading that package again. That is fast enough to try them one by one. */
import type { TextEdit } from "../../text/edit";
import type { Package } from "../../workspace/graph/package";
import { unexpectedChanges, type Expectation } from "../proof/proof";
import type { Workbench } from "../workbench";
import { loadTrial } from "./expressions";
import { joinLists, removeLeftovers, usedNames } from "./leftovers";
import { Plan } from "./plan";
import { unlessRefused } from "./refusal";

/** Makes the edits, and clears up after them. */
export function applyWithCleanUp(plan: Plan, path: string, edits: readonly TextEdit[]): void {
  const tree = plan.tree(path);
  plan.edit(path, edits);
  joinLists(plan, path, tree.source.text);
  removeLeftovers(plan, path, usedNames(tree));
}

/**
 * Gives the BUILD file's text after as many of the steps as keep the package's meaning. `apply` makes some of them, each
 * time on `text`.
 */
export function provedSteps<Step>(
  workbench: Workbench,
  owner: Package,
  text: string,
  steps: readonly Step[],
  apply: (plan: Plan, steps: readonly Step[]) => void,
  expectation: Expectation = {},
): { text: string; done: readonly Step[] } {
  const { path } = owner.buildFile;
  const attempt = (some: readonly Step[]): string | undefined =>
    unlessRefused(() => {
      const plan = new Plan(workbench);
      plan.write(path, text);
      apply(plan, some);
      plan.tidy();
      const { source } = plan.tree(path);
      const trial = loadTrial(workbench, owner, { source });
      const isSound = trial.problems.length <= owner.problems.length && trial.isAborted === owner.isAborted;
      return isSound && unexpectedChanges([owner], [trial], expectation).length === 0
        ? source.text
        : undefined;
    });
  let result = { text, done: [] as readonly Step[] };
  // Halves are tried in turn, so that one bad step among many costs few attempts.
  const add = (some: readonly Step[]): void => {
    const done = [...result.done, ...some];
    const proved = attempt(done);
    if (proved !== undefined) result = { text: proved, done };
    else if (some.length > 1) {
      const middle = Math.floor(some.length / 2);
      add(some.slice(0, middle));
      add(some.slice(middle));
    }
  };
  if (steps.length > 0 && !owner.isAborted) add(steps);
  return result;
}

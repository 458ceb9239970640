/** `unused`: lists the targets, .bzl files and definitions that some roots do not reach, and removes them. */
import { removeLoadSymbols } from "../../bazel/load-edits";
import type { Statement } from "../../syntax/nodes";
import { removeStatement } from "../../syntax/patch/statements";
import { isLoad } from "../../syntax/statements";
import { mergeDeletions } from "../../text/edit";
import type { Target } from "../../workspace/graph/package";
import { removeLeftovers, usedNames } from "../plan/leftovers";
import { definedBy } from "../plan/live-statements";
import { pathNamed } from "../plan/loads";
import { Plan } from "../plan/plan";
import { prove, type Proof } from "../proof/proof";
import { Reachable } from "../references/reachable";
import type { Workbench } from "../workbench";

export interface Unused {
  readonly targets: readonly Target[];
  readonly files: readonly string[];
  readonly exports: readonly { readonly path: string; readonly name: string }[];
  /** Removes what can go whole: a call all of whose targets are unused, a file, or a definition. */
  readonly remove: () => Proof;
}

/** Some top-level statements of one file. */
interface Part {
  readonly path: string;
  readonly statements: readonly Statement[];
}

export function findUnused(workbench: Workbench, roots: Iterable<Target>): Unused {
  const plan = new Plan(workbench);
  const reachable = new Reachable(plan, roots);
  const files = new Set<string>();
  const dead: Part[] = [];
  for (const path of reachable.libraries) {
    const definitions = plan.tree(path).root.body.filter((statement) => definedBy(statement).length > 0);
    const statements = definitions.filter((statement) => !reachable.isLive(statement));
    if (statements.length === definitions.length && !reachable.keepsFile(path)) files.add(path);
    else dead.push({ path, statements });
  }
  return {
    targets: reachable.unneededTargets(),
    files: [...files].sort(),
    exports: namesDefinedIn(dead).filter(({ name }) => !name.startsWith("_")),
    remove: () => ({ ...remove(plan, reachable, dead, files), removes: true }),
  };
}

function namesDefinedIn(parts: readonly Part[]): { path: string; name: string }[] {
  return parts.flatMap(({ path, statements }) =>
    statements.flatMap(definedBy).map((name) => ({ path, name })),
  );
}

function remove(plan: Plan, reachable: Reachable, dead: readonly Part[], files: ReadonlySet<string>): Proof {
  const { packages, doubtedFiles } = plan.workbench;
  plan.mayDropComments = true;
  const names = new Set(namesDefinedIn(dead).map(({ path, name }) => `${path} ${name}`));
  const calls = packages.map(({ buildFile: { path } }) => ({
    path,
    statements: plan.tree(path).root.body.filter((statement) => reachable.isUnusedCall(statement)),
  }));
  for (const { path, statements } of [...dead, ...calls]) {
    const tree = plan.tree(path);
    plan.edit(path, mergeDeletions(statements.map((statement) => removeStatement(tree, statement))));
    if (statements.length > 0) removeLeftovers(plan, path, usedNames(tree));
    removeLoads(plan, path, (from, name) => files.has(from) || names.has(`${from} ${name}`));
  }
  for (const path of [...files].sort()) {
    plan.write(path, null);
    plan.notes.push(`${path} is removed`);
  }
  const forOthers = published(plan, dead, files);
  for (const path of forOthers)
    plan.notes.push(`${path}: a module that depends on this one may load what is removed`);
  return prove(plan, {
    mayVanish: (target) => !reachable.keepsTarget(target),
    mayDiffer: ({ part }) => part === "$implicit_tests",
    involved: packages,
    doubted: [...doubtedFiles, ...forOthers],
  });
}

/** A module that has a version is meant for others, which may load any public name outside its private folders. */
function published({ workbench }: Plan, dead: readonly Part[], files: ReadonlySet<string>): string[] {
  if (!/[1-9]/.test(workbench.workspace.repositories.own.module?.version ?? "")) return [];
  const losing = namesDefinedIn(dead).filter(({ name }) => !name.startsWith("_"));
  const paths = new Set([...files, ...losing.map(({ path }) => path)]);
  return [...paths].filter((path) => !/(^|\/)(private|internal|tests?)\//.test(path));
}

function removeLoads(plan: Plan, path: string, isGone: (from: string, name: string) => boolean): void {
  const tree = plan.tree(path);
  const edits = tree.root.body.filter(isLoad).flatMap((load) => {
    const from = pathNamed(plan.workbench, path, load.module.value) ?? "";
    const symbols = new Set(load.symbols.filter(({ name }) => isGone(from, name.value)));
    return symbols.size > 0 ? removeLoadSymbols(tree, load, symbols) : [];
  });
  plan.edit(path, mergeDeletions(edits));
}

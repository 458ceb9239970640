/** What nothing reaches from some roots: targets by their edges, and Starlark by the names that the rest uses. */
import { removeLoadSymbols } from "../../bazel/load-edits";
import { setupFilesOf, setupTargetsOf } from "../../query/setup";
import type { Statement } from "../../syntax/nodes";
import { removeStatement } from "../../syntax/patch/statements";
import { isLoad } from "../../syntax/statements";
import { mergeDeletions } from "../../text/edit";
import { extend, reach } from "../../workspace/graph/algorithms";
import { labelsIn } from "../../workspace/graph/attribute";
import { ALL_EDGES, forEachEdge } from "../../workspace/graph/edges";
import type { Target } from "../../workspace/graph/package";
import { targetsByCall } from "../plan/calls";
import { removeLeftovers, usedNames } from "../plan/leftovers";
import { definedBy, LiveStatements } from "../plan/live-statements";
import { pathNamed } from "../plan/loads";
import { Plan } from "../plan/plan";
import { prove, type Proof } from "../proof/proof";
import { labelsWrittenIn } from "../references/mentions";
import type { Workbench } from "../workbench";

export interface Unused {
  readonly targets: readonly Target[];
  readonly files: readonly string[];
  readonly exports: readonly { readonly path: string; readonly name: string }[];
  /** Removes what can go whole: a call all of whose targets are unused, a file, or a definition. */
  readonly remove: () => Proof;
}

export function findUnused(workbench: Workbench, roots: Iterable<Target>): Unused {
  const { workspace, packages } = workbench;
  const plan = new Plan(workbench);
  const next = (target: Target): Target[] => {
    const labels = target.kind === "rule" ? labelsIn(target.attributes.get("toolchain") ?? null) : [];
    forEachEdge(target, workspace, ALL_EDGES, (label) => labels.push(label));
    return labels.flatMap((label) => (label.package.repository.isMain ? (workspace.find(label) ?? []) : []));
  };
  const needed = new Set([...roots, ...setupTargetsOf(workspace)]);

  // A call stays if any of its targets does, and then so must all that its other targets need.
  const statements = new Map<Target, Statement>();
  const siblings = new Map<Target, Target>();
  for (const owner of packages) {
    const { body } = plan.tree(owner.buildFile.path).root;
    const calls = new Map(body.filter(({ kind }) => kind === "Call").map((call) => [call.start, call]));
    for (const [start, targets] of targetsByCall(owner)) {
      const statement = owner.isAborted ? undefined : calls.get(start);
      // The targets of a call form a ring, so each leads to all with one edge.
      for (const [at, target] of targets.entries())
        siblings.set(target, targets[at + 1] ?? targets[0] ?? target);
      for (const target of targets) if (statement) statements.set(target, statement);
    }
  }
  const starlarkFiles = workbench.starlarkFiles.filter((path) => !workbench.isNested(path));
  const libraries = new Set(starlarkFiles.filter((path) => path.endsWith(".bzl")));
  const kept = new Set<Target>();
  const doomed = new Set(statements.values());
  const whole = new Set<string>();
  const live = new LiveStatements(plan);
  let roundTargets = [...needed, ...[...siblings.keys()].filter((target) => !statements.has(target))];
  let roundFiles = [
    ...starlarkFiles.filter((path) => !libraries.has(path)),
    ...[...setupFilesOf(workspace)].filter((path) => libraries.has(path)),
  ];
  // What stays may name a target with no edge to it, as a rule does a toolchain's type. That target then stays too.
  do {
    const staying: [Statement, string][] = [];
    for (const target of extend(kept, roundTargets, (each) => [...next(each), siblings.get(each) ?? each])) {
      const { kind, label, owner } = target;
      const statement = statements.get(target);
      if (kind === "source" && libraries.has(label.path)) roundFiles.push(label.path);
      if (statement && doomed.delete(statement) && owner && whole.has(owner.buildFile.path))
        staying.push([statement, owner.buildFile.path]);
    }
    for (const path of extend(whole, roundFiles, () => []))
      for (const statement of plan.tree(path).root.body)
        if (!doomed.has(statement)) staying.push([statement, path]);
    roundFiles = [];
    roundTargets = live
      .add(staying)
      .flatMap(([statement, path]) => labelsWrittenIn(workbench, path, statement))
      .flatMap((label) => workspace.find(label) ?? [])
      .filter((target) => statements.has(target) && !kept.has(target));
    for (const target of roundTargets) needed.add(target);
  } while (roundTargets.length > 0);
  const reached = reach(needed, next);
  const isLive = (statement: Statement): boolean => live.has(statement);
  const definitions = (path: string): Statement[] =>
    plan.tree(path).root.body.filter((statement) => definedBy(statement).length > 0);
  const files = new Set([...libraries].filter((path) => !whole.has(path) && !definitions(path).some(isLive)));
  const dead = [...libraries]
    .filter((path) => !files.has(path))
    .map((path) => ({ path, all: definitions(path).filter((statement) => !isLive(statement)) }));

  return {
    targets: [...siblings.keys()].filter((target) => !reached.has(target) && target.kind !== "generated"),
    files: [...files].sort(),
    exports: dead.flatMap(({ path, all }) =>
      all.flatMap(definedBy).flatMap((name) => (name.startsWith("_") ? [] : { path, name })),
    ),
    remove() {
      plan.mayDropComments = true;
      const gone = new Set(
        dead.flatMap(({ path, all }) => all.flatMap(definedBy).map((name) => `${path} ${name}`)),
      );
      const removals = [
        ...dead,
        ...packages.map(({ buildFile: { path } }) => ({
          path,
          all: plan.tree(path).root.body.filter((statement) => doomed.has(statement)),
        })),
      ];
      for (const { path, all } of removals) {
        const tree = plan.tree(path);
        plan.edit(path, mergeDeletions(all.map((statement) => removeStatement(tree, statement))));
        if (all.length > 0) removeLeftovers(plan, path, usedNames(tree));
        const now = plan.tree(path);
        const edits = now.root.body.filter(isLoad).flatMap((load) => {
          const from = pathNamed(workbench, path, load.module.value) ?? "";
          const symbols = new Set(
            load.symbols.filter(({ name }) => files.has(from) || gone.has(`${from} ${name.value}`)),
          );
          return symbols.size > 0 ? removeLoadSymbols(now, load, symbols) : [];
        });
        plan.edit(path, mergeDeletions(edits));
      }
      for (const path of files) plan.write(path, null);
      for (const path of [...files].sort()) plan.notes.push(`${path} is removed`);
      return prove(plan, {
        mayVanish: (target) => !kept.has(target),
        mayDiffer: ({ part }) => part === "$implicit_tests",
        involved: packages,
        doubted: workbench.doubtedFiles,
      });
    },
  };
}

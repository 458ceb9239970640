/** What nothing reaches from some roots: targets by their edges, and Starlark by the names that the rest uses. */
import { removeLoadSymbols } from "../edit/patch/loads";
import { removeStatement } from "../edit/patch/statements";
import { setupFilesOf, setupTargetsOf } from "../query/setup";
import type { Statement } from "../syntax/nodes";
import { namesIn } from "../syntax/scopes";
import { isLoad, localName } from "../syntax/statements";
import { mergeDeletions } from "../text/edit";
import { labelsIn } from "../workspace/attribute";
import { ALL_EDGES, forEachEdge } from "../workspace/edges";
import { reach } from "../workspace/graph";
import type { Target } from "../workspace/package";
import { targetsByCall } from "./calls";
import { namesBelow } from "./expressions";
import { removeLeftovers, usedNames } from "./leftovers";
import { pathNamed } from "./loads";
import { labelsWrittenIn } from "./mentions";
import { Plan } from "./plan";
import type { Project } from "./project";
import { prove, type Proof } from "./proof";

export interface Unused {
  readonly targets: readonly Target[];
  readonly files: readonly string[];
  readonly exports: readonly { readonly path: string; readonly name: string }[];
  /** Removes what can go whole: a call all of whose targets are unused, a file, or a definition. */
  readonly remove: () => Proof;
}

export function findUnused(project: Project, roots: Iterable<Target>): Unused {
  const { workspace, packages } = project;
  const plan = new Plan(project);
  const next = (target: Target): Target[] => {
    const labels = target.kind === "rule" ? labelsIn(target.attributes.get("toolchain") ?? null) : [];
    forEachEdge(target, workspace, ALL_EDGES, (label) => labels.push(label));
    return labels.flatMap((label) => (label.package.repository.isMain ? (workspace.find(label) ?? []) : []));
  };
  const needed = new Set([...roots, ...setupTargetsOf(workspace)]);

  // A call stays if any of its targets does, and then so must all that its other targets need.
  const statements = new Map<Target, Statement>();
  const siblings = new Map<Target, Target[]>();
  for (const owner of packages) {
    const { body } = plan.tree(owner.buildFile.path).root;
    for (const [start, targets] of targetsByCall(owner)) {
      const statement = owner.isAborted
        ? undefined
        : body.find((each) => each.kind === "Call" && each.start === start);
      for (const target of targets) siblings.set(target, targets);
      for (const target of targets) if (statement) statements.set(target, statement);
    }
  }
  const libraries = project.starlarkFiles.filter((path) => path.endsWith(".bzl") && !project.isNested(path));
  const others = project.starlarkFiles.filter((path) => !path.endsWith(".bzl") && !project.isNested(path));
  // What stays may name a target with no edge to it, as a rule does a toolchain's type. That target then stays too.
  const settle = (): {
    kept: Set<Target>;
    doomed: Set<Statement>;
    whole: Set<string>;
    live: Map<Statement, string>;
  } => {
    const kept = reach(
      [...needed, ...[...siblings.keys()].filter((target) => !statements.has(target))],
      (target) => [...next(target), ...(siblings.get(target) ?? [])],
    );
    const doomed = new Set(
      [...statements].flatMap(([target, statement]) => (kept.has(target) ? [] : statement)),
    );
    const sources = [...kept].flatMap(({ kind, label }) => (kind === "source" ? label.path : []));
    const whole = new Set([
      ...others,
      ...[...setupFilesOf(workspace), ...sources].filter((path) => libraries.includes(path)),
    ]);
    const live = liveStatements(plan, whole, doomed);
    const named = [...live]
      .flatMap(([statement, path]) => labelsWrittenIn(project, path, statement))
      .flatMap((label) => workspace.find(label) ?? [])
      .filter((target) => statements.has(target) && !kept.has(target));
    for (const target of named) needed.add(target);
    return named.length > 0 ? settle() : { kept, doomed, whole, live };
  };
  const { kept, doomed, whole, live } = settle();
  const reached = reach(needed, next);
  const isLive = (statement: Statement): boolean => live.has(statement);
  const definitions = (path: string): Statement[] =>
    plan.tree(path).root.body.filter((statement) => definedBy(statement).length > 0);
  const files = libraries.filter((path) => !whole.has(path) && !definitions(path).some(isLive));
  const dead = libraries
    .filter((path) => !files.includes(path))
    .map((path) => ({ path, all: definitions(path).filter((statement) => !isLive(statement)) }));

  return {
    targets: [...siblings.keys()].filter((target) => !reached.has(target) && target.kind !== "generated"),
    files: files.sort(),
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
          const from = pathNamed(project, path, load.module.value) ?? "";
          const symbols = new Set(
            load.symbols.filter(({ name }) => files.includes(from) || gone.has(`${from} ${name.value}`)),
          );
          return symbols.size > 0 ? removeLoadSymbols(now, load, symbols) : [];
        });
        plan.edit(path, mergeDeletions(edits));
      }
      for (const path of files) plan.write(path, null);
      plan.notes.push(...files.map((path) => `${path} is removed`));
      return prove(plan, {
        mayVanish: (target) => !kept.has(target),
        mayDiffer: ({ part }) => part === "$implicit_tests",
        involved: packages,
        doubted: project.doubtedFiles,
      });
    },
  };
}

function definedBy(statement: Statement): string[] {
  return statement.kind === "Def"
    ? [statement.name.name]
    : statement.kind === "Assignment"
      ? namesIn(statement.target).map(({ name }) => name)
      : [];
}

/** The top-level statements that those of the `whole` files lead to by name, each with its file. */
function liveStatements(
  plan: Plan,
  whole: ReadonlySet<string>,
  doomed: ReadonlySet<Statement>,
): Map<Statement, string> {
  const homes = new Map<Statement, string>();
  const bodyOf = (path: string): readonly Statement[] => {
    const { body } = plan.tree(path).root;
    if (body[0] && !homes.has(body[0])) for (const statement of body) homes.set(statement, path);
    return body;
  };
  const resolve = (path: string, name: string): Statement[] =>
    bodyOf(path).flatMap((statement) => {
      if (!isLoad(statement))
        return definedBy(statement).includes(name) || (statement.kind === "Call" && path.endsWith(".bzl"))
          ? statement
          : [];
      const symbol = statement.symbols.find((each) => localName(each) === name);
      const from = symbol && pathNamed(plan.project, path, statement.module.value);
      return symbol && from !== undefined && from !== path
        ? bodyOf(from).filter((each) => definedBy(each).includes(symbol.name.value))
        : [];
    });
  const roots = [...whole].flatMap((path) => bodyOf(path).filter((statement) => !doomed.has(statement)));
  const live = reach(roots, (statement) => {
    const path = homes.get(statement) ?? "";
    // What the prelude loads is there for every BUILD file.
    const names = isLoad(statement)
      ? path.endsWith("prelude_bazel")
        ? statement.symbols.map(localName)
        : []
      : namesBelow(statement).map(({ name }) => name);
    return [...new Set(names)].flatMap((name) => resolve(path, name));
  });
  return new Map(Array.from(live, (statement) => [statement, homes.get(statement) ?? ""]));
}

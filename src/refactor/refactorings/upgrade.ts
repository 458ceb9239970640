/** The remedies for what a newer Bazel rejects. Each leaves a file that Bazel 7 reads as it did. */
import { addLoad } from "../../bazel/load-edits";
import { homeOf, splitHome } from "../../bazel/rules/moved-symbols";
import { findKeyword } from "../../syntax/calls";
import type { Call, Expression, Node, SyntaxTree } from "../../syntax/nodes";
import { hasCommentsIn, insertItem, removeItems } from "../../syntax/patch/items";
import { resolveScopes, type Scopes } from "../../syntax/scopes";
import { isLoad, localName } from "../../syntax/statements";
import { forEachChild } from "../../syntax/walker.generated";
import { replace, type TextEdit } from "../../text/edit";
import { remember } from "../../text/remember";
import type { Source } from "../../text/source";
import type { Verification } from "../../verify/verify";
import { Label } from "../../workspace/graph/labels";
import { callAt } from "../../workspace/locate";
import type { Problem } from "../../workspace/problem";
import { versionsOf, type LoadedWorkspace } from "../../workspace/workspace";
import { ModuleDependencies } from "../plan/module-dependencies";
import type { Plan } from "../plan/plan";

/** Writes the remedies into the plan, which has the workspace's texts, and gives how many findings they mend. */
export function upgrade(plan: Plan, workspace: LoadedWorkspace, found: Verification): number {
  if (workspace.versions.stated === undefined) return 0;
  const dependencies = new ModuleDependencies(plan, workspace);
  const allowsEmptyGlobs = allowedEmptyGlobs(workspace);
  let count = 0;
  const byFile = problemsByFile(found);
  // These come first, so that a new load uses the name that the files already have for a module.
  for (const { rule, literal } of [...byFile.values()].flat())
    if (rule === "undeclared-repository" && literal instanceof Label)
      count += Number(dependencies.declare(literal.package.repository.name));
  for (const [path, problems] of byFile) {
    const tree = plan.tree(path);
    const edits = new Map<Call, TextEdit[]>();
    const unloaded = new Map<string, Set<number>>();
    for (const { rule, at, attribute, hint, unloaded: name } of problems) {
      if ("excerpt" in at) continue;
      const call = callAt(tree.root, at);
      if (name !== undefined) remember(unloaded, name, () => new Set<number>()).add(at.start);
      else if (call && rule === "unknown-attribute" && attribute === "exec_tools")
        edits.set(call, intoTools(tree, call));
      else if (call && rule === "not-in-version" && attribute !== undefined)
        edits.set(call, withoutArgument(tree, call, attribute));
      else if (call && rule === "invalid-glob" && allowsEmptyGlobs && hint?.includes("allow_empty"))
        edits.set(call, allowEmpty(tree, call));
    }
    plan.edit(path, [...edits.values()].flat());
    count += [...edits.values()].filter(({ length }) => length > 0).length;
    for (const [name, places] of unloaded) if (load(plan, path, name, dependencies)) count += places.size;
  }
  return count;
}

/** Gives the problems by the file of the main repository whose code has them. */
function problemsByFile({ problems, packages }: Verification): Map<string, Problem[]> {
  const files = new Map<Source | null, Label>();
  for (const loaded of problems.size > 0 ? packages : []) {
    files.set(loaded.source, loaded.buildFile);
    for (const { source, label } of loaded.modules) files.set(source, label);
  }
  const byFile = new Map<string, Problem[]>();
  for (const problem of problems) {
    // A load does no harm, even to code that may never run.
    if ("excerpt" in problem.at || (problem.isDoubtful && problem.unloaded === undefined)) continue;
    const file = files.get(problem.at.source);
    if (file?.package.repository.isMain) remember(byFile, file.path, () => []).push(problem);
  }
  return byFile;
}

/** An empty glob may be a slip. It is kept only where the version that the workspace asks for has let it pass. */
function allowedEmptyGlobs({ files, flags }: LoadedWorkspace): boolean {
  const own = versionsOf(files, undefined);
  return !flags.isOn("incompatible_disallow_empty_glob", own.surelyHas("emptyGlobIsError"));
}

function allowEmpty(tree: SyntaxTree, call: Call): TextEdit[] {
  const { args } = call;
  const mayHaveIt = findKeyword(call, "allow_empty") ?? args.find(({ kind }) => kind === "Unpack") ?? args[3];
  if (mayHaveIt || args.length === 0 || !/\bglob$/.test(tree.source.slice(call.callee))) return [];
  return insertItem(tree, args, args.length, "allow_empty = True");
}

function withoutArgument(tree: SyntaxTree, call: Call, name: string): TextEdit[] {
  const keyword = findKeyword(call, name);
  return keyword ? removeItems(tree, call.args, new Set([keyword])) : [];
}

function intoTools(tree: SyntaxTree, call: Call): TextEdit[] {
  const old = findKeyword(call, "exec_tools");
  const tools = findKeyword(call, "tools");
  if (!old || call.args.some(({ kind }) => kind === "Unpack")) return [];
  if (!tools) return [replace(old.name, "tools")];
  if (old.value.kind !== "List" || tools.value.kind !== "List" || hasCommentsIn(tree, old)) return [];
  const { items } = tools.value;
  if (items.length === 0 || old.value.items.some(({ kind }) => kind !== "String")) return [];
  const listed = new Set(items.map((item) => tree.source.slice(item)));
  const added = old.value.items.map((item) => tree.source.slice(item)).filter((text) => !listed.has(text));
  return [
    ...(added.length > 0 ? insertItem(tree, items, items.length, added.join(", ")) : []),
    ...withoutArgument(tree, call, "exec_tools"),
  ];
}

/** Makes each use of the name, with `native.` or without, mean the loaded one. Gives false if it cannot. */
function load(plan: Plan, path: string, name: string, dependencies: ModuleDependencies): boolean {
  const home = homeOf(name);
  const tree = plan.tree(path);
  const scopes = resolveScopes(tree.root);
  const uses = usesOf(name, tree, scopes);
  if (!home || uses.length === 0) return false;
  const { moduleName, file } = splitHome(home);
  const repository = dependencies.need(moduleName);
  if (repository === undefined) return false;
  const module = `@${repository}${file}`;
  const symbol = home.newName ?? name;
  const bindingsOf = (local: string): number =>
    [...scopes.all.values()].reduce((sum, { bindings }) => sum + (bindings.get(local)?.sites.length ?? 0), 0);
  const loaded = tree.root.body
    .flatMap((each) => (isLoad(each) && each.module.value === module ? each.symbols : []))
    .find((each) => each.name.value === symbol && bindingsOf(localName(each)) === 1);
  let local = loaded ? localName(loaded) : name;
  // A macro often has the name of the rule that it wraps.
  while (!loaded && bindingsOf(local) > 0) local = `_${local}`;
  plan.edit(
    path,
    uses.map((use) => replace(use, local)),
  );
  if (!loaded) plan.edit(path, addLoad(plan.tree(path), module, symbol, local));
  return true;
}

function usesOf(name: string, tree: SyntaxTree, { free }: Scopes): Expression[] {
  const builtIn = new Set<Node>(free.map((each) => each.name));
  const uses: Expression[] = [];
  const visit = (node: Node): void => {
    if (node.kind === "Identifier" && node.name === name && builtIn.has(node)) uses.push(node);
    else if (node.kind === "Dot" && node.name === name && builtIn.has(node.object)) {
      if (tree.source.slice(node.object) === "native" && !hasCommentsIn(tree, node)) uses.push(node);
    } else forEachChild(node, visit);
  };
  visit(tree.root);
  return uses;
}

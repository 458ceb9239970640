/** Edits that let a package use a target. */
import { splitPath } from "../../files/file-tree";
import { calledName, findKeyword } from "../../syntax/calls";
import type { Identifier, Statement } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";
import { quote } from "../../syntax/strings";
import type { TextEdit } from "../../text/edit";
import type { Source } from "../../text/source";
import { labelsIn } from "../../workspace/graph/attribute";
import { ALL_EDGES, forEachEdge } from "../../workspace/graph/edges";
import type { Label, PackageId } from "../../workspace/graph/labels";
import { ruleOrSelf, type Package, type Rule, type Target } from "../../workspace/graph/package";
import { locationsOf, visibilityOf } from "../../workspace/graph/visibility";
import { callAt } from "../../workspace/locate";
import { callsOf, outermost } from "../../workspace/problem";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { brokenEdges } from "../proof/broken-edges";
import type { Renaming } from "../proof/renaming";
import { lineOfCall } from "./calls";
import { word, type Plan } from "./plan";
import { refuseAt } from "./refusal";

/** For each label, the packages that are to use it. */
export type Grants = Map<Label, Set<PackageId>>;

/** Within a symbolic macro, the package that needs to see a label may be the macro's own, and not the rule's. */
export function want(grants: Grants, label: Label, user: Rule): void {
  const [from = user.owner.id] = locationsOf(user, label, "");
  grants.set(label, (grants.get(label) ?? new Set<PackageId>()).add(from));
}

/** Many targets come from the macros of one file, which is parsed only once. */
const STATEMENTS = new WeakMap<Source, readonly Statement[]>();

/** The macro that a BUILD file calls for the target, if it would reject the argument `visibility`. */
export function macroWithoutVisibility({ site }: Target): { source: Source; name: Identifier } | undefined {
  const inMacro = site ? callsOf(site)[1] : undefined;
  if (!inMacro) return undefined;
  const { source, start, within } = inMacro;
  const body = STATEMENTS.get(source) ?? parseSource(source).root.body;
  STATEMENTS.set(source, body);
  const macro = body.find((node) => node.start <= start && start < node.end);
  if (macro?.kind !== "Def" || macro.name.name !== within) return undefined;
  const takesIt = macro.parameters.some(({ prefix, name }) => prefix === "**" || name?.name === "visibility");
  return takesIt ? undefined : { source, name: macro.name };
}

export function requireVisibilityParameter(target: Target): void {
  const macro = macroWithoutVisibility(target);
  if (macro)
    refuseAt(
      macro.source,
      macro.name,
      `${target.label.text} would need a \`visibility\`, and the macro \`${macro.name.name}\` that declares it takes none`,
      "give the macro that parameter, and pass it on to its targets",
    );
}

export function visibilityCommand(labels: readonly string[]): string {
  return `set visibility ${(labels.length > 0 ? labels : ["//visibility:private"]).map(word).join(" ")}`;
}

/**
 * Widens the visibility of each label, or exports its file, so that those packages can use it. `workspace` must be the
 * plan's as it now is.
 */
export function grant(plan: Plan, workspace: LoadedWorkspace, wanted: Grants): void {
  const commands = new Map<Package, Map<string, string[]>>();
  const exports = new Map<string, { path: string; names: string[]; users: string[] }>();
  // The editor knows an argument only by its keyword.
  const keywords = new Map<string, readonly [string, TextEdit]>();
  for (const [label, packages] of wanted) {
    const [found, owner] = [workspace.find(label), workspace.package(label.package)];
    if (!owner) continue;
    const path = plan.originalPath(owner.buildFile.path);
    const target = found && ruleOrSelf(found);
    const users = Array.from(packages, ({ text }) => `${text}:__pkg__`);
    const had = (
      target?.site
        ? (visibilityOf(target, workspace) ?? [])
        : labelsIn(owner.defaults.get("visibility") ?? [])
    )
      .map(({ text }) => text)
      .filter((text) => text !== "//visibility:private");
    const all = had.includes("//visibility:public") ? had : [...new Set([...had, ...users])].sort();
    if (!target?.site || (target.kind === "source" && !target.isExported)) {
      const key = [path, ...all].join(" ");
      if (!exports.get(key)?.names.push(label.name))
        exports.set(key, { path, names: [label.name], users: all });
      continue;
    }
    requireVisibilityParameter(target);
    const site = outermost(target.site);
    const call = callAt(plan.tree(path).root, site);
    const unnamed =
      call && calledName(call) === "exports_files"
        ? call.args.slice(1).filter(({ kind }) => kind !== "Keyword")
        : [];
    unnamed.forEach(({ start }, at) =>
      keywords.set(`${path}:${start}`, [
        path,
        { start, end: start, text: at === 0 ? "visibility = " : "licenses = " },
      ]),
    );
    const given = unnamed[0] ?? (call && findKeyword(call, "visibility")?.value);
    const selector = `:%${lineOfCall(site)}`;
    const own = commands.get(owner) ?? new Map<string, string[]>();
    const opening = given && had.length > 0 ? [] : [visibilityCommand(all)];
    commands.set(
      owner,
      own.set(selector, [...(own.get(selector) ?? opening), `add visibility ${users.map(word).join(" ")}`]),
    );
  }
  for (const [path, edit] of [...keywords.values()].sort((a, b) => b[1].start - a[1].start))
    plan.edit(path, [edit]);
  for (const [{ buildFile }, own] of commands)
    plan.command(
      plan.originalPath(buildFile.path),
      ...Array.from(own, ([selector, all]) => [...all, selector]),
    );
  for (const { path, names, users } of exports.values())
    plan.append(path, `exports_files(${listLiteral(names.sort())}, visibility = ${listLiteral(users)})`);
}

/** Grants what the move has made invisible, and exports the files that are now used from afar. */
export function keepVisible(
  plan: Plan,
  renaming: Renaming,
  old: readonly Package[],
  destination?: PackageId,
): void {
  const after = plan.evaluate();
  const paths = [
    ...old.map(({ buildFile }) => splitPath(plan.movedPath(buildFile.path))[0]),
    ...(destination ? [destination.path] : []),
  ];
  const now = [...new Set(paths)].flatMap((path) => after.package(after.main.package(path)) ?? []);
  const wanted: Grants = new Map();
  for (const { rule, literal, user } of brokenEdges(plan.workbench.workspace, old, after, now, renaming))
    if (rule === "not-visible") want(wanted, literal, user);
  // Bazel is giving up the rule that a file is exported merely by being mentioned.
  for (const user of destination ? (after.package(after.main.package(destination.path))?.rules ?? []) : []) {
    forEachEdge(user, after, ALL_EDGES, (label) => {
      const target = after.find(label);
      const isDeclared =
        target && target.kind !== "unseen" && (target.kind !== "source" || target.isExported);
      if (
        !isDeclared &&
        label.package !== user.label.package &&
        label.package.repository.isMain &&
        after.layoutOf(after.main)?.kindOf(label)
      )
        want(wanted, label, user);
    });
  }
  grant(plan, after, wanted);
}

function listLiteral(texts: readonly string[]): string {
  return `[${texts.map((text) => quote(text)).join(", ")}]`;
}

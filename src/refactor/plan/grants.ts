/** Edits that let a package use a target. */
import { splitPath } from "../../files/file-tree";
import { calledName, findKeyword } from "../../syntax/calls";
import type { Call, Identifier, Statement } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";
import { quote } from "../../syntax/strings";
import { insert, type TextEdit } from "../../text/edit";
import { remember } from "../../text/remember";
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
  const [from = user.owner.id] = locationsOf(user, label);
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
  const granter = new Granter(plan, workspace);
  for (const [label, packages] of wanted) granter.add(label, packages);
  granter.write();
}

/** Gathers the edits first, since they go by places in the files as they are. */
class Granter {
  /** The edit commands for each BUILD file, by the call that they are for. */
  private readonly commands = new Map<string, Map<string, string[]>>();
  /** The files that get the same visibility in one package share a call of `exports_files`. */
  private readonly exports = new Map<string, { path: string; names: string[]; visibility: string[] }>();
  private readonly keywords = new Map<string, { path: string; edit: TextEdit }>();

  constructor(
    private readonly plan: Plan,
    private readonly workspace: LoadedWorkspace,
  ) {}

  add(label: Label, packages: ReadonlySet<PackageId>): void {
    const { plan, workspace } = this;
    const found = workspace.find(label);
    const owner = workspace.package(label.package);
    if (!owner) return;
    const path = plan.originalPath(owner.buildFile.path);
    const target = found && ruleOrSelf(found);
    const users = Array.from(packages, ({ text }) => `${text}:__pkg__`);
    const current = target?.site
      ? visibilityOf(target, workspace)
      : labelsIn(owner.defaults.get("visibility") ?? []);
    const had = (current ?? []).map(({ text }) => text).filter((text) => text !== "//visibility:private");
    const visibility = had.includes("//visibility:public") ? had : [...new Set([...had, ...users])].sort();
    if (!target?.site || (target.kind === "source" && !target.isExported)) {
      const key = [path, ...visibility].join(" ");
      remember(this.exports, key, () => ({ path, names: [], visibility })).names.push(label.name);
      return;
    }
    requireVisibilityParameter(target);
    const site = outermost(target.site);
    const call = callAt(plan.tree(path).root, site);
    const unnamed = call ? this.nameArguments(path, call) : [];
    const isGiven = unnamed[0] ?? (call && findKeyword(call, "visibility"));
    const opening = isGiven && had.length > 0 ? [] : [visibilityCommand(visibility)];
    const byCall = remember(this.commands, path, () => new Map<string, string[]>());
    remember(byCall, `:%${lineOfCall(site)}`, () => opening).push(
      `add visibility ${users.map(word).join(" ")}`,
    );
  }

  write(): void {
    const { plan } = this;
    const lastFirst = [...this.keywords.values()].sort((a, b) => b.edit.start - a.edit.start);
    for (const { path, edit } of lastFirst) plan.edit(path, [edit]);
    for (const [path, byCall] of this.commands)
      plan.command(path, ...Array.from(byCall, ([selector, commands]) => [...commands, selector]));
    for (const { path, names, visibility } of this.exports.values())
      plan.append(
        path,
        `exports_files(${listLiteral(names.sort())}, visibility = ${listLiteral(visibility)})`,
      );
  }

  /** The editor knows an argument only by its keyword, so the later ones of `exports_files` get theirs. */
  private nameArguments(path: string, call: Call): Call["args"] {
    if (calledName(call) !== "exports_files") return [];
    const unnamed = call.args.slice(1).filter(({ kind }) => kind !== "Keyword");
    for (const [at, { start }] of unnamed.entries()) {
      const edit = insert(start, at === 0 ? "visibility = " : "licenses = ");
      this.keywords.set(`${path}:${start}`, { path, edit });
    }
    return unnamed;
  }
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
  const arrival = destination && after.package(after.main.package(destination.path));
  for (const user of arrival?.rules ?? []) {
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

/** Edits that let a package use a target. */
import { calledName, findKeyword } from "../syntax/calls";
import { quote } from "../syntax/strings";
import type { TextEdit } from "../text/edit";
import { labelsIn } from "../workspace/attribute";
import type { Label, PackageId } from "../workspace/labels";
import { callAt } from "../workspace/locate";
import type { Package, Target } from "../workspace/package";
import { outermost } from "../workspace/problem";
import { visibilityOf } from "../workspace/visibility";
import type { Workspace } from "../workspace/workspace";
import { word, type Plan } from "./plan";

export function visibilityCommand(labels: readonly string[]): string {
  return `set visibility ${(labels.length > 0 ? labels : ["//visibility:private"]).map(word).join(" ")}`;
}

/**
 * Widens the visibility of each label, or exports its file, so that those packages can use it. `workspace` must be the
 * plan's as it now is.
 */
export function grant(
  plan: Plan,
  workspace: Workspace,
  wanted: ReadonlyMap<Label, ReadonlySet<PackageId>>,
): void {
  const commands = new Map<Package, Map<string, string[]>>();
  const exports = new Map<string, { path: string; names: string[]; users: string[] }>();
  // The editor knows an argument only by its keyword.
  const keywords = new Map<string, readonly [string, TextEdit]>();
  for (const [label, packages] of wanted) {
    const [found, owner] = [workspace.find(label), workspace.package(label.package)];
    if (!owner) continue;
    const path = plan.originalPath(owner.buildFile.path);
    const target: Target | undefined = found?.kind === "generated" ? found.rule : found;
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
    const selector = `:%${site.source.line(site.start)}`;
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
    plan.append(path, `exports_files(${listOf(names.sort())}, visibility = ${listOf(users)})`);
}

function listOf(texts: readonly string[]): string {
  return `[${texts.map((text) => quote(text)).join(", ")}]`;
}

/** Verifies targets, and applies the settings and the suppressing comments to what is found. */
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { Failure } from "../host/failure";
import { Suppressions } from "../lint/suppressions";
import type { BudgetOptions } from "../starlark/budget";
import type { Diagnostic } from "../text/diagnostic";
import { remember } from "../text/remember";
import { offsetOf } from "../text/source";
import { CHECKS } from "../verify/checks";
import type { Coverage } from "../verify/coverage";
import { verify, type Verification, type VerifyOptions } from "../verify/verify";
import type { Package } from "../workspace/graph/package";
import type { IsRenewed } from "./baseline";
import { loadWorkspace, type Opened } from "./load-workspace";
import type { Project } from "./project";

export interface Verified extends Pick<Verification, "gaps"> {
  readonly diagnostics: readonly Diagnostic[];
  readonly coverage: Coverage;
  readonly files: number;
  readonly isRenewed: IsRenewed;
}

export function verifyTargets(
  { project, workspace, folder }: Opened,
  patterns: readonly string[],
  options: VerifyOptions = {},
): Verified {
  const { diagnostics, coverage, gaps, packages, targets, locator } = verify(workspace, patterns, {
    ...options,
    folder,
  });
  const sources = new Map(Array.from(workspace.session.homes.keys(), (source) => [source.path, source]));
  const suppressions = new Map<string, Suppressions>();
  const kept = diagnostics.flatMap((diagnostic): Diagnostic | [] => {
    const { path, rule, line, column } = diagnostic;
    const source = sources.get(path);
    if (!CHECKS.has(rule) || path.startsWith("<")) return diagnostic;
    if (source?.text.includes("disable")) {
      const comments = remember(suppressions, path, () => new Suppressions(locator.treeOf(source)));
      if (comments.covers(rule, offsetOf(source, { line, column }))) return [];
    }
    const { folder: home, name } = project.checkout.folders.split(path);
    const { choice } = project.settings.ownSettingsIn(home).lintSettings(home, name, {});
    const { severity = diagnostic.severity } = choice.rules.get(rule) ?? {};
    return severity === "off" ? [] : { ...diagnostic, severity };
  });

  // A package that was only depended on, or that an error stopped, has targets that were not looked at.
  const whole = (): Package[] =>
    [...packages].filter(({ rules, isAborted }) => !isAborted && rules.every((rule) => targets.has(rule)));
  let byName: Map<string, Package> | undefined;
  const isRenewed: IsRenewed = ({ path, rule, line }, file) => {
    byName ??= new Map(whole().map((each) => [file.nameOf(each.path), each]));
    const owner = byName.get(path);
    if (!owner || !CHECKS.has(rule)) return false;
    // Where something was not seen, a finding is known to be gone only if its line is.
    const isSeen = !owner.isPartial && owner.rules.every((each) => !gaps.has(each));
    return isSeen || sources.get(owner.path)?.text.includes(line) === false;
  };
  return { diagnostics: kept, coverage, gaps, files: packages.size, isRenewed };
}

/** Verifies the packages in or below the given folders, and those beside the given files. */
export function verifyPaths(project: Project, paths: readonly string[], limits: BudgetOptions): Verified {
  if (paths.includes("-")) throw new Failure("`--verify` needs files on disk, and not standard input");
  const opened = loadWorkspace(project, { command: "build", limits });
  const { main } = opened.workspace;
  const patterns = (paths.length > 0 ? paths : ["."]).flatMap((path) => {
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
    const inner = opened.files.pathOf(isFolder ? path : dirname(path));
    const layout = inner.startsWith("..") ? null : opened.workspace.layoutOf(main);
    if (isFolder) return layout?.packagesBelow(inner).length ? `//${inner}/...`.replace("///", "//") : [];
    return layout?.buildFileIn(inner) ? `//${inner}:all` : [];
  });
  return verifyTargets(opened, [...new Set(patterns)]);
}

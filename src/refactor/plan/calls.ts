/** From targets to the calls in BUILD files that declare them. */
import { parseTargetPattern } from "../../bazel/target-patterns";
import { findKeyword } from "../../syntax/calls";
import type { Call, StringLiteral, SyntaxTree } from "../../syntax/nodes";
import { remember } from "../../text/remember";
import type { Source, Span } from "../../text/source";
import type { Label } from "../../workspace/graph/labels";
import type { Package, Target } from "../../workspace/graph/package";
import { callAt, Locator } from "../../workspace/locate";
import { outermost, type Site } from "../../workspace/problem";
import type { Workbench } from "../workbench";
import type { Plan } from "./plan";
import { Refusal, refuse, refuseAt } from "./refusal";

export interface Declaration {
  readonly owner: Package;
  readonly path: string;
  readonly tree: SyntaxTree;
  readonly call: Call;
  /** All that the call declares, in order, without source files. */
  readonly targets: readonly Target[];
}

export function parseLabel({ workspace, folder }: Workbench, text: string): Label {
  const pattern = parseTargetPattern(text, folder);
  if (pattern.kind === "invalid") refuse(`\`${text}\` is not a label: ${pattern.problem}`);
  if (pattern.kind !== "label" && pattern.kind !== "path")
    refuse(`\`${text}\` names many targets, and one is wanted`);
  const label = workspace.main
    .package("")
    .parse(pattern.kind === "label" ? pattern.label : `//${pattern.path}`);
  return label.package.repository.isMain ? label : refuse(`${label.text} is in another repository`);
}

/** The line of the top-level call that led to a site. The editor names a call by it. */
export function lineOfCall(site: Site): number {
  const { source, start } = outermost(site);
  return source.line(start);
}

/** Gives the place of the callee in the top-level call that led to a site, without parsing its file. */
export function calleeAt(site: Site): Span & { readonly source: Source } {
  const { source, start } = outermost(site);
  return { source, start, end: Math.max(start, source.text.indexOf("(", start)) };
}

/** Groups a package's targets by the offset of the top-level call that declares them. */
export function targetsByCall({ targets }: Package): Map<number, Target[]> {
  const calls = new Map<number, Target[]>();
  for (const target of targets.values()) {
    if (target.site && target.kind !== "source")
      remember(calls, outermost(target.site).start, () => []).push(target);
  }
  return calls;
}

/** A macro need not declare a target of its own name, so the label may also be a call's name. The file must be unedited. */
export function declarationOf(plan: Plan, label: Label): Declaration {
  const { workspace } = plan.workbench;
  const owner = workspace.package(label.package);
  const named = owner?.rules.find(({ generatorName }) => generatorName === label.name);
  const target = owner?.targets.get(label.name) ?? named;
  if (owner?.isAborted && !target)
    throw new Refusal(
      `${owner.id.text} does not load`,
      owner.problems.map((problem) => new Locator(workspace).diagnose(problem)),
    );
  if (!owner || !target) refuse(workspace.whyAbsent(label).message);
  if (target.kind === "source" || !target.site)
    refuse(`${label.text} is a source file, and no call declares it`);
  const { path } = owner.buildFile;
  const tree = plan.tree(path);
  const site = outermost(target.site);
  const call =
    callAt(tree.root, site) ?? refuseAt(tree.source, site, `${label.text} is not declared by a plain call`);
  return { owner, path, tree, call, targets: targetsByCall(owner).get(site.start) ?? [] };
}

/** The string that names the call. */
export function nameLiteralOf({ call, tree }: Declaration, label: Label): StringLiteral {
  const value = findKeyword(call, "name")?.value ?? call.args[0];
  if (value?.kind !== "String")
    refuseAt(
      tree.source,
      value ?? call.callee,
      `the name of ${label.text} is computed`,
      "spell it out first, as `lint --preset damp --fix` does",
    );
  if (value.value !== label.name && !label.name.includes(value.value))
    refuseAt(
      tree.source,
      call.callee,
      `${label.text} is not this call's own name, and only a call can be renamed`,
    );
  if (value.value !== label.name)
    refuseAt(
      tree.source,
      value,
      `${label.text} gets its name from the call named \`${value.value}\``,
      `move \`${label.package.text}:${value.value}\`, and this one follows`,
    );
  return value;
}

/** Rewrites the strings that name renamed labels, in every file that Bazel reads. */
import { labelProblem } from "../../bazel/label-syntax";
import { calledName } from "../../syntax/calls";
import type { Node, StringLiteral, SyntaxTree } from "../../syntax/nodes";
import { quote } from "../../syntax/strings";
import { forEachChild } from "../../syntax/walker.generated";
import { replace, type TextEdit } from "../../text/edit";
import { forEachLabel, labelsIn } from "../../workspace/graph/attribute";
import { ALL_EDGES, forEachEdge } from "../../workspace/graph/edges";
import type { Label, PackageId } from "../../workspace/graph/labels";
import { valueOf, type Package, type Rule } from "../../workspace/graph/package";
import { MENTIONS } from "../../workspace/loading/package-builder";
import { lineOfCall } from "../plan/calls";
import { labelOfFile } from "../plan/loads";
import type { Plan } from "../plan/plan";
import {
  isMarkedAsLabel,
  respell,
  withFlagLabels,
  withReferences,
  type Renaming,
  type Rewrite,
} from "../proof/renaming";
import type { Workbench } from "../workbench";

/**
 * Some strings may or may not be labels: a plain name, or a relative label in a macro. The proof tells, so a move
 * tries each of these in turn.
 */
export interface Reach {
  readonly plainNames: "none" | "in calls" | "everywhere";
  /** The package from which a relative label in a macro starts. `own` is that of its .bzl file. */
  readonly macroHome: PackageId | "own" | null;
}

const NEVER_LABELS =
  /^(name|tags|doc|copts|linkopts|defines|features|out|outs|size|timeout|importpath|.*_prefix)$/;

/** The packages that name a renamed label. */
export function usersOf({ packages, workspace }: Workbench, { target }: Renaming): Package[] {
  const users = new Set<Package>();
  for (const owner of packages) {
    const visit = (label: Label): void => {
      if (target(label)) users.add(owner);
    };
    for (const each of owner.targets.values()) {
      if (each.kind !== "rule") forEachEdge(each, workspace, ALL_EDGES, visit);
      else for (const label of labelsOf(each)) visit(label);
    }
    for (const label of labelsIn([...owner.defaults.values()])) visit(label);
  }
  return [...users];
}

/** Gives all the labels of a rule, also those that are no dependencies, such as a constraint's default value. */
function labelsOf(rule: Rule): Set<Label> {
  const labels = new Set<Label>();
  const add = (label: Label): unknown => labels.add(label);
  // What an unknown rule only mentions is a guess, and is not rewritten.
  for (const [name, value] of rule.attributes) if (name !== MENTIONS) forEachLabel(value, add, add);
  for (const name of rule.ruleClass.implicit) forEachLabel(valueOf(rule, name), add, add);
  return labels;
}

export function rewriteReferences(plan: Plan, renaming: Renaming, reach: Reach): void {
  const { workspace, starlarkFiles, rcFiles } = plan.workbench;
  const mentions = (path: string): boolean =>
    renaming.words.some((word) => plan.source(path)?.text.includes(word));
  for (const path of starlarkFiles.filter(mentions))
    plan.edit(path, new Rewriter(plan, renaming, reach, path).edits());
  const root = workspace.main.package("");
  for (const path of rcFiles.filter(mentions)) {
    const text = plan.source(path)?.text ?? "";
    plan.write(
      path,
      withFlagLabels(text, (written) => respellPattern(written, root, renaming, null)),
    );
  }
}

/** Gives the new spelling of a label or of `//package/...`, or undefined if it stays. */
export function respellPattern(
  written: string,
  from: PackageId,
  renaming: Renaming,
  home: PackageId | null,
): string | undefined {
  const isTree = written.endsWith("/...");
  const text = isTree ? `${written.slice(0, -4)}:__subpackages__` : written;
  const label = labelProblem(text) === undefined ? renaming.target(from.parse(text)) : undefined;
  return label && respell(written, label, home).replace(/:__subpackages__$/, isTree ? "/..." : "$&");
}

class Rewriter {
  private readonly tree: SyntaxTree;
  private readonly own: PackageId;
  private readonly loaded: Package | null;
  /** In a file of another repository, only a label with our repository's name is ours. */
  private readonly isForeign: boolean;
  private readonly found: TextEdit[] = [];

  constructor(
    plan: Plan,
    private readonly renaming: Renaming,
    private readonly reach: Reach,
    path: string,
  ) {
    this.tree = plan.tree(path);
    this.own = labelOfFile(plan.workbench.workspace, path).package;
    this.loaded = plan.workbench.packageOfFile(path);
    this.isForeign = plan.workbench.isForeign(path);
  }

  edits(): TextEdit[] {
    const visit = (node: Node, above: readonly Node[]): void => {
      if (node.kind === "String") this.visitString(node, above);
      else forEachChild(node, (child) => visit(child, [...above, node]));
    };
    visit(this.tree.root, []);
    return this.found;
  }

  private visitString(node: StringLiteral, above: readonly Node[]): void {
    const parent = above.at(-1);
    if (
      !parent ||
      parent.kind === "LoadSymbol" ||
      "body" in parent ||
      !this.renaming.words.some((word) => node.value.includes(word))
    )
      return;
    const keyword = above.findLast((each) => each.kind === "Keyword")?.name.name ?? "";
    const isOwn =
      this.loaded !== null ||
      parent.kind === "Load" ||
      calledName(parent) === "Label" ||
      keyword === "default" ||
      !this.tree.source.path.endsWith(".bzl");
    const { macroHome } = this.reach;
    const from = isOwn || macroHome === "own" ? this.own : macroHome;
    const rewrite = (written: string): string | undefined => {
      const isRelative = !/^(\/\/|@)/.test(written);
      if ((isRelative && !from) || (this.isForeign && !written.startsWith("@"))) return undefined;
      // The file may itself be moving.
      const home = from && (this.renaming.target(from.label("__pkg__"))?.package ?? from);
      return respellPattern(written, from ?? this.own, this.renaming, home);
    };
    const text = this.respellString(node, above, keyword, from, rewrite);
    if (text !== undefined && text !== node.value)
      this.found.push(replace(node, respellLiteral(node, text, rewrite)));
  }

  /** Gives the string's new value, by the form of reference that it has. Gives undefined if it has none. */
  private respellString(
    node: StringLiteral,
    above: readonly Node[],
    keyword: string,
    from: PackageId | null,
    rewrite: Rewrite,
  ): string | undefined {
    const { value } = node;
    const parent = above.at(-1);
    const isWithinCall = (name: string): boolean => above.some((each) => calledName(each) === name);
    if ((keyword === "packages" || isWithinCall("visibility")) && /^-?\/\//.test(value))
      return this.respellPackages(value, rewrite);
    if (isWithinCall("glob") || (keyword === "name" && parent?.kind === "Keyword")) return undefined;
    if (/^(@[^/]*)?\/\/\S*(\/\.\.\.|:)$/.test(value))
      return rewrite(value.replace(/:$/, ":__pkg__"))?.replace(/__pkg__$/, "");
    // The start of a name that is put together is not that name.
    const isPart = parent?.kind === "Binary" && parent.operands.at(-1) !== node && !value.endsWith(":");
    if (isMarkedAsLabel(value)) return isPart && value.startsWith(":") ? undefined : rewrite(value);
    if (value.includes("$(")) return withReferences(value, rewrite);
    // A label may have a space, and so may a sentence that starts with one.
    if (/^(\/\/|@|:)/.test(value)) return labelProblem(value) === undefined ? rewrite(value) : undefined;
    if (value.startsWith("--")) return withFlagLabels(value, rewrite);
    if (keyword === "expression")
      return value.replace(/(?<=^|[\s(,])\/\/[\w./:+-]+/g, (written) => rewrite(written) ?? written);
    if (isPart || !from || labelProblem(value) !== undefined) return undefined;
    return this.isPlainLabel(from.parse(value), keyword, above) ? rewrite(value) : undefined;
  }

  /** In a package group, and in a .bzl file's `visibility`, `//a` is a package and no target. */
  private respellPackages(value: string, rewrite: Rewrite): string | undefined {
    const [sign, path] = value.startsWith("-") ? ["-", value.slice(1)] : ["", value];
    const text = rewrite(path.endsWith("/...") ? path : `${path}:__pkg__`);
    return text && sign + text.replace(/:__pkg__$/, "");
  }

  private isPlainLabel(label: Label, keyword: string, [, statement]: readonly Node[]): boolean {
    const { plainNames } = this.reach;
    if (plainNames === "none" || NEVER_LABELS.test(keyword) || !this.renaming.target(label) || !statement)
      return false;
    if (statement.kind !== "Call" || !this.loaded) return plainNames === "everywhere";
    const line = this.tree.source.line(statement.start);
    const rules = this.loaded.rules.filter((rule) => lineOfCall(rule.site) === line);
    // Where a rule has the argument as an attribute, that alone tells. A macro may pass its own on under any name.
    const direct = rules.filter(({ attributes }) => attributes.has(keyword));
    if (direct.length > 0) return direct.some((rule) => labelsIn(valueOf(rule, keyword)).includes(label));
    return rules.some((rule) => labelsOf(rule).has(label));
  }
}

/** Keeps the literal's quotes, escapes and line breaks. */
export function respellLiteral({ text, value }: StringLiteral, changed: string, rewrite: Rewrite): string {
  if (value.includes("$(")) return withReferences(text, rewrite);
  return text.includes(value) && !/["'\\]/.test(changed)
    ? text.replace(value, () => changed)
    : quote(changed);
}

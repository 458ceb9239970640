/** Takes a call from one BUILD file to another, with its comments, and with all that it needs from where it was. */
import { labelProblem } from "../../bazel/label-syntax";
import { joinPath } from "../../files/file-tree";
import { List } from "../../starlark/values/sequences";
import { calledName, findKeyword } from "../../syntax/calls";
import type { Identifier, Node } from "../../syntax/nodes";
import { linesOfStatement } from "../../syntax/patch/statements";
import { quote } from "../../syntax/strings";
import { labelsIn, stringsIn } from "../../workspace/graph/attribute";
import { ALL_EDGES, forEachEdge } from "../../workspace/graph/edges";
import type { Label, PackageId } from "../../workspace/graph/labels";
import { valueOf, type Package } from "../../workspace/graph/package";
import { starlarkText } from "../../workspace/graph/value-text";
import { isMarkedAsLabel, respell, withReferences, type Renaming } from "../proof/renaming";
import { respellLiteral } from "../references/rewrite-labels";
import type { Declaration } from "./calls";
import { enclosed, Expressions, literalOf, spliced } from "./expressions";
import { requireVisibilityParameter, visibilityCommand } from "./grants";
import { removeLeftovers, removeWithComments, usedNames } from "./leftovers";
import { loadsToCopy } from "./loads";
import { word, type Plan } from "./plan";
import { refuseAt } from "./refusal";

const RELATIVE_LABEL = /"(:[\w./+-]+)"/g;

/** A package gives these to its targets. */
const FROM_DEFAULTS = ["visibility", "testonly", "deprecation"];

/** `original` is the call as it was loaded, and `current` the same in the plan. */
export function transplant(
  plan: Plan,
  original: Declaration,
  current: Declaration,
  to: PackageId,
  renaming: Renaming,
): void {
  const { workbench } = plan;
  const { owner, path, tree, call } = current;
  const { source } = tree;
  const lines = tree.root.body.includes(call) ? linesOfStatement(tree, call) : null;
  if (!lines)
    refuseAt(
      original.tree.source,
      original.call.callee,
      "the call is a part of another statement",
      "unroll it first",
    );
  const rebaser = new Rebaser(plan, original, current, to, renaming);
  const text =
    source.text.slice(lines.start, call.start) +
    rebaser.textOf(call, tree.root, "") +
    source.text.slice(call.end, lines.end);

  const theirs = workbench.workspace.package(to);
  const destination = theirs?.buildFile.path ?? joinPath(to.path, owner.buildFile.name);
  plan.edit(path, [removeWithComments(tree, call)]);
  removeLeftovers(plan, path, usedNames(tree));
  plan.append(destination, text);
  const { root, source: written } = plan.tree(destination);
  const selector = `:%${written.line(root.body.findLast(({ kind }) => kind === "Call")?.start ?? 0)}`;
  const carried = carryDefaults(current, theirs);
  plan.command(
    destination,
    ...(carried.length > 0 ? [[...carried, selector]] : []),
    ...loadsToCopy(tree, owner.id, rebaser.loaded, to).map((command) => [command]),
  );
}

/** Gives the edit commands that set on a call what its old package gave it, and the new one would not. */
function carryDefaults({ owner, call, targets }: Declaration, theirs: Package | null): string[] {
  const commands: string[] = [];
  const rule = targets.find((target) => target.kind === "rule");
  for (const name of FROM_DEFAULTS) {
    if (!rule || findKeyword(call, name) || !(owner.defaults.has(name) || name === "testonly")) continue;
    const ours = owner.defaults.get(name) ?? null;
    if (starlarkText(ours) === starlarkText(theirs?.defaults.get(name) ?? null)) continue;
    if (name === "visibility") {
      requireVisibilityParameter(rule);
      commands.push(visibilityCommand(labelsIn(ours).map((label) => label.text)));
    } else
      commands.push(`set ${name} ${word(starlarkText(name === "testonly" ? valueOf(rule, name) : ours))}`);
  }
  const given = stringsIn(theirs?.defaults.get("features") ?? []);
  const features = stringsIn(owner.defaults.get("features") ?? []).filter((name) => !given.includes(name));
  if (features.length > 0) commands.push(`add features ${features.map(word).join(" ")}`);
  return commands;
}

/** Writes the parts of a call so that they mean the same in another package. */
class Rebaser {
  /** The loaded names that the written text still uses. */
  readonly loaded: Identifier[] = [];
  private readonly file: Expressions;
  private readonly from: PackageId;
  /** This starts a note on the call. */
  private readonly origin: string;
  private readonly dependencies = new Set<Label>();

  constructor(
    private readonly plan: Plan,
    original: Declaration,
    { owner, tree }: Declaration,
    private readonly to: PackageId,
    private readonly renaming: Renaming,
  ) {
    this.file = new Expressions(plan.workbench, owner, tree);
    this.from = owner.id;
    this.origin = `${original.path}: in ${original.targets[0]?.label.text ?? owner.id.text}`;
    for (const target of original.targets)
      forEachEdge(target, plan.workbench.workspace, ALL_EDGES, (label) => this.dependencies.add(label));
  }

  /** `keyword` names the argument in which the node stands. */
  textOf(node: Node, parent: Node, keyword: string): string {
    if (node.kind === "String") {
      const text = this.rebaseString(node.value, keyword);
      return text === node.value ? node.text : respellLiteral(node, text, (written) => this.rebase(written));
    }
    if (node.kind === "Identifier") return this.textOfName(node, parent, keyword);
    // The files stay where they are, beyond the reach of a glob.
    const found = calledName(node) === "glob" ? this.file.evaluate(node) : undefined;
    if (found instanceof List) {
      const items = found.items.map((item) =>
        typeof item === "string" ? (this.rebase(item) ?? item) : item,
      );
      return literalOf(new List(items)) ?? "[]";
    }
    const inner = node.kind === "Keyword" ? node.name.name : keyword;
    return spliced(this.file.source, node, (child) => this.textOf(child, node, inner));
  }

  private rebaseString(value: string, keyword: string): string {
    if (/^outs?$/.test(keyword)) return value.replace(/^\/\/[^:]*:/, "");
    if (isMarkedAsLabel(value) || this.isPlainLabel(value, keyword)) return this.rebase(value) ?? value;
    return withReferences(value, (written) => this.rebase(written));
  }

  private isPlainLabel(value: string, keyword: string): boolean {
    if (keyword === "name" || keyword === "tags" || labelProblem(value) !== undefined) return false;
    const label = this.from.parse(value);
    return this.dependencies.has(label) && !this.renaming.target(label);
  }

  private textOfName(node: Identifier, parent: Node, keyword: string): string {
    const { file } = this;
    const binding = file.scopes.bindingOf(node);
    const [site, second] = binding?.scope === file.scopes.file ? binding.sites : [];
    if (!site) return node.name;
    if (second)
      refuseAt(file.source, second.name, `\`${node.name}\` is assigned more than once`, "inline it first");
    if (site.by.kind === "Assignment")
      return enclosed(this.textOf(site.by.value, site.by, keyword), site.by.value, parent);
    // A loaded value with relative labels would mean something else in the new package.
    const literal = literalOf(file.evaluate(node));
    if (literal !== undefined && literal.search(RELATIVE_LABEL) >= 0) {
      this.plan.notes.push(
        `${this.origin}, \`${node.name}\` has labels of the old package, and is written out`,
      );
      return literal.replace(RELATIVE_LABEL, (_, written: string) => quote(this.rebase(written) ?? written));
    }
    this.loaded.push(node);
    return node.name;
  }

  /** Gives undefined for a label that can stay as it is written. */
  private rebase(written: string): string | undefined {
    const label = this.from.parse(written);
    if (!label.package.repository.isMain || (/^(\/\/|@)/.test(written) && label.package !== this.to))
      return undefined;
    return respell(":", this.renaming.target(label) ?? label, this.to);
  }
}

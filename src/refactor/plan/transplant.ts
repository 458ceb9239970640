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
import { valueOf } from "../../workspace/graph/package";
import { starlarkText } from "../../workspace/graph/value-text";
import { isMarkedAsLabel, respell, withReferences, type Renaming } from "../proof/renaming";
import { respellLiteral } from "../references/references";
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
  const file = new Expressions(workbench, owner, tree);
  const used = new Set<Label>();
  for (const target of original.targets)
    forEachEdge(target, workbench.workspace, ALL_EDGES, (label) => used.add(label));

  const rebase = (written: string): string | undefined => {
    const label = owner.id.parse(written);
    if (!label.package.repository.isMain || (/^(\/\/|@)/.test(written) && label.package !== to))
      return undefined;
    return respell(":", renaming.target(label) ?? label, to);
  };
  const loaded: Identifier[] = [];
  const textOf = (node: Node, parent: Node, keyword: string): string => {
    if (node.kind === "String") {
      const { value } = node;
      const isPlainLabel =
        !/^(name|outs?|tags)$/.test(keyword) &&
        labelProblem(value) === undefined &&
        used.has(owner.id.parse(value)) &&
        !renaming.target(owner.id.parse(value));
      const text = /^outs?$/.test(keyword)
        ? value.replace(/^\/\/[^:]*:/, "")
        : isMarkedAsLabel(value) || isPlainLabel
          ? (rebase(value) ?? value)
          : withReferences(value, rebase);
      return text === value ? node.text : respellLiteral(node, text, rebase);
    }
    // The files stay where they are, beyond the reach of a glob.
    const found = calledName(node) === "glob" ? file.evaluate(node) : undefined;
    if (found instanceof List)
      return (
        literalOf(
          new List(found.items.map((item) => (typeof item === "string" ? (rebase(item) ?? item) : item))),
        ) ?? "[]"
      );
    if (node.kind !== "Identifier")
      return spliced(source, node, (child) =>
        textOf(child, node, node.kind === "Keyword" ? node.name.name : keyword),
      );
    const binding = file.scopes.bindingOf(node);
    const [site, second] = binding?.scope === file.scopes.file ? binding.sites : [];
    if (second)
      refuseAt(source, second.name, `\`${node.name}\` is assigned more than once`, "inline it first");
    if (site?.by.kind === "Assignment")
      return enclosed(textOf(site.by.value, site.by, keyword), site.by.value, parent);
    // A loaded value with relative labels would mean something else in the new package.
    const literal = site ? literalOf(file.evaluate(node)) : undefined;
    if (literal !== undefined && literal.search(RELATIVE_LABEL) >= 0) {
      plan.notes.push(`\`${node.name}\` has labels of the old package, and is written out`);
      return literal.replace(RELATIVE_LABEL, (_, written: string) => quote(rebase(written) ?? written));
    }
    if (site) loaded.push(node);
    return node.name;
  };
  const text =
    source.text.slice(lines.start, call.start) +
    textOf(call, tree.root, "") +
    source.text.slice(call.end, lines.end);

  const theirs = workbench.workspace.package(to);
  const destination = theirs?.buildFile.path ?? joinPath(to.path, owner.buildFile.name);
  plan.edit(path, [removeWithComments(tree, call)]);
  removeLeftovers(plan, path, usedNames(tree));
  plan.append(destination, text);
  const { root, source: written } = plan.tree(destination);
  const selector = `:%${written.line(root.body.findLast(({ kind }) => kind === "Call")?.start ?? 0)}`;
  const rule = original.targets.find((target) => target.kind === "rule");
  const carried = FROM_DEFAULTS.flatMap((name) => {
    if (
      rule?.kind !== "rule" ||
      findKeyword(call, name) ||
      !(owner.defaults.has(name) || name === "testonly") ||
      starlarkText(owner.defaults.get(name) ?? null) === starlarkText(theirs?.defaults.get(name) ?? null)
    )
      return [];
    const value = name === "testonly" ? valueOf(rule, name) : (owner.defaults.get(name) ?? null);
    if (name !== "visibility") return `set ${name} ${word(starlarkText(value))}`;
    requireVisibilityParameter(rule);
    return visibilityCommand(labelsIn(value).map((label) => label.text));
  });
  const features = stringsIn(owner.defaults.get("features") ?? []).filter(
    (name) => !stringsIn(theirs?.defaults.get("features") ?? []).includes(name),
  );
  if (features.length > 0) carried.push(`add features ${features.map(word).join(" ")}`);
  plan.command(
    destination,
    ...(carried.length > 0 ? [[...carried, selector]] : []),
    ...loadsToCopy(tree, owner.id, loaded, to).map((command) => [command]),
  );
}

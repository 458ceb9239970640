/** The checks that need all the nodes of a build, once each has been checked by itself. */
import { splitPath } from "../../files/file-tree";
import { remember } from "../../text/remember";
import type { Configuration } from "../../workspace/configured/configuration";
import type { Label, PackageId } from "../../workspace/graph/labels";
import { File } from "../analysis/file";
import type { Checker } from "../checker";
import type { ConfiguredGraph } from "../graph/configured-graph";
import type { Node } from "../graph/node";
import { checkKind } from "./kinds";

interface Output {
  readonly label: Label;
  readonly node: Node;
}

export function checkWholeBuild(roots: Iterable<Node>, graph: ConfiguredGraph, checker: Checker): void {
  const built = new Map<Configuration, Node[]>();
  const reached = new Set(roots);
  for (const node of reached) {
    if (node.configuration.kind === "unknown") continue;
    if (node.incompatibleBy ?? node.mayBeIncompatible) checkConstraints(node, graph);
    else {
      remember(built, node.configuration, () => []).push(node);
      for (const edge of node.edges) if (edge.node) reached.add(edge.node);
    }
  }
  for (const [configuration, nodes] of built) {
    const platform = configuration.platform.rule;
    if (platform?.owner.id.repository.facts.files) checker.check([graph.nodeOf(platform, configuration)]);
    checkFolders(nodes, graph);
  }
}

/** What is no constraint leaves it open whether a rule is compatible. Bazel rejects it, unless a real one fails first. */
function checkConstraints(node: Node, { findings }: ConfiguredGraph): void {
  const attribute = "target_compatible_with";
  if (!node.rule.attributes.has(attribute) || !node.hasAllEdges(attribute)) return;
  const verdicts = node
    .edgesOf(attribute)
    .map((edge) => ({ label: edge.label, wrong: checkKind(node, edge) }));
  if (!verdicts.every(({ label, wrong }) => wrong ?? node.conditions.holds(label))) return;
  for (const { label, wrong } of verdicts)
    if (wrong) findings.reportAlways(node, { ...wrong, attribute, literal: label });
}

/** No output of one configuration can be the folder of another. */
function checkFolders(nodes: readonly Node[], { findings }: ConfiguredGraph): void {
  const outputs: Output[] = [];
  for (const node of nodes) for (const label of outputsOf(node)) outputs.push({ label, node });
  const folders = foldersOf(outputs);
  // Few outputs have the name of any folder, so most need no whole path.
  const names = new Set(Array.from(folders.keys(), (folder) => splitPath(folder)[1]));
  for (const { label, node } of outputs) {
    const below = names.has(label.name) || label.name.includes("/") ? folders.get(keyOf(label)) : undefined;
    if (!below) continue;
    findings.reportAlways(node, {
      rule: "output-clash",
      message: `${node.rule.label.text} makes ${label.path}, which is the folder of ${below.label.path} of ${below.node.rule.label.text}`,
      hint: "rename one of them",
      literal: label.name,
    });
  }
}

/** Gives each folder that has outputs, at any depth, with one of them. */
function foldersOf(outputs: readonly Output[]): Map<string, Output> {
  const folders = new Map<string, Output>();
  const packages = new Set<PackageId>();
  for (const output of outputs) {
    const { label } = output;
    if (packages.has(label.package) && !label.name.includes("/")) continue;
    packages.add(label.package);
    let [folder] = splitPath(keyOf(label));
    for (; folder !== "" && !folders.has(folder); [folder] = splitPath(folder)) folders.set(folder, output);
  }
  return folders;
}

function keyOf({ package: { repository }, path }: Label): string {
  return repository.isMain ? path : `@${repository.canonicalName}/${path}`;
}

/** Lists the outputs that the rule surely has. */
function outputsOf(node: Node): Label[] {
  const { rule, product } = node;
  const { origin } = rule.ruleClass.traits;
  if (node.hasError || rule.isGuessed || (origin !== "native" && origin !== "starlark")) return [];
  const labels = rule.outputs.map(([, label]) => label);
  if (isNamedAfterItsProgram(node)) labels.push(rule.label);
  if (!node.isAnalysed || !product) return labels;
  for (const file of [product.executable, ...(product.files?.direct ?? [])])
    if (file instanceof File && file.root !== "" && file.owner === rule.label) labels.push(file.label);
  return labels;
}

function isNamedAfterItsProgram(node: Node): boolean {
  const { nativeKind, configuration } = node;
  if (nativeKind === "" || !node.rule.ruleClass.traits.isExecutable) return false;
  // Windows, and the toolchain of another platform, may give a program an ending.
  const { host, workspace } = configuration.all;
  if (workspace.options.host === "windows" || configuration.platform !== host) return false;
  if (nativeKind.startsWith("cc_")) return node.value("linkshared") === false;
  return !nativeKind.startsWith("java_") || node.value("create_executable") === true;
}

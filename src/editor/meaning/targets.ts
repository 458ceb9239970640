/** What the strings of a file name, and where a target is declared. */
import { resolve } from "node:path";
import { BUILD_FILE_NAMES, hasLoadableEnding } from "../../bazel/file-kinds";
import { LOCATION_FUNCTION } from "../../bazel/rules/location-functions";
import { joinPath } from "../../files/file-tree";
import { isMarkedAsLabel } from "../../refactor/proof/renaming";
import { calledName, findKeyword } from "../../syntax/calls";
import type { Node, StringLiteral } from "../../syntax/nodes";
import type { Span } from "../../text/source";
import { labelsIn } from "../../workspace/graph/attribute";
import type { Label } from "../../workspace/graph/labels";
import { ruleOrSelf, type Target } from "../../workspace/graph/package";
import { callAt } from "../../workspace/locate";
import { outermost } from "../../workspace/problem";
import { unlessBroken } from "../files/home";
import { placeIn, type Place } from "../files/places";
import type { Scene } from "./scene";

export interface WrittenLabel extends Span {
  readonly label: Label;
  /** Whether this is the `name` of the call that declares it. */
  readonly isDeclaration: boolean;
}

const IN_COMMAND = new RegExp(String.raw`(?<=\$\(\s*${LOCATION_FUNCTION}\s+)[^\s)]+`, "g");

/** `nodes` are those around the offset, the innermost first. */
export function labelAt(scene: Scene, nodes: readonly Node[], offset: number): WrittenLabel | undefined {
  const [string, parent] = nodes;
  if (string?.kind !== "String" || parent?.kind === "LoadSymbol") return undefined;
  for (const { 0: text, index } of string.text.matchAll(IN_COMMAND)) {
    const start = string.start + index;
    const label = start <= offset && offset <= start + text.length ? scene.labelOf(text) : undefined;
    if (label) return { label, start, end: start + text.length, isDeclaration: false };
  }
  const label = scene.labelOf(string.value);
  if (!label) return undefined;
  const found = { label, ...contentsOf(string), isDeclaration: false };
  if (parent?.kind === "Load" || isMarkedAsLabel(string.value)) return found;
  const declared = targetsDeclaredAt(scene, offset);
  if (parent?.kind === "Keyword" && parent.name.name === "name")
    return declared.some((each) => each.label === label) ? { ...found, isDeclaration: true } : undefined;
  // A plain word is a label only if the evaluator made one of it.
  const keyword = nodes.find((node) => node.kind === "Keyword")?.name.name ?? "";
  const users = declared.length > 0 ? declared : (scene.ownPackage?.rules ?? []);
  const isUsed = users.some((each) => {
    if (each.kind !== "rule") return each.label === label;
    const values = each.ruleClass.attributes.has(keyword)
      ? [each.attributes.get(keyword) ?? null]
      : [...each.attributes.values()];
    return labelsIn(values).includes(label);
  });
  return isUsed && !nodes.some((node) => calledName(node) === "glob") ? found : undefined;
}

/** Lists the label that a string is, or those that its `$(location)` and the like name. */
export function labelsWrittenIn(scene: Scene, string: StringLiteral): WrittenLabel[] {
  const nodes = scene.file.nodesAt(string.start + 1);
  const inCommand = Array.from(string.text.matchAll(IN_COMMAND), ({ index }) => string.start + index);
  return (inCommand.length > 0 ? inCommand : [string.start]).flatMap((at) => labelAt(scene, nodes, at) ?? []);
}

/** The span within the quotes. */
export function contentsOf({ text, start, end }: StringLiteral): Span {
  const [opening = "", quotes = ""] = /^\w*("""(?!$)|'''(?!$)|"|')/.exec(text) ?? [];
  return { start: start + opening.length, end: end - quotes.length };
}

/** Lists the targets of the BUILD file's call that holds an offset. */
export function targetsDeclaredAt({ ownPackage }: Scene, offset: number): Target[] {
  return [...(ownPackage?.targets.values() ?? [])].filter((target) => {
    const site =
      target.site && (target.kind !== "source" || target.isExported) ? outermost(target.site) : undefined;
    return site && site.start <= offset && offset < site.end;
  });
}

/** A target that a macro declares leads to the call, and a source file to its start. */
export function placeOfLabel(scene: Scene, label: Label): Place | undefined {
  const file = pathOfFile(scene, label);
  const target = hasLoadableEnding(label.name) && file ? undefined : scene.workspace?.find(label);
  const place = target && placeOfTarget(scene, target);
  const path = file ?? (target ? pathOfBuildFile(scene, label) : undefined);
  const start = { line: 0, character: 0 };
  return place ?? (path === undefined ? undefined : { path, range: { start, end: start } });
}

function placeOfTarget({ home }: Scene, target: Target): Place | undefined {
  const { site, kind, label } = ruleOrSelf(target);
  if (!site || kind === "source" || label.package.repository.facts.root === null) return undefined;
  const call = outermost(site);
  const node = callAt(home.parse(call.source).tree.root, call);
  const name = node && findKeyword(node, "name")?.value;
  return placeIn(call.source, name?.kind === "String" ? contentsOf(name) : (name ?? node?.callee ?? call));
}

/** Gives the absolute path of a file that is on disk. */
export function pathOfFile({ home, workspace }: Scene, label: Label): string | undefined {
  const { repository } = label.package;
  const { root } = repository.facts;
  const isFile =
    root !== null && unlessBroken(() => workspace?.layoutOf(repository)?.kindOf(label)) === "file";
  return isFile ? resolve(home.root, joinPath(root, label.path)) : undefined;
}

export function pathOfBuildFile(scene: Scene, label: Label): string | undefined {
  return BUILD_FILE_NAMES.map((name) => pathOfFile(scene, label.package.label(name))).find(Boolean);
}

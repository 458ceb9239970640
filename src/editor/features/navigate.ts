/** Definitions and references, of symbols and of targets. */
import { workbenchOf } from "../../project/workbench";
import { Plan } from "../../refactor/plan/plan";
import { ReferenceIndex } from "../../refactor/references/reference-index";
import type { Workbench } from "../../refactor/workbench";
import { calledName } from "../../syntax/calls";
import type { Identifier, Node, StringLiteral } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walker.generated";
import { remember } from "../../text/remember";
import { Source } from "../../text/source";
import type { Label } from "../../workspace/graph/labels";
import { stringsBelow } from "../../workspace/locate";
import { placeIn, type Place, type Point } from "../files/places";
import type { Scene } from "../meaning/scene";
import { declarationBehind, subjectAt, type Subject } from "../meaning/subject";
import {
  declarationOf,
  declaredBy,
  exportedAs,
  symbolUsedBy,
  throughLoad,
  type Declared,
} from "../meaning/symbols";
import { contentsOf, labelsWrittenIn, placeOfLabel } from "../meaning/targets";

export interface Use {
  readonly scene: Scene;
  readonly node: Node;
}

export function definitionAt(scene: Scene, point: Point): Place | undefined {
  const subject = subjectAt(scene, point);
  return subject && definitionOf(scene, subject);
}

function definitionOf(scene: Scene, subject: Subject): Place | undefined {
  if (subject.kind === "label") return placeOfLabel(scene, subject.label);
  const declared = declarationBehind(subject);
  return declared && placeOfUse({ scene: declared.scene, node: declared.name });
}

function usesOf(scene: Scene, subject: Subject): Place[] {
  if (subject.kind === "label") return usesOfLabel(scene, subject.label);
  const declared = declarationBehind(subject);
  return declared ? usesOfSymbol(declared).map(placeOfUse) : [];
}

export function referencesAt(scene: Scene, point: Point, withDeclaration: boolean): Place[] {
  const subject = subjectAt(scene, point);
  if (!subject) return [];
  const uses = usesOf(scene, subject);
  const definition = definitionOf(scene, subject);
  const byPlace = new Map(
    [...(definition ? [definition] : []), ...uses].map((place) => [JSON.stringify(place), place]),
  );
  if (!withDeclaration) byPlace.delete(JSON.stringify(definition));
  return [...byPlace.values()];
}

export function workbenchIn({ home, workspace }: Scene): Workbench | undefined {
  return workspace ? workbenchOf(home.opened(workspace), workspace) : undefined;
}

/** Opens each Starlark file of the workspace that has a word. */
export function* scenesWith(scene: Scene, word: string): Generator<Scene> {
  const workbench = workbenchIn(scene);
  for (const path of workbench?.starlarkFiles ?? []) {
    const other =
      workbench?.text(path)?.includes(word) && !workbench.isForeign(path) ? scene.openPath(path) : undefined;
    if (other) yield other;
  }
}

/** The uses of a parameter include the arguments that name it. */
export function usesOfSymbol(declared: Declared): Use[] {
  const { scene, binding, by } = declared;
  const name = textOf(declared.name);
  const own = [...(binding?.sites.map((site) => site.name) ?? []), ...(binding?.uses ?? [])].map((node) => ({
    scene,
    node,
  }));
  const owner = binding?.scope.node;
  if (by.kind === "Parameter" && owner?.kind === "Def") {
    return [...own, ...usesOfFunctionWith(declared).flatMap((use) => keywordsAfter(use, name))];
  }
  if (by.kind !== "Keyword" && (owner?.kind !== "File" || name.startsWith("_") || by.kind === "LoadSymbol"))
    return own;
  const others = Array.from(scenesWith(scene, name), (other) =>
    other === scene && binding ? [] : usesIn(other, declared),
  );
  return [...own, ...others.flat()];
}

/** Lists the uses of the function that has a parameter, also under the names and fields that stand for it. */
export function usesOfFunctionWith({ scene, binding, by }: Declared): Use[] {
  const owner = binding?.scope.node;
  const callee =
    by.kind === "Parameter" && owner?.kind === "Def"
      ? declaredBy(scene, scene.file.scopes.bindingOf(owner.name))
      : undefined;
  const keyOf = (each: Declared): string => `${each.scene.file.source.path}:${each.name.start}`;
  const names = new Map(callee ? [[keyOf(callee), callee]] : []);
  const uses: Use[] = [];
  for (const each of names.values())
    for (const use of usesOfSymbol(each)) {
      uses.push(use);
      const alias = aliasMadeBy(use);
      if (alias) names.set(keyOf(alias), alias);
    }
  return uses;
}

/** Gives what `alias = name` or `struct(alias = name)` declares. */
function aliasMadeBy({ scene, node }: Use): Declared | undefined {
  const nodes = scene.file.nodesAt(node.start);
  const [parent, above] = nodes.slice(nodes.indexOf(node) + 1);
  if (parent?.kind === "Keyword" && parent.value === node && above && calledName(above) === "struct")
    return { scene, name: parent.name, by: parent };
  if (parent?.kind !== "Assignment" || parent.value !== node || parent.target.kind !== "Identifier")
    return undefined;
  const binding = scene.file.scopes.bindingOf(parent.target);
  // A variable that is assigned again may hold another function.
  return binding?.sites.length === 1 ? declaredBy(scene, binding) : undefined;
}

function usesIn(scene: Scene, declared: Declared): Use[] {
  const { scopes, tree } = scene.file;
  const name = textOf(declared.name);
  const isIt = (other: Declared | undefined): boolean =>
    other?.scene.label === declared.scene.label && other.name.start === declared.name.start;
  const nodes: Node[] = scopes.free
    .map((free) => free.name)
    .filter((use) => use.name === name && isIt(declarationOf(scene, use)));
  const visit = (node: Node): void => {
    if (node.kind === "Dot" && node.name === name && isIt(declarationOf(scene, node))) nodes.push(node);
    const used = symbolUsedBy(scene, node);
    if (used?.name === name && isIt(exportedAs(scene, used))) nodes.push(used.at);
    const binding =
      node.kind === "LoadSymbol" && node.name.value === name
        ? scopes.bindingOf(node.alias ?? node.name)
        : undefined;
    if (binding && node.kind === "LoadSymbol" && isIt(throughLoad(declaredBy(scene, binding))))
      nodes.push(node.name, ...binding.uses);
    forEachChild(node, visit);
  };
  visit(tree.root);
  return nodes.map((node) => ({ scene, node }));
}

function keywordsAfter({ scene, node }: Use, name: string): Use[] {
  const call = scene.file.nodesAt(node.start).find((each) => each.kind === "Call" && each.callee === node);
  const args = call?.kind === "Call" ? call.args : [];
  return args.flatMap((arg) =>
    arg.kind === "Keyword" && arg.name.name === name ? { scene, node: arg.name } : [],
  );
}

function usesOfLabel(scene: Scene, label: Label): Place[] {
  const workbench = workbenchIn(scene);
  if (!workbench) return [];
  // Of Starlark, the strings tell more than the index does: a plain name, and a label of another repository.
  const inStarlark = Array.from(scenesWith(scene, label.name), (other) =>
    stringsBelow(other.file.tree.root)
      .filter(({ value }) => value.includes(label.name))
      .flatMap((string) => labelsWrittenIn(other, string))
      .filter((written) => written.label === label)
      .map((written) => other.place(written)),
  );
  const sources = new Map<string, Source>();
  const elsewhere = new ReferenceIndex(new Plan(workbench))
    .references([label.name])
    .filter((each) => each.label === label && each.role !== "label" && each.role !== "load")
    .map((each) => {
      const read = (): Source => new Source(scene.home.absolute(each.path), workbench.text(each.path) ?? "");
      return placeIn(remember(sources, each.path, read), each);
    });
  return [...inStarlark.flat(), ...elsewhere];
}

function placeOfUse({ scene, node }: Use): Place {
  if (node.kind === "String") return scene.place(contentsOf(node));
  return scene.place(node.kind === "Dot" ? { start: node.end - node.name.length, end: node.end } : node);
}

export function textOf(name: Identifier | StringLiteral): string {
  return name.kind === "String" ? name.value : name.name;
}

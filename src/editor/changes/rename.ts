/** Renames, as proved refactorings whose changes are returned as edits. */
import { type Refactoring } from "../../project/refactor/refactorings";
import { Plan } from "../../refactor/plan/plan";
import { refuse, refuseAt } from "../../refactor/plan/refusal";
import { prove } from "../../refactor/proof/proof";
import { checkNewName } from "../../refactor/refactorings/rename-symbol";
import { calledName } from "../../syntax/calls";
import { replace } from "../../text/edit";
import { remember } from "../../text/remember";
import type { Editor } from "../editor";
import { textOf, usesOfFunctionWith, usesOfSymbol } from "../features/navigate";
import { rangeIn, type Point, type Range } from "../files/places";
import { Scene } from "../meaning/scene";
import { declarationBehind, subjectAt } from "../meaning/subject";
import { declaredBy, type Declared } from "../meaning/symbols";
import { planned, refuseIfHalfTyped, type Renamed } from "./planned";

interface Renamable {
  readonly range: Range;
  readonly name: string;
  readonly rename: (name: string) => Renamed;
}

/** Throws a `Refusal` that says why, where the cursor is on nothing that can be renamed. */
export function renamableAt(editor: Editor, scene: Scene, point: Point): Renamable {
  const { home, workspace, file } = scene;
  if (!workspace) return refuse("a rename is proved on the workspace, and this file is in none that loads");
  refuseIfHalfTyped(editor, home);
  const subject = subjectAt(scene, point) ?? refuse("there is no symbol or label here");
  const range = rangeIn(file.source, subject);
  if (subject.kind === "label") {
    const { label } = subject;
    const rename = (name: string): Renamed =>
      planned(scene, "move", [
        label.text,
        /^(\/\/|@)/.test(name) ? name : `${label.package.text}:${name.replace(/^:/, "")}`,
      ]);
    return { range, name: label.name, rename };
  }
  // A name that a load gives to a symbol is the file's own.
  const local = declaredBy(scene, file.scopes.bindingAt(subject.start));
  const isAlias = local?.by.kind === "LoadSymbol" && local.by.alias !== null;
  const declared = isAlias ? local : declarationBehind(subject);
  const label = declared?.scene.label;
  if (
    !declared?.binding ||
    !label?.package.repository.isMain ||
    (declared.by.kind === "LoadSymbol" && !isAlias)
  )
    return refuse(`\`${file.source.slice(subject)}\` is not a variable or a function of this workspace`);
  const old = textOf(declared.name);
  const isExported = !isAlias && declared.binding.scope.parent === null && declared.scene.role === "bzl";
  const rename = (name: string): Renamed =>
    isExported
      ? planned(scene, "rename-symbol", [label.text, old, name])
      : planned(scene, localRename(declared, name), []);
  return { range, name: old, rename };
}

function localRename(declared: Declared, name: string): Refactoring {
  const run: Refactoring["run"] = ({ workbench }) => {
    checkNewName(name);
    const { scopes, source } = declared.scene.file;
    const { start, end } = declared.binding?.scope.node ?? declared.name;
    const others = [...scopes.all.values()].flatMap(({ bindings }) => bindings.get(name) ?? []);
    const named = [
      ...others.flatMap(({ sites, uses }) => [...sites.map((site) => site.name), ...uses]),
      ...scopes.free.map((free) => free.name),
    ];
    const clash = named.find((node) => textOf(node) === name && start <= node.start && node.start < end);
    if (clash) refuseAt(source, clash, `\`${name}\` already means something here`);
    for (const { scene, node } of usesOfFunctionWith(declared)) {
      const call = scene.file.nodesAt(node.start).find((each) => each.kind === "Call");
      if (call && call.callee !== node && calledName(call) === "macro")
        refuseAt(scene.file.source, node, "the parameters of a symbolic macro are named by its attributes");
      const unpacked =
        call?.callee === node
          ? call.args.find((arg) => arg.kind === "Unpack" && arg.operator === "**")
          : undefined;
      if (unpacked) refuseAt(scene.file.source, unpacked, "this may pass the parameter by its old name");
    }
    const edits = new Map<string, ReturnType<typeof replace>[]>();
    for (const { scene, node } of usesOfSymbol(declared))
      remember(edits, scene.label?.path ?? "", () => []).push(replace(node, name));
    const plan = new Plan(workbench);
    for (const [path, all] of edits) plan.edit(path, all);
    return prove(plan);
  };
  return { usage: "", summary: "", run };
}

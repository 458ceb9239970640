/** Renames, as proved refactorings whose changes are returned as edits. */
import { isWithin, splitPath } from "../../files/file-tree";
import { planRefactoring } from "../../project/refactor/refactor";
import { REFACTORINGS, type Refactoring } from "../../project/refactor/refactorings";
import { labelOfFile, spellFile } from "../../refactor/plan/loads";
import { Plan, type FileChange } from "../../refactor/plan/plan";
import { refuse, refuseAt } from "../../refactor/plan/refusal";
import { prove } from "../../refactor/proof/proof";
import { checkNewName } from "../../refactor/refactorings/rename-symbol";
import { quote } from "../../syntax/strings";
import { replace } from "../../text/edit";
import { remember } from "../../text/remember";
import { Source } from "../../text/source";
import { stringsBelow } from "../../workspace/locate";
import type { Editor } from "../editor";
import { scenesWith, textOf, usesOfSymbol } from "../features/navigate";
import { ParsedFile } from "../files/parsed-file";
import {
  editsIn,
  editsTowards,
  rangeIn,
  type Edit,
  type Edits,
  type Point,
  type Range,
} from "../files/places";
import { Scene } from "../meaning/scene";
import { subjectAt } from "../meaning/subject";
import { declaredBy, type Declared } from "../meaning/symbols";
import { labelAt } from "../meaning/targets";
import type { Home } from "../files/home";

export interface Renamed {
  readonly edits: Edits;
  /** These name what is not proved, and the mentions that are left. */
  readonly notes: readonly string[];
}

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
  const declared = isAlias ? local : subject.kind === "name" ? subject.thing.declared : subject.declared;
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

/** The workspace holds the mended text of such a file, to which no edit may be made. */
export function refuseIfHalfTyped({ documents }: Editor, home: Home): void {
  for (const { file, home: own } of documents.values())
    if (file.error && own === home)
      refuse(`${file.error.path} does not parse at line ${file.error.line}; mend that first`);
}

function planned(
  { home, workspace }: Scene,
  how: string | Refactoring,
  operands: readonly string[],
): Renamed {
  const refactoring = typeof how === "string" ? REFACTORINGS.get(how) : how;
  if (!workspace || !refactoring) return refuse("this file is in no workspace that loads");
  const notes: string[] = [];
  const listener = { onNote: (note: string) => void notes.push(note), onProblem: () => undefined };
  const result = planRefactoring(home.opened(workspace), { refactoring, operands }, listener);
  return { edits: editsOfChanges(home, "changes" in result ? result.changes : []), notes };
}

export function editsOfChanges(home: Home, changes: readonly FileChange[]): Edits {
  return new Map(
    changes.flatMap(({ from, to, text }) => {
      if (from === null || to === null)
        return refuse(`this would make or remove ${from ?? to ?? ""}; use \`larkit refactor\` for it`);
      const source = text === null ? null : home.live.files.read(from);
      return source && text !== null ? [[home.absolute(from), editsTowards(source, text)] as const] : [];
    }),
  );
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
    const edits = new Map<string, ReturnType<typeof replace>[]>();
    for (const { scene, node } of usesOfSymbol(declared))
      remember(edits, scene.label?.path ?? "", () => []).push(replace(node, name));
    const plan = new Plan(workbench);
    for (const [path, all] of edits) plan.edit(path, all);
    return prove(plan);
  };
  return { usage: "", summary: "", run };
}

/** Gives the edits that keep labels right when the editor moves a file or a folder. They are for the files before the move. */
export function editsForMove(editor: Editor, home: Home, from: string, to: string): Renamed {
  const [old, wanted] = [home.pathOf(from), home.pathOf(to)];
  return home.ask((workspace) => {
    const layout = workspace?.layoutOf(workspace.main);
    if (!workspace || !layout || wanted.startsWith("..")) return { edits: new Map(), notes: [] };
    const root = new Scene(home, workspace, new ParsedFile(new Source("", "")), null);
    if (layout.packagesBelow(old).length > 0) {
      refuseIfHalfTyped(editor, home);
      return planned(root, "move", [`//${old}/...`, `//${wanted}/...`]);
    }
    const edits = new Map<string, Edit[]>();
    const moved = (path: string): string => (isWithin(old, path) ? wanted + path.slice(old.length) : path);
    const files = layout.files.list(old) ? layout.filesBelow(old) : [old];
    const inside = files.filter((path) => path.endsWith(".bzl")).flatMap((path) => root.openPath(path) ?? []);
    for (const scene of [...inside, ...scenesWith(root, splitPath(old)[1])]) {
      const path = scene.label?.path ?? "";
      const newHome = labelOfFile(workspace, moved(path)).package;
      const all = stringsBelow(scene.file.tree.root).flatMap((string) => {
        const nodes = scene.file.nodesAt(string.start + 1);
        const label = labelAt(scene, nodes, string.start)?.label;
        const isMoved = label?.package.repository.isMain && files.includes(label.path);
        const isStranded =
          nodes[1]?.kind === "Load" && newHome !== scene.label?.package && !/^(\/\/|@)/.test(string.value);
        if (!label || (!isMoved && !isStranded)) return [];
        const now = isMoved ? labelOfFile(workspace, moved(label.path)) : label;
        const isPlain = now.package === newHome && !/^(\/\/|:|@)/.test(string.value);
        const repository = /^@[^/]*/.exec(string.value)?.[0] ?? "";
        const text = /^(\/\/|@)/.test(string.value)
          ? repository + now.text
          : isPlain
            ? now.name
            : spellFile(now, newHome);
        return replace(string, quote(text));
      });
      if (all.length > 0) edits.set(home.absolute(path), editsIn(scene.file.source, all));
    }
    return { edits, notes: [] };
  });
}

import { isWithin, splitPath } from "../../files/file-tree";
import { labelOfFile, spellFile } from "../../refactor/plan/loads";
import { dottedName } from "../../syntax/calls";
import type { Node } from "../../syntax/nodes";
import { quote } from "../../syntax/strings";
import { replace } from "../../text/edit";
import { Source } from "../../text/source";
import { stringsBelow } from "../../workspace/locate";
import type { Editor } from "../editor";
import { scenesWith } from "../features/navigate";
import type { Home } from "../files/home";
import { ParsedFile } from "../files/parsed-file";
import { editsIn, type Edit } from "../files/places";
import { Scene } from "../meaning/scene";
import { labelsWrittenIn } from "../meaning/targets";
import { planned, refuseIfHalfTyped, type Renamed } from "./planned";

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
    const notes = new Set<string>();
    const moved = (path: string): string => (isWithin(old, path) ? wanted + path.slice(old.length) : path);
    const files = layout.files.list(old) ? layout.filesBelow(old) : [old];
    const inside = files.filter((path) => path.endsWith(".bzl")).flatMap((path) => root.openPath(path) ?? []);
    for (const scene of [...inside, ...scenesWith(root, splitPath(old)[1])]) {
      const path = scene.label?.path ?? "";
      const newHome = labelOfFile(workspace, moved(path)).package;
      const all = stringsBelow(scene.file.tree.root).flatMap((string) =>
        labelsWrittenIn(scene, string).flatMap((written) => {
          const { label } = written;
          const { source } = scene.file;
          const spelled = source.slice(written);
          const nodes = scene.file.nodesAt(string.start + 1);
          const isRelative = !/^(\/\/|@)/.test(spelled);
          const isMoved = label.package.repository.isMain && files.includes(label.path);
          const isOwn = scene.role !== "bzl" || isRelativeToItsFile(nodes);
          const isStranded = isRelative && isOwn && newHome !== scene.label?.package;
          if (!isMoved && !isStranded) return [];
          const now = isMoved ? labelOfFile(workspace, moved(label.path)) : label;
          const leaves = now.package !== label.package;
          const isExport = nodes.some((node) => /^(native\.)?exports_files$/.test(calleeOf(node)));
          if (leaves && !now.name.endsWith(".bzl") && now.package !== newHome)
            notes.add(`${now.text} may need an \`exports_files\` in its new package`);
          // A macro's relative label is of the package that calls it, and a package exports only its own files.
          if ((isRelative && !isOwn) || (leaves && isExport)) {
            notes.add(`${path}:${source.line(written.start)} still mentions \`${spelled}\``);
            return [];
          }
          const isPlain = now.package === newHome && !spelled.startsWith(":");
          const repository = /^@[^/]*/.exec(spelled)?.[0] ?? "";
          const text = !isRelative ? repository + now.text : isPlain ? now.name : spellFile(now, newHome);
          return spelled === string.value ? replace(string, quote(text)) : replace(written, text);
        }),
      );
      if (all.length > 0) edits.set(home.absolute(path), editsIn(scene.file.source, all));
    }
    return { edits, notes: [...notes] };
  });
}

/** In a .bzl file, that holds for the label of a load, of `Label` and of an attribute's default. */
function isRelativeToItsFile(nodes: readonly Node[]): boolean {
  return nodes.some((node) => node.kind === "Load" || /^(Label$|attr\.)/.test(calleeOf(node)));
}

function calleeOf(node: Node): string {
  return node.kind === "Call" ? dottedName(node.callee) : "";
}

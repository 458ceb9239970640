import { isWithin, splitPath } from "../../files/file-tree";
import { labelOfFile, spellFile } from "../../refactor/plan/loads";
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
import { labelAt } from "../meaning/targets";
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

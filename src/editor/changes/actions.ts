/** Formatting, and the code actions for the findings in a range. */
import { addLoad } from "../../bazel/load-edits";
import { MOVED_SYMBOLS } from "../../bazel/rules/moved-symbols";
import { formatTree } from "../../format/format";
import { fixTree } from "../../lint/fix";
import { mendTargets } from "../../project/refactor/mend";
import { grant, want, type Grants } from "../../refactor/plan/grants";
import { spellFile } from "../../refactor/plan/loads";
import { Plan } from "../../refactor/plan/plan";
import { unlessRefused } from "../../refactor/plan/refusal";
import { withLineEndsOf } from "../../syntax/patch/lines";
import type { Diagnostic } from "../../text/diagnostic";
import { insert, type TextEdit } from "../../text/edit";
import type { Span } from "../../text/source";
import { CHECKS } from "../../verify/checks";
import type { Label } from "../../workspace/graph/labels";
import type { Document, Editor } from "../editor";
import { setupOf } from "../features/findings";
import { scenesWith, workbenchIn } from "../features/navigate";
import { unlessBroken } from "../files/home";
import { editsIn, editsTowards, spanOfFinding, type Edit, type Edits } from "../files/places";
import type { Scene } from "../meaning/scene";
import { declaredBy, importOf } from "../meaning/symbols";
import { labelAt, targetsDeclaredAt } from "../meaning/targets";
import { editsOfChanges, refuseIfHalfTyped } from "./planned";

export interface Action {
  readonly title: string;
  readonly edits: Edits;
  readonly finding: Diagnostic;
  /** Whether it is sure to keep the file's meaning. */
  readonly isSafe?: boolean;
}

const MOST_LOADS = 5;

/** A file that does not parse, or that the settings exclude, is left as it is. */
export function formatting(document: Document): Edit[] {
  const { tree, error } = document.file;
  const setup = error ? undefined : setupOf(document);
  return setup ? editsTowards(tree.source, formatTree(tree, setup.format)) : [];
}

/** These are the edits of `larkit lint --fix`. */
export function fixAll(document: Document): Edit[] {
  const { tree, error } = document.file;
  const setup = error ? undefined : unlessBroken(() => setupOf(document));
  const fixed = setup && unlessBroken(() => fixTree(tree, setup, { unsafe: false, format: setup.format }));
  return fixed ? editsTowards(tree.source, fixed.tree.source.text) : [];
}

export function actionsFor(editor: Editor, document: Document, findings: readonly Diagnostic[]): Action[] {
  const { path, file } = document;
  if (file.error) return [];
  const here = (edits: readonly TextEdit[]): Edits => new Map([[path, editsIn(file.source, edits)]]);
  return editor.ask(document, (scene) =>
    findings.flatMap((finding) => {
      const { fix, rule } = finding;
      const span = spanOfFinding(file.source, finding);
      const actions: Omit<Action, "finding">[] = [];
      if (fix) {
        const edits = fix.edits.map((edit) => ({ ...spanOfFinding(file.source, edit), text: edit.text }));
        const title = fix.title.replace(/^./, (first) => first.toUpperCase());
        actions.push({ title: fix.safe ? title : `${title} (unsafe)`, edits: here(edits), isSafe: fix.safe });
      }
      const name = file.source.slice(span);
      for (const module of rule === "undefined-name" ? modulesWith(scene, name) : [])
        actions.push({
          title: `Load \`${name}\` from ${module}`,
          edits: here(addLoad(file.tree, module, name)),
        });
      const remedy = CHECKS.has(rule) ? unlessRefused(() => remedyOf(editor, scene, rule, span)) : undefined;
      if (remedy && remedy.edits.size > 0) actions.push(remedy);
      if (rule !== "setup" && rule !== "syntax")
        actions.push({ title: `Suppress \`${rule}\` here`, edits: here([suppression(scene, rule, span)]) });
      return actions.map((action) => ({ ...action, finding }));
    }),
  );
}

/** The comment goes above the innermost node that starts a line, which keeps it out of any string. */
function suppression({ file }: Scene, rule: string, { start }: Span): TextEdit {
  const { source } = file;
  const marginOf = (offset: number): string => source.text.slice(source.lineStart(offset), offset);
  const holder = file
    .nodesAt(start)
    .find((node) => node.kind !== "File" && marginOf(node.start).trim() === "");
  if (!holder) return insert(source.contentStart, withLineEndsOf(source, `# larkit: disable-file=${rule}\n`));
  return insert(
    source.lineStart(holder.start),
    withLineEndsOf(source, `${marginOf(holder.start)}# larkit: disable=${rule}\n`),
  );
}

/** Lists the files that define a name or that others load it from, the most used first. */
function modulesWith(scene: Scene, name: string): string[] {
  const counts = new Map<Label, number>();
  for (const other of name.startsWith("_") ? [] : scenesWith(scene, name)) {
    const declared = declaredBy(other, other.file.scopes.file.bindings.get(name));
    const imported = declared && importOf(declared);
    const defining = declared?.by.kind !== "LoadSymbol" && other.role === "bzl" ? other.label : null;
    const file = imported?.name === name ? imported.file : declared && defining;
    if (file && file !== scene.label) counts.set(file, (counts.get(file) ?? 0) + 1);
  }
  const home = scene.label?.package;
  const used = [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([file]) => (home ? spellFile(file, home) : file.text));
  const moved = MOVED_SYMBOLS.filter(({ names, newName }) => names.includes(name) && !newName).map(
    ({ module }) => module,
  );
  return scene.role === "module" ? [] : [...new Set([...used, ...moved])].slice(0, MOST_LOADS);
}

function remedyOf(
  editor: Editor,
  scene: Scene,
  rule: string,
  span: Span,
): Omit<Action, "finding"> | undefined {
  const { home, workspace, ownPackage, file } = scene;
  const workbench = workbenchIn(scene);
  if (!workspace || !workbench || !ownPackage) return undefined;
  refuseIfHalfTyped(editor, home);
  const label = labelAt(scene, file.nodesAt(span.start + 1), span.start + 1)?.label;
  if (rule !== "not-visible") {
    const { changes } = mendTargets(home.opened(workspace), [`${ownPackage.id.text}:all`], {
      allBranches: true,
      widens: false,
    });
    return { title: "Mend what has one clear remedy in this package", edits: editsOfChanges(home, changes) };
  }
  if (!label?.package.repository.isMain) return undefined;
  const grants: Grants = new Map();
  const users = targetsDeclaredAt(scene, span.start).filter((target) => target.kind === "rule");
  for (const user of users.length > 0 ? users : ownPackage.rules) want(grants, label, user);
  const plan = new Plan(workbench);
  grant(plan, workspace, grants);
  plan.tidy();
  return {
    title: `Make ${label.text} visible to ${ownPackage.id.text}`,
    edits: editsOfChanges(home, plan.changes),
  };
}

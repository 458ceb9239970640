/** Runs a refactoring in memory, and turns its changes into edits. */
import { planRefactoring } from "../../project/refactor/refactor";
import { REFACTORINGS, type Refactoring } from "../../project/refactor/refactorings";
import { type FileChange } from "../../refactor/plan/plan";
import { refuse } from "../../refactor/plan/refusal";
import type { Editor } from "../editor";
import type { Home } from "../files/home";
import { editsTowards, type Edits } from "../files/places";
import { Scene } from "../meaning/scene";

export interface Renamed {
  readonly edits: Edits;
  /** These name what is not proved, and the mentions that are left. */
  readonly notes: readonly string[];
}

/** The workspace holds the mended text of such a file, to which no edit may be made. */
export function refuseIfHalfTyped({ documents }: Editor, home: Home): void {
  for (const { file, home: own } of documents.values())
    if (file.error && own === home)
      refuse(`${file.error.path} does not parse at line ${file.error.line}; mend that first`);
}

export function planned(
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

/** The parts of an edit that need the workspace: choosing its targets by a query or a script, and verifying it. */
import { isCommand } from "../../edit/script";
import { readSource } from "../../host/disk/read";
import { Failure } from "../../host/failure";
import { Plan } from "../../refactor/plan/plan";
import { Refusal } from "../../refactor/plan/refusal";
import { newErrors } from "../../refactor/refactorings/mend";
import { Selection, type EditLine } from "../../refactor/refactorings/scripted";
import type { Workbench } from "../../refactor/workbench";
import type { BudgetOptions } from "../../starlark/budget";
import { StarlarkError } from "../../starlark/error";
import type { Diagnostic } from "../../text/diagnostic";
import { verify } from "../../verify/verify";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { loadWorkspace, type Opened } from "../load-workspace";
import type { Project } from "../project";
import { diffsOf } from "../refactor/changes";
import { workbenchOf } from "../workbench";

export interface Chosen {
  readonly lines: readonly EditLine[];
  /** These say where an edit reaches further than the targets that were picked. */
  readonly notes: ReadonlySet<string>;
}

type NewTexts = readonly { readonly path: string; readonly output: string }[];

export class WorkspaceEdit {
  readonly opened: Opened;
  private readonly workbench: Workbench;

  constructor(project: Project, limits: BudgetOptions) {
    this.opened = loadWorkspace(project, { command: "build", limits });
    this.workbench = workbenchOf(this.opened, this.opened.workspace);
  }

  /** Throws a `QuerySyntaxError` if the query is malformed. */
  chooseByQuery(query: string, commands: readonly string[]): Chosen {
    if (commands.length === 0 || !commands.every(isCommand))
      throw new Failure("`--where` takes commands, and the query in place of targets");
    const selection = new Selection(this.workbench);
    const targets = selection.callsOf(selection.query(query));
    return { lines: targets.length > 0 ? [{ args: [...commands, ...targets] }] : [], notes: selection.notes };
  }

  chooseByScript(path: string, args: readonly string[], print: (text: string) => void): Chosen {
    this.opened.project.checkout.demandIfLinked(path, "read");
    const selection = new Selection(this.workbench);
    try {
      return { lines: selection.runScript(readSource(path).source, args, print), notes: selection.notes };
    } catch (error) {
      if (!(error instanceof StarlarkError)) throw error;
      throw new Refusal("the script failed", [{ ...error.diagnostic, stack: error.callStack }]);
    }
  }

  /** Throws a `Refusal` if the new texts bring an error that the workspace does not have yet. */
  verify(changes: NewTexts): void {
    if (changes.length === 0) return;
    const edited = this.planOf(changes).evaluate();
    const errors = newErrors(findingsIn(this.opened.workspace), findingsIn(edited));
    if (errors.length > 0) throw new Refusal("the edit would break the build", errors);
  }

  diffsOf(changes: NewTexts): string[] {
    return diffsOf(this.opened.files, this.planOf(changes).changes);
  }

  private planOf(changes: NewTexts): Plan {
    const plan = new Plan(this.workbench);
    for (const { path, output } of changes) plan.write(this.opened.files.pathOf(path), output);
    return plan;
  }
}

function findingsIn(workspace: LoadedWorkspace): readonly Diagnostic[] {
  return verify(workspace, ["//..."], { allBranches: true }).diagnostics;
}

/** The options of `edit` that need the workspace: `--where`, `--script` and `--verify`. */
import { isCommand } from "../edit/script";
import { readSource } from "../host/disk/read";
import { Failure } from "../host/failure";
import type { Project } from "../project/project";
import { workbenchOf } from "../project/workbench";
import { QuerySyntaxError } from "../query/parse";
import { Plan } from "../refactor/plan/plan";
import { Refusal } from "../refactor/plan/refusal";
import { newErrors } from "../refactor/refactorings/mend";
import { Selection, type EditLine } from "../refactor/refactorings/scripted";
import type { Workbench } from "../refactor/workbench";
import { StarlarkError } from "../starlark/error";
import { verify } from "../verify/verify";
import { Status } from "./command";
import type { LimitValues } from "./options/limits";
import { applyChanges, reportingRefusals } from "./plans";
import { reportBlindSpots } from "./reporters/loading";
import { renderDiagnostic } from "./reporters/text";
import { printable, type Terminal } from "./terminal";
import { openWorkspace, type Opened } from "./workspaces";

export { reportingRefusals };

interface Request {
  readonly where?: string | undefined;
  readonly script?: string | undefined;
}

export class WorkspaceEdit {
  private readonly opened: Opened;
  private readonly workbench: Workbench;

  constructor(
    project: Project,
    private readonly terminal: Terminal,
    { limit = [] }: LimitValues,
  ) {
    this.opened = openWorkspace(project, "build", [], { limit });
    this.workbench = workbenchOf(this.opened, this.opened.workspace);
  }

  /** A status, if the query is malformed. */
  select({ where, script }: Request, operands: readonly string[]): EditLine[] | Status {
    const { terminal } = this;
    const selection = new Selection(this.workbench);
    let lines: EditLine[];
    try {
      if (script !== undefined) this.opened.project.checkout.demandIfLinked(script, "read");
      if (script !== undefined)
        lines = selection.runScript(readSource(script).source, operands, (text) =>
          terminal.err.write(`${printable(text)}\n`),
        );
      else {
        if (operands.length === 0 || !operands.every(isCommand))
          throw new Failure("`--where` takes commands, and the query in place of targets");
        const targets = selection.callsOf(selection.query(where ?? ""));
        lines = targets.length > 0 ? [{ args: [...operands, ...targets] }] : [];
      }
    } catch (error) {
      if (error instanceof StarlarkError)
        throw new Refusal("the script failed", [{ ...error.diagnostic, stack: error.callStack }]);
      if (!(error instanceof QuerySyntaxError)) throw error;
      terminal.err.write(renderDiagnostic(error.diagnostic, terminal.err));
      return Status.Failed;
    }
    for (const note of selection.notes) terminal.note(note);
    reportBlindSpots(this.opened.workspace, false, terminal);
    return lines;
  }

  /** Shows the diff if `previews`. Throws a `Refusal` if `verifies`, and the edit brings a new error. */
  async review(
    changes: readonly { path: string; output: string }[],
    verifies: boolean,
    previews: boolean,
  ): Promise<void> {
    if (!verifies && !previews) return;
    const { files, workspace } = this.opened;
    const plan = new Plan(this.workbench);
    for (const { path, output } of changes) plan.write(files.pathOf(path), output);
    if (verifies && changes.length > 0) {
      const [before = [], after = []] = [workspace, plan.evaluate()].map(
        (each) => verify(each, ["//..."], { allBranches: true }).diagnostics,
      );
      const errors = newErrors(before, after);
      if (errors.length > 0) throw new Refusal("the edit would break the build", errors);
    }
    if (previews) await applyChanges(files, plan.changes, previews, this.terminal);
  }
}

/** Applies commands to one file. */
import type { FormatSettings } from "../format/format";
import { calledName } from "../syntax/calls";
import { commentsOf } from "../syntax/comments";
import type { SyntaxTree } from "../syntax/nodes";
import { focusOn, type EditOptions, type FileContext } from "./command";
import { Draft } from "./draft/draft";
import { isUntouched, newCommentBlock } from "./draft/nodes";
import { Rule, type Subject } from "./draft/subjects";
import { asBuildFile, writeFormatted, writeMinimal } from "./draft/write-out";
import { EditError } from "./error";
import type { PrintedRecord } from "./records";
import type { Prepared } from "./script";
import { findSubjects } from "./targets";

/** Some commands for one target of the file. */
export interface Step<Command = Prepared> {
  /** As the user wrote it. */
  readonly target: string;
  /** The part that selects within the file. */
  readonly selector: string;
  readonly commands: readonly Command[];
  /** The line of a command file that it came from, as `path:line`. */
  readonly origin?: string | undefined;
}

export interface EditedFile {
  readonly path: string;
  readonly package: string;
  readonly format: FormatSettings;
}

export interface Message {
  readonly severity: "error" | "warning";
  readonly text: string;
  readonly origin: string | undefined;
  /** Where the rule that it is about starts. */
  readonly line: number | undefined;
}

export interface EditResult {
  /** Null if no command wrote to the file, or one failed and that stopped the rest. */
  readonly text: string | null;
  readonly records: readonly PrintedRecord[];
  readonly messages: readonly Message[];
}

export function applySteps(
  tree: SyntaxTree,
  file: EditedFile,
  steps: readonly Step[],
  options: EditOptions,
): EditResult {
  return new FileEditor(tree, file, options).run(steps);
}

class FileEditor {
  private readonly context: FileContext;
  private readonly records: PrintedRecord[] = [];
  private readonly messages: Message[] = [];
  /** What is being done, for messages. */
  private doing: { step?: Step; command?: Prepared; subject?: Subject | undefined } = {};

  constructor(tree: SyntaxTree, file: EditedFile, options: EditOptions) {
    const warn = (text: string): void => this.report("warning", text);
    const fail = (text: string): never => {
      throw new EditError(text);
    };
    this.context = {
      path: file.path,
      package: file.package,
      format: file.format,
      draft: new Draft(tree),
      options,
      print: (record) => this.records.push(record),
      warn,
      refuse: options.asBuildozer ? warn : fail,
    };
  }

  run(steps: readonly Step[]): EditResult {
    const { records, messages } = this;
    const { draft, format, options } = this.context;
    let text: string | null = null;
    if (steps.every((step) => this.step(step)) && draft.isTouched) {
      this.doing = {};
      dropEmptyCalls(draft);
      this.attempt(() => {
        const whole = options.asBuildozer || draft.wantsFormatting;
        text = whole ? writeFormatted(draft, asBuildFile(format)) : writeMinimal(draft, format);
      });
    }
    return { text, records, messages };
  }

  /** Whether to go on. */
  private step(step: Step): boolean {
    const { context } = this;
    const { types } = context.options;
    let subjects: Subject[] = [];
    this.doing = { step };
    if (!this.attempt(() => (subjects = findSubjects(context, step.selector)))) return false;
    if (types.length > 0) subjects = subjects.filter(({ kind }) => types.includes(kind));

    return step.commands.every((command) => {
      const apply = (subject: Subject | undefined, work: () => void): boolean => {
        this.doing = { step, command, subject };
        return this.attempt(() => {
          work();
          if (command.effect === "rewrites") context.draft.isTouched = true;
        });
      };
      if (command.scope === "file") return apply(undefined, () => command.apply(context));
      return subjects.every(
        (subject) =>
          (subject instanceof Rule &&
            !(subject.exists || (command.effect === "reads" && subject.slot.isRemoved))) ||
          apply(subject, () => command.apply(focusOn(subject, context))),
      );
    });
  }

  private attempt(work: () => unknown): boolean {
    try {
      work();
      return true;
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      this.report("error", error.message);
      return this.context.options.keepGoing;
    }
  }

  private report(severity: Message["severity"], cause: string): void {
    const { step, command, subject } = this.doing;
    const commands = (command ? [command] : (step?.commands ?? [])).map(({ text }) => `\`${text}\` on `);
    const start = subject instanceof Rule ? subject.slot.node.start : -1;
    this.messages.push({
      severity,
      text: step ? `${commands[0] ?? ""}${step.target}: ${cause}` : cause,
      origin: step?.origin,
      line: start < 0 ? undefined : this.context.draft.tree.source.line(start),
    });
  }
}

/** A `package` or `use_repo` call that the commands left with nothing to say goes, and its comments stay. */
function dropEmptyCalls(draft: Draft): void {
  for (const slot of draft.lookUp("anonymous")) {
    const { node } = slot;
    const emptyLength = calledName(node) === "package" ? 0 : calledName(node) === "use_repo" ? 1 : -1;
    if (node.kind !== "Call" || isUntouched(node) || node.args.length !== emptyLength) continue;
    const { before, suffix, after, closing } = commentsOf(node);
    const lines = [...before, ...closing, ...suffix, ...after];
    if (lines.length > 0) draft.replace(slot, newCommentBlock(lines));
    else draft.remove(slot);
  }
}

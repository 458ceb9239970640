/** Applies commands to one file. */
import type { FormatSettings } from "../format/format";
import { calledName } from "../syntax/calls";
import { commentsOf } from "../syntax/comments";
import type { Call, SyntaxTree } from "../syntax/nodes";
import { focusOn, type EditOptions, type FileContext, type OtherFile } from "./command";
import { Draft } from "./draft/draft";
import { isUntouched, newCommentBlock } from "./draft/nodes";
import { Rule, type Subject } from "./draft/subjects";
import { asBuildFile, writeFormatted, writeMinimal } from "./draft/write-out";
import { EditError } from "./error";
import { Names } from "./names";
import type { PrintedRecord } from "./records";
import type { Prepared } from "./script";
import { inSeries, joinSeries } from "./series";
import { parseTarget } from "./target-syntax";
import { findSubjects } from "./targets";

/** Some commands for one target of the file. */
export interface Step<Command = Prepared> {
  /** The target as the user wrote it. */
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
  /** The names that are defined around the text, if it is cut out of a file. */
  readonly outerNames?: readonly string[];
}

/** Reads the file that a label leads to. It gives undefined for the edited file itself. */
export type ReadOther = (label: string) => OtherFile | undefined;

export interface Message {
  readonly severity: "error" | "warning";
  readonly text: string;
  readonly origin: string | undefined;
  /** Where the rule that it is about starts. */
  readonly line: number | undefined;
}

export interface EditResult {
  /** The text is null if no command wrote to the file, or one failed and that stopped the rest. */
  readonly text: string | null;
  readonly records: readonly PrintedRecord[];
  readonly messages: readonly Message[];
}

export function applySteps(
  tree: SyntaxTree,
  file: EditedFile,
  steps: readonly Step[],
  options: EditOptions,
  readOther: ReadOther = (label) => requireOwnPackage(label, file),
): EditResult {
  return new FileEditor(tree, file, steps, options, readOther).run();
}

function requireOwnPackage(label: string, file: EditedFile): undefined {
  if (parseTarget(label).path === file.package) return undefined;
  throw new EditError(`\`${label}\` is in another file, and only this one is at hand`);
}

/** The names that the steps define, whichever comes first. */
function namesDefinedBy(steps: readonly Step[]): string[] {
  return steps.flatMap(({ selector, commands }) =>
    commands.flatMap(({ loads, assigns }) => (selector === "__vars__" && assigns ? [assigns] : loads)),
  );
}

class FileEditor {
  private readonly context: FileContext;
  private readonly records: PrintedRecord[] = [];
  private readonly messages: Message[] = [];
  /** What is being done, for messages. */
  private doing: { step?: Step; command?: Prepared; subject?: Subject | undefined } = {};

  constructor(
    tree: SyntaxTree,
    file: EditedFile,
    private readonly steps: readonly Step[],
    options: EditOptions,
    otherFile: ReadOther,
  ) {
    const draft = new Draft(tree);
    const warn = (text: string): void => this.report("warning", text);
    const fail = (text: string): never => {
      throw new EditError(text);
    };
    this.context = {
      path: file.path,
      package: file.package,
      format: file.format,
      draft,
      names: new Names(draft, file.format.kind, () => [...(file.outerNames ?? []), ...namesDefinedBy(steps)]),
      otherFile,
      options,
      print: (record) => this.records.push(record),
      warn,
      refuse: options.asBuildozer ? warn : fail,
    };
  }

  run(): EditResult {
    const { records, messages } = this;
    const { draft, names, format, options, warn } = this.context;
    let text: string | null = null;
    if (inSeries(this.steps).every((series) => this.series(series)) && draft.isTouched) {
      this.doing = {};
      dropEmptyCalls(draft);
      this.attempt(() => {
        const whole = options.asBuildozer || draft.wantsFormatting;
        text = whole ? writeFormatted(draft, asBuildFile(format)) : writeMinimal(draft, format);
        for (const problem of names.problemsOf(text)) warn(problem);
        // The tags of a module extension may well share a name.
        if (format.kind === "module") return;
        for (const name of draft.repeatedNames)
          warn(`there already is a rule \`${name}\`, so the name is used twice; rename one of them`);
      });
    }
    return { text, records, messages };
  }

  /**
   * Many commands for one list are applied as one, so that the list is gone through once. If that has anything
   * to report, they are applied again one by one, which changes nothing more and gives each message its line.
   */
  private series(steps: readonly Step[]): boolean {
    const joined = joinSeries(steps);
    if (joined) {
      const { length } = this.messages;
      this.step(joined);
      if (this.messages.splice(length).length === 0) return true;
    }
    return steps.every((step) => this.step(step));
  }

  /** Applies a step, and says whether to go on. */
  private step(step: Step): boolean {
    const { context } = this;
    const { types } = context.options;
    let subjects: Subject[] = [];
    this.doing = { step };
    const goesOn = this.attempt(() => {
      subjects = findSubjects(context, step.selector);
    });
    if (!goesOn) return false;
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
          isGone(subject, command) || apply(subject, () => command.apply(focusOn(subject, context))),
      );
    });
  }

  private attempt(work: () => void): boolean {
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

/** A rule that an earlier command deleted can still be printed, but not edited. */
function isGone(subject: Subject, { effect }: Prepared): boolean {
  if (!(subject instanceof Rule) || subject.exists) return false;
  return !(effect === "reads" && subject.slot.isRemoved);
}

function saysNothing(call: Call): boolean {
  const name = calledName(call);
  return (name === "package" && call.args.length === 0) || (name === "use_repo" && call.args.length === 1);
}

/** A `package` or `use_repo` call that the commands left with nothing to say goes, and its comments stay. */
function dropEmptyCalls(draft: Draft): void {
  for (const slot of draft.lookUp("anonymous")) {
    const { node } = slot;
    if (node.kind !== "Call" || isUntouched(node) || !saysNothing(node)) continue;
    const { before, suffix, after, closing } = commentsOf(node);
    const lines = [...before, ...closing, ...suffix, ...after];
    if (lines.length > 0) draft.replace(slot, newCommentBlock(lines));
    else draft.remove(slot);
  }
}

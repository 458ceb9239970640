/** What an edit command is, and what it gets to work with. */
import type { RE2JS } from "re2js";
import type { FormatSettings } from "../format/format";
import type { Draft } from "./draft/draft";
import { Rule, type Subject } from "./draft/subjects";
import { EditError } from "./error";
import type { PrintedRecord } from "./records";

export interface EditOptions {
  /** Go on after a command fails. */
  readonly keepGoing: boolean;
  /** Only rules of these kinds; all, if there are none. */
  readonly types: readonly string[];
  readonly eolComments: boolean;
  readonly editVariables: boolean;
  readonly shortenLabels: boolean;
  readonly deleteWithComments: boolean;
  /** Format the whole file, and only warn of a variable in the way, since buildozer's exit code must hold. */
  readonly asBuildozer: boolean;
}

export const DEFAULT_OPTIONS: EditOptions = {
  keepGoing: false,
  types: [],
  eolComments: true,
  editVariables: false,
  shortenLabels: true,
  deleteWithComments: true,
  asBuildozer: false,
};

export interface FileContext {
  readonly draft: Draft;
  /** As `print path` shows it. */
  readonly path: string;
  readonly package: string;
  readonly format: FormatSettings;
  readonly options: EditOptions;
  readonly print: (record: PrintedRecord) => void;
  readonly warn: (message: string) => void;
  /** Reports a part of a command that is left undone. */
  readonly refuse: (message: string) => void;
}

export interface TargetContext extends FileContext {
  readonly subject: Subject;
}

export interface Words {
  /** The words after the command's name. */
  readonly args: readonly string[];
  /** The text from `args[index]` on, with its spaces. */
  readonly from: (index: number) => string;
  /** Loading the engine for patterns takes longer than most edits, so it comes on request. */
  readonly re2: () => typeof RE2JS;
}

interface Described {
  readonly name: string;
  /** It also gives the number of arguments: `[x]` is optional, and `x...` may be repeated. */
  readonly usage: string;
  readonly summary: string;
  /**
   * By default a command `rewrites`: buildozer formats the file even when the command changed nothing.
   * One that `changes` has that effect only if it did.
   */
  readonly effect?: "reads" | "changes" | "rewrites";
}

/** `prepare` checks the arguments, before any file is read, and gives the edit itself. */
export type CommandSpec = Described &
  (
    | { readonly scope?: "target"; readonly prepare: (words: Words) => (context: TargetContext) => void }
    | { readonly scope: "file"; readonly prepare: (words: Words) => (context: FileContext) => void }
  );

export function focusOn(subject: Subject, context: FileContext): TargetContext {
  const { draft, path, format, options, print, warn, refuse } = context;
  return { subject, draft, path, package: context.package, format, options, print, warn, refuse };
}

export function ruleOf({ subject }: TargetContext): Rule {
  if (subject instanceof Rule) return subject;
  throw new EditError("this command is for rules, not for `__vars__`");
}

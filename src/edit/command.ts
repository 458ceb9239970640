/** What an edit command is, and what it gets to work with. */
import type { RE2JS } from "re2js";
import type { FormatSettings } from "../format/format";
import type { SyntaxTree } from "../syntax/nodes";
import type { Draft } from "./draft/draft";
import { Rule, type Subject } from "./draft/subjects";
import { EditError } from "./error";
import type { Names } from "./names";
import type { PrintedRecord } from "./records";

export interface EditOptions {
  /** Whether to go on after a command fails. */
  readonly keepGoing: boolean;
  /** The kinds of rule to edit. An empty list means all kinds. */
  readonly types: readonly string[];
  readonly eolComments: boolean;
  readonly editVariables: boolean;
  readonly shortenLabels: boolean;
  readonly deleteWithComments: boolean;
  /** Whether to format the whole file, and keep buildozer's bytes and exit code, with a warning where those are unlikely to be meant. */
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

/** A file that a command reads, and does not edit. */
export interface OtherFile {
  readonly tree: SyntaxTree;
  readonly path: string;
  readonly package: string;
}

export interface FileContext {
  readonly draft: Draft;
  readonly names: Names;
  /** The file that a label leads to, or undefined if that is the edited one. */
  readonly otherFile: (label: string) => OtherFile | undefined;
  /** The path as `print path` shows it. */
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
  /** The text from `args[index]` on, with its spaces, up to but not including `args[end]`. */
  readonly from: (index: number, end?: number) => string;
  /** Loading the engine for patterns takes longer than most edits, so it comes on request. */
  readonly re2: () => typeof RE2JS;
}

interface Described {
  readonly name: string;
  /** The usage also gives the number of arguments: `[x]` is optional, and `x...` may be repeated. */
  readonly usage: string;
  readonly summary: string;
  /**
   * By default a command `rewrites`: buildozer formats the file even when the command changed nothing.
   * One that `changes` has that effect only if it did.
   */
  readonly effect?: "reads" | "changes" | "rewrites";
  /** Which word names an attribute that it may make. On `__vars__`, that defines a name. */
  readonly assigns?: number;
  /** The names that it loads. */
  readonly loads?: (words: Words) => readonly string[];
  /** The label of a rule that it reads, which may lie in another file. */
  readonly reads?: (words: Words) => string | undefined;
  /** Where its values start, if giving them at once does the same as giving them one by one. */
  readonly valuesFrom?: number;
}

/** `prepare` checks the arguments, before any file is read, and gives the edit itself. */
export type CommandSpec = Described &
  (
    | { readonly scope?: "target"; readonly prepare: (words: Words) => (context: TargetContext) => void }
    | { readonly scope: "file"; readonly prepare: (words: Words) => (context: FileContext) => void }
  );

export function focusOn(subject: Subject, context: FileContext): TargetContext {
  const { draft, names, otherFile, path, format, options, print, warn, refuse } = context;
  return {
    subject,
    draft,
    names,
    otherFile,
    path,
    package: context.package,
    format,
    options,
    print,
    warn,
    refuse,
  };
}

export function ruleOf({ subject }: TargetContext): Rule {
  if (subject instanceof Rule) return subject;
  throw new EditError("this command is for rules, not for `__vars__`");
}

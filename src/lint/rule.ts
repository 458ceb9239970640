/**
 * What a rule is. Each file in `rules/` exports one, or a table of near-identical ones, under a doc comment
 * that becomes its page in `rules-catalog/`: a summary, why it matters, `@bad PATH` and `@good` examples,
 * and optionally `@given PATH` for another file that they need, `@options` for their options, and `@fix`.
 */
import type { FileKind } from "../bazel/file-kinds";
import type { Tables } from "../bazel/tables";
import type { Analysis } from "../semantics/analysis";
import type {
  Call,
  Identifier,
  Keyword,
  Node,
  NodeKind,
  NodeOf,
  StringLiteral,
  SyntaxTree,
} from "../syntax/nodes";
import type { Fix, Severity } from "../text/diagnostic";
import type { Span } from "../text/source";
import type { LintSettings } from "./settings";
import type { Suppression } from "./suppressions";

/** `recommended` includes `buildifier`, and `kleaf` includes `hermetic`. */
export type Preset =
  "buildifier" | "recommended" | "damp" | "pigweed" | "hermetic" | "kleaf" | "macros" | "types" | "docs";

/** A list for each key. A string stands for a list of one. */
export type ListsByKey = Readonly<Record<string, string | readonly string[]>>;
export type OptionValue = boolean | number | string | readonly string[] | ListsByKey;
export type Options = Readonly<Record<string, OptionValue>>;

export interface Report {
  readonly message: string;
  readonly hint?: string;
  /** Findings that one fix mends together should share the one object. */
  readonly fix?: Fix | undefined;
}

/** A rule's view of the file that is being linted. */
export interface RuleContext<Given extends Options = Options> {
  readonly tree: SyntaxTree;
  readonly kind: FileKind;
  readonly tables: Tables;
  readonly settings: LintSettings;
  /** Scopes, types and the files that this one loads, each worked out once for all rules. */
  readonly analysis: Analysis;
  /** The nodes above the current one, outermost first. */
  readonly ancestors: readonly Node[];
  readonly options: Given;
  report(at: Span, report: Report | string): void;
  /** Whether a comment would silence a report there. */
  isSuppressed(at: Span): boolean;
}

export type Handler<Subject, Given extends Options = Options> = (
  subject: Subject,
  context: RuleContext<Given>,
) => void;

export interface GivenKeyword {
  readonly call: Call;
  readonly keyword: Keyword;
}

export interface IdleSuppression extends Suppression {
  readonly isKnown: boolean;
}

export interface RuleDefinition<Given extends Options = Options> {
  /** A rule is named for the pattern that it finds. */
  readonly name: string;
  /** A rule in no preset runs only when asked for. */
  readonly preset: Preset | null;
  /** Further presets that ask for it. */
  readonly alsoIn?: readonly Preset[];
  /** The default is `warning`. */
  readonly severity?: Severity;
  /** The kinds of file that the rule applies to. The default is all. */
  readonly kinds?: readonly FileKind[];
  /** The rule's finding is about the file as a whole, so a baseline does not tie it to a line. */
  readonly oncePerFile?: boolean;
  readonly options?: {
    readonly [Name in keyof Given]: { readonly default: Given[Name]; readonly description: string };
  };
  /** A rule from a table says here what to put for each `{{word}}` in the doc comment. */
  readonly words?: Readonly<Record<string, string>>;

  readonly nodes?: { readonly [Kind in Exclude<NodeKind, "Identifier">]?: Handler<NodeOf<Kind>, Given> };
  /** Handlers of calls, by what is called: `name`, `owner.name`, `owner.*`, or `*.name` for a method of anything. */
  readonly calls?: Readonly<Record<string, Handler<Call, Given>>>;
  /** Handlers of any calls that are given a keyword of this name. */
  readonly keywords?: Readonly<Record<string, Handler<GivenKeyword, Given>>>;
  /** Handlers of string literals that hold this text, as they are written or in their value. */
  readonly strings?: Readonly<Record<string, Handler<StringLiteral, Given>>>;
  /** Handlers of the uses of these names, where the file does not bind them. */
  readonly globals?: Readonly<Record<string, Handler<Identifier, Given>>>;
  /** This runs after all other rules, for each suppression that silenced nothing. */
  readonly idleSuppression?: Handler<IdleSuppression, Given>;
}

export interface Rule extends RuleDefinition {
  /** The first sentence of its doc comment. */
  readonly summary: string;
}

export function defineRule<Given extends Options = Options>(rule: RuleDefinition<Given>): RuleDefinition {
  return rule as RuleDefinition;
}

/** Gives the same handler for several keys of `calls`, `keywords`, `globals` or `nodes`. */
export function forEachOf<const Key extends string, T>(keys: readonly Key[], handler: T): Record<Key, T> {
  return Object.fromEntries(keys.map((key) => [key, handler])) as Record<Key, T>;
}

export function listFor(lists: ListsByKey, key: string): readonly string[] | undefined {
  const given = Object.hasOwn(lists, key) ? lists[key] : undefined;
  return typeof given === "string" ? [given] : given;
}

export function fillWords(text: string, { words }: RuleDefinition): string {
  return text.replace(/\{\{(\w+)\}\}/g, (placeholder, word: string) => words?.[word] ?? placeholder);
}

/** The kinds of file that Bazel itself reads. */
export const BAZEL_KINDS: readonly FileKind[] = ["build", "bzl", "workspace", "module"];

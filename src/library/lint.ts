/** Linting as the library offers it. */
import type { BuildtoolsRelease } from "../bazel/buildtools";
import { fileKindOf, type FileKind } from "../bazel/file-kinds";
import { DEFAULT_TABLES } from "../bazel/tables";
import { lintTree, toDiagnostics } from "../lint/engine";
import { fixTree } from "../lint/fix";
import type { Rule } from "../lint/rule";
import { RuleSet } from "../lint/rule-set";
import { RULES } from "../lint/rules.generated";
import { PRESETS } from "../lint/settings";
import type { Call, Node, NodeKind, NodeOf, SyntaxTree } from "../syntax/nodes";
import type { Diagnostic, Fix, Severity } from "../text/diagnostic";
import type { Span } from "../text/source";
import { didYouMean } from "../text/spelling";

export interface LintContext {
  readonly tree: SyntaxTree;
  readonly kind: FileKind;
  /** The nodes above the current one, outermost first. */
  readonly ancestors: readonly Node[];
  report(
    at: Span,
    report: string | { readonly message: string; readonly hint?: string; readonly fix?: Fix },
  ): void;
}

export interface LintRule {
  readonly name: string;
  readonly severity?: Severity;
  /** The kinds of file that the rule runs on. The default is all. */
  readonly kinds?: readonly FileKind[];
  readonly nodes?: {
    readonly [Kind in Exclude<NodeKind, "Identifier">]?: (node: NodeOf<Kind>, context: LintContext) => void;
  };
  /** The key says what is called: `name`, `owner.name`, `owner.*` or `*.name`. */
  readonly calls?: Readonly<Record<string, (call: Call, context: LintContext) => void>>;
}

export interface LintOptions {
  readonly kind?: FileKind;
  /** The default is `recommended`. */
  readonly presets?: readonly string[];
  /** Just these of larkit's rules run, in place of the presets. */
  readonly select?: readonly string[];
  /** Your own rules, which always run. */
  readonly rules?: readonly LintRule[];
  readonly fix?: "safe" | "unsafe";
  /** The release of buildifier whose findings are given; `8.2.1` by default. */
  readonly buildtools?: BuildtoolsRelease;
}

export interface Linted {
  /** The findings that are left after any fixes. */
  readonly diagnostics: readonly Diagnostic[];
  readonly text: string;
}

export function lintInLibrary(tree: SyntaxTree, path: string, options: LintOptions): Linted {
  const { buildtools, kind = fileKindOf(path, buildtools), rules = [], fix } = options;
  const known = <Word extends string>(noun: string, words: readonly string[], all: readonly Word[]): Word[] =>
    words.map((word) => {
      const found = all.find((each) => each === word);
      if (found === undefined) throw new TypeError(`there is no ${noun} \`${word}\`${didYouMean(word, all)}`);
      return found;
    });
  const own = rules.map((rule): Rule => ({ ...rule, preset: null, summary: "" }));
  const select = options.select && [
    ...known(
      "rule",
      options.select,
      RULES.map(({ name }) => name),
    ),
    ...own.map(({ name }) => name),
  ];
  const choice = {
    presets: known("preset", options.presets ?? ["recommended"], PRESETS),
    rules: new Map(own.map(({ name }) => [name, {}])),
    select,
  };
  const settings = {
    kind,
    tables: DEFAULT_TABLES,
    choice,
    dialect: "auto",
    globals: undefined,
    buildtools,
  } as const;
  const input = { rules: new RuleSet([...RULES, ...own], choice, kind), settings, location: null };
  const format = { kind, tables: DEFAULT_TABLES, lineEndings: "auto", packagePath: "", buildtools } as const;
  const {
    tree: { source },
    remaining,
  } = fix
    ? fixTree(tree, input, { unsafe: fix === "unsafe", format })
    : { tree, remaining: lintTree(tree, input) };
  return { diagnostics: toDiagnostics(source, remaining), text: source.text };
}

/** Runs a set of rules over one file, in one walk of its tree. */
import type { FileKind } from "../bazel/file-kinds";
import type { Tables } from "../bazel/tables";
import { Analysis, type Location } from "../semantics/analysis";
import type { Call, Node, StringLiteral, SyntaxTree } from "../syntax/nodes";
import { visitChildren } from "../syntax/walker.generated";
import { diagnose, rangeOf, type Diagnostic, type Fix, type Severity } from "../text/diagnostic";
import { remember } from "../text/remember";
import type { Source, Span } from "../text/source";
import { CHECKS } from "../verify/checks";
import type { Options, Report, RuleContext } from "./rule";
import type { ActiveRule, Listener, RuleSet, StringListener } from "./rule-set";
import type { LintSettings } from "./settings";
import { Suppressions } from "./suppressions";

export interface LintFinding extends Report {
  readonly rule: string;
  readonly severity: Severity;
  readonly span: Span;
}

/** All that a file is linted with, apart from its text. */
export interface LintInput {
  readonly rules: RuleSet;
  readonly settings: LintSettings;
  readonly location: Location | null;
}

/** The findings that no comment silences, in source order. */
export function lintTree(tree: SyntaxTree, input: LintInput): LintFinding[] {
  return new Run(tree, input).run();
}

export function toDiagnostics(source: Source, findings: readonly LintFinding[]): Diagnostic[] {
  const placed = new Map<Fix, Diagnostic["fix"]>();
  const place = (fix: Fix): Diagnostic["fix"] =>
    remember(placed, fix, () => ({
      ...fix,
      edits: fix.edits.map((edit) => ({ ...rangeOf(source, edit), text: edit.text })),
    }));
  return findings.map(({ rule, severity, message, hint, fix, span }) =>
    diagnose(source, span, { rule, severity, message, hint, fix: fix && place(fix) }),
  );
}

function byPlaceAndRule(a: LintFinding, b: LintFinding): number {
  if (a.span.start !== b.span.start) return a.span.start - b.span.start;
  if (a.rule === b.rule) return 0;
  return a.rule < b.rule ? -1 : 1;
}

/** One object serves as every rule's context, since only one handler runs at a time. */
class Run implements RuleContext {
  readonly kind: FileKind;
  readonly tables: Tables;
  readonly settings: LintSettings;
  readonly analysis: Analysis;
  readonly ancestors: Node[] = [];
  private readonly rules: RuleSet;
  /** The listeners for strings whose text the file holds. */
  private readonly strings: readonly StringListener[];
  private readonly findings: LintFinding[] = [];
  private suppressionCache: Suppressions | undefined;
  private current: ActiveRule | undefined;

  constructor(
    readonly tree: SyntaxTree,
    { rules, settings, location }: LintInput,
  ) {
    this.kind = settings.kind;
    this.tables = settings.tables;
    this.settings = settings;
    this.rules = rules;
    this.strings = rules.strings.filter(({ part }) => tree.source.text.includes(part));
    this.analysis = new Analysis(tree, settings, location);
  }

  get options(): Options {
    return this.current?.options ?? {};
  }

  run(): LintFinding[] {
    this.visit(this.tree.root);
    if (this.rules.globals.size > 0) {
      for (const { name, inAnnotation } of this.analysis.scopes.free) {
        if (!inAnnotation) this.notify(this.rules.globals.get(name.name), name);
      }
    }
    this.reviewSuppressions();
    this.analysis.location?.workspace.learnFrom(this.analysis, this.analysis.location);
    return this.findings.sort(byPlaceAndRule);
  }

  report({ start, end }: Span, report: Report | string): void {
    if (!this.current || this.suppressions.silences(this.current.rule.name, start)) return;
    const { message, hint, fix }: Report = typeof report === "string" ? { message: report } : report;
    this.findings.push({
      rule: this.current.rule.name,
      severity: this.current.severity,
      span: { start, end },
      message,
      hint,
      fix,
    });
  }

  isSuppressed({ start }: Span): boolean {
    return this.suppressions.covers(this.current?.rule.name ?? "", start);
  }

  private get suppressions(): Suppressions {
    return (this.suppressionCache ??= new Suppressions(this.tree));
  }

  visit(node: Node): void {
    const { kind } = node;
    // Half of all nodes are names, which rules reach through the scopes instead.
    if (kind === "Identifier") return;
    if (kind === "String") return this.visitString(node);
    this.notify(this.rules.nodes.get(kind), node);
    if (kind === "Call") this.visitCall(node);
    this.ancestors.push(node);
    visitChildren(node, this);
    this.ancestors.pop();
  }

  private visitString(literal: StringLiteral): void {
    this.notify(this.rules.anyString, literal);
    const { text, value } = literal;
    // Escapes can spell what the file's text does not hold.
    const mayHaveEscapes = text.length !== value.length + 2;
    for (const { active, handle, part } of mayHaveEscapes ? this.rules.strings : this.strings) {
      if (!text.includes(part) && !(mayHaveEscapes && value.includes(part))) continue;
      this.current = active;
      handle(literal, this);
    }
  }

  private visitCall(call: Call): void {
    const { callee } = call;
    if (this.rules.keywords.size > 0) this.visitKeywords(call);
    if (callee.kind === "Identifier") return this.notify(this.rules.functions.get(callee.name), call);
    if (callee.kind !== "Dot") return;
    const owned =
      callee.object.kind === "Identifier" ? this.rules.methods.get(callee.object.name) : undefined;
    this.notify(owned?.get(callee.name), call);
    this.notify(owned?.get("*"), call);
    this.notify(this.rules.methods.get("*")?.get(callee.name), call);
  }

  private visitKeywords(call: Call): void {
    for (const keyword of call.args) {
      const listeners = keyword.kind === "Keyword" && this.rules.keywords.get(keyword.name.name);
      if (listeners) this.notify(listeners, { call, keyword });
    }
  }

  private notify<Subject>(listeners: readonly Listener<Subject>[] | undefined, subject: Subject): void {
    if (!listeners) return;
    for (const { active, handle } of listeners) {
      this.current = active;
      handle(subject, this);
    }
  }

  /** A suppression of a rule that did not run cannot be judged. */
  private reviewSuppressions(): void {
    const { chosen, known, reviewers } = this.rules;
    for (const reviewer of reviewers) {
      for (const suppression of this.suppressions.idle()) {
        const isKnown = CHECKS.has(suppression.name) || known.some(({ name }) => name === suppression.name);
        const wasRun =
          chosen.some(({ rule }) => rule.name === suppression.name && rule !== reviewer.active.rule) &&
          !CHECKS.has(suppression.name);
        if (wasRun || !isKnown) this.notify([reviewer], { ...suppression, isKnown });
      }
    }
  }
}

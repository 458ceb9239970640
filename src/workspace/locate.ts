/** Gives a problem its place: the very string in the BUILD file if it is written there, and else the call. */
import { Fault } from "../starlark/error";
import { findKeyword } from "../syntax/calls";
import type { Call, Node, StringLiteral, SyntaxTree } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { forEachChild } from "../syntax/walker.generated";
import { diagnose, type Diagnostic } from "../text/diagnostic";
import { remember } from "../text/remember";
import type { Source, Span } from "../text/source";
import type { Label } from "./labels";
import { outermost, stackOf, type Focus, type Problem } from "./problem";
import type { Workspace } from "./workspace";

export class Locator {
  private readonly trees = new Map<Source, SyntaxTree>();

  constructor(private readonly workspace: Workspace) {}

  treeOf(source: Source): SyntaxTree {
    return remember(this.trees, source, () => parseSource(source));
  }

  diagnose(problem: Problem): Diagnostic {
    const severity = problem.isDoubtful ? "warning" : "error";
    const { rule, message, hint, at } = problem;
    if ("excerpt" in at) return { ...at, rule };
    const { source } = outermost(at);
    const diagnostic = diagnose(source, this.spanOf(problem, outermost(at)), {
      rule,
      severity,
      message,
      hint,
    });
    return at.caller ? { ...diagnostic, stack: stackOf(at) } : diagnostic;
  }

  spanOf(
    { attribute, literal, isRepeat, onName, fragment }: Focus,
    site: Span & { readonly source: Source },
  ): Span {
    const { root } = this.treeOf(site.source);
    const call = callAt(root, site);
    if (!call) return site;
    const keyword = attribute === undefined ? undefined : findKeyword(call, attribute);
    if (keyword && onName) return keyword.name;
    if (fragment !== undefined) {
      // An escaped `$$` is not the `$` that is meant.
      const { start } = keyword ?? call;
      const at = site.source
        .slice(keyword ?? call)
        .replaceAll("$$", "  ")
        .indexOf(fragment);
      if (at >= 0) return { start: start + at, end: start + at + fragment.length };
    }
    if (literal !== undefined) {
      const variables = root.body.filter(({ kind }) => kind === "Assignment");
      for (const nodes of [keyword ? [keyword] : [], keyword ? variables : [], [call], variables]) {
        const found = nodes
          .flatMap(stringsBelow)
          .filter(({ value }) => this.means(value, literal, site.source));
        const chosen = isRepeat ? found.at(-1) : found[0];
        if (chosen) return chosen;
      }
    }
    return keyword?.value ?? call.callee;
  }

  private means(text: string, literal: string | Label, source: Source): boolean {
    if (typeof literal === "string") return text === literal || text === `:${literal}`;
    try {
      return this.workspace.session.homes.get(source)?.parse(text) === literal;
    } catch (error) {
      if (error instanceof Fault) return false;
      throw error;
    }
  }
}

export function callAt(node: Node, span: Span): Call | undefined {
  if (node.kind === "Call" && node.start === span.start && node.end === span.end) return node;
  let found: Call | undefined;
  forEachChild(node, (child) => {
    if (child.start <= span.start && span.end <= child.end) found ??= callAt(child, span);
  });
  return found;
}

export function stringsBelow(root: Node): StringLiteral[] {
  const strings: StringLiteral[] = [];
  const visit = (node: Node): void =>
    node.kind === "String" ? void strings.push(node) : forEachChild(node, visit);
  visit(root);
  return strings;
}

/** Gives a problem its place: the very string in the BUILD file if it is written there, and else the call. */
import { Fault } from "../starlark/error";
import { findKeyword } from "../syntax/calls";
import type { Call, Node, StringLiteral, SyntaxTree } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { forEachChild } from "../syntax/walker.generated";
import { diagnose, type Diagnostic } from "../text/diagnostic";
import { remember } from "../text/remember";
import type { Source, Span } from "../text/source";
import type { Label } from "./graph/labels";
import { outermost, stackOf, type Focus, type Problem } from "./problem";
import type { LoadedWorkspace } from "./workspace";

type StringKey = string | Label | undefined;
type StringIndex = Map<StringKey, StringLiteral[]>;

export class Locator {
  private readonly trees = new Map<Source, SyntaxTree>();
  /** One long list may have a problem in each of its strings, so it is read only once. */
  private readonly byText = new Map<Node, StringIndex>();
  private readonly byLabel = new Map<Node, StringIndex>();

  constructor(private readonly workspace: LoadedWorkspace) {}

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
      for (const node of keyword ? [keyword, root, call] : [call, root]) {
        const found = this.stringsMeaning(literal, node, site.source);
        const chosen = isRepeat ? found.at(-1) : found[0];
        if (chosen) return chosen;
      }
    }
    return keyword?.value ?? call.callee;
  }

  /** Gives the strings that mean the literal, in the order of the text. Of a whole file, only the strings in its variables count. */
  private stringsMeaning(literal: string | Label, node: Node, source: Source): readonly StringLiteral[] {
    const isText = typeof literal === "string";
    const index = remember(isText ? this.byText : this.byLabel, node, () => {
      const parts = node.kind === "File" ? node.body.filter(({ kind }) => kind === "Assignment") : [node];
      const strings: StringIndex = new Map();
      for (const string of parts.flatMap(stringsBelow)) {
        const { value } = string;
        const keys = isText ? [value, value.replace(/^:/, "")] : [this.labelOf(value, source)];
        for (const key of new Set<StringKey>(keys)) remember(strings, key, () => []).push(string);
      }
      return strings;
    });
    return index.get(literal) ?? [];
  }

  private labelOf(text: string, source: Source): Label | undefined {
    try {
      return this.workspace.session.homes.get(source)?.parse(text);
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    }
  }
}

export function callAt(node: Node, span: Span): Call | undefined {
  if (node.kind === "Call" && node.start === span.start && node.end === span.end) return node;
  let found: Call | undefined;
  forEachAround(node, span, (child) => (found ??= callAt(child, span)));
  return found;
}

/** Visits the children that hold the span. A file and a list may be long, so theirs are found by halving. */
export function forEachAround(node: Node, span: Span, visit: (child: Node) => void): void {
  const visitIfAround = (child: Node | undefined): void => {
    if (child && child.start <= span.start && span.end <= child.end) visit(child);
  };
  if (node.kind !== "File" && node.kind !== "List") return forEachChild(node, visitIfAround);
  const children = node.kind === "File" ? node.body : node.items;
  let low = 0;
  let high = children.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((children[middle]?.start ?? 0) <= span.start) low = middle + 1;
    else high = middle;
  }
  visitIfAround(children[low - 1]);
}

export function stringsBelow(root: Node): StringLiteral[] {
  const strings: StringLiteral[] = [];
  const visit = (node: Node): void => {
    if (node.kind === "String") strings.push(node);
    else forEachChild(node, visit);
  };
  visit(root);
  return strings;
}

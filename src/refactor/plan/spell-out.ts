/** The edits that make a BUILD file say what it means: values in place of variables, and calls in place of loops. */
import { elementsOf } from "../../starlark/iteration";
import { Thread } from "../../starlark/thread";
import { truth, type Value } from "../../starlark/values/value";
import type { Comprehension, Expression, Identifier, Node } from "../../syntax/nodes";
import { replace, type TextEdit } from "../../text/edit";
import type { Span } from "../../text/source";
import { forEachAround } from "../../workspace/locate";
import { enclosed, isKnown, namesBelow, type Bindings, type Expressions } from "./expressions";
import { keepingComments } from "./leftovers";
import { refuseAt } from "./refusal";

const MOST_CALLS = 500;

/**
 * Gives the nodes from the file down to the outermost one that has just this span, or none if there is no such node.
 */
export function pathTo(root: Node, span: Span): Node[] {
  if (root.kind !== "File" && root.start === span.start && root.end === span.end) return [root];
  let found: Node[] = [];
  forEachAround(root, span, (child) => {
    if (found.length === 0) found = pathTo(child, span);
  });
  return found.length > 0 ? [root, ...found] : [];
}

/** Replaces a use with the variable's own text if the file defines it once, and otherwise with its value. */
export function inlineUse(file: Expressions, use: Identifier): TextEdit {
  const sites = file.scopes.bindingOf(use)?.sites ?? [];
  const by = sites.length === 1 ? sites[0]?.by : undefined;
  const parent = pathTo(file.tree.root, use).at(-2);
  if (by?.kind === "Assignment" && by.target.kind === "Identifier" && parent)
    return replace(use, enclosed(file.source.slice(by.value), by.value, parent));
  return foldExpression(file, use);
}

export function foldExpression(file: Expressions, node: Node): TextEdit {
  const local = namesBelow(node).find((name) => {
    const scope = file.scopes.bindingOf(name)?.scope;
    return scope?.parent && (scope.node.start < node.start || scope.node.end > node.end);
  });
  if (local)
    refuseAt(
      file.source,
      local,
      `\`${local.name}\` has another value in each turn of its loop`,
      "unroll the comprehension first",
    );
  return replace(node, file.literal(node));
}

export function unroll(file: Expressions, node: Comprehension): TextEdit {
  const calls: string[] = [];
  const emit = (element: Node, bindings: Bindings): void => {
    if (calls.length > MOST_CALLS) refuseAt(file.source, node, `this would be more than ${MOST_CALLS} calls`);
    if (element.kind === "Call") calls.push(file.substitute(element, bindings));
    else if (element.kind === "Paren") emit(element.inner, bindings);
    else if (element.kind === "List" || element.kind === "Tuple")
      for (const item of element.items) emit(item, bindings);
    else if (element.kind === "Comprehension")
      forEachTurn(file, element, 0, bindings, (inner) => emit(element.element, inner));
    else if (element.kind === "Conditional")
      emit(
        truth(valueOf(file, element.condition, bindings)) ? element.whenTrue : element.whenFalse,
        bindings,
      );
    else if (element.kind !== "Identifier" || element.name !== "None")
      refuseAt(file.source, element, "this is not a call");
  };
  emit(node, new Map());
  const statement = file.tree.root.body.find((each) => each.start <= node.start && node.end <= each.end);
  if (statement !== node)
    refuseAt(file.source, node, "the comprehension's value is used, so it cannot become statements");
  return keepingComments(file.tree, statement, calls.map(dedented).join("\n\n"));
}

/** Whether the loop runs over files, so that unrolling it would miss those that are added later. */
export function dependsOnFiles(file: Expressions, node: Node): boolean {
  const parts: readonly Node[] = node.kind === "Comprehension" ? node.clauses : [node];
  const seen = new Set(parts.flatMap(namesBelow));
  for (const name of seen) {
    for (const { by } of file.scopes.bindingOf(name)?.sites ?? [])
      if (by.kind === "Assignment") for (const inner of namesBelow(by.value)) seen.add(inner);
  }
  return [...seen].some(({ name }) => name === "glob" || name === "subpackages");
}

function forEachTurn(
  file: Expressions,
  node: Comprehension,
  at: number,
  bindings: Bindings,
  visit: (bindings: Bindings) => void,
): void {
  const clause = node.clauses[at];
  if (!clause) return visit(bindings);
  if (clause.kind === "IfClause") {
    if (truth(valueOf(file, clause.condition, bindings))) forEachTurn(file, node, at + 1, bindings, visit);
    return;
  }
  const thread = new Thread();
  for (const item of elementsOf(valueOf(file, clause.iterable, bindings), thread)) {
    const inner = new Map(bindings);
    const bind = (target: Expression, value: Value): void => {
      if (target.kind === "Identifier") inner.set(target.name, value);
      else if (target.kind === "Paren") bind(target.inner, value);
      else if (target.kind === "Tuple" || target.kind === "List")
        target.items.forEach((part, index) => bind(part, elementsOf(value, thread)[index] ?? null));
    };
    bind(clause.target, item);
    forEachTurn(file, node, at + 1, inner, visit);
  }
}

function valueOf(file: Expressions, node: Expression, bindings: Bindings): Value {
  const value = file.evaluate(node, bindings);
  return isKnown(value) ? value : refuseAt(file.source, node, "the value of this is not known");
}

/** Moves the lines of a call left as far as its closing bracket allows. Lines within a string stay. */
function dedented(call: string): string {
  const margin = /\n( +)\)$/.exec(call)?.[1];
  return margin === undefined || /"""|'''|\\\r?\n/.test(call) ? call : call.replaceAll(`\n${margin}`, "\n");
}

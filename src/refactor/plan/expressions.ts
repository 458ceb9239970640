/** Writes the expressions of a BUILD file again with what is known of them spelled out. */
import { isSum } from "../../edit/values/lists";
import { List, Tuple } from "../../starlark/values/sequences";
import { Dict } from "../../starlark/values/tables";
import { isObject, truth, type Value } from "../../starlark/values/value";
import { findKeyword } from "../../syntax/calls";
import type { Expression, Identifier, Node, SyntaxTree } from "../../syntax/nodes";
import { resolveScopes, type Scopes } from "../../syntax/scopes";
import { quote } from "../../syntax/strings";
import { forEachChild } from "../../syntax/walker.generated";
import { applyEdits, type TextEdit } from "../../text/edit";
import type { Source } from "../../text/source";
import type { PackageId } from "../../workspace/graph/labels";
import type { Package } from "../../workspace/graph/package";
import { loadPackage, type Trial } from "../../workspace/loading/load-package";
import { Branches, Select } from "../../workspace/loading/values/select";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Workbench } from "../workbench";
import { refuseAt } from "./refusal";

export type Bindings = ReadonlyMap<string, Value>;
type Evaluate = Parameters<NonNullable<Trial["inspect"]>>[0];

/** These functions give another result when files come or go, or none that can be written down. */
const NOT_CONSTANT = new Set(["glob", "subpackages", "select", "existing_rule", "existing_rules"]);
const FOLDABLE: readonly Node["kind"][] = [
  "Binary",
  "Call",
  "Index",
  "Slice",
  "Dot",
  "Paren",
  "Comprehension",
  "Unary",
];
const LOOSE: readonly Node["kind"][] = ["Binary", "Unary", "Conditional", "Lambda"];

/** Loads a package from another text of its BUILD file. The workspace keeps neither that package nor the text. */
export function loadTrial(
  { workspace, layout }: Workbench,
  { id, buildFile }: Package,
  trial: Trial & { readonly source: Source },
): Package {
  return withHome(workspace, trial.source, id, () =>
    loadPackage(workspace, id, layout, buildFile.name, trial),
  );
}

/** Lets a text count as a file of the package while the work runs. A text that the workspace has loaded stays one. */
function withHome<Result>(
  { session }: LoadedWorkspace,
  source: Source,
  home: PackageId,
  work: () => Result,
): Result {
  if (session.homes.has(source)) return work();
  session.homes.set(source, home);
  try {
    return work();
  } finally {
    session.homes.delete(source);
  }
}

export class Expressions {
  readonly scopes: Scopes;
  private run: Evaluate | undefined;

  constructor(
    private readonly workbench: Workbench,
    private readonly owner: Package,
    readonly tree: SyntaxTree,
  ) {
    this.scopes = resolveScopes(tree.root);
    loadTrial(workbench, owner, {
      source: tree.source,
      inspect: (evaluate) => {
        this.run = evaluate;
      },
    });
  }

  get source(): Source {
    return this.tree.source;
  }

  /**
   * Evaluates a node with the file's variables as they are at its end. Gives undefined if that fails, or needs an
   * unknown.
   */
  evaluate(node: Node, bindings?: Bindings): Value | undefined {
    const { workbench, source, owner } = this;
    return withHome(workbench.workspace, source, owner.id, () => this.run?.(source.slice(node), bindings));
  }

  literal(node: Node, bindings?: Bindings): string {
    return (
      literalOf(this.evaluate(node, bindings)) ??
      refuseAt(this.source, node, "the value of this cannot be written as a literal")
    );
  }

  /** The node's text with the bound variables put in, and what then is constant folded. */
  substitute(node: Node, bindings: Bindings): string {
    const names = namesBelow(node);
    const isBound = (name: Identifier): boolean => {
      const scope = this.scopes.bindingOf(name)?.scope.node;
      return (
        bindings.has(name.name) && scope !== undefined && (scope.start < node.start || scope.end > node.end)
      );
    };
    if (!names.some(isBound)) return this.source.slice(node);
    if (node.kind === "Identifier") return this.literal(node, bindings);
    if (node.kind === "Conditional") {
      const condition = this.evaluate(node.condition, bindings);
      if (isKnown(condition))
        return this.substitute(truth(condition) ? node.whenTrue : node.whenFalse, bindings);
    }
    const value = this.isFoldable(node, names) ? this.evaluate(node, bindings) : undefined;
    const folded = value === null ? undefined : literalOf(value);
    return folded ?? spliced(this.source, node, (child) => this.substitute(child, bindings));
  }

  /** Folding must lose neither a comment nor a call that declares a target. */
  private isFoldable(node: Node, names: readonly Identifier[]): boolean {
    if (!FOLDABLE.includes(node.kind) || names.some(({ name }) => NOT_CONSTANT.has(name))) return false;
    const mayDeclare = node.kind === "Call" && node.callee.kind === "Identifier" && findKeyword(node, "name");
    return !mayDeclare && !this.source.slice(node).includes("#");
  }
}

export function isKnown(value: Value | undefined): value is Value {
  return value !== undefined && !(isObject(value) && value.isUnknown);
}

/** The node's text, with that of each child replaced. */
export function spliced(source: Source, node: Node, textOf: (child: Node) => string): string {
  const edits: TextEdit[] = [];
  forEachChild(node, (child) => {
    if (node.kind !== "Keyword" || child !== node.name)
      edits.push({ start: child.start - node.start, end: child.end - node.start, text: textOf(child) });
  });
  return applyEdits(source.slice(node), edits);
}

/** Puts an expression's text in brackets if it would not hold together inside `parent`. */
export function enclosed(text: string, expression: Expression, parent: Node): string {
  const isTight =
    ["Binary", "Unary", "Dot", "Index", "Slice", "Conditional", "ForClause"].includes(parent.kind) &&
    !(isSum(parent) && isSum(expression));
  return (isTight && LOOSE.includes(expression.kind)) ||
    (expression.kind === "Tuple" && !expression.parenthesized)
    ? `(${text})`
    : text;
}

export function namesBelow(root: Node): Identifier[] {
  const names: Identifier[] = [];
  const visit = (node: Node): void => {
    if (node.kind === "Identifier") names.push(node);
    else if (node.kind === "Keyword") visit(node.value);
    else forEachChild(node, visit);
  };
  visit(root);
  return names;
}

/** Writes a value as a literal, or gives undefined if it has none. */
export function literalOf(value: Value | undefined): string | undefined {
  const all = (
    items: readonly Value[],
    separator: string,
    opening = "",
    closing = "",
  ): string | undefined => {
    const texts = items.map(literalOf);
    return texts.includes(undefined) ? undefined : opening + texts.join(separator) + closing;
  };
  if (typeof value === "string") return quote(value);
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number") return String(value);
  if (value instanceof List) return all(value.items, ", ", "[", "]");
  if (value instanceof Tuple) return all(value.items, ", ", "(", value.items.length === 1 ? ",)" : ")");
  if (value instanceof Select) return all(value.parts, " + ");
  if (value instanceof Branches)
    return all(
      [value.dict],
      "",
      "select(",
      value.noMatchError ? `, no_match_error = ${quote(value.noMatchError)})` : ")",
    );
  if (!(value instanceof Dict)) return undefined;
  const entries = value.entries.map((entry) => all(entry, ": "));
  if (entries.includes(undefined)) return undefined;
  return entries.length === 0 ? "{}" : `{\n${entries.join(",\n")},\n}`;
}

/** Where a value comes from: the assignments that reach a use, and what a name is an alias of. */
import { calledName, dottedName, isPositional } from "../../syntax/calls";
import type { Def, Expression, Identifier, Node, Statement } from "../../syntax/nodes";
import type { Binding, Site } from "../../syntax/scopes";
import { countBelow, firstEndingAfter, type Span } from "../../text/source";
import type { Analysis } from "../analysis";
import { isBazelsOwn, moduleOf } from "./definitions";
import { endsFunction } from "./flow";

/** This is enough for any real chain of aliases, and it ends a circular one. */
const MOST_ALIASES = 16;
/** Following a variable costs the cube of its assignments, so one with more counts as unknown. */
const MOST_ASSIGNMENTS = 150;

export type Origin =
  | { readonly kind: "native"; readonly name: string }
  | { readonly kind: "loaded"; readonly name: string; readonly module: string }
  | { readonly kind: "function"; readonly name: string; readonly def: Def };

/** What a name stands for, under the name that it has where it is defined. */
export function originOf(analysis: Analysis, start: Expression): Origin | undefined {
  let node = start;
  for (let step = 0; step < MOST_ALIASES; step++) {
    if (node.kind === "Dot")
      return dottedName(node.object) === "native" ? { kind: "native", name: node.name } : undefined;
    if (node.kind === "Call" && calledName(node) === "use_repo_rule") {
      const [module, name] = node.args.map((arg) => (arg.kind === "Keyword" ? arg.value : arg));
      if (module?.kind !== "String" || name?.kind !== "String") return undefined;
      return { kind: "loaded", name: name.value, module: module.value };
    }
    if (node.kind !== "Identifier") return undefined;
    if (isBazelsOwn(analysis, node)) return { kind: "native", name: node.name };
    const [site, other] = sitesReaching(analysis, node);
    if (!site || other) return undefined;
    const { by } = site;
    if (by.kind === "LoadSymbol")
      return { kind: "loaded", name: by.name.value, module: moduleOf(analysis, by) };
    if (by.kind === "Def") return { kind: "function", name: by.name.name, def: by };
    if (by.kind !== "Assignment" || by.target !== site.name) return undefined;
    node = by.value;
  }
  return undefined;
}

/**
 * The sites whose value a name can have at a use, the latest first. The target of `+=` counts as a use. What
 * one round of a loop leaves for the next is left out.
 */
export function sitesReaching(analysis: Analysis, use: Identifier): readonly Site[] {
  const binding = analysis.scopes.bindingOf(use);
  if (!binding || binding.sites.length > MOST_ASSIGNMENTS) return [];
  const { node } = binding.scope;
  const [first, second] = binding.sites;
  if (node.kind !== "File" && node.kind !== "Def") return binding.sites;
  if (!second) return first?.by.kind === "Assignment" && holds(first.by, use.start) ? [] : binding.sites;
  // A function runs when the whole file has been read.
  const isLater = node.kind === "File" && firstEndingAfter(node.body, use.start)?.kind === "Def";
  const parameters = binding.sites.filter(({ by }) => by.kind === "Parameter");
  return sitesAt(isLater ? Infinity : use.start, binding, node.body, parameters);
}

function sitesAt(
  offset: number,
  { sites }: Binding,
  body: readonly Statement[],
  initial: readonly Site[],
): readonly Site[] {
  const starts = sites.map(({ name }) => name.start);
  const within = ({ start, end }: Span): Site[] =>
    sites.slice(countBelow(starts, start), countBelow(starts, end));
  const through = (block: readonly Statement[], before: readonly Site[]): readonly Site[] => {
    let current = before;
    for (const statement of block) {
      if (statement.start > offset) break;
      const isHere = holds(statement, offset);
      if (statement.kind === "If") {
        const branches = statement.branches.filter((branch) => !isHere || holds(branch, offset));
        const entry = current;
        const results = branches.map((branch) => through(branch.body, entry));
        if (!isHere && branches.at(-1)?.condition) results.push(entry);
        current = [...new Set(results.flat())];
      } else if (statement.kind === "For" || statement.kind === "While") {
        const own =
          statement.kind === "For" && offset >= statement.iterable.end ? within(statement.target) : [];
        const after = through(statement.body, own.length > 0 ? own : current);
        current = isHere ? after : [...new Set([...after, ...current])];
      } else if (!isHere) {
        if (endsFunction(statement)) return [];
        const own = within(statement);
        if (own.length > 0) current = own;
      }
    }
    return current;
  };
  return through(body, initial);
}

export function holds({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

/** The top-level function that a node is in. */
export function enclosingFunction(ancestors: readonly Node[]): Def | undefined {
  const outermost = ancestors[1];
  return outermost?.kind === "Def" ? outermost : undefined;
}

/** What is added to a variable by statements such as `name.append(item)`, above a use of it. */
export function itemsAddedTo(analysis: Analysis, use: Identifier): Expression[] {
  const binding = analysis.scopes.bindingOf(use);
  const found: Expression[] = [];
  const visit = (statement: Statement): void => {
    if (statement.start > use.start) return;
    if (statement.kind === "If") statement.branches.forEach(({ body }) => body.forEach(visit));
    if (statement.kind === "For") statement.body.forEach(visit);
    if (statement.kind !== "Call" || statement.callee.kind !== "Dot") return;
    const { object, name } = statement.callee;
    const item = statement.args.at(-1);
    const isOwn = object.kind === "Identifier" && analysis.scopes.bindingOf(object) === binding;
    if (!isOwn || !isPositional(item)) return;
    if (name === "extend") found.push(item);
    if (name === "append" || name === "insert")
      found.push({ kind: "List", start: item.start, end: item.end, comments: null, items: [item] });
  };
  const scope = binding?.scope.node;
  if (scope?.kind === "Def" || scope?.kind === "File") scope.body.forEach(visit);
  return found;
}

/** The expressions that a list or a depset may be put together from, as far as the file shows. */
export function ingredientsOf(analysis: Analysis, whole: Expression): Expression[] {
  const found: Expression[] = [];
  const pending = new Set([whole]);
  const seen = new Set<Binding>();
  const partsOf = (node: Expression): readonly Expression[] | undefined => {
    switch (node.kind) {
      case "List":
      case "Tuple":
        return node.items;
      case "Binary":
        return node.operands;
      case "Paren":
        return [node.inner];
      case "Conditional":
        return [node.whenTrue, node.whenFalse];
      case "Call":
        if (node.callee.kind === "Dot" && node.callee.name === "to_list") return [node.callee.object];
        if (!["depset", "list"].includes(calledName(node))) return undefined;
        return node.args.map((arg) => (isPositional(arg) ? arg : arg.value));
      case "Identifier": {
        const binding = analysis.scopes.bindingOf(node);
        if (!binding) return undefined;
        if (seen.has(binding)) return [];
        seen.add(binding);
        const values = binding.sites.flatMap(({ by, name }) =>
          by.kind === "Assignment" && by.target === name ? [by.value] : [],
        );
        if (values.length < binding.sites.length) found.push(node);
        return [...values, ...itemsAddedTo(analysis, node)];
      }
      default:
        return undefined;
    }
  };
  for (const node of pending) {
    const parts = partsOf(node);
    if (parts) for (const part of parts) pending.add(part);
    else found.push(node);
  }
  return found;
}

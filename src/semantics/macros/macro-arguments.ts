/** Which values in a macro are its caller's. */
import { calledName, isName, isPositional, outermostCalls } from "../../syntax/calls";
import type { Expression, Node, Parameter, Statement } from "../../syntax/nodes";
import type { Site } from "../../syntax/scopes";
import { blocksOf } from "../../syntax/statements";
import { Analysis } from "../analysis";
import { alwaysEnds } from "../names/flow";
import { holds, sitesReaching } from "../names/origins";

const MOST_SITES = 200;

/** An argument of a macro. One that is taken from `**kwargs` has that parameter, and its key as its name. */
export interface MacroArgument {
  readonly name: string;
  readonly parameter: Parameter;
}

export function callsSelect(value: Expression): boolean {
  return outermostCalls(value).some((call) => calledName(call) === "select");
}

/**
 * The arguments that a value may be. With `sums`, those that were added into it count too: a sum is a new value,
 * but it is a `select` if one of its terms is.
 */
export function argumentsIn(analysis: Analysis, value: Expression, sums: boolean): MacroArgument[] {
  const found: MacroArgument[] = [];
  const seen = new Set<Site>();
  const takeKeyword = (owner: Expression, key: Node | undefined): void => {
    if (owner.kind !== "Identifier" || key?.kind !== "String") return;
    const [site, other] = analysis.scopes.bindingOf(owner)?.sites ?? [];
    if (other || site?.by.kind !== "Parameter" || site.by.prefix !== "**") return;
    if (!isKeySet(analysis, site, key.value, owner.start))
      found.push({ name: key.value, parameter: site.by });
  };
  const visitSite = (site: Site): void => {
    const { by, name } = site;
    if (seen.has(site) || seen.size >= MOST_SITES) return;
    seen.add(site);
    if (by.kind === "Parameter" && by.prefix === "" && by.name)
      found.push({ name: by.name.name, parameter: by });
    if (by.kind !== "Assignment" || by.target !== name) return;
    // `+=` keeps the list, unless it turns it into a `select`.
    if (by.operator !== "=" && (sums || !callsSelect(by.value))) visit(by.target);
    if (by.operator === "=" || sums) visit(by.value);
  };
  const visit = (node: Expression): void => {
    if (node.kind === "Identifier") sitesReaching(analysis, node).forEach(visitSite);
    else if (node.kind === "Paren") visit(node.inner);
    else if (node.kind === "Conditional") [node.whenTrue, node.whenFalse].forEach(visit);
    else if (node.kind === "Index") takeKeyword(node.object, node.index);
    else if (node.kind === "Binary") {
      if (node.operators.every((each) => each === "or" || (sums && each === "+")))
        node.operands.forEach(visit);
    } else if (node.kind === "Call" && node.callee.kind === "Dot") {
      const [key] = node.args;
      if (["get", "pop", "setdefault"].includes(node.callee.name) && isPositional(key))
        takeKeyword(node.callee.object, key);
    }
  };
  visit(value);
  return found;
}

/** Whether the macro is sure to have put a value of its own under a key of `**kwargs`, at an offset. */
function isKeySet(analysis: Analysis, { name }: Site, key: string, offset: number): boolean {
  const binding = analysis.scopes.bindingOf(name);
  const setsKey = (statement: Statement): boolean => {
    if (statement.kind !== "Assignment" || statement.operator !== "=") return false;
    const { target } = statement;
    if (target.kind !== "Index" || target.index.kind !== "String") return false;
    return target.index.value === key && isName(target.object, binding?.name ?? "");
  };
  const isSetIn = (block: readonly Statement[]): boolean =>
    block.some((statement) =>
      statement.end <= offset
        ? alwaysEnds(statement, setsKey)
        : blocksOf(statement).some((inner) => inner.some((each) => holds(each, offset)) && isSetIn(inner)),
    );
  return binding?.scope.node.kind === "Def" && isSetIn(binding.scope.node.body);
}

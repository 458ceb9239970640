/** Which functions are macros, what targets they declare, and which of their values are the caller's. */
import { NATIVE_RULES } from "../../bazel/globals";
import {
  calledName,
  findKeyword,
  firstArgument,
  isName,
  isPositional,
  outermostCalls,
} from "../../syntax/calls";
import type { Call, Def, Expression, Node, Parameter, Statement } from "../../syntax/nodes";
import type { Site } from "../../syntax/scopes";
import { blocksOf, forEachStatement } from "../../syntax/statements";
import type { Analysis } from "../analysis";
import { surelyLoaded } from "../names/definitions";
import { alwaysEnds } from "../names/flow";
import { enclosingFunction, holds, originOf, sitesReaching } from "../names/origins";

const MOST_SITES = 200;

/** An argument of a macro. One that is taken from `**kwargs` has that parameter, and its key as its name. */
export interface MacroArgument {
  readonly name: string;
  readonly parameter: Parameter;
}

function hasParameter({ parameters }: Def, name: string): boolean {
  return parameters.some((each) => each.prefix === "" && each.name?.name === name);
}

export function callsSelect(value: Expression): boolean {
  return outermostCalls(value).some((call) => calledName(call) === "select");
}

/** The function of this file that a call of `rule` or `macro` names. */
export function implementationOf(analysis: Analysis, call: Call): Def | undefined {
  const given = firstArgument(call, "implementation");
  const origin = given && originOf(analysis, given);
  return origin?.kind === "function" ? origin.def : undefined;
}

/** The call of `macro` that a function implements. */
export function symbolicMacroOf(analysis: Analysis, def: Def): Call | undefined {
  return analysis.part(findSymbolicMacros).get(def);
}

function findSymbolicMacros(analysis: Analysis): Map<Def | undefined, Call> {
  const calls = new Map<Def | undefined, Call>();
  for (const each of analysis.tree.root.body)
    if (each.kind === "Assignment" && each.value.kind === "Call" && calledName(each.value) === "macro")
      calls.set(implementationOf(analysis, each.value), each.value);
  return calls;
}

/** The public function with a `name` that a handler's node is in, if it declares targets. */
export function enclosingLegacyMacro(analysis: Analysis, ancestors: readonly Node[]): Def | undefined {
  const def = enclosingFunction(ancestors);
  if (!def || def.name.name.startsWith("_") || !hasParameter(def, "name")) return undefined;
  const isMacro = analysis.once(
    `legacy macro at ${def.start}`,
    () =>
      analysis.isBazel &&
      !def.parameters.some(({ name }) => /(ctx|^actions)$/.test(name?.name ?? "")) &&
      !symbolicMacroOf(analysis, def) &&
      targetCallsOf(analysis, def).length > 0,
  );
  return isMacro ? def : undefined;
}

/** The calls in a function that pass a `name` to what may be a rule or a macro, and use no result. */
export function targetCallsOf(analysis: Analysis, def: Def): Call[] {
  const calls: Call[] = [];
  const visit = (statement: Statement): void => {
    const call = statement.kind === "Comprehension" ? statement.element : statement;
    if (call.kind === "Call" && findKeyword(call, "name") && mayDeclareTarget(analysis, call))
      calls.push(call);
  };
  forEachStatement(def.body, visit);
  return calls;
}

function mayDeclareTarget(analysis: Analysis, { callee }: Call): boolean {
  const origin = originOf(analysis, callee);
  if (origin?.kind === "native") return NATIVE_RULES.has(origin.name);
  if (origin?.kind === "function") return true;
  if (origin?.kind === "loaded" && origin.module.includes("//tools/build_defs/repo:")) return false;
  if (callee.kind === "Dot") return callee.name !== "update";
  const file = origin ? surelyLoaded(analysis, origin.module) : analysis.outline;
  const global = file?.globals.get(origin?.name ?? (callee.kind === "Identifier" ? callee.name : ""));
  return global?.kind !== "value" || global.madeBy !== "repository_rule";
}

/**
 * The arguments that a value may be. With `sums`, also those that were added into it: a sum is a new value,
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
    if (seen.has(site) || seen.add(site).size > MOST_SITES) return;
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

/**
 * Which functions are macros, and what targets they declare. A call either shows that it declares a target, by
 * leading to a rule, or it only may do so, because it passes a `name` on and nothing speaks against it. The first
 * kind makes a function a macro by itself. The second is enough where the function's signature is a macro's.
 */
import { NATIVE_RULES } from "../../bazel/globals";
import { calledName, dottedName, findKeyword, firstArgument } from "../../syntax/calls";
import type { Call, Def, Node, Statement } from "../../syntax/nodes";
import { forEachStatement } from "../../syntax/statements";
import type { Analysis } from "../analysis";
import { surelyLoaded } from "../names/definitions";
import { enclosingFunction, originOf } from "../names/origins";
import type { Outline } from "../names/outline";
import { callsMadeBy, declarationOf, type Declaration } from "./declared-targets";
import { reachesRule } from "./rule-search";

/** A top-level function that shows that it declares targets. */
export interface Wrapper {
  readonly def: Def;
  /** There is at least one target. */
  readonly targets: readonly Declaration[];
}

interface TargetCall {
  readonly call: Call;
  /** Whether the call leads to a rule. If not, it only may declare a target. */
  readonly isShown: boolean;
}

/** The function of this file that a call of `rule` or `macro` names. */
export function implementationOf(analysis: Analysis, call: Call): Def | undefined {
  const given = firstArgument(call, "implementation");
  const origin = given && originOf(analysis, given);
  return origin?.kind === "function" ? origin.def : undefined;
}

/** The call of `macro` that a function implements. */
export function symbolicMacroOf(analysis: Analysis, def: Def): Call | undefined {
  return analysis.once("symbolic macros", findSymbolicMacros).get(def);
}

function findSymbolicMacros(analysis: Analysis): Map<Def | undefined, Call> {
  const calls = new Map<Def | undefined, Call>();
  for (const each of analysis.tree.root.body)
    if (each.kind === "Assignment" && each.value.kind === "Call" && calledName(each.value) === "macro")
      calls.set(implementationOf(analysis, each.value), each.value);
  return calls;
}

/** The macros of a .bzl file that are shown to wrap rules. */
export function wrappersOf(analysis: Analysis): ReadonlyMap<Statement, Wrapper> {
  return analysis.once("wrappers of rules", findWrappers);
}

function findWrappers(analysis: Analysis): Map<Statement, Wrapper> {
  const wrappers = new Map<Statement, Wrapper>();
  if (analysis.bazelFile?.role !== "bzl") return wrappers;
  for (const def of analysis.tree.root.body) {
    if (def.kind !== "Def") continue;
    const shown = judgeCalls(analysis, def).filter(({ isShown }) => isShown);
    if (shown.length > 0)
      wrappers.set(def, { def, targets: shown.map(({ call }) => declarationOf(analysis, call)) });
  }
  return wrappers;
}

/** The public function with a `name` that a node is in, if it may declare targets. */
export function enclosingLegacyMacro(analysis: Analysis, ancestors: readonly Node[]): Def | undefined {
  const def = enclosingFunction(ancestors);
  if (!def || def.name.name.startsWith("_") || !takesName(def)) return undefined;
  const isMacro = analysis.once(
    `legacy macro at ${def.start}`,
    () =>
      analysis.isBazel &&
      !takesContext(def) &&
      !symbolicMacroOf(analysis, def) &&
      judgeCalls(analysis, def).length > 0,
  );
  return isMacro ? def : undefined;
}

function takesName({ parameters }: Def): boolean {
  return parameters.some(({ prefix, name }) => prefix === "" && name?.name === "name");
}

function takesContext({ parameters }: Def): boolean {
  return parameters.some(({ name }) => /(ctx|^actions)$/.test(name?.name ?? ""));
}

/** The calls in a function that declare a target, or may do so. */
export function targetCallsOf(analysis: Analysis, def: Def): Call[] {
  return judgeCalls(analysis, def).map(({ call }) => call);
}

function judgeCalls(analysis: Analysis, def: Def): readonly TargetCall[] {
  return analysis.once(`targets at ${def.start}`, () => {
    const found: TargetCall[] = [];
    forEachStatement(def.body, (statement) => {
      const returned = statement.kind === "Return" ? statement.value : null;
      const isDropped = returned === null;
      for (const call of callsMadeBy(returned ?? statement)) {
        const isNamed = findKeyword(call, "name") !== undefined;
        if (!isNamed && !call.args.some((arg) => arg.kind === "Unpack" && arg.operator === "**")) continue;
        const isShown = leadsToRule(analysis, call, isDropped);
        if (isShown || (isNamed && isDropped && mayBeRule(analysis, call))) found.push({ call, isShown });
      }
    });
    return found;
  });
}

function leadsToRule(analysis: Analysis, { callee }: Call, isDropped: boolean): boolean {
  const binding = callee.kind === "Identifier" ? analysis.scopes.bindingOf(callee) : undefined;
  if (binding && binding.scope !== analysis.scopes.file) return false;
  return reachesRule(analysis, dottedName(callee), isDropped);
}

/** Anything may be a rule but for a repository rule, a dict's `update`, and the rest of Bazel's own functions. */
function mayBeRule(analysis: Analysis, { callee }: Call): boolean {
  const origin = originOf(analysis, callee);
  switch (origin?.kind) {
    case "native":
      return NATIVE_RULES.has(origin.name);
    case "function":
      return true;
    case "loaded":
      return (
        !origin.module.includes("//tools/build_defs/repo:") &&
        !isRepositoryRule(surelyLoaded(analysis, origin.module), origin.name)
      );
    case undefined:
      if (callee.kind === "Dot") return callee.name !== "update";
      return !isRepositoryRule(analysis.outline, dottedName(callee));
  }
}

function isRepositoryRule(file: Outline | null, name: string): boolean {
  const global = file?.globals.get(name);
  return global?.kind === "value" && global.madeBy === "repository_rule";
}

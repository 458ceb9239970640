/** The macros of a .bzl file that wrap rules, and the targets that they declare. */
import { NATIVE_RULES } from "../../bazel/globals";
import { dottedName, findKeyword } from "../../syntax/calls";
import type { Call, Def, Statement } from "../../syntax/nodes";
import { forEachStatement } from "../../syntax/statements";
import type { Analysis } from "../analysis";
import type { Outline } from "../names/outline";
import { callsMadeBy, declarationOf, type Declaration } from "./declared-targets";

/** The definition of a symbol from another repository cannot be read, so its name has to tell. */
const NAMED_LIKE_RULE = /_(library|binary|test|flag|setting)$/;
const NAMED_LIKE_REPOSITORY_RULE =
  /^(http_|git_|new_|maybe$)|(^|_)(archive|repo|repos|repository|repositories|deps|dependencies|register|download|install|parse|configure|toolchains)(_|$)/;

export interface Wrapper {
  readonly def: Def;
  /** Never empty. */
  readonly targets: readonly Declaration[];
}

/** The top-level functions that declare targets. */
export function wrappersOf(analysis: Analysis): ReadonlyMap<Statement, Wrapper> {
  return analysis.once("wrappers of rules", () => {
    const wrappers = new Map<Statement, Wrapper>();
    for (const def of analysis.bazelFile?.role === "bzl" ? analysis.tree.root.body : []) {
      if (def.kind !== "Def") continue;
      const targets: Declaration[] = [];
      forEachStatement(def.body, (statement) => {
        const returned = statement.kind === "Return" ? statement.value : null;
        for (const call of callsMadeBy(returned ?? statement))
          if (declaresTarget(analysis, call, returned === null)) targets.push(declarationOf(analysis, call));
      });
      if (targets.length > 0) wrappers.set(def, { def, targets });
    }
    return wrappers;
  });
}

/** An unknown function that is given a name is taken for a rule only if its result is dropped. */
function declaresTarget(analysis: Analysis, call: Call, isStatement: boolean): boolean {
  const isNamed = findKeyword(call, "name") !== undefined;
  if (!isNamed && !call.args.some((arg) => arg.kind === "Unpack" && arg.operator === "**")) return false;
  const name = dottedName(call.callee);
  const binding = call.callee.kind === "Identifier" ? analysis.scopes.bindingOf(call.callee) : undefined;
  if (binding && binding.scope !== analysis.scopes.file) return false;
  return analysis.once(`declares a target: ${name} ${isStatement}`, () =>
    reachesRule(analysis, name, isStatement),
  );
}

/** A name that the search has come to, and the function that calls it. */
interface Lead {
  readonly file: Outline;
  readonly name: string;
  readonly isLikelyRule: boolean;
  readonly caller: Caller | null;
}

interface Caller {
  readonly global: object;
  readonly caller: Caller | null;
}

/** Searches the call graph, across loads. What a search learns of functions spares the next from visiting them. */
function reachesRule(analysis: Analysis, start: string, isStatement: boolean): boolean {
  const known = analysis.once("functions that reach a rule", () => new Map<object, boolean>());
  const seen = new Set<object>();
  const functions: object[] = [];
  const pending: Lead[] = [{ file: analysis.outline, name: start, isLikelyRule: isStatement, caller: null }];
  const isRule = ({ file, name, isLikelyRule, caller }: Lead): boolean => {
    const global = file.globals.get(name);
    if (!global) return NATIVE_RULES.has(name.replace(/^native\./, ""));
    if (seen.has(global) || known.has(global)) return known.get(global) === true;
    seen.add(global);
    if (global.kind === "value") return global.madeBy === "rule" || global.madeBy === "macro";
    if (global.kind === "alias") pending.push({ file, name: global.name, isLikelyRule, caller });
    if (global.kind === "function") {
      functions.push(global);
      const own = { global, caller };
      for (const callee of global.callees)
        pending.push({ file, name: callee, isLikelyRule: false, caller: own });
    }
    if (global.kind !== "loaded") return false;
    const loaded = analysis.location?.workspace.outlineOf(global.module, file.place.package);
    if (!loaded)
      return (
        NAMED_LIKE_RULE.test(global.name) || (isLikelyRule && !NAMED_LIKE_REPOSITORY_RULE.test(global.name))
      );
    pending.push({ file: loaded, name: global.name, isLikelyRule, caller });
    return false;
  };
  for (const lead of pending) {
    if (!isRule(lead)) continue;
    for (let each = lead.caller; each; each = each.caller) known.set(each.global, true);
    return true;
  }
  for (const each of functions) known.set(each, false);
  return false;
}

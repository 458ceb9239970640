/** The macros of a .bzl file that wrap rules, and the targets that they declare. */
import { NATIVE_RULES } from "../../bazel/globals";
import { dottedName, findKeyword } from "../../syntax/calls";
import type { Call, Def } from "../../syntax/nodes";
import { forEachStatement } from "../../syntax/statements";
import type { Handler, Options, RuleContext, RuleDefinition } from "../rule";
import type { Analysis } from "./analysis";
import { callsMadeBy, declarationOf, declarationsOf, type Declaration } from "./declared-targets";
import type { Outline } from "./outline";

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
export function wrappersOf({ tree, analysis }: RuleContext): readonly Wrapper[] {
  return analysis.once("wrappers of rules", () => {
    if (analysis.bazelFile?.role !== "bzl") return [];
    return tree.root.body.flatMap((def) => {
      if (def.kind !== "Def") return [];
      const targets: Declaration[] = [];
      forEachStatement(def.body, (statement) => {
        const returned = statement.kind === "Return" ? statement.value : null;
        for (const call of callsMadeBy(returned ?? statement))
          if (declaresTarget(analysis, call, returned === null)) targets.push(declarationOf(analysis, call));
      });
      return targets.length > 0 ? { def, targets } : [];
    });
  });
}

export function onWrappers<Given extends Options>(
  handle: Handler<Wrapper, Given>,
): RuleDefinition<Given>["nodes"] {
  return {
    File(_, context) {
      for (const wrapper of wrappersOf(context)) handle(wrapper, context);
    },
  };
}

/** For the declarations of a BUILD file and of macros alike. */
export function onDeclarationsAnywhere<Given extends Options>(
  handle: Handler<Declaration, Given>,
): RuleDefinition<Given>["nodes"] {
  return {
    File(_, context) {
      for (const declaration of declarationsOf(context)) handle(declaration, context);
      for (const { targets } of wrappersOf(context)) for (const target of targets) handle(target, context);
    },
  };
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

/** Searches the call graph, across loads. */
function reachesRule({ outline, location }: Analysis, start: string, isStatement: boolean): boolean {
  const seen = new Set<object>();
  const pending: [file: Outline, name: string, isLikelyRule: boolean][] = [[outline, start, isStatement]];
  for (const [file, name, isLikelyRule] of pending) {
    const global = file.globals.get(name);
    if (!global && NATIVE_RULES.has(name.replace(/^native\./, ""))) return true;
    if (!global || seen.has(global)) continue;
    seen.add(global);
    if (global.kind === "value" && (global.madeBy === "rule" || global.madeBy === "macro")) return true;
    if (global.kind === "alias") pending.push([file, global.name, isLikelyRule]);
    if (global.kind === "function") for (const callee of global.callees) pending.push([file, callee, false]);
    if (global.kind !== "loaded") continue;
    const loaded = location?.workspace.outlineOf(global.module, file.place.package);
    if (loaded) pending.push([loaded, global.name, isLikelyRule]);
    else if (NAMED_LIKE_RULE.test(global.name)) return true;
    else if (isLikelyRule && !NAMED_LIKE_REPOSITORY_RULE.test(global.name)) return true;
  }
  return false;
}

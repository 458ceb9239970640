/** The macros of a .bzl file that wrap rules, the targets that they declare, and what the file exports. */
import { NATIVE_RULES } from "../../bazel/globals";
import { calledName, dottedName, findKeyword } from "../../syntax/calls";
import type { Call, Def, Expression, Identifier, Statement } from "../../syntax/nodes";
import { namesIn } from "../../syntax/scopes";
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

export interface Export {
  readonly name: Identifier;
  readonly what: "rule" | "macro" | "constant" | "other";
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

/** Each public name that a .bzl file defines, at its first definition. */
export function exportsOf(context: RuleContext): readonly Export[] {
  return context.analysis.once("exports of the file", () => {
    if (context.analysis.bazelFile?.role !== "bzl") return [];
    const found = new Map<string, Export>();
    for (const statement of context.tree.root.body) {
      const defined = statement.kind === "Assignment" ? namesIn(statement.target) : [];
      for (const name of statement.kind === "Def" ? [statement.name] : defined) {
        if (!name.name.startsWith("_") && !found.has(name.name))
          found.set(name.name, { name, what: whatIs(name.name, statement, context) });
      }
    }
    return [...found.values()];
  });
}

/** Whether it is data that is written out, rather than the result of a call or another name for something. */
export function isPlainData(value: Expression): boolean {
  if (value.kind === "Binary") return value.operands.some(isPlainData);
  if (value.kind === "Paren") return isPlainData(value.inner);
  if (value.kind === "Identifier") return value.name === "True" || value.name === "False";
  return ["String", "Number", "List", "Tuple", "Dict", "Comprehension"].includes(value.kind);
}

function whatIs(name: string, statement: Statement, context: RuleContext): Export["what"] {
  if (statement.kind !== "Assignment")
    return wrappersOf(context).some(({ def }) => def === statement) ? "macro" : "other";
  const maker = calledName(statement.value);
  if (maker === "rule" || maker === "repository_rule") return "rule";
  if (maker === "macro") return "macro";
  const isConstant = isPlainData(statement.value) || (name === name.toUpperCase() && maker !== "provider");
  return isConstant ? "constant" : "other";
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

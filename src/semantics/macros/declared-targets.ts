/** The targets that a BUILD file declares, as far as its text tells. */
import { NATIVE_RULES } from "../../bazel/globals";
import { lastSegment } from "../../bazel/labels";
import { joinPath, kindOfEntry } from "../../files/file-tree";
import { calledName, dottedName, findKeyword, isName } from "../../syntax/calls";
import type { Call, Expression, Node, StringLiteral } from "../../syntax/nodes";
import type { Analysis, Location } from "../analysis";
import { isBazelsOwn, moduleOf } from "../names/definitions";
import { stringsOf } from "./attribute-parts";

const OTHER_DECLARATIONS = ["exports_files", "package"];
/** The rules that were once built in are loaded from these repositories, with the attributes that they had. */
const RULE_SETS = /^@(rules_(android|cc|java|proto|python|shell)|(com_google_)?protobuf)\/\//;
const MAKE_VALUES = ["dict", "struct"];

export interface Declaration {
  readonly call: Call;
  /** The rule or macro, by the name that it has where it is defined. */
  readonly kind: string;
  readonly name: Expression | undefined;
}

export interface NamedTarget extends Declaration {
  readonly name: StringLiteral;
}

export function declarationOf(analysis: Analysis, call: Call): Declaration {
  const { callee } = call;
  const by = callee.kind === "Identifier" ? analysis.scopes.bindingOf(callee)?.sites[0]?.by : undefined;
  const kind = by?.kind === "LoadSymbol" ? by.name.value : dottedName(callee).replace(/^native\./, "");
  return { call, kind, name: findKeyword(call, "name")?.value };
}

/** The calls that a statement makes for their effect, also from within a comprehension. */
export function callsMadeBy(node: Node): Call[] {
  switch (node.kind) {
    case "Call":
      return MAKE_VALUES.includes(calledName(node)) ? [] : [node];
    case "Comprehension":
      return callsMadeBy(node.element);
    case "List":
    case "Tuple":
      return node.items.flatMap(callsMadeBy);
    case "Entry":
      return callsMadeBy(node.value);
    case "Paren":
      return callsMadeBy(node.inner);
    case "Conditional":
      return [node.whenTrue, node.whenFalse].flatMap(callsMadeBy);
    default:
      return [];
  }
}

/** The top-level calls of a BUILD file, including `package()` and its like. Other kinds of file have none. */
export function declarationsOf(analysis: Analysis): readonly Declaration[] {
  return analysis.once("declarations", findDeclarations);
}

function findDeclarations(analysis: Analysis): Declaration[] {
  const declarations: Declaration[] = [];
  if (analysis.bazelFile?.role === "build")
    for (const statement of analysis.tree.root.body)
      for (const call of callsMadeBy(statement)) declarations.push(declarationOf(analysis, call));
  return declarations;
}

/** The rules and the generated files that the BUILD file names. */
export function declaredNames(analysis: Analysis): ReadonlyMap<string, "rule" | "generated file"> {
  return analysis.once("declared names", findNames);
}

function findNames(analysis: Analysis): Map<string, "rule" | "generated file"> {
  const names = new Map<string, "rule" | "generated file">();
  for (const { call, name } of declarationsOf(analysis)) {
    if (name?.kind === "String") names.set(name.value, "rule");
    for (const { value } of [...stringsIn(call, "outs"), ...stringsIn(call, "out")])
      names.set(value.replace(/^:/, ""), "generated file");
  }
  return names;
}

/** The literals among the items of an attribute. */
export function stringsIn(call: Call, attribute: string): StringLiteral[] {
  const value = findKeyword(call, attribute)?.value;
  return value ? stringsOf(value) : [];
}

/** Where a BUILD file lies, if its labels and globs mean that folder. */
export function homeOf({ bazelFile, location }: Analysis): Location | null {
  return bazelFile?.role === "build" && !bazelFile.isTemplate ? location : null;
}

export function isSourceFile(analysis: Analysis, name: string): boolean {
  const home = homeOf(analysis);
  if (!home || name.includes("..")) return false;
  return kindOfEntry(home.workspace.files, joinPath(home.package, name)) === "file";
}

/** Whether the target has the name of its folder, which its author did not choose freely. */
export function isEponymous({ location }: Analysis, name: string): boolean {
  return location !== null && lastSegment(location.package) === name;
}

/** Whether the arguments go straight to one of Bazel's rules. A macro may read them in its own way. */
export function isBazelsDeclaration(analysis: Analysis, { callee }: Call): boolean {
  if (callee.kind !== "Identifier" && (callee.kind !== "Dot" || !isName(callee.object, "native")))
    return false;
  if (!NATIVE_RULES.has(callee.name) && !OTHER_DECLARATIONS.includes(callee.name)) return false;
  const head = callee.kind === "Dot" ? callee.object : callee;
  if (head.kind !== "Identifier") return false;
  const binding = analysis.scopes.bindingOf(head);
  if (!binding) return isBazelsOwn(analysis, head);
  return binding.sites.every(
    ({ by }) =>
      by.kind === "LoadSymbol" && by.name.value === callee.name && RULE_SETS.test(moduleOf(analysis, by)),
  );
}

/** Whether a `visibility` or `default_visibility` is public, also by way of a variable of the file. */
export function isPublic(analysis: Analysis, visibility: Expression): boolean {
  const sites = visibility.kind === "Identifier" ? analysis.scopes.bindingOf(visibility)?.sites : undefined;
  const by = sites?.length === 1 ? sites[0]?.by : undefined;
  return stringsOf(by?.kind === "Assignment" ? by.value : visibility).some(
    ({ value }) => value === "//visibility:public",
  );
}

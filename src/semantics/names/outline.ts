/** What other files need to know about a .bzl file. It holds no node, so the file's tree can be freed. */
import type { FilePlace } from "../../bazel/labels";
import { calledName } from "../../syntax/calls";
import { docstringLiteralOf, docstringOf } from "../../syntax/docstring";
import type { Def, Parameter, Statement, SyntaxTree } from "../../syntax/nodes";
import { Token } from "../../syntax/parsing/tokens";
import { namesIn } from "../../syntax/scopes";
import { forEachStatement, localName } from "../../syntax/statements";
import { declaredTypesOf, type DeclaredTypes } from "../../syntax/types/declared-types";
import { typeOfExpression } from "../../syntax/types/type-expressions";
import {
  outlineSignature,
  outlineValue,
  type SignatureOutline,
  type ValueOutline,
} from "../types/type-outline";

export interface Outline {
  readonly place: FilePlace;
  /** Each top-level name, by its last definition. */
  readonly globals: ReadonlyMap<string, Global>;
  /** The names that have more than one definition. */
  readonly redefined: ReadonlySet<string>;
  /** The names that an annotated assignment defines. */
  readonly annotated: ReadonlySet<string>;
  /** The labels that the file loads. */
  readonly modules: readonly string[];
  /** Whether the file calls `visibility()`. */
  readonly declaresVisibility: boolean;
}

export type Global =
  | FunctionOutline
  | { readonly kind: "loaded"; readonly module: string; readonly name: string }
  | { readonly kind: "alias"; readonly name: string }
  /** `madeBy` is the function whose result it is, such as `rule`, or the empty string. */
  | ({ readonly kind: "value"; readonly madeBy: string } & ValueOutline);

export interface FunctionOutline {
  readonly kind: "function";
  readonly parameters: readonly ParameterOutline[];
  readonly types: SignatureOutline | undefined;
  readonly isDeprecated: boolean;
  /** What the function calls: plain names, and `native.name`. */
  readonly callees: readonly string[];
}

export interface ParameterOutline {
  readonly prefix: Parameter["prefix"];
  /** The name is empty for the markers `*` and `/`. */
  readonly name: string;
  readonly hasDefault: boolean;
}

const PLAIN_VALUE = { kind: "value", madeBy: "" } as const;

export function outline(tree: SyntaxTree, place: FilePlace, declared = declaredTypesOf(tree)): Outline {
  const { root } = tree;
  const globals = new Map<string, Global>();
  const redefined = new Set<string>();
  const annotated = new Set<string>();
  const modules: string[] = [];
  const define = (name: string, global: Global): void => {
    if (globals.has(name)) redefined.add(name);
    globals.set(name, global);
  };
  let declaresVisibility = false;
  forEachStatement(root.body, (statement) => {
    if (statement.kind === "Load") modules.push(statement.module.value);
    if (statement.kind === "Assignment" && statement.type)
      for (const { name } of namesIn(statement.target)) annotated.add(name);
    declaresVisibility ||= calledName(statement) === "visibility";
    forEachDefinition(statement, tree, declared, define);
  });
  return {
    place: { package: place.package, path: place.path },
    globals,
    redefined,
    annotated,
    modules,
    declaresVisibility,
  };
}

export function outlineParameters(parameters: readonly Parameter[]): ParameterOutline[] {
  return parameters.map(({ prefix, name, value }) => ({
    prefix,
    name: name?.name ?? "",
    hasDefault: value !== null,
  }));
}

function forEachDefinition(
  statement: Statement,
  tree: SyntaxTree,
  declared: DeclaredTypes,
  define: (name: string, global: Global) => void,
): void {
  if (statement.kind === "Load") {
    for (const symbol of statement.symbols)
      define(localName(symbol), { kind: "loaded", module: statement.module.value, name: symbol.name.value });
  } else if (statement.kind === "Def") {
    define(statement.name.name, outlineFunction(statement, tree, declared));
  } else if (statement.kind === "TypeAlias") {
    define(statement.name.name, { ...PLAIN_VALUE, means: typeOfExpression(statement.value) });
  } else if (
    statement.kind === "Assignment" &&
    statement.operator === "=" &&
    statement.target.kind === "Identifier"
  ) {
    const { target, value } = statement;
    if (value.kind === "Identifier") return define(target.name, { kind: "alias", name: value.name });
    const { means, holds, members } = outlineValue(value, declared.bySubject.get(target)?.[0]?.type);
    define(target.name, { kind: "value", madeBy: calledName(value), means, holds, members });
  } else if (statement.kind === "Assignment" || statement.kind === "For") {
    for (const { name } of namesIn(statement.target)) define(name, PLAIN_VALUE);
  }
}

/** Reads the callees from the tokens, which is several times faster than another walk of the tree. */
function calleesOf(def: Def, { source, tokens }: SyntaxTree): string[] {
  const callees = new Set<string>();
  const textOf = (index: number): string => source.text.slice(tokens.start(index), tokens.end(index));
  for (let index = tokens.indexAt(def.start), end = tokens.indexAt(def.end); index < end; index++) {
    if (tokens.kind(index + 1) !== Token.OpenParen || tokens.kind(index) !== Token.Name) continue;
    const before = tokens.kind(index - 1);
    if (before !== Token.Dot && before !== Token.Def) callees.add(textOf(index));
    else if (textOf(index - 2) === "native" && tokens.kind(index - 3) !== Token.Dot)
      callees.add(`native.${textOf(index)}`);
  }
  return [...callees];
}

function outlineFunction(def: Def, tree: SyntaxTree, declared: DeclaredTypes): FunctionOutline {
  const callees = calleesOf(def, tree);
  const mayBeDeprecated = docstringLiteralOf(def)?.value.includes("Deprecated:") === true;
  const isDeprecated = mayBeDeprecated && docstringOf(def, tree.source)?.sections.has("Deprecated") === true;
  const types = outlineSignature(def, declared);
  return { kind: "function", parameters: outlineParameters(def.parameters), types, isDeprecated, callees };
}

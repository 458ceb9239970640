/** What other files need to know about a .bzl file. It holds no node, so the file's tree can be freed. */
import type { FilePlace } from "../../bazel/labels";
import { calledName } from "../../syntax/calls";
import { declaredTypesOf, type DeclaredTypes } from "../../syntax/declared-types";
import { docstringLiteralOf, docstringOf } from "../../syntax/docstring";
import type { Def, Parameter, Statement, SyntaxTree } from "../../syntax/nodes";
import { namesIn } from "../../syntax/scopes";
import { forEachStatement, localName } from "../../syntax/statements";
import { Token } from "../../syntax/tokens";
import { typeOfExpression } from "../../syntax/type-expressions";
import { outlineSignature, outlineValue, type SignatureOutline, type ValueOutline } from "./type-outline";

export interface Outline {
  readonly place: FilePlace;
  /** Each top-level name, by its last definition. */
  readonly globals: ReadonlyMap<string, Global>;
  /** The names that have more than one definition. */
  readonly redefined: ReadonlySet<string>;
  /** Whether it calls `visibility()`. */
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
  /** What it calls: plain names, and `native.name`. */
  readonly callees: ReadonlySet<string>;
}

export interface ParameterOutline {
  readonly prefix: Parameter["prefix"];
  /** Empty for the markers `*` and `/`. */
  readonly name: string;
  readonly hasDefault: boolean;
}

export function outline(tree: SyntaxTree, place: FilePlace, declared = declaredTypesOf(tree)): Outline {
  const { root } = tree;
  const globals = new Map<string, Global>();
  const redefined = new Set<string>();
  forEachStatement(root.body, (statement) => {
    for (const [name, global] of definitionsBy(statement, tree, declared)) {
      if (globals.has(name)) redefined.add(name);
      globals.set(name, global);
    }
  });
  const declaresVisibility = root.body.some((statement) => calledName(statement) === "visibility");
  return { place: { package: place.package, path: place.path }, globals, redefined, declaresVisibility };
}

export function outlineParameters(parameters: readonly Parameter[]): ParameterOutline[] {
  return parameters.map(({ prefix, name, value }) => ({
    prefix,
    name: name?.name ?? "",
    hasDefault: value !== null,
  }));
}

function definitionsBy(
  statement: Statement,
  tree: SyntaxTree,
  declared: DeclaredTypes,
): (readonly [string, Global])[] {
  const plain = { kind: "value", madeBy: "" } as const;
  switch (statement.kind) {
    case "Load":
      return statement.symbols.map((symbol) => [
        localName(symbol),
        { kind: "loaded", module: statement.module.value, name: symbol.name.value },
      ]);
    case "Def":
      return [[statement.name.name, outlineFunction(statement, tree, declared)]];
    case "Assignment": {
      const { target, operator, value } = statement;
      if (target.kind !== "Identifier" || operator !== "=")
        return namesIn(target).map(({ name }) => [name, plain]);
      return [
        [
          target.name,
          value.kind === "Identifier"
            ? { kind: "alias", name: value.name }
            : {
                kind: "value",
                madeBy: calledName(value),
                ...outlineValue(value, declared.bySubject.get(target)?.[0]?.type),
              },
        ],
      ];
    }
    case "For":
      return namesIn(statement.target).map(({ name }) => [name, plain]);
    case "TypeAlias":
      return [[statement.name.name, { ...plain, means: typeOfExpression(statement.value) }]];
    default:
      return [];
  }
}

/** Read from the tokens, which is several times faster than another walk of the tree. */
function calleesOf(def: Def, { source, tokens }: SyntaxTree): Set<string> {
  const callees = new Set<string>();
  const textOf = (index: number): string => source.text.slice(tokens.start(index), tokens.end(index));
  for (let index = tokens.indexAt(def.start), end = tokens.indexAt(def.end); index < end; index++) {
    if (tokens.kind(index + 1) !== Token.OpenParen || tokens.kind(index) !== Token.Name) continue;
    const before = tokens.kind(index - 1);
    if (before !== Token.Dot && before !== Token.Def) callees.add(textOf(index));
    else if (textOf(index - 2) === "native" && tokens.kind(index - 3) !== Token.Dot)
      callees.add(`native.${textOf(index)}`);
  }
  return callees;
}

function outlineFunction(def: Def, tree: SyntaxTree, declared: DeclaredTypes): FunctionOutline {
  const [callees, { source }] = [calleesOf(def, tree), tree];
  const mayBeDeprecated = docstringLiteralOf(def)?.value.includes("Deprecated:") === true;
  const isDeprecated = mayBeDeprecated && docstringOf(def, source)?.sections.has("Deprecated") === true;
  const types = outlineSignature(def, declared);
  return { kind: "function", parameters: outlineParameters(def.parameters), types, isDeprecated, callees };
}

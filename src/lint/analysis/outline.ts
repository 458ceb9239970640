/** What other files need to know about a .bzl file. It holds no node, so the file's tree can be freed. */
import type { FilePlace } from "../../bazel/labels";
import { calledName, dottedName } from "../../syntax/calls";
import { docstringLiteralOf, docstringOf } from "../../syntax/docstring";
import type { Def, Node, Parameter, Statement, SyntaxTree } from "../../syntax/nodes";
import { namesIn } from "../../syntax/scopes";
import { forEachStatement, localName } from "../../syntax/statements";
import { forEachChild } from "../../syntax/walker.generated";
import type { Source } from "../../text/source";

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
  | { readonly kind: "value"; readonly madeBy: string };

export interface FunctionOutline {
  readonly kind: "function";
  readonly parameters: readonly ParameterOutline[];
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

export function outline({ root, source }: SyntaxTree, place: FilePlace): Outline {
  const globals = new Map<string, Global>();
  const redefined = new Set<string>();
  forEachStatement(root.body, (statement) => {
    for (const [name, global] of definitionsBy(statement, source)) {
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

function definitionsBy(statement: Statement, source: Source): (readonly [string, Global])[] {
  const plain: Global = { kind: "value", madeBy: "" };
  switch (statement.kind) {
    case "Load":
      return statement.symbols.map((symbol) => [
        localName(symbol),
        { kind: "loaded", module: statement.module.value, name: symbol.name.value },
      ]);
    case "Def":
      return [[statement.name.name, outlineFunction(statement, source)]];
    case "Assignment": {
      const { target, operator, value } = statement;
      if (target.kind !== "Identifier" || operator !== "=")
        return namesIn(target).map(({ name }) => [name, plain]);
      return [
        [
          target.name,
          value.kind === "Identifier"
            ? { kind: "alias", name: value.name }
            : { kind: "value", madeBy: calledName(value) },
        ],
      ];
    }
    case "For":
      return namesIn(statement.target).map(({ name }) => [name, plain]);
    case "TypeAlias":
      return [[statement.name.name, plain]];
    default:
      return [];
  }
}

function outlineFunction(def: Def, source: Source): FunctionOutline {
  const callees = new Set<string>();
  const visit = (node: Node): void => {
    if (node.kind === "Call") {
      const { callee } = node;
      if (callee.kind === "Identifier") callees.add(callee.name);
      else if (
        callee.kind === "Dot" &&
        callee.object.kind === "Identifier" &&
        callee.object.name === "native"
      )
        callees.add(dottedName(callee));
    }
    forEachChild(node, visit);
  };
  visit(def);
  const mayBeDeprecated = docstringLiteralOf(def)?.value.includes("Deprecated:") === true;
  const isDeprecated = mayBeDeprecated && docstringOf(def, source)?.sections.has("Deprecated") === true;
  return { kind: "function", parameters: outlineParameters(def.parameters), isDeprecated, callees };
}

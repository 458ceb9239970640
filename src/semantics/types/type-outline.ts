/** The part of an outline that is about types. Names are as written, and mean what they do in the outlined file. */
import { looksLikeMacro } from "../../bazel/rules/type-names";
import { calledName } from "../../syntax/calls";
import type { Def, Expression } from "../../syntax/nodes";
import type { DeclaredTypes, WrittenType } from "../../syntax/types/declared-types";
import { typeOfExpression } from "../../syntax/types/type-expressions";
import type { DeclaredType } from "../../syntax/types/type-model";
import { typeOfLiteral } from "./built-in-types";

export type TypeOutline = Pick<WrittenType, "form" | "type">;

export interface SignatureOutline {
  /** There is an entry for each parameter, markers included. */
  readonly parameters: readonly (TypeOutline | undefined)[];
  readonly result: TypeOutline | undefined;
  readonly isMacro: boolean;
}

export interface ValueOutline {
  /** What the value means when it is used as a type, as after `Names = list[str]`. */
  readonly means?: DeclaredType | undefined;
  /** The type of the value itself. */
  readonly holds?: DeclaredType | undefined;
  /** A struct has a map from each field to the global that it holds. */
  readonly members?: ReadonlyMap<string, string> | undefined;
}

/** The types that a function declares, or undefined if it declares none. */
export function outlineSignature(
  def: Def,
  { statements, bySubject }: DeclaredTypes,
): SignatureOutline | undefined {
  if (!statements.has(def)) return undefined;
  const [result, ...parameters] = [def, ...def.parameters].map((subject) => {
    const written = bySubject.get(subject)?.[0];
    return written && { form: written.form, type: written.type };
  });
  return { parameters, result, isMacro: looksLikeMacro(def) };
}

export function outlineValue(value: Expression, declared: DeclaredType | undefined): ValueOutline {
  return {
    means: mayBeType(value) ? typeOfExpression(value) : undefined,
    holds: declared ?? typeOfLiteral(value),
    members: membersOfStruct(value),
  };
}

/** A string could name a type, but in a constant it is nearly always data, and costly to parse. */
function mayBeType(node: Expression): boolean {
  switch (node.kind) {
    case "Identifier":
    case "Dot":
    case "Ellipsis":
      return true;
    case "Paren":
      return mayBeType(node.inner);
    case "Index":
      return mayBeType(node.index);
    case "Binary":
      return node.operands.every(mayBeType);
    case "List":
    case "Tuple":
      return node.items.every(mayBeType);
    default:
      return false;
  }
}

function membersOfStruct(node: Expression): Map<string, string> | undefined {
  if (node.kind !== "Call" || calledName(node) !== "struct") return undefined;
  const members = new Map<string, string>();
  for (const arg of node.args) {
    if (arg.kind === "Keyword" && arg.value.kind === "Identifier") members.set(arg.name.name, arg.value.name);
  }
  return members;
}

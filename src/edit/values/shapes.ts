/** What the text of a value shows of its type. */
import type { Expression } from "../../syntax/nodes";
import { codeOf, givesList } from "./code";
import type { Resolve } from "./dicts";
import { partsOf } from "./lists";

export type Shape = "list" | "tuple" | "dict" | "string" | "number" | "boolean";

/** Gives undefined where the text does not tell. `resolve` looks up variables. */
export function shapeOf(value: Expression, resolve: Resolve = () => []): Shape | undefined {
  const parts = partsOf(codeOf(value)?.parsed ?? value);
  for (const { part } of parts) {
    const shape = shapeOfPart(part, resolve);
    // Beside a `select` or within one, Bazel takes a tuple for a list.
    if (shape === "tuple" && parts.some(({ branch }) => branch)) return "list";
    if (shape) return shape;
  }
  return undefined;
}

function shapeOfPart(part: Expression, resolve: Resolve): Shape | undefined {
  const first = (values: readonly Expression[]): Shape | undefined =>
    values.map((each) => shapeOf(each, resolve)).find((shape) => shape !== undefined);
  if (part.kind === "String") return "string";
  if (part.kind === "Number") return "number";
  if (part.kind === "Tuple") return "tuple";
  if (part.kind === "Dict" || (part.kind === "Comprehension" && part.element.kind === "Entry")) return "dict";
  if (part.kind === "Identifier")
    return ["True", "False"].includes(part.name) ? "boolean" : first(resolve(part));
  if (part.kind === "Binary" && part.operators[0] === "|") return first(part.operands);
  if (part.kind === "Binary" && part.operators[0] === "%") return first(part.operands.slice(0, 1));
  if (part.kind === "Call" && /^(format|join)$/.test(methodOfString(part.callee))) return "string";
  return givesList(part) ? "list" : undefined;
}

function methodOfString(callee: Expression): string {
  return callee.kind === "Dot" && callee.object.kind === "String" ? callee.name : "";
}

/** Checks values against the types that are wanted of them, looking into literals to find the very item at fault. */
import type { Call, Entry, Expression } from "../../syntax/nodes";
import { ANY, membersOf, type DeclaredType } from "../../syntax/types/type-model";
import { indexParameters } from "../names/signatures";
import type { Signature } from "./type-declarations";
import type { TypeInference } from "./type-inference";
import { mayFit } from "./type-relations";

export interface Misfit {
  readonly at: Expression;
  readonly actual: DeclaredType;
  /** Whether the misfit is an item within the value. */
  readonly isInner: boolean;
}

export function misfitOf(node: Expression, wanted: DeclaredType, types: TypeInference): Misfit | undefined {
  if (wanted.kind === "any") return undefined;
  if (node.kind === "Paren") return misfitOf(node.inner, wanted, types);
  if (node.kind === "Conditional")
    return misfitOf(node.whenTrue, wanted, types) ?? misfitOf(node.whenFalse, wanted, types);
  const actual: DeclaredType =
    node.kind === "Tuple" ? { kind: "tuple", items: node.items.map(() => ANY) } : types.of(node);
  if (actual.kind === "any" && itemsOf(node).length === 0) return undefined;
  const candidates = membersOf(wanted).filter((member) => mayFit(actual, member));
  if (candidates.length === 0) {
    const shown =
      node.kind === "Tuple"
        ? ({ kind: "tuple", items: node.items.map((item) => types.of(item)) } as const)
        : actual;
    return { at: node, actual: shown, isInner: false };
  }
  let first: Misfit | undefined;
  for (const candidate of candidates) {
    const inner = innerMisfitOf(node, candidate, types);
    if (!inner) return undefined;
    first ??= inner;
  }
  return first && { ...first, isInner: true };
}

function innerMisfitOf(node: Expression, wanted: DeclaredType, types: TypeInference): Misfit | undefined {
  if (itemsOf(node).length === 0) return undefined;
  const [first = ANY, second = ANY] = wanted.kind === "named" ? wanted.args : [];
  for (const [index, item] of itemsOf(node).entries()) {
    const misfit =
      item.kind === "Entry"
        ? (misfitOf(item.key, first, types) ?? misfitOf(item.value, second, types))
        : misfitOf(item, wanted.kind === "tuple" ? (wanted.items[index] ?? ANY) : first, types);
    if (misfit) return misfit;
  }
  return undefined;
}

function itemsOf(node: Expression): readonly (Expression | Entry)[] {
  if (node.kind === "Comprehension") return [node.element];
  return node.kind === "List" || node.kind === "Tuple" || node.kind === "Dict" ? node.items : [];
}

/** Each argument whose parameter is sure, with that parameter. */
export function bindArguments(
  { args }: Call,
  { parameters }: Signature,
): [Expression, Signature["parameters"][number]][] {
  const bound: [Expression, Signature["parameters"][number]][] = [];
  const { named, places, slash, rest } = indexParameters(parameters);
  let position = 0;
  let knowsPosition = true;
  for (const arg of args) {
    if (arg.kind === "Unpack") {
      knowsPosition = false;
    } else if (arg.kind === "Keyword") {
      const place = places.get(arg.name.name) ?? -1;
      const parameter = (place < slash ? undefined : named[place]) ?? parameters[rest];
      if (parameter) bound.push([arg.value, parameter]);
    } else if (knowsPosition) {
      if (position === slash) position++;
      const parameter = parameters[position];
      if (parameter?.prefix === "") position++;
      if (parameter?.prefix === "" || parameter?.prefix === "*") bound.push([arg, parameter]);
    }
  }
  return bound;
}

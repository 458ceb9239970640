/** Checks values against the types that are wanted of them, looking into literals to find the very item at fault. */
import { isPositional } from "../../syntax/calls";
import type { Call, Entry, Expression } from "../../syntax/nodes";
import { ANY, membersOf, type DeclaredType } from "../../syntax/type-model";
import type { Signature, TypeInference } from "./type-inference";
import { mayFit } from "./type-relations";

export interface Misfit {
  readonly at: Expression;
  readonly actual: DeclaredType;
  /** Whether it is an item within the value. */
  readonly isInner: boolean;
}

export function misfitOf(node: Expression, wanted: DeclaredType, types: TypeInference): Misfit | undefined {
  if (wanted.kind === "any") return undefined;
  if (node.kind === "Paren") return misfitOf(node.inner, wanted, types);
  if (node.kind === "Conditional")
    return misfitOf(node.whenTrue, wanted, types) ?? misfitOf(node.whenFalse, wanted, types);
  const actual: DeclaredType =
    node.kind === "Tuple" ? { kind: "tuple", items: node.items.map(() => ANY) } : types.of(node);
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
  const star = parameters.findIndex(({ prefix }) => prefix.startsWith("*"));
  const slash = parameters.findIndex(({ prefix }) => prefix === "/");
  const positional = parameters.slice(0, star < 0 ? undefined : star).filter(({ prefix }) => prefix === "");
  const rest = (wanted: string): (typeof parameters)[number] | undefined =>
    parameters.find(({ prefix }) => prefix === wanted);
  const unpacked = args.findIndex(({ kind }) => kind === "Unpack");
  let position = 0;
  return args.flatMap((arg, index): [Expression, (typeof parameters)[number]][] => {
    if (arg.kind === "Keyword") {
      const byName = parameters.find(
        ({ prefix, name }, at) => at > slash && prefix === "" && name === arg.name.name,
      );
      const parameter = byName ?? rest("**");
      return parameter ? [[arg.value, parameter]] : [];
    }
    if (!isPositional(arg) || (unpacked >= 0 && index > unpacked)) return [];
    const parameter = positional[position++] ?? rest("*");
    return parameter ? [[arg, parameter]] : [];
  });
}

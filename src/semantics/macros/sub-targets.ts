/** How a macro makes the names of its further targets from its own `name`. */
import { findKeyword, isPositional } from "../../syntax/calls";
import type { Call, Expression } from "../../syntax/nodes";
import type { Analysis } from "../analysis";
import type { Wrapper } from "./macros";

/** In a shape, these stand for the macro's `name`, and for text that is not known. */
export const BASE = "\u0001";
export const UNKNOWN = "\u0002";

/** This is enough for any real chain of variables, and it ends a circular one. */
const MOST_STEPS = 8;

export interface SubTarget {
  readonly call: Call;
  readonly name: Expression;
  readonly shape: string;
}

/** The targets whose names derive from the macro's. A macro that declares just one target has none. */
export function subTargetsOf(analysis: Analysis, { targets }: Wrapper): SubTarget[] {
  if (targets.length < 2) return [];
  const subTargets: SubTarget[] = [];
  for (const { call, name } of targets) {
    if (!name) continue;
    const shape = shapeOf(analysis, name, 0);
    if (shape.includes(BASE) && shape !== BASE) subTargets.push({ call, name, shape });
  }
  return subTargets;
}

function shapeOf(analysis: Analysis, value: Expression, steps: number): string {
  const of = (part: Expression | undefined): string => (part ? shapeOf(analysis, part, steps) : UNKNOWN);
  switch (value.kind) {
    case "String":
      return value.value;
    case "Paren":
      return of(value.inner);
    case "Identifier": {
      const sites = analysis.scopes.bindingOf(value)?.sites;
      const by = sites?.length === 1 && steps < MOST_STEPS ? sites[0]?.by : undefined;
      if (by?.kind === "Parameter" && value.name === "name") return BASE;
      const isAssigned = by?.kind === "Assignment" && by.target.kind === "Identifier";
      return isAssigned ? shapeOf(analysis, by.value, steps + 1) : UNKNOWN;
    }
    case "Binary": {
      const { operators, operands } = value;
      if (operators.every((operator) => operator === "+")) return operands.map(of).join("");
      const [template, given] = operands;
      if (operators.join() !== "%") return UNKNOWN;
      const values = given?.kind === "Tuple" ? [...given.items] : [given];
      return of(template).replace(/%[sdr]/g, () => of(values.shift()));
    }
    case "Call":
      return value.callee.kind === "Dot" && value.callee.name === "format"
        ? fillFields(of(value.callee.object), value, of)
        : UNKNOWN;
    default:
      return UNKNOWN;
  }
}

function fillFields(template: string, call: Call, of: (part: Expression | undefined) => string): string {
  const positional = call.args.filter(isPositional);
  let next = 0;
  return template.replace(/\{(\w*)\}/g, (_, field: string) => {
    if (field === "") return of(positional[next++]);
    return of(/^\d+$/.test(field) ? positional[Number(field)] : findKeyword(call, field)?.value);
  });
}

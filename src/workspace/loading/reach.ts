/** What a loaded value can lead to while a BUILD file runs. */
import { StarlarkFunction } from "../../starlark/values/function";
import { List, Tuple } from "../../starlark/values/sequences";
import { Struct } from "../../starlark/values/struct";
import { Dict } from "../../starlark/values/tables";
import { isObject, type StarlarkObject, type Value } from "../../starlark/values/value";
import { reach } from "../graph/algorithms";
import { RuleClass } from "./rule-class";
import { Unknown } from "./values/unknown";

/** Gives the value, all that it holds, and all that its functions read. A rule's implementation counts only on request. */
export function reachableFrom(value: Value, withImplementations = false): Set<Value> {
  return reach<Value>([value], (each) => {
    if (each instanceof List || each instanceof Tuple) return each.items;
    if (each instanceof Dict) return [...each.keys, ...each.values];
    if (each instanceof Struct) return [...each.fields.values()];
    if (each instanceof RuleClass && withImplementations) return [each.args];
    if (!(each instanceof StarlarkFunction)) return [];
    const read = Array.from(each.unit.globals.values(), (cell) => cell.value);
    return [...each.freeze(), ...read].filter((part) => part !== undefined);
  });
}

/** Each BUILD file asks again for what it loads, so the answers are kept. */
const VERDICTS = new WeakMap<StarlarkObject, boolean>();

export function restsOnUnknown(value: Value, withImplementations: boolean): boolean {
  if (!isObject(value)) return false;
  const isUnknown = (each: Value): boolean =>
    each instanceof Unknown || (each instanceof RuleClass && each.traits.isOpen);
  const verdict = VERDICTS.get(value) ?? [...reachableFrom(value, withImplementations)].some(isUnknown);
  VERDICTS.set(value, verdict);
  return verdict;
}

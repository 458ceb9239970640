/** What a loaded value can lead to while a BUILD file runs. */
import { StarlarkFunction } from "../../starlark/values/function";
import { List, Tuple } from "../../starlark/values/sequences";
import { Struct } from "../../starlark/values/struct";
import { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import { reach } from "../graph/algorithms";
import { RuleClass } from "./rule-class";
import { Unknown } from "./values/unknown";

/** Gives the value, all that it holds, and all that its functions read. A rule's implementation is not among them. */
export function reachableFrom(value: Value): Set<Value> {
  return reach<Value>([value], (each) => {
    if (each instanceof List || each instanceof Tuple) return each.items;
    if (each instanceof Dict) return [...each.keys, ...each.values];
    if (each instanceof Struct) return [...each.fields.values()];
    if (!(each instanceof StarlarkFunction)) return [];
    const read = Array.from(each.unit.globals.values(), (cell) => cell.value);
    return [...each.freeze(), ...read].filter((part) => part !== undefined);
  });
}

export function restsOnUnknown(value: Value): boolean {
  return [...reachableFrom(value)].some(
    (each) => each instanceof Unknown || (each instanceof RuleClass && each.traits.isOpen),
  );
}

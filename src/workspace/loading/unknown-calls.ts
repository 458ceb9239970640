/** Bounds what the unknown calls of a package may have declared. */
import { labelProblem } from "../../bazel/label-syntax";
import { nameSet } from "../../bazel/name-lists";
import { Cell, type Frame } from "../../starlark/thread";
import type { FunctionUnit } from "../../starlark/values/function";
import { List, Tuple } from "../../starlark/values/sequences";
import { Struct } from "../../starlark/values/struct";
import { Dict } from "../../starlark/values/tables";
import { isObject, Tag, type Value } from "../../starlark/values/value";
import { reach } from "../graph/algorithms";
import { Label } from "../graph/labels";
import type { Package } from "../graph/package";
import type { Layout } from "../repositories/layout";
import { RuleClass } from "./rule-class";
import { Branches, Select } from "./values/select";
import { Unknown, UNKNOWN_TEXT } from "./values/unknown";

export interface UnknownCall {
  readonly args: readonly Value[];
  readonly names: readonly string[];
  /** This is the name of what is called. */
  readonly callee?: string;
}

/** A call reads what these arguments name. It may derive names from those, but does not declare them. */
export const INPUTS = nameSet("srcs hdrs deps data");
/** No macro makes names of these. */
const IDLE = nameSet("name visibility tags size timeout licenses compatible_with target_compatible_with");

/** Gives the call's `name`, or else its first argument, if that is a string. */
export function nameIn({ args, names }: UnknownCall): string | undefined {
  const count = args.length - names.length;
  const name = names.includes("name") ? args[count + names.indexOf("name")] : count > 0 && args[0];
  return typeof name === "string" ? name : undefined;
}

/** Gives the arguments of a function that is running, as far as its variables still hold them. */
export function argumentsIn({ unit, slots }: Frame): UnknownCall {
  const { parameters = [], kwargsSlot = -1 } = unit as Partial<FunctionUnit>;
  const at = (slot: number): Value => {
    const held = slots[slot];
    return (held instanceof Cell ? held.value : held) ?? null;
  };
  const rest = at(kwargsSlot);
  const more = rest instanceof Dict ? rest : new Dict();
  return {
    args: [...parameters.map((_, slot) => at(slot)), ...more.values],
    names: [...parameters, ...more.keys.map((key) => (typeof key === "string" ? key : ""))],
  };
}

/** This runs once the BUILD file has ended, when it is known which inputs there are. */
export function openFor(calls: readonly UnknownCall[], loaded: Package, layout: Layout): void {
  const exists = (text: string): boolean => {
    const name = text.replace(/^:/, "");
    if (name.includes(":") || name.startsWith("//") || name.startsWith("@")) return true;
    if (labelProblem(`:${name}`) !== undefined || name.includes("*")) return true;
    return loaded.targets.has(name) || layout.kindOf(loaded.id.label(name)) !== undefined;
  };
  for (const { args, names, callee = "" } of calls) {
    const count = args.length - names.length;
    const name = nameIn({ args, names });
    if (name === undefined || name.includes(UNKNOWN_TEXT)) {
      loaded.openings.isUnbounded = true;
      continue;
    }
    const texts = args.flatMap((value, at) => {
      const keyword = names[at - count] ?? "";
      if (IDLE.has(keyword)) return [];
      return INPUTS.has(keyword) ? textsIn(value).filter(exists) : textsIn(value);
    });
    loaded.openings.addCall(name, texts);
    loaded.openings.addSiblings(name, callee);
  }
}

/** Whether an unknown was given a rule or a macro. It then wraps that, often for a test whose files need not exist. */
export function wrapsRule(ruleClass: RuleClass): boolean {
  const call = ruleClass.argument("call");
  const given = call instanceof Tuple ? call.items.slice(1) : [];
  return given.some((item) => isObject(item) && (item.tag === Tag.Function || item instanceof RuleClass));
}

function textsIn(value: Value): string[] {
  return [...reach<Value>([value], partsOf)].flatMap((part) => {
    if (part instanceof Label) return [part.text];
    return typeof part === "string" ? [part] : [];
  });
}

function partsOf(value: Value): readonly Value[] {
  if (value instanceof List || value instanceof Tuple) return value.items;
  if (value instanceof Dict) return [...value.keys, ...value.values];
  if (value instanceof Struct) return [...value.fields.values()];
  if (value instanceof Select) return value.parts;
  if (value instanceof Branches) return value.dict.values;
  return value instanceof Unknown ? value.known : [];
}

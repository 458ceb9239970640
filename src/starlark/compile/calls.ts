import type * as N from "../../syntax/nodes";
import { getAttribute, methodsFor } from "../attributes";
import { fail } from "../error";
import { elementsOf } from "../iteration";
import { bindBraces } from "../library/templates";
import { call, NO_NAMES, unknownOf } from "../operations";
import type { Frame } from "../thread";
import { Builtin } from "../values/builtin";
import { StarlarkFunction } from "../values/function";
import { joined } from "../values/positions";
import { Dict } from "../values/tables";
import { Tag, tagOf, typeOf, type Value } from "../values/value";
import { fieldSpan, stringOf } from "./expressions";
import { Operand, valuesOf } from "./operands";
import { intern, type Code, type Variables } from "./variables";

/** The arguments that are written out. The last are the named ones. */
interface Written {
  readonly operands: readonly Operand[];
  readonly names: readonly string[];
}

export function compileCall(node: N.Call, scope: Variables): Code {
  const { callee } = node;
  const args = node.args.filter((arg) => arg.kind !== "Unpack");
  const keywords = args.filter((arg) => arg.kind === "Keyword").map(({ name }) => name.name);
  const written = {
    operands: args.map((arg) => Operand.of(arg.kind === "Keyword" ? arg.value : arg, scope)),
    names: namesOf(keywords, scope),
  };
  if (args.length < node.args.length) return compileUnpacking(node, written, scope);
  if (callee.kind === "Dot")
    return compileFormat(node, callee, written, scope) ?? compileMethodCall(node, callee, written, scope);
  const target = Operand.of(callee, scope);
  const { operands, names } = written;
  const [first, second] = operands;
  const known = target.constant;
  if (known instanceof Builtin && known.takesDirectly(operands.length, names)) {
    return (frame) => {
      const x = first?.get(frame);
      const y = second?.get(frame);
      frame.at = node;
      return known.invokeDirectly(frame.thread, null, x, y);
    };
  }
  return (frame) => {
    const value = target.get(frame);
    const values = valuesOf(operands, frame);
    frame.at = node;
    return value instanceof StarlarkFunction
      ? value.call(frame.thread, values, names)
      : call(value, values, names, frame.thread);
  };
}

function namesOf(keywords: readonly string[], scope: Variables): readonly string[] {
  if (keywords.length === 0) return NO_NAMES;
  return scope.isInFunction ? keywords.map(intern) : keywords;
}

/** A method of a built-in type is called without binding it first, and each call remembers the last that it found. */
function compileMethodCall(
  node: N.Call,
  callee: N.Dot,
  { operands, names }: Written,
  scope: Variables,
): Code {
  const target = Operand.of(callee.object, scope);
  const { name } = callee;
  const at = fieldSpan(callee);
  const [first, second] = operands;
  const known = { tag: Tag.None, method: undefined as Builtin | undefined, isDirect: false };
  const isGet = name === "get" && operands.length <= 2 && names.length === 0;
  return (frame) => {
    const object = target.get(frame);
    // `get` is the commonest method in macros.
    if (isGet && first && object instanceof Dict) {
      const key = first.get(frame);
      const fallback = second ? second.get(frame) : null;
      frame.at = node;
      const value = object.get(key, frame.thread);
      return value === undefined ? fallback : value;
    }
    const tag = tagOf(object);
    if (tag !== known.tag) {
      known.tag = tag;
      known.method = methodsFor(tag)?.get(name);
      known.isDirect = known.method?.takesDirectly(operands.length, names) === true;
    }
    const { method } = known;
    if (method !== undefined && known.isDirect) {
      const x = first?.get(frame);
      const y = second?.get(frame);
      frame.at = node;
      return method.invokeDirectly(frame.thread, object, x, y);
    }
    frame.at = at;
    const value = method ? object : getAttribute(object, name, frame.thread);
    const args = valuesOf(operands, frame);
    frame.at = node;
    return method ? method.invoke(frame.thread, value, args, names) : call(value, args, names, frame.thread);
  };
}

/** Compiles `"...".format(...)`, whose fields are matched with the arguments only once. */
function compileFormat(node: N.Call, callee: N.Dot, written: Written, scope: Variables): Code | undefined {
  if (callee.name !== "format" || callee.object.kind !== "String" || !scope.isInFunction) return undefined;
  const { operands, names } = written;
  const fill = bindBraces(stringOf(callee.object, scope), operands.length - names.length, names);
  return (
    fill &&
    ((frame) => {
      const args = valuesOf(operands, frame);
      frame.at = node;
      return fill(args, frame.thread);
    })
  );
}

/** Compiles a call with `*args` or `**kwargs`. */
function compileUnpacking(node: N.Call, { operands, names }: Written, scope: Variables): Code {
  const target = Operand.of(node.callee, scope);
  const [star, stars] = ["*", "**"].map((operator) => {
    const arg = node.args.find((each) => each.kind === "Unpack" && each.operator === operator);
    return arg?.kind === "Unpack" ? { at: arg, operand: Operand.of(arg.value, scope) } : undefined;
  });
  return (frame: Frame): Value => {
    const { thread } = frame;
    const callee = target.get(frame);
    let args = valuesOf(operands, frame);
    if (star) {
      const sequence = star.operand.get(frame);
      frame.at = star.at;
      const items = elementsOf(sequence, thread);
      const split = args.length - names.length;
      thread.allocate(items.length + args.length);
      args = [...args.slice(0, split), ...items, ...args.slice(split)];
    }
    if (!stars) {
      frame.at = node;
      return call(callee, args, names, thread);
    }
    const mapping = stars.operand.get(frame);
    frame.at = stars.at;
    if (!(mapping instanceof Dict)) {
      const type = typeOf(mapping);
      if (unknownOf(mapping) === undefined) fail(`got ${type} after \`**\`, want dict`);
      // The call is made with what is known, for its effects.
      frame.at = node;
      call(callee, args, names, thread);
      return mapping;
    }
    const { keys } = mapping;
    thread.spend(6 + keys.length * (3 + (names.length >> 2)));
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at] as Value;
      if (typeof key !== "string") fail(`got ${typeOf(key)} as a keyword, want string`);
      for (let index = 0; index < names.length; index++)
        if (names[index] === key) fail(`got multiple values for \`${key}\``);
    }
    frame.at = node;
    return callee instanceof StarlarkFunction
      ? callee.call(thread, args, names, mapping)
      : call(callee, joined(args, mapping.values), joined(names, keys as readonly string[]), thread);
  };
}

import type * as N from "../../syntax/nodes";
import { getAttribute, methodsFor } from "../attributes";
import { fail } from "../error";
import { elementsOf } from "../iteration";
import { call, NO_NAMES, unknownOf } from "../operations";
import type { Frame } from "../thread";
import type { Builtin } from "../values/builtin";
import { joined } from "../values/positions";
import { Dict } from "../values/tables";
import { Tag, tagOf, typeOf, type Value } from "../values/value";
import { fieldSpan } from "./expressions";
import { Operand, valuesOf } from "./operands";
import { intern, type Code, type Variables } from "./variables";

export function compileCall(node: N.Call, scope: Variables): Code {
  const { callee } = node;
  const target = Operand.of(callee.kind === "Dot" ? callee.object : callee, scope);
  const written = node.args.filter((arg) => arg.kind !== "Unpack");
  const operands = written.map((arg) => Operand.of(arg.kind === "Keyword" ? arg.value : arg, scope));
  const keywords = written.flatMap((arg) => (arg.kind === "Keyword" ? arg.name.name : []));
  const names = keywords.length === 0 ? NO_NAMES : scope.isInFunction ? keywords.map(intern) : keywords;
  const unpacking = written.length < node.args.length ? compileUnpacking(node, names, scope) : undefined;
  if (callee.kind !== "Dot") {
    return (frame) => {
      const value = target.get(frame);
      const args = valuesOf(operands, frame);
      if (unpacking) return unpacking(frame, value, args);
      frame.at = node;
      return call(value, args, names, frame.thread);
    };
  }

  // A method of a built-in type is called without binding it first, and each call remembers the last that it found.
  const [{ name }, at] = [callee, fieldSpan(callee)];
  let knownTag = Tag.None;
  let knownMethod: Builtin | undefined;
  return (frame) => {
    const object = target.get(frame);
    const tag = tagOf(object);
    if (tag !== knownTag && !unpacking) knownMethod = methodsFor((knownTag = tag))?.get(name);
    const method = knownMethod;
    if (!method) frame.at = at;
    const value = method ? object : getAttribute(object, name, frame.thread);
    const args = valuesOf(operands, frame);
    if (unpacking) return unpacking(frame, value, args);
    frame.at = node;
    return method ? method.invoke(frame.thread, value, args, names) : call(value, args, names, frame.thread);
  };
}

/** Adds `*args` and `**kwargs` to the arguments that are written out, and makes the call. */
function compileUnpacking(
  node: N.Call,
  names: readonly string[],
  scope: Variables,
): (frame: Frame, callee: Value, args: Value[]) => Value {
  const [star, stars] = ["*", "**"].map((operator) => {
    const arg = node.args.find((each) => each.kind === "Unpack" && each.operator === operator);
    return arg?.kind === "Unpack" ? { at: arg, operand: Operand.of(arg.value, scope) } : undefined;
  });
  return (frame, callee, written) => {
    const { thread } = frame;
    let args = written;
    let allNames = names;
    if (star) {
      const sequence = star.operand.get(frame);
      frame.at = star.at;
      const items = elementsOf(sequence, thread);
      const split = args.length - names.length;
      thread.allocate(items.length + args.length);
      args = [...args.slice(0, split), ...items, ...args.slice(split)];
    }
    if (stars) {
      const mapping = stars.operand.get(frame);
      frame.at = stars.at;
      if (!(mapping instanceof Dict))
        return unknownOf(mapping) ?? fail(`got ${typeOf(mapping)} after \`**\`, want dict`);
      const { keys, values } = mapping;
      thread.spend(6 + keys.length * (3 + (names.length >> 2)));
      for (const key of keys) {
        if (typeof key !== "string") fail(`got ${typeOf(key)} as a keyword, want string`);
        for (const name of names) if (name === key) fail(`got multiple values for \`${key}\``);
      }
      allNames = joined(names, keys as readonly string[]);
      args = joined(args, values);
    }
    frame.at = node;
    return call(callee, args, allNames, thread);
  };
}

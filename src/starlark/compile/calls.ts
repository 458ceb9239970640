import type * as N from "../../syntax/nodes";
import { getAttribute, methodsFor } from "../attributes";
import { fail } from "../error";
import { elementsOf } from "../iteration";
import { call, NO_NAMES, unknownOf } from "../operations";
import type { Frame } from "../thread";
import type { Builtin } from "../values/builtin";
import { Dict } from "../values/tables";
import { Tag, tagOf, typeOf, type Value } from "../values/value";
import { compileAll, compileExpression, fieldSpan } from "./expressions";
import type { Code, Variables } from "./variables";

/** Evaluates the arguments, and calls `method` on the value or else the value itself. */
type Invoke = (frame: Frame, value: Value, method: Builtin | undefined) => Value;

export function compileCall(node: N.Call, scope: Variables): Code {
  const { callee } = node;
  const target = compileExpression(callee.kind === "Dot" ? callee.object : callee, scope);
  const invoke = compileArguments(node, scope);
  if (callee.kind !== "Dot") return (frame) => invoke(frame, target(frame), undefined);

  // A method of a built-in type is called without binding it first, and each call remembers the last that it found.
  const [{ name }, at] = [callee, fieldSpan(callee)];
  let knownTag = Tag.None;
  let method: Builtin | undefined;
  return (frame) => {
    const object = target(frame);
    const tag = tagOf(object);
    if (tag !== knownTag) method = methodsFor((knownTag = tag))?.get(name);
    if (method) return invoke(frame, object, method);
    frame.at = at;
    return invoke(frame, getAttribute(object, name, frame.thread), undefined);
  };
}

function compileArguments(node: N.Call, scope: Variables): Invoke {
  const written = node.args.filter((arg) => arg.kind !== "Unpack");
  const values = compileAll(
    written.map((arg) => compileExpression(arg.kind === "Keyword" ? arg.value : arg, scope)),
  );
  const keywords = written.flatMap((arg) => (arg.kind === "Keyword" ? arg.name.name : []));
  const names = keywords.length > 0 ? keywords : NO_NAMES;
  const [star, stars] = ["*", "**"].map((operator) => {
    const arg = node.args.find((each) => each.kind === "Unpack" && each.operator === operator);
    return arg?.kind === "Unpack" ? { at: arg, code: compileExpression(arg.value, scope) } : undefined;
  });
  if (!star && !stars) {
    return (frame, value, method) => {
      const args = values(frame);
      frame.at = node;
      return method
        ? method.invoke(frame.thread, value, args, names)
        : call(value, args, names, frame.thread);
    };
  }
  return (frame, value, method) => {
    const { thread } = frame;
    let args = values(frame);
    let allNames = names;
    if (star) {
      const sequence = star.code(frame);
      frame.at = star.at;
      const items = elementsOf(sequence, thread);
      const split = args.length - names.length;
      thread.allocate(items.length + args.length);
      args = args.slice(0, split).concat(items, args.slice(split));
    }
    if (stars) {
      const mapping = stars.code(frame);
      frame.at = stars.at;
      if (!(mapping instanceof Dict))
        return unknownOf(mapping) ?? fail(`got ${typeOf(mapping)} after \`**\`, want dict`);
      const more = names.slice();
      thread.spend(6 + 3 * mapping.entries.size);
      mapping.entries.forEach((item, key) => {
        more.push(typeof key === "string" ? key : fail(`got ${typeOf(key)} as a keyword, want string`));
        args.push(item);
      });
      allNames = more;
    }
    frame.at = node;
    return method ? method.invoke(thread, value, args, allNames) : call(value, args, allNames, thread);
  };
}

/** Compiles expressions to closures. Each notes its node in the frame before it does what can fail. */
import { isFloatLiteral } from "../../syntax/checks/literals";
import type * as N from "../../syntax/nodes";
import { fieldsOf } from "../../syntax/scopes";
import { literalValue } from "../../syntax/strings";
import { asBytes, decode, encode, isRawByte } from "../../text/encoding";
import { getAttribute } from "../attributes";
import { fail } from "../error";
import { index, slice, unary } from "../operations";
import { normalize } from "../values/numbers";
import { Bytes, List, Tuple } from "../values/sequences";
import { Dict } from "../values/tables";
import { brief, repr, str } from "../values/text";
import { Float, truth, type Value } from "../values/value";
import { compileCall } from "./calls";
import { compileComprehension } from "./comprehensions";
import { compileFunction } from "./functions";
import { Operand, valuesOf } from "./operands";
import { compileBinary } from "./operators";
import { intern, type Code, type Variables } from "./variables";

export function compileExpression(node: N.Expression, scope: Variables): Code {
  scope.cost++;
  switch (node.kind) {
    case "Identifier":
      return scope.read(node);
    case "String":
      return constant(stringOf(node, scope));
    case "Bytes":
      return constant(new Bytes(asBytes(withLineFeeds(node))));
    case "Number":
      return constant(numberOf(node.text));
    case "FString":
      return compileFString(node, scope);
    case "Paren":
      return compileExpression(node.inner, scope);
    case "List":
    case "Tuple":
      return compileSequence(node, scope);
    case "Dict":
      return compileDict(node, scope);
    case "Comprehension":
      return compileComprehension(node, scope);
    case "Call":
      return compileCall(node, scope);
    case "Binary":
      return compileBinary(node, scope);
    case "Lambda":
      return compileFunction(node, scope);
    case "Conditional":
      return compileConditional(node, scope);
    case "Unary":
      return compileUnary(node, scope);
    case "Dot":
      return compileDot(node, scope);
    case "Index":
      return compileIndex(node, scope);
    case "Slice":
      return compileSlice(node, scope);
    case "Set":
    case "Ellipsis":
      return constant(null);
  }
}

export function fieldSpan({ end, name }: N.Dot): { start: number; end: number } {
  return { start: end - name.length, end };
}

function constant(value: Value): Code {
  return () => value;
}

/** buildifier spells text beyond ASCII as the octal escapes of its bytes, which must come to the same string. */
export function stringOf(node: N.StringLiteral, scope: Variables): string {
  const value = withLineFeeds(node);
  const whole = node.text.includes("\\") && isRawByte(value) ? decode(encode(value)) : value;
  return scope.isInFunction ? intern(whole) : whole;
}

/** A line break in a literal is a line feed, however the file ends its lines. */
function withLineFeeds({ text, value }: N.StringLiteral | N.BytesLiteral | N.FString): string {
  return text.includes("\r\n") ? literalValue(text.replaceAll("\r\n", "\n")) : value;
}

function numberOf(text: string): Value {
  if (isFloatLiteral(text)) return new Float(Number(text));
  return text.length < 12 ? Number(text) : normalize(BigInt(text));
}

function compileSequence(node: N.List | N.Tuple, scope: Variables): Code {
  const items = node.items.map((item) => Operand.of(item, scope));
  scope.cost += 4;
  if (node.kind === "List") return (frame) => new List(valuesOf(items, frame));
  return (frame) => new Tuple(valuesOf(items, frame));
}

function compileConditional(node: N.Conditional, scope: Variables): Code {
  const condition = compileExpression(node.condition, scope);
  const whenTrue = compileExpression(node.whenTrue, scope);
  const whenFalse = compileExpression(node.whenFalse, scope);
  return (frame) => (truth(condition(frame)) ? whenTrue(frame) : whenFalse(frame));
}

function compileUnary(node: N.Unary, scope: Variables): Code {
  const { operator } = node;
  const operand = compileExpression(node.operand, scope);
  if (operator === "not") return (frame) => !truth(operand(frame));
  return (frame) => {
    const value = operand(frame);
    frame.at = node;
    return unary(operator, value, frame.thread);
  };
}

function compileDot(node: N.Dot, scope: Variables): Code {
  const { name } = node;
  const object = compileExpression(node.object, scope);
  const at = fieldSpan(node);
  scope.cost += 2;
  return (frame) => {
    const value = object(frame);
    frame.at = at;
    return getAttribute(value, name, frame.thread);
  };
}

function compileIndex(node: N.Index, scope: Variables): Code {
  const object = Operand.of(node.object, scope);
  const key = Operand.of(node.index, scope);
  scope.cost += 2;
  return (frame) => {
    const container = object.get(frame);
    const wanted = key.get(frame);
    frame.at = node;
    return index(container, wanted, frame.thread);
  };
}

function compileSlice(node: N.Slice, scope: Variables): Code {
  const boundOf = (bound: N.Expression | null): Operand =>
    bound ? Operand.of(bound, scope) : Operand.constant(null);
  const object = Operand.of(node.object, scope);
  const from = boundOf(node.from);
  const to = boundOf(node.to);
  const step = boundOf(node.step);
  scope.cost += 8;
  return (frame) => {
    const sequence = object.get(frame);
    const start = from.get(frame);
    const stop = to.get(frame);
    const stride = step.get(frame);
    frame.at = node;
    return slice(sequence, start, stop, stride, frame.thread);
  };
}

function compileDict(node: N.Dict, scope: Variables): Code {
  const entries = node.items.map(({ key, value }) => ({
    at: key,
    key: compileExpression(key, scope),
    value: compileExpression(value, scope),
  }));
  scope.cost += 10;
  return (frame) => {
    const dict = new Dict();
    for (const entry of entries) {
      const key = entry.key(frame);
      const value = entry.value(frame);
      const { size } = dict;
      frame.at = entry.at;
      dict.set(key, value, frame.thread);
      if (dict.size === size) fail(`the dict has the duplicate key ${brief(key, frame.thread)}`);
    }
    return dict;
  };
}

function compileFString(node: N.FString, scope: Variables): Code {
  const fields = fieldsOf(node).map((field) => scope.read(field));
  const parts = withLineFeeds(node)
    .split(/(\{\{|\}\}|\{[^{}]*\})/)
    .map((part, at): Code => {
      const field = at % 2 === 1 && !/^(\{\{|\}\})$/.test(part) ? fields.shift() : undefined;
      if (!field) return constant(at % 2 === 1 ? part.charAt(0) : part);
      const show = part.endsWith("!r}") ? repr : str;
      return (frame) => show(field(frame), frame.thread);
    });
  scope.cost += 3 * parts.length;
  return (frame) => {
    let text = "";
    frame.at = node;
    for (const part of parts) {
      text += part(frame) as string;
      frame.thread.allocateText(text.length);
    }
    return text;
  };
}

/** What a dot finds on a value. Every lookup is in a `Map`, so no name leads to a JavaScript property. */
import { didYouMean } from "../text/spelling";
import { fail } from "./error";
import { BYTES_METHODS, DICT_METHODS, LIST_METHODS, SET_METHODS } from "./library/collections";
import { STRING_METHODS } from "./library/strings";
import { unknownOf } from "./operations";
import type { Thread } from "./thread";
import { BoundMethod, type Builtin } from "./values/builtin";
import { isObject, Tag, tagOf, typeOf, type Value } from "./values/value";

export function methodsFor(tag: Tag): ReadonlyMap<string, Builtin> | undefined {
  switch (tag) {
    case Tag.String:
      return STRING_METHODS;
    case Tag.List:
      return LIST_METHODS;
    case Tag.Dict:
      return DICT_METHODS;
    case Tag.Set:
      return SET_METHODS;
    case Tag.Bytes:
      return BYTES_METHODS;
    default:
      return undefined;
  }
}

export function findAttribute(value: Value, name: string, thread: Thread): Value | undefined {
  if (isObject(value) && value.attribute) return value.attribute(name, thread);
  const method = methodsFor(tagOf(value))?.get(name);
  return method ? new BoundMethod(method, value) : unknownOf(value);
}

export function getAttribute(value: Value, name: string, thread: Thread): Value {
  const found = findAttribute(value, name, thread);
  if (found !== undefined) return found;
  return (
    thread.standInForField?.(value, name) ??
    fail(`the ${typeOf(value)} has no field or method \`${name}\`${didYouMean(name, attributeNames(value))}`)
  );
}

export function setAttribute(object: Value, name: string, value: Value, thread: Thread): void {
  if (!isObject(object) || !object.setAttribute)
    fail(`cannot set the field \`${name}\` of a ${typeOf(object)}`);
  object.setAttribute(name, value, thread);
}

export function attributeNames(value: Value): string[] {
  const own = isObject(value) ? value.attributeNames?.() : undefined;
  return [...(own ?? methodsFor(tagOf(value))?.keys() ?? [])].sort();
}

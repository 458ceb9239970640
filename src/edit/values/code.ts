/** Questions about a piece of code: which names it needs, and whether it says the same as another. */
import { calledName } from "../../syntax/calls";
import type { Expression, Node } from "../../syntax/nodes";
import { resolveScopes } from "../../syntax/scopes";
import { forEachChild } from "../../syntax/walker.generated";
import { isNew } from "../draft/nodes";
import { parseCode, type Code } from "./words";

const NAMES = new WeakMap<Code, readonly string[]>();
const LAYOUT_FIELDS = ["comments", "origin"];

/** The names that the code uses and does not bind itself. */
export function namesInCode(code: Code): readonly string[] {
  let names = NAMES.get(code);
  if (!names) {
    const { free } = resolveScopes(code.tree.root);
    names = free.filter(({ name }) => name.start >= code.parsed.start).map(({ name }) => name.name);
    NAMES.set(code, names);
  }
  return names;
}

/** Code from a command lies in a draft as one piece of text. This gives it back parsed. */
export function codeOf(node: Node): Code | undefined {
  return node.kind === "Identifier" && isNew(node) ? parseCode(node.name) : undefined;
}

/** Gives a key that is equal for two pieces of code that differ only in spacing, quotes and comments. */
export function codeKey(given: Node): string {
  const node = codeOf(given)?.parsed ?? given;
  if (node.kind === "String") return JSON.stringify(node.value);
  const describe = (value: unknown): string => {
    if (Array.isArray(value)) return `[${value.map(describe).join()}]`;
    return typeof value === "object" && value !== null ? codeKey(value as Node) : JSON.stringify(value);
  };
  // The only numbers among a node's fields are offsets.
  const fields = Object.entries(node)
    .filter(([field, value]) => typeof value !== "number" && !LAYOUT_FIELDS.includes(field))
    .map(([field, value]) => `${field}:${describe(value)}`);
  return `{${fields.sort().join()}}`;
}

/** Whether the code gives a list or a `select`, whatever its names stand for. */
export function givesList(given: Expression): boolean {
  const node = codeOf(given)?.parsed ?? given;
  if (node.kind === "Comprehension") return node.element.kind !== "Entry";
  if (node.kind === "Binary") return node.operators[0] === "+" && node.operands.some(givesList);
  return node.kind === "List" || ["glob", "select"].includes(calledName(node));
}

export function holdsComments(node: Node): boolean {
  let found = node.comments !== null;
  forEachChild(node, (child) => {
    found ||= holdsComments(child);
  });
  return found;
}

import type { Expression } from "../../syntax/nodes";
import { defineRule } from "../rule";

const INTEGER = /^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;

/**
 * A key that a dict literal repeats.
 *
 * Unlike Python, Starlark does not keep the last value: it fails. The rule compares strings, numbers, names,
 * and tuples of these.
 *
 * @bad defs.bzl
 * SUFFIXES = {"linux": ".so", "linux": ".dylib"}
 * @good
 * SUFFIXES = {"linux": ".so", "macos": ".dylib"}
 */
export default defineRule({
  name: "duplicate-key",
  preset: "recommended",
  severity: "error",
  nodes: {
    Dict({ items }, context) {
      if (items.length < 2) return;
      const strings = new Map<string, number>();
      const others = new Map<string, number>();
      for (const { key } of items) {
        const offsets = key.kind === "String" ? strings : others;
        const identity = key.kind === "String" ? key.value : identityOf(key);
        if (identity === undefined) continue;
        const first = offsets.get(identity);
        if (first === undefined) offsets.set(identity, key.start);
        else
          context.report(
            key,
            `this key is already on line ${context.tree.source.line(first)}; merge the entries, or remove one`,
          );
      }
    },
  },
});

/** Gives the same text for keys that are surely equal, and undefined for a key that has to be computed. */
function identityOf(key: Expression): string | undefined {
  switch (key.kind) {
    case "String":
      return JSON.stringify(key.value);
    case "Number":
      return INTEGER.test(key.text) ? BigInt(key.text).toString() : key.text;
    case "Identifier":
      return key.name;
    case "Unary":
      return key.operand.kind === "Number" ? `${key.operator} ${identityOf(key.operand) ?? ""}` : undefined;
    case "Tuple": {
      const items = key.items.map(identityOf);
      return items.includes(undefined) ? undefined : `(${items.join()})`;
    }
    default:
      return undefined;
  }
}

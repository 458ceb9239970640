import { docstringLiteralOf } from "../../syntax/docstring";
import type { Node, Statement } from "../../syntax/nodes";
import { defineRule, forEachOf, type RuleContext } from "../rule";

const VALUES_ONLY = new Set<Node["kind"]>([
  "Identifier",
  "Number",
  "String",
  "Bytes",
  "FString",
  "List",
  "Tuple",
  "Set",
  "Dict",
  "Comprehension",
  "Paren",
  "Dot",
  "Index",
  "Slice",
  "Unary",
  "Binary",
  "Conditional",
  "Lambda",
]);

/**
 * An expression whose value is thrown away.
 *
 * It is most often a slip: a missing `return`, `==` for `=`, or a docstring that is not the first
 * statement. A list comprehension at the top level is allowed, since BUILD files have no other loop.
 *
 * @bad defs.bzl
 * def double(n):
 *     n * 2
 * @good
 * def double(n):
 *     return n * 2
 */
export default defineRule({
  name: "no-effect",
  preset: "buildifier",
  nodes: forEachOf(
    ["File", "Def", "Branch", "For", "While"],
    (block: Extract<Node, { body: unknown }>, context: RuleContext) => {
      const docstring = block.kind === "File" || block.kind === "Def" ? docstringLiteralOf(block) : undefined;
      for (const statement of block.body) {
        if (!VALUES_ONLY.has(statement.kind) || statement === docstring) continue;
        if (block.kind === "File" && statement.kind === "Comprehension" && statement.element.kind !== "Entry")
          continue;
        context.report(statement, { message: "this value is not used", hint: hintFor(statement) });
      }
    },
  ),
});

function hintFor(statement: Statement): string | undefined {
  if (statement.kind === "String")
    return "a docstring must be the first statement; elsewhere, write a comment";
  return statement.kind === "Comprehension" ? "write a `for` loop" : undefined;
}

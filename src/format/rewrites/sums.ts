import { isDeclarative } from "../../bazel/file-kinds";
import type { Expression, List, Node } from "../../syntax/nodes";
import type { Rewrite } from "../rewrite";
import type { Wrapping } from "../wrapping";

/** In a sum of lists, a line break after `+` moves into the brackets next to it: `a + [` starts the next list. */
export const sums: Rewrite = {
  name: "sums",
  appliesTo: isDeclarative,
  nodes: {
    Binary(sum, { wrapping }) {
      const { operands, operators } = sum;
      for (let first = operators.indexOf("+"); first >= 0;) {
        let last = first;
        while (operators[last] === "+") last++;
        joinLines(operands.slice(first, last + 1), first === 0, wrapping);
        first = operators.indexOf("+", last);
      }
      return sum;
    },
  },
};

/** Unless `leadsSum`, the first term is only the tail of a difference, and does not count as a list. */
function joinLines(terms: readonly Expression[], leadsSum: boolean, wrapping: Wrapping): void {
  if (!terms.some((term, index) => (leadsSum || index > 0) && listIn(term))) return;
  for (let index = 1; index < terms.length; index++) {
    const left = terms[index - 1] as Expression;
    const right = terms[index] as Expression;
    if (!wrapping.breaksBetween(left, right)) continue;
    const list = listIn(right);
    if (list) expandInnermost(list, wrapping);
    if (list || ((leadsSum || index > 1) && spansLines(left, wrapping))) wrapping.pullUp(right);
  }
}

/** The list that a node is, or that it is a call around, as with `glob([...])`. */
function listIn(node: Node): List | undefined {
  if (node.kind === "List") return node;
  const only = node.kind === "Call" ? onlyItem(node.args) : undefined;
  return only && listIn(only);
}

function expandInnermost(list: List, wrapping: Wrapping): void {
  if (wrapping.wish(list) === "expanded") return;
  const only = onlyItem(list.items);
  const inner = only && listIn(only);
  if (inner) expandInnermost(inner, wrapping);
  else wrapping.expand(list);
}

function spansLines(node: Node, wrapping: Wrapping): boolean {
  if (node.kind !== "List" && node.kind !== "Call") return false;
  const only = node.kind === "Call" ? onlyItem(node.args) : undefined;
  return wrapping.isExpanded(node) || (only !== undefined && spansLines(only, wrapping));
}

function onlyItem(items: readonly Node[]): Node | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** The dicts that an attribute's value is made of: the terms of a union, and the branches of a `select`. */
import { isName } from "../../syntax/calls";
import { mapPreserving } from "../../syntax/lists";
import type { Binary, Dict, Entry, Expression, Node } from "../../syntax/nodes";
import { remember } from "../../text/remember";
import { newDict, revise } from "../draft/nodes";
import { branchesOf, mapParts, withBranches } from "./lists";

/** Gives the values of a variable of the file, and nothing for any other part. */
export type Resolve = (part: Expression) => readonly Expression[];

export function isUnion(node: Node): node is Binary {
  return node.kind === "Binary" && node.operators.every((operator) => operator === "|");
}

export function keyOfEntry({ key }: Entry): string | undefined {
  return key.kind === "String" ? key.value : undefined;
}

/** A dict that the change empties leaves its union, unless it has comments. */
export function mapDicts(value: Expression, change: (dict: Dict) => Dict): Expression {
  return mapParts(value, (part) => {
    if (part.kind === "Dict") return change(part);
    if (!isUnion(part)) return part;
    const changed = mapPreserving(part.operands, (term) => mapDicts(term, change));
    const operands = changed.filter(
      (term, index) =>
        term === part.operands[index] ||
        term.kind !== "Dict" ||
        term.items.length > 0 ||
        term.comments !== null,
    );
    if (operands.length === changed.length) return revise(part, { operands: changed });
    if (operands.length < 2) return operands[0] ?? newDict([]);
    return revise(part, { operands, operators: part.operators.slice(0, operands.length - 1) });
  });
}

export function mapEntries(value: Expression, change: (entry: Entry) => Entry): Expression {
  return mapDicts(value, (dict) => revise(dict, { items: mapPreserving(dict.items, change) }));
}

/** The keys that the value has in `some` configuration, or in `every` one. */
export function keysOf(value: Expression, which: "some" | "every", resolve: Resolve): Set<string> {
  if (value.kind === "Dict") return new Set(value.items.flatMap((entry) => keyOfEntry(entry) ?? []));
  const branches = branchesOf(value)?.items.map((entry) => entry.value);
  const parts = branches ?? termsOfDict(value, resolve);
  const sets = parts.map((part) => keysOf(part, which, resolve));
  const all = sets.flatMap((keys) => [...keys]);
  return new Set(
    branches && which === "every" ? all.filter((key) => sets.every((keys) => keys.has(key))) : all,
  );
}

function termsOfDict(value: Expression, resolve: Resolve): readonly Expression[] {
  if (isUnion(value)) return value.operands;
  return value.kind === "Paren" ? [value.inner] : resolve(value);
}

/**
 * Adds each entry wherever the value lacks its key. With `overrides`, a key that only a variable brings counts as
 * lacking. The result is undefined if the value has no place for entries.
 */
export function withEntries(
  value: Expression,
  entries: readonly Entry[],
  resolve: Resolve,
  overrides: boolean,
): Expression | undefined {
  if (isUnion(value)) return growUnion(value, entries, resolve, overrides);
  const held = keysOf(value, "every", overrides ? () => [] : resolve);
  const missing = entries.filter((entry) => !held.has(keyOfEntry(entry) ?? ""));
  if (missing.length === 0) return value;
  if (isName(value, "None")) return newDict(missing);
  if (value.kind === "Dict") return revise(value, { items: [...value.items, ...missing] });
  if (value.kind === "Paren") {
    const inner = withEntries(value.inner, missing, resolve, overrides);
    return inner && revise(value, { inner });
  }
  const branches = branchesOf(value)?.items;
  if (!branches || value.kind !== "Call") return undefined;
  const grown = branches.flatMap((branch) => {
    const inner = withEntries(branch.value, missing, resolve, overrides);
    return inner ? revise(branch, { value: inner }) : [];
  });
  return grown.length === branches.length ? withBranches(value, grown) : undefined;
}

/** In a union the last term with a key wins, so each entry goes where it neither hides nor is hidden by mistake. */
function growUnion(
  union: Binary,
  entries: readonly Entry[],
  resolve: Resolve,
  overrides: boolean,
): Expression | undefined {
  const terms = union.operands.map((term) => {
    const written = keysOf(term, "some", () => []);
    const all = keysOf(term, "some", resolve);
    return {
      isDict: term.kind === "Dict",
      certain: keysOf(term, "every", overrides ? () => [] : resolve),
      mayHave: (key: string): boolean => all.has(key),
      borrows: (key: string): boolean => all.has(key) && !written.has(key),
    };
  });
  const byTerm = new Map<number, Entry[]>();
  for (const entry of entries) {
    const key = keyOfEntry(entry) ?? "";
    const floor = overrides ? terms.findLastIndex(({ borrows }) => borrows(key)) : -1;
    if (terms.some(({ certain }, index) => index > floor && certain.has(key))) continue;
    const home = terms.findIndex(
      ({ isDict, mayHave }, index) => index > floor && (isDict || (!overrides && mayHave(key))),
    );
    remember(byTerm, home, () => []).push(entry);
  }
  if (byTerm.size === 0) return union;
  const operands = union.operands.flatMap(
    (term, index) => withEntries(term, byTerm.get(index) ?? [], resolve, overrides) ?? [],
  );
  if (operands.length < terms.length) return undefined;
  const homeless = byTerm.get(-1);
  if (!homeless) return revise(union, { operands });
  return revise(union, { operands: [...operands, newDict(homeless)], operators: [...union.operators, "|"] });
}

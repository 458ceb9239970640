/** Edits to a file's loads. What they add goes where the formatter would put it. */
import type { Load, LoadSymbol, Statement, SyntaxTree } from "../syntax/nodes";
import { insertItem, removeItems } from "../syntax/patch/items";
import { withLineEndsOf } from "../syntax/patch/lines";
import { insertAbove, insertBelow, removeStatement } from "../syntax/patch/statements";
import { isLoad } from "../syntax/statements";
import { quote } from "../syntax/strings";
import { insert, type TextEdit } from "../text/edit";
import { compareBytes, compareLoadedModules } from "./orders";

/** Loads `symbol` from `module`, above all other code. The file then knows it as `local`. */
export function addLoad(tree: SyntaxTree, module: string, symbol: string, local = symbol): TextEdit[] {
  const item = local === symbol ? quote(symbol) : `${local} = ${quote(symbol)}`;
  const code = tree.root.body.filter((statement) => statement.kind !== "CommentBlock");
  const firstOther = code.findIndex((statement) => !isLoad(statement) && statement.kind !== "String");
  const opening: readonly Statement[] = firstOther < 0 ? code : code.slice(0, firstOther);
  const loads = opening.filter(isLoad);

  const existing = loads.find((load) => load.module.value === module);
  if (existing) {
    const later = existing.symbols.findIndex(
      ({ alias, name }) => local === symbol && (alias !== null || compareBytes(name.value, symbol) > 0),
    );
    const items = [existing.module, ...existing.symbols];
    return insertItem(tree, items, later < 0 ? items.length : later + 1, item);
  }

  const text = `load(${quote(module)}, ${item})`;
  const later = loads.find((load) => compareLoadedModules(load.module.value, module) > 0);
  if (later) return [insertAbove(tree, later, text, false)];
  const lastLoad = loads.at(-1);
  const firstCode = code[firstOther];
  const docstring = opening.at(-1);
  if (lastLoad) return [insertBelow(tree, lastLoad, text, false)];
  if (firstCode) return [insertAbove(tree, firstCode, text, true)];
  if (docstring) return [insertBelow(tree, docstring, text, true)];
  const { source } = tree;
  return [
    insert(source.text.length, withLineEndsOf(source, `${source.text.trim() === "" ? "" : "\n"}${text}\n`)),
  ];
}

/** Removes symbols from a load, and the whole load when none is left. */
export function removeLoadSymbols(
  tree: SyntaxTree,
  load: Load,
  symbols: ReadonlySet<LoadSymbol>,
): TextEdit[] {
  if (symbols.size === load.symbols.length) return [removeStatement(tree, load)];
  return removeItems(tree, [load.module, ...load.symbols], symbols);
}

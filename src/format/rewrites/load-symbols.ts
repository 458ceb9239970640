import { compareBytes } from "../../bazel/orders";
import { sortPreserving, splitIntoRuns, mapPreserving } from "../../syntax/lists";
import type { LoadSymbol, Node } from "../../syntax/nodes";
import { localName } from "../../syntax/statements";
import { everyKind, type Rewrite } from "../rewrite";
import { absorbComments } from "./absorb";

/** A load's symbols are sorted, those with an alias last. Of two with one local name, the later stays. */
export const loadSymbols: Rewrite = {
  name: "load-symbols",
  appliesTo: everyKind,
  nodes: {
    Load(load) {
      const sorted = sortPreserving(mapPreserving(load.symbols, dropNeedlessAlias), compareSymbols);
      const runs = splitIntoRuns(sorted, (previous, symbol) => localName(previous) === localName(symbol));
      if (runs.length === sorted.length) return sorted === load.symbols ? load : { ...load, symbols: sorted };
      const symbols = runs.flatMap((run) =>
        run.slice(-1).map((last) => absorbComments(last, run.slice(0, -1).flatMap(partsOf))),
      );
      return { ...load, symbols };
    },
  },
};

function dropNeedlessAlias(symbol: LoadSymbol): LoadSymbol {
  const { alias, name } = symbol;
  if (alias?.name !== name.value) return symbol;
  return absorbComments({ ...symbol, alias: null, name: { ...name, comments: null } }, [alias, name]);
}

function compareSymbols(a: LoadSymbol, b: LoadSymbol): number {
  return Number(a.alias !== null) - Number(b.alias !== null) || compareBytes(localName(a), localName(b));
}

function partsOf(symbol: LoadSymbol): Node[] {
  return symbol.alias ? [symbol, symbol.alias, symbol.name] : [symbol];
}

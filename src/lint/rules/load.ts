import { removeLoadSymbols } from "../../bazel/load-edits";
import { isMarked } from "../../syntax/comments";
import type { Load, LoadSymbol } from "../../syntax/nodes";
import { isLoad, localName } from "../../syntax/statements";
import { defineRule, type RuleContext } from "../rule";

/**
 * A loaded symbol that is not used, or that is loaded twice.
 *
 * Bazel must still fetch and evaluate the file. To keep a symbol all the same, put `@unused` in a comment on it
 * or on its load. To export one, load it under another name and assign it. The prelude's loads are
 * exports already, and count as used.
 *
 * @bad BUILD
 * load(":defs.bzl", "archive", "manual")
 *
 * archive(name = "docs")
 * @good
 * load(":defs.bzl", "archive")
 *
 * archive(name = "docs")
 * @fix Removes the symbol, and the load when nothing is left of it. It is unsafe outside Bazel's own files, where a load can export its symbols or have other effects.
 */
export default defineRule({
  name: "load",
  preset: "buildifier",
  nodes: {
    File(file, context) {
      const earlier = new Map<string, { load: Load; symbol: LoadSymbol }>();
      const used = usedNames(context);
      const isPrelude = context.analysis.bazelFile?.role === "prelude";
      for (const load of file.body.filter(isLoad)) {
        const needless = new Map<LoadSymbol, string>();
        for (const symbol of load.symbols) {
          const name = localName(symbol);
          const first = earlier.get(name);
          earlier.set(name, { load, symbol });
          if (first) {
            const line = context.tree.source.line(first.symbol.start);
            const isSame =
              first.load.module.value === load.module.value && first.symbol.name.value === symbol.name.value;
            if (isSame) needless.set(symbol, `\`${name}\` is already loaded on line ${line}`);
            else
              context.report(
                symbol,
                `line ${line} loads another symbol as \`${name}\`; give one of them an alias`,
              );
          } else if (
            !isPrelude &&
            !used.has(name) &&
            ![load, symbol, symbol.name].some((node) => isMarked(node, "@unused"))
          ) {
            needless.set(symbol, `\`${name}\` is loaded, but never used`);
          }
        }
        if (needless.size > 0) reportNeedless(load, needless, context);
      }
    },
  },
});

/** Like buildifier, this lets a local variable or a parameter of the same name count as a use. */
function usedNames({ analysis }: RuleContext): Set<string> {
  const used = new Set<string>();
  for (const scope of analysis.scopes.all.values()) {
    for (const { name, uses, sites } of scope.bindings.values()) {
      if (
        uses.length > 0 ||
        sites.some(({ by }) => by.kind === "Parameter" || (by.kind === "Assignment" && by.operator !== "="))
      )
        used.add(name);
    }
  }
  return used;
}

function reportNeedless(load: Load, needless: ReadonlyMap<LoadSymbol, string>, context: RuleContext): void {
  const removed = new Set([...needless.keys()].filter((symbol) => !context.isSuppressed(symbol)));
  const fix = {
    title: "remove it",
    safe: context.analysis.isBazel,
    edits: removeLoadSymbols(context.tree, load, removed),
  };
  for (const [symbol, message] of needless) context.report(symbol, { message, fix });
}

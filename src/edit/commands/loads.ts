/** Commands for a file's loads. */
import { compareBytes, compareLoadedModules } from "../../bazel/orders";
import { calledName } from "../../syntax/calls";
import { commentsOf } from "../../syntax/comments";
import type { Load, LoadSymbol } from "../../syntax/nodes";
import { isLoad, localName } from "../../syntax/statements";
import type { CommandSpec, FileContext, Words } from "../command";
import type { Draft, Slot } from "../draft/draft";
import {
  newCommentBlock,
  newLoad,
  newLoadSymbol,
  revise,
  reviseComments,
  withCommentsOf,
} from "../draft/nodes";
import { substitution } from "../values/patterns";
import { checkName, stringOf, withValue } from "../values/words";

export const LOAD_COMMANDS: readonly CommandSpec[] = [
  {
    name: "new_load",
    usage: "FILE [ALIAS=]SYMBOL...",
    summary: "Load symbols from a file",
    loads: loadedNames,
    scope: "file",
    prepare({ args: [module = "", ...words] }) {
      const symbols = words.map(parseSymbol);
      return (context) => addLoad(context, stringOf(module).value, symbols);
    },
  },
  {
    name: "replace_load",
    usage: "FILE [ALIAS=]SYMBOL...",
    summary: "Load symbols from this file, and no longer from others",
    loads: loadedNames,
    scope: "file",
    prepare({ args: [module = "", ...words] }) {
      const symbols = words.map(parseSymbol);
      return (context) => replaceLoad(context, stringOf(module).value, symbols);
    },
  },
  {
    name: "remove_load",
    usage: "FILE [SYMBOL...]",
    summary: "Stop loading symbols, or all of them, from a file",
    scope: "file",
    prepare({ args: [word = "", ...names] }) {
      const module = stringOf(word).value;
      return ({ draft }) =>
        dropSymbols(
          draft,
          (symbol, load) =>
            load.module.value === module && (names.length === 0 || names.includes(localName(symbol))),
        );
    },
  },
  {
    name: "substitute_load",
    usage: "PATTERN TEMPLATE",
    summary: "Replace the first match of an RE2 pattern in each loaded file's label",
    scope: "file",
    prepare({ args: [pattern = "", template = ""], re2 }) {
      const substitute = substitution(re2(), pattern, template);
      return ({ draft }) => {
        for (const { slot, load } of loadsOf(draft))
          draft.replace(
            slot,
            revise(load, { module: withValue(load.module, substitute(load.module.value)) }),
          );
      };
    },
  },
];

/** A load that is left with no symbol goes, and leaves the comment lines around it. */
export function dropSymbols(draft: Draft, isDropped: (symbol: LoadSymbol, load: Load) => boolean): void {
  for (const { slot, load } of loadsOf(draft)) {
    const symbols = load.symbols.filter((symbol) => !isDropped(symbol, load));
    if (symbols.length === load.symbols.length) continue;
    const { before, after } = commentsOf(load);
    if (symbols.length > 0) draft.replace(slot, revise(load, { symbols }));
    else if (before.length + after.length > 0) draft.replace(slot, newCommentBlock([...before, ...after]));
    else draft.remove(slot);
  }
}

function loadsOf(draft: Draft): { slot: Slot; load: Load }[] {
  return draft.lookUp("load").flatMap((slot) => (isLoad(slot.node) ? { slot, load: slot.node } : []));
}

function loadedNames({ args }: Words): string[] {
  return args.slice(1).map(parseSymbol).map(localName);
}

function parseSymbol(word: string): LoadSymbol {
  const equals = word.indexOf("=");
  const name = checkName(word.slice(equals + 1), "a symbol");
  return newLoadSymbol(equals < 0 ? name : checkName(word.slice(0, equals), "a symbol"), name);
}

export function addLoad(
  { draft, warn, refuse }: FileContext,
  module: string,
  wanted: readonly LoadSymbol[],
  below?: Slot,
): void {
  const loads = loadsOf(draft).filter(
    ({ slot, load }) => load.module.value === module && !(below && draft.isAbove(below, slot)),
  );
  const loaded = new Set(loads.flatMap(({ load }) => load.symbols.map(localName)));
  const missing: LoadSymbol[] = [];
  for (const symbol of wanted) {
    if (!loaded.has(localName(symbol))) missing.push(symbol);
    loaded.add(localName(symbol));
  }
  if (missing.length === 0) return;
  refusePrivate(missing, module, refuse);
  const others = new Map(
    loadsOf(draft).flatMap(({ load }) =>
      load.symbols.map((symbol) => [localName(symbol), load.module.value]),
    ),
  );
  for (const name of missing.map(localName)) {
    const other = others.get(name);
    if (other !== undefined)
      warn(`\`${name}\` is also loaded from \`${other}\`; \`replace_load\` moves a load`);
  }
  const last = loads.at(-1);
  if (last)
    return draft.replace(
      last.slot,
      revise(last.load, { symbols: missing.reduce(insertSymbol, last.load.symbols) }),
    );
  const load = newLoad(module, missing.reduce(insertSymbol, []));
  if (below) draft.insertAfter(below, load);
  else draft.insertBefore(placeFor(draft, module), load);
}

function refusePrivate(symbols: readonly LoadSymbol[], module: string, refuse: FileContext["refuse"]): void {
  for (const { name } of symbols)
    if (name.value.startsWith("_"))
      refuse(
        `\`${name.value}\` is private to \`${module}\`, since it starts with \`_\`, and cannot be loaded`,
      );
}

function insertSymbol(symbols: readonly LoadSymbol[], symbol: LoadSymbol): readonly LoadSymbol[] {
  const precedes = (other: LoadSymbol): boolean =>
    (Number(other.alias !== null) - Number(symbol.alias !== null) ||
      compareBytes(localName(other), localName(symbol))) < 0;
  return symbols.toSpliced(symbols.findLastIndex(precedes) + 1, 0, symbol);
}

/** The statement that a new load goes above: in its order among the first loads, below what must open the file. */
function placeFor(draft: Draft, module: string): Slot | undefined {
  let isOpening = true;
  let hasCode = false;
  return draft.first((node) => {
    const opens =
      node.kind === "CommentBlock" ||
      (node.kind === "String" && !hasCode) ||
      calledName(node) === "workspace";
    hasCode ||= node.kind !== "CommentBlock";
    isOpening &&= opens;
    return !isOpening && !(isLoad(node) && compareLoadedModules(node.module.value, module) < 0);
  });
}

function replaceLoad(context: FileContext, module: string, wanted: readonly LoadSymbol[]): void {
  // A refusal must come before the old loads go.
  refusePrivate(wanted, module, context.refuse);
  const { draft, format } = context;
  const names = new Map(wanted.map((symbol) => [localName(symbol), symbol.name.value]));
  const isReplaced = (symbol: LoadSymbol, load: Load): boolean =>
    names.has(localName(symbol)) &&
    (load.module.value !== module || names.get(localName(symbol)) !== symbol.name.value);
  const loads = loadsOf(draft);
  const first = loads.find(({ load }) => load.symbols.some((symbol) => isReplaced(symbol, load)));
  const isWhole = first?.load.symbols.every((symbol) => names.get(localName(symbol)) === symbol.name.value);
  // A load that moves as a whole just changes its label, and so keeps its place and its comments.
  if (first && isWhole && first.load.comments && !loads.some(({ load }) => load.module.value === module))
    draft.replace(first.slot, revise(first.load, { module: withValue(first.load.module, module) }));
  const moved = wanted.map((symbol) => {
    const dropped = loadsOf(draft).flatMap(({ load }) => {
      const old = load.symbols.filter(
        (each) => localName(each) === localName(symbol) && isReplaced(each, load),
      );
      const isLast =
        old.at(-1) === load.symbols.at(-1) && load.symbols.every((each) => isReplaced(each, load));
      return isLast && load.comments?.suffix[0]
        ? [...old, reviseComments(load, { before: [], after: [] })]
        : old;
    });
    return withCommentsOf(symbol, dropped);
  });
  dropSymbols(draft, isReplaced);
  // In a WORKSPACE file a load needs the repositories that are declared above it.
  const keepsPlace = format.kind === "workspace" || format.kind === "default";
  addLoad(context, module, moved, keepsPlace ? first?.slot : undefined);
}

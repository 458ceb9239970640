import { itemsOf } from "../../semantics/macros/attribute-parts";
import { isEponymous } from "../../semantics/macros/declared-targets";
import { findKeyword } from "../../syntax/calls";
import { onNamedTargets } from "../handlers/declarations";
import { defineRule } from "../rule";

/** A language or a custom fixes these names, so they describe nothing. */
const STOCK_FILE = /^(__init__|__main__|main|lib|mod|index|defs?|doc|empty|dummy)$/i;
const CODE = /\.(c|cc|cpp|cxx|cs|java|js|kt|m|mm|proto|py|rb|rs|scala|sh|swift|ts|bzl)$/;
const SHORTEST_WORD = 3;

/**
 * A library of one source file whose name has no word in common with that file.
 *
 * Someone who imports the file should be able to guess the target. A library that has the name of its folder, or
 * headers, or a file with a stock name such as `__init__.py`, is not reported. Nor is one of Go, which names a
 * library for its package.
 *
 * @bad BUILD
 * py_library(name = "stuff", srcs = ["price_list.py"])
 * @good
 * py_library(name = "price_list", srcs = ["price_list.py"])
 */
export default defineRule({
  name: "name-unlike-source",
  preset: "damp",
  kinds: ["build"],
  nodes: onNamedTargets(({ call, kind, name }, context) => {
    const srcs =
      kind.endsWith("_library") && !findKeyword(call, "hdrs") ? findKeyword(call, "srcs") : undefined;
    const [source, ...others] = srcs ? itemsOf(srcs.value) : [];
    if (source?.kind !== "String" || others.length > 0 || isEponymous(context.analysis, name.value)) return;
    const [, path = "", stem = ""] = /^((?:[\w./-]*\/)?([\w-]+))\.\w+$/.exec(source.value) ?? [];
    if (stem === "" || STOCK_FILE.test(stem) || !CODE.test(source.value) || kind.includes("doc")) return;
    if (sharesWord(path, name.value) || sharesWord(name.value, path)) return;
    context.report(name, `\`${name.value}\` holds only \`${source.value}\`; name it after that file`);
  }),
});

function sharesWord(name: string, other: string): boolean {
  const words = wordsOf(name);
  const otherWords = wordsOf(other);
  const text = otherWords.join("");
  return words.some((word) =>
    word.length < SHORTEST_WORD ? otherWords.includes(word) : text.includes(word),
  );
}

function wordsOf(name: string): string[] {
  return (
    name
      .replace(/([a-z])([A-Z])/g, "$1_$2")
      .toLowerCase()
      .match(/[a-z]+|\d+/g) ?? []
  );
}

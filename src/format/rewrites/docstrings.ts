import { literalValue, splitLiteral } from "../../syntax/strings";
import { INDENT } from "../print-expression";
import { everyKind, type Rewrite } from "../rewrite";

/** A function's docstring moves with its body, and its lines lose their trailing spaces. */
export const docstrings: Rewrite = {
  name: "docstrings",
  appliesTo: everyKind,
  nodes: {
    Def(def, { tree: { source }, blockDepth }) {
      const docstring = def.body[0];
      if (docstring?.kind !== "String" || !docstring.text.includes("\n")) return def;
      if (splitLiteral(docstring.text).quotes.length !== 3) return def;
      const margin = source.text.slice(source.lineStart(docstring.start), docstring.start);
      const text = reindent(docstring.text, margin, INDENT * (blockDepth + 1));
      if (text === docstring.text) return def;
      return { ...def, body: def.body.with(0, { ...docstring, text, value: literalValue(text) }) };
    },
  },
};

function reindent(text: string, margin: string, indentation: number): string {
  const shift = indentation - Array.from(margin).length;
  if (shift === 0 && !/ \r?\n/.test(text)) return text;
  const isTabbed = /^\s*\t\s*$/.test(margin);
  const move = (line: string): string => {
    if (isTabbed && line.startsWith(margin)) return " ".repeat(indentation) + line.slice(margin.length);
    if (shift >= 0) return " ".repeat(shift) + line;
    return line.slice(Math.min(-shift, line.search(/[^ ]|$/)));
  };
  const lines = text.split("\n");
  return lines
    .map((line, index) => (index === 0 ? line : move(line).replace(/(?<! ) +(?=\r?$)/, "")))
    .join("\n");
}

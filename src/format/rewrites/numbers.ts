import { everyKind, type Rewrite } from "../rewrite";

/** `0755` becomes `0o755`, `.5` becomes `0.5`, and `1.5E+03` becomes `1.5e3`. */
export const numbers: Rewrite = {
  name: "numbers",
  appliesTo: everyKind,
  nodes: {
    Number(number) {
      const text = number.text.includes(".")
        ? spellFloat(number.text)
        : number.text.replace(/^0(?=\d+[lL]?$)/, "0o");
      return text === number.text ? number : { ...number, text };
    },
  },
};

function spellFloat(text: string): string {
  return text.replace(/^\./, "0.").replace(/[eE](?:\+?0*(?=\d))?/, "e");
}

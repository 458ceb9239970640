import { everyKind, type Rewrite } from "../rewrite";

/** `0755` becomes `0o755`. */
export const octals = respelling("octals", (text) => text.replace(/^0(?=\d+[lL]?$)/, "0o"));

/** `.5` becomes `0.5`, and `1.5E+03` becomes `1.5e3`. */
export const floats = respelling("floats", (text) =>
  text.includes(".") ? text.replace(/^\./, "0.").replace(/[eE](?:\+?0*(?=\d))?/, "e") : text,
);

function respelling(name: string, respell: (text: string) => string): Rewrite {
  return {
    name,
    appliesTo: everyKind,
    nodes: {
      Number(number) {
        const text = respell(number.text);
        return text === number.text ? number : { ...number, text };
      },
    },
  };
}

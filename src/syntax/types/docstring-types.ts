/** Reads `name (type):` in a docstring's `Args:`. What stands in the parentheses is often prose, which is no type. */
import type { Source, Span } from "../../text/source";
import { docstringLiteralOf, docstringOf } from "../docstring";
import type { Def } from "../nodes";
import { typeOfText } from "./type-expressions";
import { NONE, unionOf, type DeclaredType } from "./type-model";

export interface DocstringType {
  readonly type: DeclaredType;
  readonly span: Span;
}

const ENTRY = /^[ \t]*(\*{0,2})(\w+) *\((.+?)\):(?=\s|"|'|$)/;
const CONTAINER = /^\W*(dict|list|tuple|sequence|mapping)/i;
const PLURALS = /\b(str|string|int|integer|bool|boolean|label|file|target|struct|dict|list)s\b/gi;

/** Gives the types by the parameter's name, without stars. */
export function docstringTypesOf(def: Def, source: Source): Map<string, DocstringType> {
  const types = new Map<string, DocstringType>();
  const literal = docstringLiteralOf(def);
  if (!literal?.text.includes("):")) return types;
  const sections = docstringOf(def, source)?.sections;
  const title = sections?.get("Args") ?? sections?.get("Arguments");
  if (!title) return types;

  const margin = title.start - source.lineStart(title.start);
  const variadic = def.parameters.filter(({ prefix }) => prefix !== "").map(({ name }) => name?.name);
  let entryIndent = Infinity;
  for (let line = source.line(title.start) + 1; line <= source.line(literal.end); line++) {
    const span = source.lineSpan(line);
    const text = source.slice(span);
    const indent = text.search(/\S/);
    if (indent < 0 || indent > entryIndent) continue;
    if (indent <= margin) break;
    entryIndent = indent;
    const [, stars, name, words] = ENTRY.exec(text) ?? [];
    if (name === undefined || words === undefined) continue;
    const type = typeOfWords(words);
    // `**kwargs (dict)` describes the whole, where an annotation describes each value.
    const isVariadic = stars !== "" || variadic.includes(name);
    if (!type || (isVariadic && CONTAINER.test(words))) continue;
    const start = span.start + text.indexOf("(") + 1;
    types.set(name, { type, span: { start, end: start + words.length } });
  }
  return types;
}

/** Beyond an annotation's notation, it knows `A or B`, `list of A`, `A list`, `List<A>` and `A, optional`. */
function typeOfWords(words: string): DeclaredType | undefined {
  const text = words
    .replace(/^optional\b(?![[<]),? *|, *(optional|required|mandatory)$|`/gi, "")
    .replace(PLURALS, "$1")
    .replaceAll("<", "[")
    .replaceAll(">", "]")
    .replace(/\b(list|sequence|depset|set|tuple|iterable) of ([\w.]+)$/i, "$1[$2]")
    .replace(/^(\w+) list$/, "list[$1]")
    .replaceAll(" or ", " | ")
    .trim();
  // Quotes hold the values that are allowed, and a bare comma parts remarks.
  if (/["']|^[^[({]*,|^(required|mandatory)$/i.test(text)) return undefined;
  const type = typeOfText(text);
  return type && /\boptional\b/i.test(words) ? unionOf([type, NONE]) : type;
}

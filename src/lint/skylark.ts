import type { Fix } from "../text/diagnostic";
import type { Source, Span } from "../text/source";

/** Next to a slash, the word is taken to be part of an address. */
const OLD_NAME = /(?<!\/)skylark(?!.\/)/gis;

const TOOL_DIRECTIVE = /#\s*[a-z]+:[a-z]/;

/** The fix that renames the language within some spans of prose, or undefined if they do not name it. */
export function respellSkylark(source: Source, spans: readonly Span[]): Fix | undefined {
  const edits = spans.flatMap((span) =>
    Array.from(source.slice(span).matchAll(OLD_NAME), ({ index, 0: word }) => ({
      start: span.start + index,
      end: span.start + index + word.length,
      text: newNameLike(word),
    })),
  );
  // As part of a longer name, a label or a tool's directive, it may refer to something that really is called so.
  const safe = edits.every(
    ({ start, end }) =>
      !/[\w:@.=`-]/.test(source.text.charAt(start - 1)) &&
      !/^(\w|[./:-]\w)/.test(source.text.slice(end, end + 2)) &&
      !TOOL_DIRECTIVE.test(source.text.slice(source.lineStart(start), start)),
  );
  return edits.length > 0 ? { title: "write Starlark", safe, edits } : undefined;
}

function newNameLike(word: string): string {
  if (word === "SKYLARK") return "STARLARK";
  return word.startsWith("S") ? "Starlark" : "starlark";
}

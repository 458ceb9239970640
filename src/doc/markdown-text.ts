/** Users' text in Markdown. Names and values stay literal, and prose cannot reach beyond its place. */
import { isActive, withoutUnsafeLinks } from "./active-text";
import { indentOf } from "./docstring-text";
import { keptTags } from "./html-tags";

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const entityOf = (character: string): string => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;

const AUTOLINK = /^<https?:[^\s<>|]*>$/;
/** An escaped character, a code span within one paragraph, a tag, or a lone `<`. */
const INLINE = /\\[\\`<]|(?<!`)(`+)(?!`)((?:(?!\n\n)[^])+?)(?<!`)\1(?!`)|<\/?\w(?:(?!\n\n)[^<>`])*>|</g;
const LIST_ITEM = /^\s*([-*+]|\d+[.)]) /;

/** Escapes text for an attribute's value, or the inside of a `<pre>` block. */
export function html(text: string): string {
  return text.replace(/[&<>"|\r\n]/g, entityOf);
}

/** Escapes text that will be read as Markdown, to which an underscore within a word means nothing. */
export function literal(text: string): string {
  return text.replace(/[&<>|\\`*[\]~$\r\n]|(?<![^\W_])_|_(?![^\W_])/g, entityOf);
}

/** Readers of Markdown differ on escapes in the code spans of a table, so HTML takes the hard cases. */
export function code(text: string): string {
  return /^$|[`|\r\n]/.test(text) || isActive(text) ? `<code>${literal(text)}</code>` : `\`${text}\``;
}

interface Block {
  /** The opening line of a fenced block. It is empty for an indented block, and null for prose. */
  readonly fence: string | null;
  readonly lines: string[];
}

/** Markdown that stands by itself. A code block that is left open is closed. */
export function prose(text: string): string {
  const blocks = blocksOf(text);
  const inline = inlineWriter(blocks, false, (span) => span);
  let followsHtml = false;
  const parts = blocks.map(({ fence, lines }) => {
    if (fence === null) {
      const written = inline(lines.join("\n"));
      followsHtml ||= /^[ \t>*+\d.)-]*<(?!code>|https?:)/m.test(written);
      return written;
    }
    // A block of HTML may swallow a fence, and a list may swallow an indent.
    if ((followsHtml || fence === "") && isActive([fence, ...lines].join("\n")))
      return `${preformatted(lines)}\n`;
    if (fence === "") return lines.join("\n");
    // Four spaces would turn the fence itself into code.
    const margin = indentOf(fence) < 4 ? fence.slice(0, indentOf(fence)) : "";
    const closing = /`+|~+/.exec(fence)?.[0] ?? "";
    return [fence.trim(), ...lines, closing].map((line) => line && margin + line).join("\n");
  });
  return parts.join("\n");
}

/** Markdown on one line, for a cell of a table. */
export function cell(text: string): string {
  const blocks = blocksOf(text);
  const inline = inlineWriter(blocks, true, (span, inner) =>
    inner.includes("|") ? code(inner.replace(/\n\s*/g, " ")) : span.replace(/\n\s*/g, " "),
  );
  const parts = blocks.map(({ fence, lines }) => {
    if (fence !== null) return preformatted(lines);
    return inline(lines.join("\n"))
      .replace(/^[ \t]+/gm, "")
      .trim()
      .replace(/\\?\|/g, "&#124;")
      .replace(/\n{2,}/g, "<br><br>")
      .replace(/\n(?=([-*+]|\d+[.)]) )/g, "<br>")
      .replaceAll("\n", " ");
  });
  return parts.filter(Boolean).join(" ");
}

function preformatted(lines: readonly string[]): string {
  return `<pre><code>${lines.map(literal).join("<br>")}</code></pre>`;
}

/** Gives a function that must be called on each block of prose, in order: a tag's partner may be in another. */
function inlineWriter(
  blocks: readonly Block[],
  inTable: boolean,
  showSpan: (span: string, inner: string) => string,
): (text: string) => string {
  const texts = blocks.filter(({ fence }) => fence === null).map(({ lines }) => lines.join("\n"));
  const tags = keptTags(
    texts.flatMap((text) => text.match(INLINE) ?? []),
    inTable,
  );
  // Within a block of HTML, a backslash escapes nothing, and an autolink is a tag that may have attributes.
  const hasHtml = tags.some((tag) => tag !== undefined);
  let at = 0;
  const write = (match: string, _: string | undefined, inner: string | undefined): string => {
    const tag = tags[at++];
    if (inner !== undefined)
      return isActive(inner)
        ? `<code>${literal(inner.replace(/\n\s*/g, " "))}</code>`
        : showSpan(match, inner);
    if (tag !== undefined) return tag;
    if (match.startsWith("\\")) return hasHtml && match === "\\<" ? entityOf("<") : match;
    return AUTOLINK.test(match) && !(hasHtml && match.includes("="))
      ? match
      : match.replace(/[<>]/g, entityOf);
  };
  return (text) => withoutUnsafeLinks(text.replace(INLINE, write));
}

function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  let block: Block | undefined;
  const start = (fence: string | null): Block => {
    const next = { fence, lines: [] };
    blocks.push(next);
    return next;
  };
  let afterGap = false;
  let inList = false;
  for (const line of text.split(/\r\n?|\n/)) {
    const marks = /^\s*(`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[1];
    const indent = indentOf(line);
    if (block?.fence) {
      const opening = /`+|~+/.exec(block.fence)?.[0] ?? "";
      if (marks === line.trim() && marks.startsWith(opening)) block = undefined;
      else block.lines.push(line.slice(Math.min(indent, indentOf(block.fence))));
    } else if (marks !== undefined) block = start(line);
    else {
      if (line !== "" && indent < 4) inList = LIST_ITEM.test(line) || (inList && (indent > 0 || !afterGap));
      const isCode = block?.fence === "" ? line === "" || indent >= 4 : indent >= 4 && afterGap && !inList;
      const fence = isCode ? "" : null;
      if (block?.fence !== fence) block = start(fence);
      block.lines.push(line);
    }
    afterGap = line === "";
  }
  return blocks;
}

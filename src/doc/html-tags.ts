/** Tells the HTML in a description from text that only looks like it, such as `<name>`. */
import { words } from "../bazel/name-lists";

const PAIRED = words("a b i em strong code tt var kbd pre sub sup ul ol dl blockquote h3 h4 h5 h6");
/** These tags need no closing tag. */
const LONE = words("br p li dt dd");
const OF_TABLES = words("table thead tbody tr th td");

/**
 * Gives the tag to keep for each piece, if it is a tag that only lays out text and is closed in its turn. It keeps no
 * attribute but a link's address. Within a table, the tags of tables would end its cell.
 */
export function keptTags(pieces: readonly string[], inTable: boolean): (string | undefined)[] {
  const kept = pieces.map((): string | undefined => undefined);
  const open: { readonly name: string; readonly at: number; readonly tag: string }[] = [];
  for (const [at, piece] of pieces.entries()) {
    const [, slash = "", name = ""] = /^<(\/?)(\w+)(?:\s[^]*|\/)?>$/.exec(piece) ?? [];
    if (LONE.includes(name)) kept[at] = `<${slash}${name}>`;
    if (!PAIRED.includes(name) && (inTable || !OF_TABLES.includes(name))) continue;
    if (slash === "") {
      const address =
        name === "a" ? /\shref="(?:https?:|#|(?![^"]*[:&]))[^"\s]*"/.exec(piece)?.[0] : undefined;
      open.push({ name, at, tag: `<${name}${address === undefined ? "" : ` ${address.trim()}`}>` });
      continue;
    }
    const depth = open.findLastIndex((each) => each.name === name);
    const [partner] = depth < 0 ? [] : open.splice(depth);
    if (!partner) continue;
    kept[partner.at] = partner.tag;
    kept[at] = `</${name}>`;
  }
  return kept;
}

import type { Symbols } from "../../src/workspace/models/descriptions";

const WIDTH = 120;
/** These hold names, which are sorted. The other objects keep the order of their fields. */
const SORTED = new Set(["files", "symbols", "attributes"]);

/** Writes JSON in which what is short has one line, so that a refresh shows as a plain diff. */
export function symbolsText(symbols: Symbols): string {
  return `${textOf(symbols, "", "")}\n`;
}

function textOf(value: unknown, key: string, indent: string): string {
  const short = JSON.stringify(value);
  if (typeof value !== "object" || value === null || Array.isArray(value) || short.length <= WIDTH)
    return short;
  const entries = Object.entries(value);
  if (SORTED.has(key)) entries.sort(([a], [b]) => (a < b ? -1 : 1));
  const inner = `${indent} `;
  const lines = entries.map(
    ([name, each]) => `${inner}${JSON.stringify(name)}: ${textOf(each, name, inner)}`,
  );
  return `{\n${lines.join(",\n")}\n${indent}}`;
}

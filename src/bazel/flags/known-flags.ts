/** What the real Bazel 7 and 9 say of their flags. A row is searched for in the table's text, so no run parses it all. */
import { COMMAND_SETS, FLAG_ROWS } from "./flag-table";

/** A `switch` also has a form with `no`. Each use of a `list` adds a value. A `bare` flag has neither value nor `no`. */
export type FlagKind = "switch" | "value" | "list" | "bare";

export interface KnownFlag {
  readonly kind: FlagKind;
  /** The commands that take it, among which `startup` counts. */
  readonly commands: readonly string[];
}

export interface FlagRow {
  readonly inBazel7: KnownFlag | undefined;
  readonly inBazel9: KnownFlag | undefined;
}

const KINDS: Readonly<Record<string, FlagKind>> = { s: "switch", v: "value", l: "list", b: "bare" };

export function rowOfFlag(name: string): FlagRow | undefined {
  const start = /^[\w:-]+$/.test(name) ? FLAG_ROWS.indexOf(`\n${name} `) : -1;
  if (start < 0) return undefined;
  const cells = FLAG_ROWS.slice(start + name.length + 2, FLAG_ROWS.indexOf("\n", start + 1));
  const [inBazel7, inBazel9] = cells.split(" ").map(readCell);
  return { inBazel7, inBazel9 };
}

export function kindOfFlag(name: string): FlagKind | undefined {
  const row = rowOfFlag(name);
  return (row?.inBazel9 ?? row?.inBazel7)?.kind;
}

export function flagNames(): string[] {
  return FLAG_ROWS.match(/^\S+/gm) ?? [];
}

function readCell(cell: string): KnownFlag | undefined {
  const kind = KINDS[cell.charAt(0)];
  return kind && { kind, commands: COMMAND_SETS[Number(cell.slice(1))]?.split(" ") ?? [] };
}

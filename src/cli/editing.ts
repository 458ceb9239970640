/** What the two front ends of the editor read and word alike. */
import { extendTables, replaceTables, type Tables } from "../bazel/tables";
import type { Message } from "../edit/engine";
import { readTablesFile } from "../host/settings/settings";

export function kindList(kinds = ""): string[] {
  return kinds.split(",").flatMap((kind) => kind.trim() || []);
}

/** Reads the files of `tables` and `add_tables`, and gives what they make of some tables. */
export function tablesFrom(
  replacingPath: string | undefined,
  addingPath: string | undefined,
): (base: Tables) => Tables {
  const [replacing, adding] = [replacingPath, addingPath].map((path) =>
    path ? readTablesFile(path, { loosely: true }) : undefined,
  );
  const made = new Map<Tables, Tables>();
  return (base) => {
    const tables = made.get(base) ?? (replacing ? replaceTables(replacing) : base);
    if (!made.has(base)) made.set(base, adding ? extendTables(tables, adding) : tables);
    return made.get(base) ?? tables;
  };
}

export function describeMessage(path: string, { origin, line, text }: Message): string {
  return [origin, line === undefined ? path : `${path}:${line}`, text].filter(Boolean).join(": ");
}

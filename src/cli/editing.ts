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
    const known = made.get(base);
    if (known) return known;
    const replaced = replacing ? replaceTables(replacing) : base;
    const tables = adding ? extendTables(replaced, adding) : replaced;
    made.set(base, tables);
    return tables;
  };
}

export function describeMessage(path: string, { origin, line, text }: Message): string {
  return [origin, line === undefined ? path : `${path}:${line}`, text].filter(Boolean).join(": ");
}

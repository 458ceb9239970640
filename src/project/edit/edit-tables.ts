import { extendTables, replaceTables, type Tables } from "../../bazel/tables";
import { readTablesFile } from "../../host/settings/settings";
import { remember } from "../../text/remember";

/** Reads the files of `tables` and `add_tables`, and gives what they make of some tables. */
export function tablesFrom(
  replacingPath: string | undefined,
  addingPath: string | undefined,
): (base: Tables) => Tables {
  const [replacing, adding] = [replacingPath, addingPath].map((path) =>
    path ? readTablesFile(path, { loosely: true }) : undefined,
  );
  const made = new Map<Tables, Tables>();
  return (base) =>
    remember(made, base, () => {
      const replaced = replacing ? replaceTables(replacing) : base;
      return adding ? extendTables(replaced, adding) : replaced;
    });
}

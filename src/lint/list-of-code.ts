import { listOf } from "../text/spelling";

/** Lists names for a message, each in backquotes. */
export function listOfCode(names: readonly string[], conjunction: "and" | "or"): string {
  const quoted = names.map((name) => `\`${name}\``);
  return listOf(quoted, conjunction);
}

/** The orders in which strings and loads are sorted. All compare bytes, whatever the locale. */
import { asBytes } from "../text/encoding";
import { splitLabel } from "./labels";

export function compareBytes(a: string, b: string): number {
  return compareBySegments(a, b, NO_SEPARATORS);
}

/**
 * Puts files first, then `:local`, `//absolute` and `@external` labels. Each group is compared part by part
 * between `.` and `:`.
 */
export function compareListItems(a: string, b: string, slashesAreOptional: boolean): number {
  const byGroup = labelGroup(a, slashesAreOptional) - labelGroup(b, slashesAreOptional);
  return byGroup || compareBySegments(a, b, ".:") || compareBytes(a, b);
}

/** Puts other repositories first, then this one, then the current package. Each group goes by package, then by file. */
export function compareLoadedModules(a: string, b: string): number {
  const first = splitLabel(a);
  const second = splitLabel(b);
  return (
    Number(first.repository === null) - Number(second.repository === null) ||
    compareBytes(first.repository ?? "", second.repository ?? "") ||
    Number(first.package === null) - Number(second.package === null) ||
    comparePaths(first.package ?? "", second.package ?? "") ||
    comparePaths(first.name, second.name)
  );
}

const NO_SEPARATORS = "";

function comparePaths(a: string, b: string): number {
  return compareBySegments(a.toLowerCase(), b.toLowerCase(), "/") || compareBytes(a, b);
}

function labelGroup(value: string, slashesAreOptional: boolean): number {
  if (value.startsWith(":")) return 1;
  if (value.startsWith("@")) return 3;
  return slashesAreOptional || value.startsWith("//") ? 2 : 0;
}

/** Compares as if split at the separators, which comes to ranking them all alike, below any other byte. */
function compareBySegments(a: string, b: string, separators: string, areBytes = false): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    const x = a.charCodeAt(index);
    const y = b.charCodeAt(index);
    if (x === y) continue;
    if (!areBytes && (x > 0x7f || y > 0x7f))
      return compareBySegments(asBytes(a), asBytes(b), separators, true);
    const difference =
      (separators.includes(a.charAt(index)) ? -1 : x) - (separators.includes(b.charAt(index)) ? -1 : y);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

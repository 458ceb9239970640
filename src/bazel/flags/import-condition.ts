/** The condition of `try-import-if-bazel-version`, such as `>=8.0.0` or `~9`. */
import { NEWEST_MAJOR } from "../version-names";
import type { BazelVersions } from "../versions";

const CONDITION = /^([<>]=?|[=!]=|~)(\d+(?:\.\d+){0,2})([-+][\w.+-]+)?$/;

/**
 * Bazel passes over a malformed condition, as a version does that lacks this kind of import. Where no version is asked
 * for, Bazelisk would run the newest.
 */
export function importConditionHolds(condition: string, versions: BazelVersions): boolean {
  const [, operator, written] = CONDITION.exec(condition) ?? [];
  const bound = written?.split(".").map(Number);
  if (!bound || !versions.mayHave("conditionalImports")) return false;
  const numbers = versions.version?.numbers ?? [NEWEST_MAJOR, Infinity, Infinity];
  const differences = bound.map((number, at) => (numbers[at] ?? 0) - number);
  const order = differences.find((difference) => difference !== 0) ?? 0;
  switch (operator) {
    case "~":
      return order >= 0 && differences.slice(0, 2).every((difference) => difference === 0);
    case "!=":
      return order !== 0;
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    case ">=":
      return order >= 0;
    default:
      return order === 0;
  }
}

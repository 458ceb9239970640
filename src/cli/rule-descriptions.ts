/** What `explain` and SARIF say of each name that a report can give as a rule. */
import { fromHere } from "../host/folders";
import { readSource } from "../host/read";
import { RULES } from "../lint/rules.generated";
import type { CustomRule } from "../lint/settings";
import { docstringLiteralOf } from "../syntax/docstring";
import { parseSource } from "../syntax/parse";
import { CHECKS } from "../verify/checks";

/** They have no page in the catalog. */
export const FILE_FAULTS: ReadonlyMap<string, string> = new Map([
  ["syntax", "A file that does not parse."],
  ["format", "A file that `larkit fmt` would change."],
  ["fix", "A file that could not be fixed."],
]);

/** The summary of each lint rule, and of each check of `verify`. */
export function catalogSummaries(): Map<string, string> {
  return new Map([
    ...Array.from(CHECKS, ([name, { summary }]) => [name, summary] as const),
    ...RULES.map(({ name, summary }) => [name, summary] as const),
  ]);
}

/** From the docstring of its file, or else of its `check`. The rule is not run. */
export function describeCustomRule({ file }: CustomRule): { summary: string; details: string } {
  const path = fromHere(file);
  const { root } = parseSource(readSource(path).source);
  const checks = root.body.flatMap((node) => (node.kind === "Def" && node.name.name === "check" ? node : []));
  const [docstring = ""] = [root, ...checks].flatMap((owner) => docstringLiteralOf(owner)?.value ?? []);
  const [first = "", ...rest] = dedent(docstring.split(/\r?\n/))
    .trim()
    .split(/\n\s*\n/);
  return { summary: first.replace(/\s+/g, " ") || `The rule in ${path}.`, details: rest.join("\n\n") };
}

/** The first line follows the quotes, so it has no margin. */
function dedent([first = "", ...lines]: readonly string[]): string {
  const margin = lines.reduce(
    (least, line) => (line.trim() === "" ? least : Math.min(least, line.search(/\S/))),
    Infinity,
  );
  return [first, ...lines.map((line) => line.slice(margin))].join("\n");
}

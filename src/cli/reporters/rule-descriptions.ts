/** What `explain` and SARIF say of each name that a report can give as a rule. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromHere } from "../../host/disk/folders";
import { readSource } from "../../host/disk/read";
import { RULES } from "../../lint/rules.generated";
import type { CustomRule } from "../../lint/settings";
import { docstringLiteralOf } from "../../syntax/docstring";
import { parseSource } from "../../syntax/parse";
import { CHECKS } from "../../verify/checks";

/** The bundle lies in dist/, beside the catalog. */
const CATALOG = join(__dirname, "..", "rules-catalog");

export interface RuleDescription {
  /** What the rule finds, in a sentence. */
  readonly summary: string;
  /** Why that matters. It is empty for a project's own rule that does not say. */
  readonly reason: string;
  /** What to do, or where to read on. */
  readonly help: string;
}

/** These faults have no page in the catalog. */
export const FILE_FAULTS: ReadonlyMap<string, RuleDescription> = new Map(
  Object.entries({
    syntax: {
      summary: "A file that does not parse.",
      reason: "Bazel cannot load it, and larkit can neither format it nor check anything else in it.",
      help: "Mend the text at the place that is reported, and run larkit again.",
    },
    format: {
      summary: "A file that `larkit fmt` would change.",
      reason: "With one format for all files, a diff shows only what was meant to change.",
      help: "Run `larkit fmt` to format it, or `larkit fmt --diff` to see what would change.",
    },
    fix: {
      summary: "A file that could not be fixed.",
      reason: "A fix went wrong, which is a bug in larkit. The file was left as it was.",
      help: "Please report it with the file. Meanwhile, mend its findings by hand.",
    },
  }),
);

/** This describes an error that belongs to no rule or check, such as one in a pattern. */
const OTHER_ERROR: RuleDescription = {
  summary: "An error that stopped larkit.",
  reason: "What comes after it was not checked.",
  help: "Mend what the message names, and run larkit again.",
};

export function describeRule(name: string, customRules: readonly CustomRule[]): RuleDescription {
  const custom = customRules.find((rule) => rule.name === name);
  if (custom) {
    const { summary, details } = describeCustomRule(custom);
    return {
      summary,
      reason: details,
      help: details || `This project's own rule, in ${fromHere(custom.file)}.`,
    };
  }
  const summary = catalogSummaries().get(name);
  if (summary === undefined) return FILE_FAULTS.get(name) ?? OTHER_ERROR;
  const help = `Run \`larkit explain ${name}\` for the reason and examples.`;
  return { summary, reason: reasonIn(catalogPage(name)), help };
}

/** The first paragraph of a page's reason. */
export function reasonIn(page: string): string {
  return /^## Why it matters\n\n([^]*?)\n\n/m.exec(page)?.[1] ?? "";
}

/** The page of a lint rule, or of a check of `verify`. */
export function catalogPage(name: string): string {
  return readFileSync(join(CATALOG, `${name}.md`), "utf8").replaceAll("\r\n", "\n");
}

/** The summary of each lint rule, and of each check of `verify`. */
export function catalogSummaries(): Map<string, string> {
  return new Map([
    ...Array.from(CHECKS, ([name, { summary }]) => [name, summary] as const),
    ...RULES.map(({ name, summary }) => [name, summary] as const),
  ]);
}

/** Reads the docstring of the rule's file, or else that of its `check`. The rule is not run. */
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

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../../host/failure";
import { RULES } from "../../lint/rules.generated";
import { CHECKS } from "../../verify/checks";
import { wordList } from "../arguments";
import { defineCommand, Status } from "../command";
import { table } from "../help";

/** The bundle lies in dist/, beside the catalog. */
const CATALOG = join(__dirname, "..", "rules-catalog");

/** Reports name these as rules, but they have no page in the catalog. */
const WITHOUT_PAGE = new Map([
  ["syntax", "A file that does not parse."],
  ["format", "A file that `larkit fmt` would change."],
]);

export default defineCommand({
  operands: "[RULE]",
  description:
    "Prints a rule's page: what it finds, why that matters, examples, options and its fix.\nWith no rule, lists them all.",
  options: {},
  examples: [["larkit explain unused-variable", "Read about one rule"]],
  run([name, ...others], _, { out }) {
    if (others.length > 0) throw new Failure("`explain` takes one rule");
    const check = WITHOUT_PAGE.get(name ?? "");
    if (check !== undefined) {
      out.write(`# ${name ?? ""}\n\n${check} It cannot be turned off, suppressed or put in a baseline.\n`);
      return Promise.resolve(Status.Fine);
    }
    const summaries = new Map(
      [
        ...Array.from(CHECKS, ([id, { summary }]) => [id, summary] as const),
        ...RULES.map((rule) => [rule.name, rule.summary] as const),
      ].sort(),
    );
    const rules = wordList("rule", name, [...summaries.keys()]);
    if (!rules) out.write(`${table([...summaries])}\n`);
    for (const rule of rules ?? []) out.write(readFileSync(join(CATALOG, `${rule}.md`), "utf8"));
    return Promise.resolve(Status.Fine);
  },
});

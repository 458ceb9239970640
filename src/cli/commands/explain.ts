import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../../host/failure";
import { RULES } from "../../lint/rules.generated";
import { wordList } from "../arguments";
import { defineCommand, Status } from "../command";
import { table } from "../help";

/** The bundle lies in dist/, beside the catalog. */
const CATALOG = join(__dirname, "..", "rules-catalog");

/** Reports name these as rules, but they have no page in the catalog. */
const CHECKS = new Map([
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
    const check = CHECKS.get(name ?? "");
    if (check !== undefined) {
      out.write(`# ${name ?? ""}\n\n${check} It cannot be turned off, suppressed or put in a baseline.\n`);
      return Promise.resolve(Status.Fine);
    }
    const rules = wordList(
      "rule",
      name,
      RULES.map((rule) => rule.name),
    );
    if (!rules) out.write(`${table(RULES.map((rule) => [rule.name, rule.summary]))}\n`);
    for (const rule of rules ?? []) out.write(readFileSync(join(CATALOG, `${rule}.md`), "utf8"));
    return Promise.resolve(Status.Fine);
  },
});

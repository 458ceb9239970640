import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import type { Range } from "../../text/diagnostic";
import { encode } from "../../text/encoding";
import { toJson } from "./json";
import type { FromRoot } from "./repository-paths";
import { describeRule, type RuleDescription } from "./rule-descriptions";
import { fullMessage, type Report } from "./summary";

/** GitHub's code scanning takes no more characters than this in a rule's description. */
const LONGEST_DESCRIPTION = 1000;

/** SARIF 2.1.0, which code-scanning services read. */
export function renderSarif({ diagnostics, summary, customRules = [] }: Report, fromRoot: FromRoot): string {
  const names = [...new Set(diagnostics.map(({ rule }) => rule))].sort();
  const rules = names.map((id) => descriptorOf(id, describeRule(id, customRules)));
  const results = diagnostics.map((diagnostic) => {
    const { rule, severity, path, fix } = diagnostic;
    const artifactLocation = { uri: uriOf(fromRoot(path)) };
    const replacements = fix?.edits.map((edit) => ({
      deletedRegion: regionOf(edit),
      insertedContent: { text: edit.text },
    }));
    return {
      ruleId: rule,
      ruleIndex: names.indexOf(rule),
      level: severity,
      message: { text: withoutLinks(fullMessage(diagnostic)) },
      locations: [{ physicalLocation: { artifactLocation, region: regionOf(diagnostic) } }],
      fixes: fix && [
        {
          description: { text: fix.title },
          artifactChanges: [{ artifactLocation, replacements }],
          properties: { safe: fix.safe },
        },
      ],
    };
  });
  const run = {
    tool: { driver: { name: "larkit", version, rules } },
    invocations: summary.failed && [{ executionSuccessful: false }],
    columnKind: "unicodeCodePoints",
    results,
  };
  return toJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] });
}

/** GitHub requires all three texts. */
function descriptorOf(id: string, { summary, reason, help }: RuleDescription): object {
  const description = (text: string): object => ({ text: shortened(withoutLinks(text)) });
  return {
    id,
    shortDescription: description(summary),
    fullDescription: description(`${summary} ${reason}`.replace(/\s+/g, " ").trim()),
    help: { text: withoutLinks(help) },
  };
}

function shortened(text: string): string {
  if (text.length <= LONGEST_DESCRIPTION) return text;
  // The cut must not split a pair of surrogates, nor leave half of an escape.
  return `${text.slice(0, LONGEST_DESCRIPTION - 3).replace(/[\uD800-\uDBFF]$|\\+$/, "")}...`;
}

function regionOf({ line, column, endLine, endColumn }: Range): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function uriOf(path: string): string {
  if (isAbsolute(path)) return pathToFileURL(path).href;
  const percentEncode = (text: string): string =>
    Array.from(encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join("");
  return path.replace(/[^\w./~-]+/gu, percentEncode);
}

/** A viewer would turn `[text](address)` into a link. */
function withoutLinks(text: string): string {
  return text.includes("](") ? text.replace(/[[\]\\]/g, "\\$&") : text;
}

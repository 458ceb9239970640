import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import type { Range } from "../../text/diagnostic";
import { encode } from "../../text/encoding";
import { catalogSummaries, describeCustomRule, FILE_FAULTS } from "../rule-descriptions";
import { toJson } from "./json";
import { fullMessage, type Report } from "./summary";

/** SARIF 2.1.0, which code-scanning services read. */
export function renderSarif({ diagnostics, summary, customRules = [] }: Report): string {
  const names = [...new Set(diagnostics.map(({ rule }) => rule))].sort();
  const catalog = catalogSummaries();
  const rules = names.map((id) => {
    const custom = customRules.find(({ name }) => name === id);
    const described = custom && describeCustomRule(custom);
    const help = catalog.has(id)
      ? `Run \`larkit explain ${id}\` for the reason and examples.`
      : described?.details;
    return {
      id,
      shortDescription: {
        text: withoutLinks(described?.summary ?? catalog.get(id) ?? FILE_FAULTS.get(id) ?? id),
      },
      help: help ? { text: withoutLinks(help) } : undefined,
    };
  });
  const results = diagnostics.map((diagnostic) => {
    const { rule, severity, path, fix } = diagnostic;
    const artifactLocation = { uri: uriOf(path) };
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

function regionOf({ line, column, endLine, endColumn }: Range): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function uriOf(path: string): string {
  if (isAbsolute(path)) return pathToFileURL(path).href;
  const percentEncode = (text: string): string =>
    Array.from(encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join("");
  return path
    .replaceAll(sep, "/")
    .replace(/^\.\//, "")
    .replace(/[^\w./~-]+/gu, percentEncode);
}

/** A viewer would turn `[text](address)` into a link. */
function withoutLinks(text: string): string {
  return text.includes("](") ? text.replace(/[[\]\\]/g, "\\$&") : text;
}

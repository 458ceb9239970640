import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import { RULES } from "../../lint/rules.generated";
import { CHECKS } from "../../verify/checks";
import type { Range } from "../../text/diagnostic";
import { encode } from "../../text/encoding";
import { toJson } from "./json";
import { fullMessage, type Report } from "./summary";

const OTHER_SUMMARIES: Readonly<Record<string, string>> = {
  syntax: "A file that does not parse.",
  format: "A file that is not formatted.",
  fix: "A file that could not be fixed.",
};

/** SARIF 2.1.0, which code-scanning services read. */
export function renderSarif({ diagnostics }: Report): string {
  const names = [...new Set(diagnostics.map(({ rule }) => rule))].sort();
  const rules = names.map((id) => {
    const summary = RULES.find(({ name }) => name === id)?.summary ?? CHECKS.get(id)?.summary;
    const help =
      summary === undefined
        ? undefined
        : { text: `Run \`larkit explain ${id}\` for the reason and examples.` };
    return { id, shortDescription: { text: summary ?? OTHER_SUMMARIES[id] ?? id }, help };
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

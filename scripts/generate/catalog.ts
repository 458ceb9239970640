/** Writes `rules-catalog/`: an index, and one page per rule. */
import { FILE_KINDS } from "../../src/bazel/file-kinds";
import { fillWords, type RuleDefinition } from "../../src/lint/rule";
import { RULE_FILES } from "../../src/lint/rules.generated";
import { presetsOf } from "../../src/lint/settings";
import { CHECKS, type Check } from "../../src/verify/checks";
import { verifyCases } from "../testing/verify-cases";
import type { Example, RuleDoc } from "./rule-docs";

export interface DocumentedRule {
  readonly rule: RuleDefinition;
  readonly doc: RuleDoc;
}

const KIND_NAMES = {
  build: "BUILD",
  bzl: ".bzl",
  workspace: "WORKSPACE",
  module: "MODULE.bazel",
  default: "plain Starlark",
};

/** Each rule with its doc, in which a table's words are filled in. */
export function documentedRules(docs: readonly RuleDoc[]): DocumentedRule[] {
  const documented = docs.flatMap((template) =>
    (RULE_FILES.find(({ file }) => file === template.file)?.rules ?? []).map((rule) => {
      const fill = (_: string, value: unknown): unknown =>
        typeof value === "string" ? fillWords(value, rule) : value;
      return { rule, doc: JSON.parse(JSON.stringify(template), fill) as RuleDoc };
    }),
  );
  return documented.sort((a, b) => (a.rule.name < b.rule.name ? -1 : 1));
}

export function catalogPages(rules: readonly DocumentedRule[]): [path: string, text: string][] {
  return [
    ["rules-catalog/README.md", index(rules)],
    ...[...CHECKS]
      .filter(([name]) => !rules.some(({ rule }) => rule.name === name))
      .map(([name, check]): [string, string] => [`rules-catalog/${name}.md`, checkPage(name, check)]),
    ...rules.map((entry): [string, string] => [`rules-catalog/${entry.rule.name}.md`, page(entry)]),
  ];
}

function index(rules: readonly DocumentedRule[]): string {
  const rows = rules.map(({ rule, doc }) => {
    const cells = [
      `[${rule.name}](${rule.name}.md)`,
      doc.summary.replaceAll("|", "\\|"),
      [rule.preset ?? [], rule.alsoIn ?? []].flat().join(", "),
      doc.fix ? "yes" : "",
    ];
    return `| ${cells.join(" | ")} |`;
  });
  return `# Rules

These pages are generated from the doc comments in \`src/lint/rules/\`. \`larkit explain RULE\` prints one.
The preset \`recommended\` includes \`buildifier\`, and \`kleaf\` includes \`hermetic\`. A rule in no preset runs only when asked for.

| Rule | Finds | Preset | Fix |
| --- | --- | --- | --- |
${rows.join("\n")}

## Checks of \`verify\`

These need the whole workspace. Their pages come from \`src/verify/checks.ts\` and \`fixtures/verify/\`.

| Check | Finds |
| --- | --- |
${Array.from(CHECKS, ([name, { summary }]) => `| [${name}](${name}.md) | ${summary} |`).join("\n")}
`;
}

function checkPage(name: string, { summary, reason }: Check): string {
  const examples = [true, false].map((fails) => {
    const example = verifyCases(`verify/${name}.txt`).find((each) => each.fails === fails);
    if (!example) throw new Error(`fixtures/verify/${name}.txt needs a case that fails and one that passes`);
    const files = Object.entries(example.files).map(([path, text]) =>
      text === "" ? `\`${path}\` exists.` : block({ path, text }),
    );
    const args = example.args.length > 0 ? [`With \`${example.args.join(" ")}\`:`] : [];
    return [`## ${fails ? "Bad" : "Good"}`, ...args, ...files].join("\n\n");
  });
  return `${[`# ${name}`, summary, "- Reported by: `larkit verify`", `## Why it matters\n\n${reason}`, ...examples].join("\n\n")}\n`;
}

function block({ path, text }: Example): string {
  return `\`${path}\`:\n\n\`\`\`starlark\n${text}\`\`\``;
}

function page({ rule, doc }: DocumentedRule): string {
  const options = Object.entries(rule.options ?? {}).map(
    ([name, option]) =>
      `- \`${name}\`, by default \`${JSON.stringify(option.default)}\`: ${option.description}`,
  );
  const given = [...doc.given.map(block), ...(doc.options ? [`The options \`${doc.options}\`.`] : [])];
  const presets = presetsOf(rule).map((preset) => `\`${preset}\``);
  const sections = [
    `# ${rule.name}`,
    doc.summary,
    [
      `- Presets: ${presets.join(", ") || "none; turn it on in the settings, or with `--select`"}`,
      `- Severity: ${rule.severity ?? "warning"}`,
      `- Files: ${(rule.kinds ?? FILE_KINDS).map((kind) => KIND_NAMES[kind]).join(", ")}`,
    ].join("\n"),
    `## Why it matters\n\n${doc.reason}`,
    ...(given.length > 0 ? [`## Given\n\n${given.join("\n\n")}`] : []),
    `## Bad\n\n${block(doc.bad)}`,
    `## Good\n\n${block(doc.good)}`,
    `## Options\n\n${options.join("\n") || "None."}`,
    `## Fix\n\n${doc.fix ?? "None."}`,
  ];
  return `${sections.join("\n\n")}\n`;
}

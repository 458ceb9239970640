import { writeFileSync } from "node:fs";
import type { RuleDoc } from "./rule-docs";

/** Lists the rule files for the product, so that adding a rule touches no other source file. */
export function generateRuleIndex(docs: readonly RuleDoc[]): void {
  const imports = docs.map(({ file }, index) => `import file${index} from "./rules/${file}";`);
  const rows = docs.map(
    ({ file, summary }, index) =>
      `  { file: "${file}", rules: [file${index}].flat(), summary: ${JSON.stringify(summary)} },`,
  );
  writeFileSync(
    "src/lint/rules.generated.ts",
    `// Generated from rules/ by scripts/generate/rule-index.ts.
import { fillWords, type Rule } from "./rule";
${imports.join("\n")}

export const RULE_FILES = [
${rows.join("\n")}
];

export const RULES: readonly Rule[] = RULE_FILES.flatMap(({ rules, summary }) =>
  rules.map((rule) => ({ ...rule, summary: fillWords(summary, rule) })),
).sort((a, b) => (a.name < b.name ? -1 : 1));
`,
  );
}

/** Reads the manual, for the tests that run what it says. */
import { readdirSync, readFileSync } from "node:fs";

export const PAGES = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)];

/** The language is a regular expression. */
export function codeBlocks(page: string, language: string): string[] {
  const block = new RegExp(`^\`\`\`(?:${language})\n([^]*?)^\`\`\``, "gm");
  return Array.from(readFileSync(page, "utf8").matchAll(block), ([, text = ""]) => text);
}

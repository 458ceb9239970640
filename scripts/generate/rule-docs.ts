/** Reads the doc comment of each rule file. `src/lint/rule.ts` describes its form. */
import type { Project } from "ts-morph";

export interface Example {
  readonly path: string;
  readonly text: string;
}

export interface RuleDoc {
  /** The rule file's name, without `.ts`. */
  readonly file: string;
  readonly summary: string;
  readonly reason: string;
  readonly bad: Example;
  readonly good: Example;
  readonly given: readonly Example[];
  /** JSON, for the examples. */
  readonly options: string | undefined;
  readonly fix: string | undefined;
}

export function readRuleDocs(project: Project): RuleDoc[] {
  const files = project.addSourceFilesAtPaths(["src/lint/rules/*.ts", "!**/*.test.ts"]);
  const docs = files.map((file) => {
    const comment = file.getExportAssignments()[0]?.getLeadingCommentRanges().at(-1)?.getText() ?? "";
    return parseRuleDoc(file.getBaseNameWithoutExtension(), comment);
  });
  return docs.sort((a, b) => (a.file < b.file ? -1 : 1));
}

function parseRuleDoc(file: string, comment: string): RuleDoc {
  // `*\/` is how an example writes a star and a slash without ending the comment.
  const text = comment
    .replace(/^\/\*\*\s*|\s*\*\/$/g, "")
    .replace(/^ ?\*(?: |$)/gm, "")
    .replaceAll("*\\/", "*/");
  const [prose = "", ...tagged] = text.split(/^@(?=(?:bad|good|given|options|fix)\b)/m);
  const tags = tagged.map((section) => {
    const [, tag = "", argument = "", body = ""] = /^(\w+) *(.*)\n?([^]*)/.exec(section) ?? [];
    return { tag, path: argument, text: `${body.trimEnd()}\n`, prose: `${argument} ${body}`.trim() };
  });
  const find = (name: string): (typeof tags)[number] | undefined => tags.find(({ tag }) => tag === name);
  const [summary = "", ...reason] = prose.trim().split("\n\n");
  const [bad, good] = [find("bad"), find("good")];
  if (!bad?.path || !good || reason.length === 0) {
    throw new Error(
      `src/lint/rules/${file}.ts: its doc comment needs a summary, a reason, \`@bad PATH\` and \`@good\``,
    );
  }
  return {
    file,
    summary: summary.replace(/\s+/g, " "),
    reason: reason.join("\n\n"),
    bad,
    good: { path: good.path || bad.path, text: good.text },
    given: tags.filter(({ tag }) => tag === "given"),
    options: find("options")?.prose,
    fix: find("fix")?.prose,
  };
}

import { fileKindOf } from "../../src/bazel/file-kinds";
import { DEFAULT_TABLES } from "../../src/bazel/tables";
import { Workspace } from "../../src/lint/analysis/workspace";
import { lintTree, toDiagnostics } from "../../src/lint/engine";
import { fixTree } from "../../src/lint/fix";
import { usersByName } from "../../src/lint/graph";
import { RuleSet } from "../../src/lint/rule-set";
import { RULES } from "../../src/lint/rules.generated";
import { DEFAULT_CHOICE, WIDE_VISIBILITY, type LintSettings, type RuleChoice } from "../../src/lint/settings";
import { Usage } from "../../src/refactor/tighten";
import { parseSource } from "../../src/syntax/parse";
import type { Diagnostic } from "../../src/text/diagnostic";
import { splitPath } from "../../src/text/file-system";
import { treeOfTexts } from "../../src/text/overlay";
import { Source } from "../../src/text/source";
import { projectInMemory } from "./project-in-memory";

export interface Linted {
  readonly diagnostics: readonly Diagnostic[];
  readonly fixed: (unsafe: boolean) => string;
}

/** Lints the first of the files, in a workspace that holds just these. A file's folder is its package. */
export function lintInMemory(
  files: Readonly<Record<string, string>>,
  choice: Partial<RuleChoice>,
  given: Partial<LintSettings> = {},
): Linted {
  const [path = "", text = ""] = Object.entries(files)[0] ?? [];
  const kind = fileKindOf(path, given.buildtools);
  const settings: LintSettings = {
    kind,
    tables: DEFAULT_TABLES,
    choice: { ...DEFAULT_CHOICE, ...choice },
    dialect: "auto",
    globals: undefined,
    usersByName: choice.select?.includes(WIDE_VISIBILITY) ? usersIn(files, path) : undefined,
    ...given,
  };
  const workspace = new Workspace(treeOfTexts(files), ".buckconfig" in files);
  const location = { workspace, path, package: splitPath(path)[0] };
  const input = { rules: new RuleSet(RULES, settings.choice, kind), settings, location };
  const tree = parseSource(new Source(path, text));
  const format = {
    kind,
    tables: settings.tables,
    lineEndings: "auto",
    packagePath: location.package,
  } as const;
  return {
    diagnostics: toDiagnostics(tree.source, lintTree(tree, input)),
    fixed: (unsafe) => fixTree(tree, input, { unsafe, format }).tree.source.text,
  };
}

function usersIn(files: Readonly<Record<string, string>>, path: string): LintSettings["usersByName"] {
  const project = projectInMemory(files);
  const owner = project.packages.find(({ buildFile }) => buildFile.path === path);
  return owner && usersByName(new Usage(project), owner, new Source(path, files[path] ?? ""));
}

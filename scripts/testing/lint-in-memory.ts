import { fileKindOf } from "../../src/bazel/file-kinds";
import { DEFAULT_TABLES } from "../../src/bazel/tables";
import { splitPath } from "../../src/files/file-tree";
import { treeOfTexts } from "../../src/files/overlay";
import { lintTree, toDiagnostics } from "../../src/lint/engine";
import { fixTree } from "../../src/lint/fix";
import { RuleSet } from "../../src/lint/rule-set";
import { RULES } from "../../src/lint/rules.generated";
import { DEFAULT_CHOICE, WIDE_VISIBILITY, type LintSettings, type RuleChoice } from "../../src/lint/settings";
import { declarationsIn } from "../../src/project/declarations-bundle";
import { usersByName } from "../../src/refactor/refactorings/lint-fixes";
import { Usage } from "../../src/refactor/refactorings/tighten";
import { WorkspaceOutline } from "../../src/semantics/workspace-outline";
import { parseSource } from "../../src/syntax/parse";
import type { Diagnostic } from "../../src/text/diagnostic";
import { Source } from "../../src/text/source";
import { workbenchInMemory } from "./workbench-in-memory";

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
  const workspace = new WorkspaceOutline(treeOfTexts(files), {
    declarationsIn,
    isBuck: ".buckconfig" in files,
  });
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
  const workbench = workbenchInMemory(files);
  const owner = workbench.packages.find(({ buildFile }) => buildFile.path === path);
  return owner && usersByName(new Usage(workbench), owner, new Source(path, files[path] ?? ""));
}

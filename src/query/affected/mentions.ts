/**
 * What some strings may lead to. A repository rule, an extension or a script is not run here, so each string that it is
 * given or that it holds may name a file which it reads, or a target which its BUILD files use.
 */
import { BUILD_FILE_NAMES } from "../../bazel/file-kinds";
import { labelProblem } from "../../bazel/label-syntax";
import { isWithin, joinPath, kindOfEntry, resolvePath, splitPath } from "../../files/file-tree";
import type { Node } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";
import { forEachChild } from "../../syntax/walker.generated";
import { SourceError } from "../../text/diagnostic";
import type { Source } from "../../text/source";
import type { Label, PackageId } from "../../workspace/graph/labels";
import type { Repository } from "../../workspace/repositories/repository";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { ChangedFiles } from "./changed-files";

/** A repository rule writes files of these names, and so does not mean the workspace's own. */
const WRITTEN_BY_RULES = /^(BUILD|WORKSPACE|MODULE|REPO)(\.bazel)?$/;
const FOLDER_KEYWORD = /(^|_)(path|dir|directory|folder|root)s?$/;
const NAMES_OTHER_FILES = /(^|\/)[^.]+$|\.(sh|bash|py|bat|cmd|ps1|txt|in)$/;
const LABEL_IN_TEXT = /@@?[\w.+~-]*\/\/[\w./+~-]*(:[\w./+~=,@-]+)?/g;
const MOST_CHARACTERS_SEARCHED = 1_000_000;

/** A package manager that is given the first kind of file also reads the second, in or below its folder. */
const COMPANIONS: readonly (readonly [given: RegExp, read: RegExp])[] = [
  [/(^|\/)go\.(mod|work)$/, /(^|\/)go\.(mod|sum|work|work\.sum)$/],
  [/(^|\/)Cargo\.(toml|lock)$/, /(^|\/)(Cargo\.(toml|lock)|\.cargo\/config(\.toml)?)$/],
  [
    /(^|\/)(pnpm-lock\.yaml|package(-lock)?\.json|yarn\.lock)$/,
    /(^|\/)(package\.json|\.npmrc|pnpm-workspace\.yaml)$|\.patch$/,
  ],
  [/(^|\/)(pyproject\.toml|(uv|poetry)\.lock)$/, /(^|\/)(pyproject\.toml|(uv|poetry)\.lock)$/],
  [/(^|\/)Gemfile(\.lock)?$/, /(^|\/)Gemfile(\.lock)?$|\.gemspec$/],
];

export class Mentions {
  /** These lie in the main repository or in a local module. */
  readonly labels = new Set<Label>();
  /** These are all other repositories. */
  readonly repositories = new Set<Repository>();
  private readonly files = new Set<string>();
  private readonly folders = new Set<string>();
  private readonly local: readonly Repository[];

  constructor(
    private readonly workspace: LoadedWorkspace,
    private readonly changes: ChangedFiles,
  ) {
    this.local = [workspace.main, ...workspace.repositories.localModules];
  }

  /** `keyword` is the name of the argument that holds the text. */
  add(text: string, home: PackageId, keyword = ""): void {
    if (/\s/.test(text)) this.addLabelsIn(text, home);
    if (text === "" || text.includes("\n") || WRITTEN_BY_RULES.test(text)) return;
    if (/^(@|\/\/|:)/.test(text)) {
      if (labelProblem(text) === undefined) this.addLabel(home.parse(text));
      return;
    }
    const root = home.repository.facts.root ?? "";
    const path = resolvePath(root, text.replace(/^(%s|\{\w*\})?\//, ""));
    if (path === root || isWithin("..", text) || /[\0:]|^\//.test(path)) return;
    this.addFile(path, home);
    if (FOLDER_KEYWORD.test(keyword)) this.folders.add(path);
  }

  addCode(node: Node, home: PackageId, keyword = ""): void {
    if (node.kind === "String") this.add(node.value, home, keyword);
    else if (node.kind === "Load") this.add(node.module.value, home);
    else forEachChild(node, (child) => this.addCode(child, home, keywordOf(node) ?? keyword));
  }

  /** Gives the first file that differs. The folder `except` is passed over. */
  changedFile(except?: string): string | undefined {
    const { changes } = this;
    for (const path of this.files) {
      if (changes.differsInMeaning(path)) return path;
      const [, read] = COMPANIONS.find(([given]) => given.test(path)) ?? [];
      const companion = read && changes.below(splitPath(path)[0]).find((each) => read.test(each));
      if (companion !== undefined) return companion;
    }
    return [...this.folders]
      .filter((folder) => folder !== except)
      .flatMap((folder) => changes.below(folder))[0];
  }

  private addLabel(label: Label): void {
    const { repository, path } = label.package;
    if (!this.local.includes(repository)) {
      this.repositories.add(repository);
      return;
    }
    const { root } = repository.facts;
    if (root === null) return;
    // A rule finds a folder by the label of its BUILD file.
    if (path !== "" && BUILD_FILE_NAMES.includes(label.name)) this.folders.add(joinPath(root, path));
    if (!this.addFile(resolvePath(root, label.path), label.package)) this.labels.add(label);
  }

  /** Gives whether there is such a file. One that is gone counts too. */
  private addFile(path: string, home: PackageId): boolean {
    if (this.files.has(path)) return true;
    const { files } = this.workspace;
    if (kindOfEntry(files, path) !== "file" && !this.changes.facts.paths.has(path)) return false;
    this.files.add(path);
    const source = files.read(path);
    if (source && source.text.length < MOST_CHARACTERS_SEARCHED) this.addContents(path, source, home);
    return true;
  }

  private addContents(path: string, source: Source, home: PackageId): void {
    const [folder] = splitPath(path);
    if (path.endsWith(".bzl")) {
      for (const statement of statementsOf(source)) this.addCode(statement, home);
      return;
    }
    if (/(^|\/)(MODULE\.bazel|WORKSPACE(\.\w+)?)$/.test(path)) return;
    this.addLabelsIn(source.text, home);
    if (/(^|\/)go\.(mod|work)$/.test(path))
      for (const [, replacement = ""] of source.text.matchAll(/=>\s*(\.\S*)/g))
        this.folders.add(resolvePath(folder, replacement));
    if (!NAMES_OTHER_FILES.test(path) || WRITTEN_BY_RULES.test(splitPath(path)[1])) return;
    const code = source.text.replace(/(^|\s)#.*/g, "");
    for (const word of new Set(code.match(/(\.\.?\/)*\w[\w./-]*\.\w+/g)))
      for (const start of [folder, ""]) {
        const named = resolvePath(start, word);
        if (!isWithin("..", named)) this.addFile(named, home);
      }
  }

  /** A patch or a BUILD file for another repository must spell the repository of a label that leads back here. */
  private addLabelsIn(text: string, home: PackageId): void {
    for (const written of new Set(text.match(LABEL_IN_TEXT)))
      if (labelProblem(written) === undefined) this.addLabel(home.parse(written));
  }
}

function keywordOf(node: Node): string | undefined {
  return node.kind === "Keyword" ? node.name.name : undefined;
}

/** A file that does not parse has none. */
export function statementsOf(source: Source): readonly Node[] {
  try {
    return parseSource(source).root.body;
  } catch (error) {
    if (error instanceof SourceError) return [];
    throw error;
  }
}

/** Makes the pages of the .bzl files below one root. */
import { BUILD_FILE_NAMES } from "../bazel/file-kinds";
import { joinPath, splitPath, type FileTree } from "../files/file-tree";
import { Overlay, type Change } from "../files/overlay";
import { docstringLiteralOf } from "../syntax/docstring";
import type { File } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import type { Diagnostic } from "../text/diagnostic";
import { remember } from "../text/remember";
import { Source } from "../text/source";
import { reach } from "../workspace/graph/algorithms";
import type { Label } from "../workspace/graph/labels";
import { Locator } from "../workspace/locate";
import { LoadedWorkspace, type WorkspaceOptions } from "../workspace/workspace";
import { dedent } from "./docstring-text";
import { describeExports } from "./exports";
import { describeFunction } from "./functions";
import { SYMBOL_KINDS, type DocumentedSymbol, type Page } from "./page";
import { TolerantModules } from "./tolerant-modules";

/** What the root is. The files of a Buck project need globals that larkit lacks, so they are only parsed. */
export type RootKind = "bazel" | "buck" | "folder";

export interface Documented {
  readonly page: Page;
  /** The repositories, and the labels of loads, that could not be read. */
  readonly unseen: readonly string[];
  /** The public names that are left out, since what they hold is not known. */
  readonly unknown: readonly string[];
  /** Whether the file was run. If not, the page has only the functions that the file itself defines. */
  readonly isEvaluated: boolean;
}

interface Loader {
  readonly workspace: LoadedWorkspace;
  readonly modules: TolerantModules;
}

export class Documenter {
  private readonly usual: Loader;
  /** The loaders that take a folder for a package, by that folder. */
  private readonly improvised = new Map<string, Loader>();

  constructor(
    private readonly files: FileTree,
    private readonly kind: RootKind,
    private readonly options: WorkspaceOptions = {},
  ) {
    this.usual = this.open(files, kind === "bazel" ? options : { ...options, rcFiles: [] });
  }

  /** The file at `path` must exist. Throws a `SourceError` if it does not parse. */
  document(path: string): Documented | { readonly error: Diagnostic } {
    const source = this.files.read(path) ?? new Source(path, "");
    const { root } = parseSource(source);
    const folder = this.packageOf(path);
    const { workspace, modules } = this.loaderFor(folder);
    const label = workspace.main.package(folder).label(folder === "" ? path : path.slice(folder.length + 1));
    const loaded = this.kind === "buck" ? undefined : modules.get(label);
    if (loaded?.problem) return { error: new Locator(workspace).diagnose(loaded.problem) };

    const show = (each: Label): string => this.showLabel(each);
    const { symbols, unknown } = loaded?.module
      ? describeExports(loaded.module.globals, workspace.session, show)
      : { symbols: publicFunctions(root, source), unknown: [] };
    const unseen = [...reach(loaded ? [loaded] : [], ({ loads }) => loads)].flatMap((each) => {
      const { facts, name } = each.label.package.repository;
      return facts.files ? modules.passedOverIn(each) : `@${name}`;
    });
    return {
      page: {
        label: show(label),
        doc: dedent(docstringLiteralOf(root)?.value ?? ""),
        symbols: symbols.sort(inPageOrder),
      },
      unseen: [...new Set(unseen)].sort(),
      unknown: unknown.sort(),
      isEvaluated: Boolean(loaded?.module),
    };
  }

  /** The nearest folder with a BUILD file, or else the file's own. */
  private packageOf(path: string): string {
    for (let folder = path; folder !== "";) {
      [folder] = splitPath(folder);
      const entries = this.files.list(folder);
      if (BUILD_FILE_NAMES.some((name) => entries?.get(name) === "file")) return folder;
    }
    return splitPath(path)[0];
  }

  /** Only a file in a package can be loaded, so a folder that is none, or is ignored, is made one in memory. */
  private loaderFor(folder: string): Loader {
    const { workspace } = this.usual;
    if (workspace.layoutOf(workspace.main)?.buildFileIn(folder)) return this.usual;
    const empty = (path: string): [string, Change] => [path, () => new Source(path, "")];
    const changes = new Map([joinPath(folder, "BUILD.bazel"), ".bazelignore", "REPO.bazel"].map(empty));
    return remember(this.improvised, folder, () =>
      this.open(new Overlay(this.files, changes), { ...this.options, rcFiles: [] }),
    );
  }

  private open(files: FileTree, options: WorkspaceOptions): Loader {
    const workspace = new LoadedWorkspace(files, options);
    // With no workspace, there is no telling where `//` is.
    const tolerated = ["undeclared-repository", ...(this.kind === "bazel" ? [] : ["load-error"])];
    return { workspace, modules: new TolerantModules(workspace, tolerated) };
  }

  /** Writes a label as another repository would write it, since that is where a page's readers are. */
  private showLabel({ text, name, package: home }: Label): string {
    if (!home.repository.isMain || /^\/\/(visibility|conditions):/.test(text)) return text;
    if (this.kind === "folder" && home.path === "") return `:${name}`;
    const { repositories, main } = this.usual.workspace;
    const [own] = [...(repositories.declarationsOf(main)?.ownNames ?? [])].filter(Boolean);
    return own === undefined ? text : `@${own}${text}`;
  }
}

function publicFunctions({ body }: File, source: Source): DocumentedSymbol[] {
  return body
    .filter((node) => node.kind === "Def")
    .filter(({ name }) => !name.name.startsWith("_"))
    .map((def) => describeFunction(def.name.name, def, source));
}

/** A tag class stays with its extension. */
function inPageOrder(a: DocumentedSymbol, b: DocumentedSymbol): number {
  const rank = ({ kind }: DocumentedSymbol): number =>
    SYMBOL_KINDS.indexOf(kind === "tag_class" ? "module_extension" : kind);
  return rank(a) - rank(b) || (a.name < b.name ? -1 : 1);
}

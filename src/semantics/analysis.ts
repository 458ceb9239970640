import { follows, type BuildtoolsRelease } from "../bazel/buildtools";
import type { FileKind } from "../bazel/file-kinds";
import { bazelFileOf, type BazelFile } from "../bazel/file-roles";
import type { FilePlace } from "../bazel/labels";
import type { Tables } from "../bazel/tables";
import { docstringOf, type Docstring } from "../syntax/docstring";
import type { Def, Identifier, Load, SyntaxTree } from "../syntax/nodes";
import { resolveScopes, type Scopes, type Site } from "../syntax/scopes";
import { isLoad } from "../syntax/statements";
import { declaredTypesOf, type DeclaredTypes } from "../syntax/types/declared-types";
import { Speller } from "../text/spelling";
import { outline, type Outline } from "./names/outline";
import { TypeInference } from "./types/type-inference";
import type { WorkspaceOutline } from "./workspace-outline";

const BUCK_CELL = /^@?(prelude|fbcode|fbcode_macros|fbsource)\/\//;

/** `auto` is Bazel's dialect for its kinds of file, except in a Buck workspace. */
export type Dialect = "auto" | "bazel" | "other";

/** The settings that decide what a file means. */
export interface AnalysisSettings {
  readonly kind: FileKind;
  readonly tables: Tables;
  readonly dialect: Dialect;
  readonly buildtools?: BuildtoolsRelease | undefined;
  /** Further names that the dialect predeclares. */
  readonly globals: readonly string[] | undefined;
}

/** Where a file lies. A file outside any workspace has no location. */
export interface Location extends FilePlace {
  readonly workspace: WorkspaceOutline;
}

/** What is known about one file beyond its tree. Each part is worked out when something first asks for it. */
export class Analysis {
  readonly speller = new Speller();
  private scopeCache: Scopes | undefined;
  private sureCache: TypeInference | undefined;
  private guessedCache: TypeInference | undefined;
  private declaredCache: DeclaredTypes | undefined;
  private outlineCache: Outline | undefined;
  private bazelFileCache: BazelFile | null | undefined;
  private readonly results = new Map<string, unknown>();
  private readonly docstrings = new Map<Def, Docstring | undefined>();

  constructor(
    readonly tree: SyntaxTree,
    readonly settings: AnalysisSettings,
    readonly location: Location | null,
  ) {}

  get scopes(): Scopes {
    return (this.scopeCache ??= resolveScopes(this.tree.root));
  }

  /** The types that the file's code and declarations make certain. */
  get sureTypes(): TypeInference {
    return (this.sureCache ??= new TypeInference(this, "sure"));
  }

  /** The types as buildifier guesses them, which is enough for a warning but not for a fix. */
  get guessedTypes(): TypeInference {
    return (this.guessedCache ??= new TypeInference(this, "guessed"));
  }

  get declaredTypes(): DeclaredTypes {
    return (this.declaredCache ??= declaredTypesOf(this.tree));
  }

  get outline(): Outline {
    return (this.outlineCache ??= outline(
      this.tree,
      this.location ?? { package: "", path: "" },
      this.declaredTypes,
    ));
  }

  /** Whether Bazel is what reads this file, so that its globals and its restrictions hold. */
  get isBazel(): boolean {
    return this.bazelFile !== null;
  }

  /** What Bazel makes of this file, or null if it is not Bazel's. */
  get bazelFile(): BazelFile | null {
    if (this.bazelFileCache === undefined) this.bazelFileCache = this.findBazelFile();
    return this.bazelFileCache;
  }

  /** Whether a name means the built-in of that name here. */
  isBuiltIn(name: Identifier): boolean {
    return this.scopes.bindingOf(name) === undefined;
  }

  /** Whether the chosen release of buildifier does not see that this binds a name, and so says nothing of it. */
  overlooks(by: Site["by"]): boolean {
    return (
      by.kind === "Assignment" &&
      by.type !== null &&
      follows(this.settings.buildtools, "overlooksAnnotatedVariables")
    );
  }

  /**
   * Does some work once for this file, and keeps its result under a key that no other work may use. A caller on a
   * hot path passes a top-level function, so that no closure is made.
   */
  once<T>(key: string, work: (analysis: Analysis) => T): T {
    const known = this.results.get(key);
    if (known !== undefined || this.results.has(key)) return known as T;
    const result = work(this);
    this.results.set(key, result);
    return result;
  }

  docstring(def: Def): Docstring | undefined {
    if (!this.docstrings.has(def)) this.docstrings.set(def, docstringOf(def, this.tree.source));
    return this.docstrings.get(def);
  }

  /** The outline of a loaded file, or null if that is in another repository, is missing, or does not parse. */
  loaded({ module }: Load): Outline | null {
    return this.location?.workspace.outlineOf(module.value, this.location.package) ?? null;
  }

  private findBazelFile(): BazelFile | null {
    const { dialect, kind, buildtools } = this.settings;
    if (dialect === "other") return null;
    const file = bazelFileOf(this.tree.source.path, kind, buildtools);
    if (dialect === "bazel") return file ?? { role: "bzl", isTemplate: false };
    if (this.location?.workspace.isBuck === true) return null;
    // A repository that builds with both tools has .bzl files for each.
    const loadsBuck = this.tree.root.body.some((each) => isLoad(each) && BUCK_CELL.test(each.module.value));
    return loadsBuck ? null : file;
  }
}

import { follows, type BuildtoolsRelease } from "../bazel/buildtools";
import type { FileKind } from "../bazel/file-kinds";
import { bazelFileOf, type BazelFile } from "../bazel/file-roles";
import type { FilePlace } from "../bazel/labels";
import type { Tables } from "../bazel/tables";
import { docstringOf, type Docstring } from "../syntax/docstring";
import type { Assignment, Binary, BinaryOperator, Def, Identifier, Load, SyntaxTree } from "../syntax/nodes";
import { resolveScopes, type Scopes, type Site } from "../syntax/scopes";
import { isLoad } from "../syntax/statements";
import { declaredTypesOf, type DeclaredTypes } from "../syntax/types/declared-types";
import { Speller } from "../text/spelling";
import { outline, type Outline } from "./names/outline";
import { Types, type Operation } from "./types/types";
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

/** What is known about one file beyond its tree. Each part is worked out when a rule first asks for it. */
export class Analysis {
  readonly speller = new Speller();
  private scopeCache: Scopes | undefined;
  private typeCache: Types | undefined;
  private declaredCache: DeclaredTypes | undefined;
  private outlineCache: Outline | undefined;
  private bazelFileCache: BazelFile | null | undefined;
  private readonly results = new Map<unknown, unknown>();
  private readonly docstrings = new Map<Def, Docstring | undefined>();

  constructor(
    readonly tree: SyntaxTree,
    readonly settings: AnalysisSettings,
    readonly location: Location | null,
  ) {}

  get scopes(): Scopes {
    return (this.scopeCache ??= resolveScopes(this.tree.root));
  }

  get types(): Types {
    return (this.typeCache ??= new Types(this));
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

  /** What Bazel makes of this file; null if it is not Bazel's. */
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

  /** The uses of some operators in a run of them, or in an assignment such as `+=`, with their operands' types. */
  operations(node: Binary | Assignment, wanted: readonly BinaryOperator[]): Operation[] {
    if (node.kind === "Assignment" && node.operator === "=") return [];
    const run = node.kind === "Binary" ? node : asRun(node);
    for (const operator of run.operators)
      if (wanted.includes(operator)) return this.types.operationsWith(run, wanted);
    return [];
  }

  /** What `make` gives for this file, worked out once. Unlike `once`, it needs no closure, so any node may ask. */
  part<T>(make: (analysis: Analysis) => T): T {
    let result = this.results.get(make);
    if (result === undefined) this.results.set(make, (result = make(this)));
    return result as T;
  }

  /** Lets a rule do some work once per file, however many nodes ask for it. */
  once<T>(key: string, work: () => T): T {
    let result = this.results.get(key);
    if (result === undefined && !this.results.has(key)) this.results.set(key, (result = work()));
    return result as T;
  }

  docstring(def: Def): Docstring | undefined {
    if (!this.docstrings.has(def)) this.docstrings.set(def, docstringOf(def, this.tree.source));
    return this.docstrings.get(def);
  }

  /** Null when the file is in another repository, is missing, or does not parse. */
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

/** `a += b` as `a + b`. */
function asRun({ start, end, target, operator, value }: Assignment): Binary {
  const operators = [operator.slice(0, -1) as BinaryOperator];
  return { kind: "Binary", start, end, comments: null, operands: [target, value], operators };
}

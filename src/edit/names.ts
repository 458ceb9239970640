/** Which names a file knows. That decides whether a word is code, and whether the edited file can load. */
import type { FileKind } from "../bazel/file-kinds";
import { bazelFileOf } from "../bazel/file-roles";
import { BAZEL_GLOBALS, STARLARK_GLOBALS } from "../bazel/globals";
import { calledName, outermostCalls } from "../syntax/calls";
import { resolveScopes, type Binding } from "../syntax/scopes";
import type { Draft } from "./draft/draft";
import { Variables, type Subject } from "./draft/subjects";
import { parseResult } from "./draft/write-out";
import { namesInCode } from "./values/code";
import type { Resolve } from "./values/dicts";
import { shapeOf } from "./values/shapes";
import type { Code } from "./values/words";

/** A path, a file name or a flag, as `README.md` and `-O2` are. */
const PLAIN_TEXT = /^\w*[./-][\w./-]*$/;
const CAPITALS = /^_*\p{Lu}[\p{Lu}\p{N}_]*$/u;

export class Names {
  /** The names, other than built-in ones, in the code that commands wrote. */
  private readonly written = new Set<string>();
  private isInDoubt = false;
  private globals: ReadonlySet<string> | undefined;
  private promised: ReadonlySet<string> | undefined;
  private functions: ReadonlySet<string> | undefined;

  /** `listPromised` gives the names that are defined apart from the parsed text, as by a later command. */
  constructor(
    private readonly draft: Draft,
    private readonly kind: FileKind,
    private readonly listPromised: () => readonly string[],
  ) {}

  isBuiltIn(name: string): boolean {
    if (!this.globals) {
      const role = bazelFileOf(this.draft.tree.source.path, this.kind)?.role;
      this.globals = BAZEL_GLOBALS[role ?? "build"];
    }
    return this.globals.has(name);
  }

  /** Whether the file or this run defines the name, as seen from the subject. */
  isDefined(name: string, subject: Subject): boolean {
    this.promised ??= new Set(this.listPromised());
    return this.promised.has(name) || this.draft.binds(name, subject.start);
  }

  /** The first name that keeps a word from being code. */
  firstUnknown(code: Code, subject: Subject): string | undefined {
    const { text } = code;
    return namesInCode(code).find((name) => {
      if (PLAIN_TEXT.test(text) && this.isStemOf(text, name)) return true;
      // A built-in function that is not called is an ordinary word, as `json` and `all` are.
      if (this.isBuiltIn(name) && (/^\p{Lu}/u.test(name) || text.includes("("))) return false;
      return !this.isDefined(name, subject) && (!CAPITALS.test(name) || PLAIN_TEXT.test(text));
    });
  }

  /** Whether the file shows that the name has no fields and takes no `-` or `/`, as `version` in `version.txt` may. */
  private isStemOf(text: string, name: string): boolean {
    const { draft } = this;
    const variables = new Variables(draft);
    const value = variables.get(name);
    if (value) {
      const seen = new Set([name]);
      const resolve: Resolve = (part) => {
        const next = part.kind === "Identifier" && !seen.has(part.name) && variables.get(part.name);
        if (!next) return [];
        seen.add(part.name);
        return [next];
      };
      const shape = shapeOf(value, resolve);
      return shape === "number" ? text.includes(`${name}.`) : shape !== undefined;
    }
    this.functions ??= new Set(
      draft.slots.flatMap(({ node }) => [
        ...(node.kind === "Def" ? [node.name.name] : []),
        ...outermostCalls(node).map(calledName),
      ]),
    );
    return this.functions.has(name) || (this.isBuiltIn(name) && /^\p{Lu}/u.test(name));
  }

  noteWritten(code: Code): void {
    for (const name of namesInCode(code)) if (!this.isBuiltIn(name)) this.written.add(name);
  }

  /** Notes the kind of a new or changed rule. */
  noteKind(kind: string): void {
    this.isInDoubt ||= !this.isBuiltIn(kind);
  }

  /** Says which names the edit leaves undefined. Most edits cannot, and are spared the look. */
  problemsOf(result: string): string[] {
    const { draft, written } = this;
    if (!this.isInDoubt && written.size === 0 && !draft.mayHaveLostNames) return [];
    const scopes = resolveScopes(parseResult(draft.tree, result).root);
    const wasFree = new Set(draft.scopes.free.map(({ name }) => name.name));
    const missing = [...new Set(scopes.free.map(({ name }) => name.name))].filter(
      (name) =>
        (written.has(name) || !wasFree.has(name)) && !this.isBuiltIn(name) && !STARLARK_GLOBALS.has(name),
    );
    // A function may use what is defined below it.
    const hasFunctions = draft.first(({ kind }) => kind === "Def") !== undefined;
    const early = hasFunctions
      ? []
      : [...written].filter((name) => isUsedEarly(scopes.file.bindings.get(name)));
    return [
      ...missing.map((name) => `\`${name}\` is not defined or loaded, so the file will not load until it is`),
      ...early.map((name) => `\`${name}\` is used above its definition, so the file will not load`),
    ];
  }
}

function isUsedEarly(binding: Binding | undefined): boolean {
  const site = binding?.sites[0];
  const use = binding?.uses[0];
  return site?.by.kind === "Assignment" && use !== undefined && use.start < site.name.start;
}

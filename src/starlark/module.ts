/** Runs files, and the files that they load. */
import { findStaticErrors } from "../syntax/checks/checker";
import { STANDARD_SYNTAX, type SyntaxDialect } from "../syntax/checks/dialect";
import type { StaticError } from "../syntax/checks/static-error";
import type { SyntaxTree } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { resolveScopes, type Scopes } from "../syntax/scopes";
import { isExpression } from "../syntax/statements";
import { diagnose, SourceError } from "../text/diagnostic";
import type { Source } from "../text/source";
import { didYouMean } from "../text/spelling";
import { compileFile } from "./compile/statements";
import { newGlobals, sharedVariables, Variables, type FileContext } from "./compile/variables";
import { STANDARD, type Dialect } from "./dialect";
import { fail } from "./error";
import { UNIVERSE } from "./library/universe";
import { Frame, type Thread } from "./thread";
import { freezeAll, type Value } from "./values/value";

export interface Module {
  /** The names that the file defines. Their values are frozen. */
  readonly globals: ReadonlyMap<string, Value>;
  /** The names that the file only loads. */
  readonly imports: ReadonlyMap<string, Value>;
  /** The value of the last statement, if that is an expression. */
  readonly result: Value | undefined;
}

/** Gives a symbol of a loaded module, or undefined. A host may answer for any name, as for a file that it lacks. */
export type Exports = Pick<ReadonlyMap<string, Value>, "get" | "keys">;

export interface Environment {
  /** The names that the file need not define, usually made by `withUniverse`. */
  readonly predeclared?: ReadonlyMap<string, Value> | undefined;
  readonly dialect?: Partial<Dialect & SyntaxDialect> | undefined;
  readonly load?: ((module: string, from: Source, thread: Thread) => Exports) | undefined;
  /** This sees the file's names before it runs. */
  readonly inspect?: ((tree: SyntaxTree, scopes: Scopes) => void) | undefined;
}

export function withUniverse(added: Iterable<readonly [string, Value]>): ReadonlyMap<string, Value> {
  return new Map([...UNIVERSE, ...added]);
}

const TREE_SIZE_PER_TEXT = 16;

/** Runs a file, and throws a `StarlarkError` if it fails. */
export function runFile(file: Source | SyntaxTree, environment: Environment, thread: Thread): Module {
  const source = "root" in file ? file.source : file;
  return thread.run(source, () => {
    // A file takes memory in proportion to its text, however few steps it runs for.
    thread.budget.noteText(TREE_SIZE_PER_TEXT * source.text.length);
    return execute("root" in file ? file : parseSource(file), environment, thread);
  });
}

const NOTHING_GIVEN = {};
/** To join dialects takes as long as to run a small BUILD file, so each is joined once. */
const COMPLETED = new WeakMap<object, SyntaxDialect & Dialect>();

function completed(given: Environment["dialect"] = NOTHING_GIVEN): SyntaxDialect & Dialect {
  const dialect = COMPLETED.get(given) ?? { ...STANDARD_SYNTAX, ...STANDARD, ...given };
  COMPLETED.set(given, dialect);
  return dialect;
}

function execute(
  tree: SyntaxTree,
  { predeclared = UNIVERSE, dialect: given, load, inspect }: Environment,
  thread: Thread,
): Module {
  const { source, root } = tree;
  const scopes = resolveScopes(root);
  const dialect = completed(given);
  inspect?.(tree, scopes);
  const [error] = findStaticErrors(tree, scopes, dialect, predeclared);
  if (error) throw asSourceError(error, source);
  const cells = newGlobals(scopes);
  const file: FileContext = {
    source,
    scopes,
    dialect,
    predeclared,
    globals: cells,
    shared: sharedVariables(scopes),
    load(module) {
      const exports =
        load?.(module, source, thread) ?? fail(`cannot load \`${module}\`: nothing can be loaded here`);
      return (name) => {
        const value = exports.get(name);
        return value === undefined
          ? fail(`\`${module}\` has no symbol \`${name}\`${didYouMean(name, exports.keys())}`)
          : value;
      };
    },
  };
  const statements = root.body.filter(({ kind }) => kind !== "CommentBlock");
  const last = statements.at(-1);
  const body =
    last && isExpression(last) ? statements.with(-1, { ...last, kind: "Return", value: last }) : statements;
  const scope = new Variables(file, root);
  const block = compileFile(body, scope);

  const frame = new Frame(
    thread,
    { name: "<toplevel>", source },
    new Array<undefined>(scope.slotCount),
    thread.frame,
  );
  if (frame.depth > thread.limits.callDepth)
    thread.exceed("callDepth", `loads are nested more than ${thread.limits.callDepth} deep`);
  thread.frame = frame;
  const result = block.run(frame) as Value | undefined;
  freezeAll([...Array.from(cells.values(), ({ value }) => value), result]);

  return { ...splitGlobals(cells, scopes), result };
}

function asSourceError({ node, span = node, message, hint }: StaticError, source: Source): SourceError {
  return new SourceError(diagnose(source, span, { rule: "eval", severity: "error", message, hint }));
}

/** Tells the names that a file defines from those that it only loads. */
function splitGlobals(cells: FileContext["globals"], { file }: Scopes): Omit<Module, "result"> {
  const globals = new Map<string, Value>();
  const imports = new Map<string, Value>();
  for (const [name, { value }] of cells) {
    if (value === undefined) continue;
    const isOwn = file.bindings.get(name)?.sites.some(({ by }) => by.kind !== "LoadSymbol");
    if (isOwn) globals.set(name, value);
    else imports.set(name, value);
  }
  return { globals, imports };
}

/** Finds the files of loads. Each runs once, and a cycle is an error. */
export interface FileFinder {
  /** Gives the one name of the file that `module` means in the file `from`. It may throw a `Fault`. */
  locate(module: string, from: string): string;
  /** Gives the file, or undefined if there is none. The source's path must be the name given. */
  read(path: string): Source | undefined;
  /** Gives the predeclared names of a file, where they are not the environment's. */
  predeclaredIn?(path: string): Environment["predeclared"];
}

export function withLoader(environment: Omit<Environment, "load">, finder: FileFinder): Environment {
  const modules = new Map<string, Exports>();
  const loading: Environment = {
    ...environment,
    load(module, from, thread) {
      const path = finder.locate(module, from.path);
      const known = modules.get(path);
      if (known) return known;
      const chain: string[] = [];
      for (let frame = thread.frame; frame; frame = frame.caller) chain.unshift(frame.unit.source.path);
      if (chain.includes(path))
        fail(`the loads form a cycle: ${[...chain.slice(chain.indexOf(path)), path].join(" -> ")}`);
      const source = finder.read(path) ?? fail(`cannot load \`${module}\`: there is no file ${path}`);
      const { globals } = runFile(
        source,
        { ...loading, predeclared: finder.predeclaredIn?.(path) ?? loading.predeclared },
        thread,
      );
      modules.set(path, globals);
      return globals;
    },
  };
  return loading;
}

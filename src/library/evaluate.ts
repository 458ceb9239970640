/** The library's `evaluate`. */
import { HEAP } from "../host/heap";
import { Budget } from "../starlark/budget";
import { Converter } from "../starlark/convert";
import type { Dialect } from "../starlark/dialect";
import { checkLimits, DEFAULT_LIMITS, type Limits } from "../starlark/limits";
import { runFile, withLoader, withUniverse } from "../starlark/module";
import { Thread } from "../starlark/thread";
import { freezeAll, type Value } from "../starlark/values/value";
import { Source } from "../text/source";

export interface EvaluateOptions {
  /** Names the text in errors. */
  readonly path?: string;
  /** Further names for the program and for all that it loads. Their values are copied, and frozen. */
  readonly globals?: Readonly<Record<string, unknown>>;
  /** Gives the text of a module, as a `load` names it, or undefined if there is none. */
  readonly load?: (module: string) => string | undefined;
  /** Gives the one name of a module that loads can spell in several ways. The default is the spelling itself. */
  readonly resolve?: (module: string, from: string) => string;
  readonly print?: (text: string) => void;
  readonly dialect?: Partial<Dialect>;
  readonly limits?: Partial<Limits>;
}

export interface Evaluated {
  readonly globals: Record<string, unknown>;
  /** The value of the last statement, if it is an expression. */
  readonly value: unknown;
}

/** Runs Starlark. Throws a `StarlarkError`, with the place and the call stack, if it does not parse or fails. */
export function evaluate(text: string, options: EvaluateOptions = {}): Evaluated {
  if (typeof text !== "string") throw new TypeError("expected the program's text as a string");
  const {
    path = "<input>",
    globals = {},
    load,
    resolve = (module: string) => module,
    print,
    dialect,
    limits,
  } = options;
  checkLimits(limits, DEFAULT_LIMITS);
  const source = new Source(path, text);
  // A call back into Starlark shares the running thread and its limits. A later one gets its own.
  let running: Thread | undefined;
  const enter = <Result>(work: (thread: Thread) => Result): Result => {
    const outer = running;
    const thread = outer ?? new Thread({ budget: new Budget({ limits, heap: HEAP }), print });
    running = thread;
    try {
      return thread.run(source, () => work(thread));
    } finally {
      running = outer;
    }
  };
  const converter = new Converter(enter);
  const read = (name: string): Source | undefined => {
    const loaded = load?.(name);
    return typeof loaded === "string" ? new Source(name, loaded) : undefined;
  };
  return enter((thread) => {
    const added = Object.entries(globals).map(
      ([name, value]) => [name, converter.toStarlark(value, thread)] as const,
    );
    freezeAll(added.map(([, value]) => value));
    const module = runFile(
      source,
      withLoader({ predeclared: withUniverse(added), dialect }, { locate: resolve, read }),
      thread,
    );
    const seen = new Map<Value, unknown>();
    return {
      globals: Object.fromEntries(
        Array.from(module.globals, ([name, value]) => [name, converter.fromStarlark(value, thread, seen)]),
      ),
      value: module.result === undefined ? undefined : converter.fromStarlark(module.result, thread, seen),
    };
  });
}

/** Answers a query. It is checked whole before any package is loaded. */
import type { Diagnostic } from "../text/diagnostic";
import type { Source, Span } from "../text/source";
import { didYouMean, plural } from "../text/spelling";
import type { Target } from "../workspace/graph/package";
import type { LoadedWorkspace } from "../workspace/workspace";
import { FUNCTIONS, sorted, type ParameterType, type Targets } from "./functions";
import { parseQuery, QuerySyntaxError, type Call, type Expression, type Word } from "./parse";
import { Pattern } from "./patterns/matcher";
import { PatternError } from "./patterns/syntax";
import { Search, type SearchOptions } from "./search";

export interface Answer {
  /** These are sorted by label, or lie in the order of the path for `somepath`. */
  readonly targets: readonly Target[];
  readonly isPath: boolean;
  /** If there are any, the targets are only those that could be found. */
  readonly errors: readonly Diagnostic[];
  readonly search: Search;
}

type Scope = ReadonlyMap<string, Targets>;
type Plan<Result = Targets> = (scope: Scope) => Result;

/** Throws a `QuerySyntaxError`. */
export function runQuery(workspace: LoadedWorkspace, source: Source, options: SearchOptions = {}): Answer {
  const expression = parseQuery(source);
  const search = new Search(workspace, source, options);
  const plan = new Planner(search).plan(expression, []);
  const { configurer, showsConfigurations } = options;
  // A lone pattern gives the same labels in any configuration.
  if (configurer && (showsConfigurations || expression.kind !== "Word")) search.explore();
  const found = plan(new Map());
  search.noteAnswer(found);
  const isPath = expression.kind === "Call" && expression.name === "somepath";
  const all = isPath ? [...found] : sorted(found);
  const targets = configurer && !showsConfigurations ? configurer.oncePerLabel(all) : all;
  return { targets, isPath, errors: search.errors, search };
}

class Planner {
  constructor(private readonly search: Search) {}

  plan(node: Expression, variables: readonly string[]): Plan {
    switch (node.kind) {
      case "Word":
        return this.planWord(node, variables);
      case "Call":
        return this.planCall(node, variables);
      case "Set": {
        const words = node.words.map((word) => this.planWord(word, variables));
        return (scope) => new Set(words.flatMap((word) => [...word(scope)]));
      }
      case "Let": {
        const value = this.plan(node.value, variables);
        const body = this.plan(node.body, [...variables, node.name]);
        return (scope) => body(new Map(scope).set(node.name, value(scope)));
      }
      case "Operation": {
        const head = this.plan(node.head, variables);
        const steps = node.steps.map(({ operator, operand }) => ({
          operator,
          operand: this.plan(operand, variables),
        }));
        return (scope) => {
          const result = new Set(head(scope));
          for (const { operator, operand } of steps) {
            const other = operand(scope);
            if (operator === "union") for (const target of other) result.add(target);
            else if (operator === "except") for (const target of other) result.delete(target);
            else for (const target of result) if (!other.has(target)) result.delete(target);
          }
          return result;
        };
      }
    }
  }

  private planWord(word: Word, variables: readonly string[]): Plan {
    const name = /^\$([A-Za-z_]\w*)$/.exec(word.text)?.[1];
    if (name === undefined) {
      this.search.patterns.add(word.text);
      return () => new Set(this.search.match(word.text, word));
    }
    if (!variables.includes(name))
      this.reject(
        word,
        `the variable \`${name}\` is not defined${didYouMean(name, variables)}`,
        `write \`let ${name} = ... in ...\``,
      );
    return (scope) => scope.get(name) ?? new Set();
  }

  private planCall(call: Call, variables: readonly string[]): Plan {
    const { name, args, start } = call;
    const { parameters, run } =
      FUNCTIONS.get(name) ??
      this.reject(
        { start, end: start + name.length },
        `there is no function \`${name}\`${didYouMean(name, FUNCTIONS.keys())}`,
        `the functions are ${[...FUNCTIONS.keys()].sort().join(", ")}`,
      );
    const shown = parameters.map(([each, type]) => {
      if (type.endsWith("?")) return `[${each}]`;
      return type.endsWith("...") ? `${each}, ...` : each;
    });
    const usage = `write \`${name}(${shown.join(", ")})\``;
    const least = parameters.filter(([, type]) => !type.endsWith("?")).length;
    const most = parameters.at(-1)?.[1] === "word..." ? Infinity : parameters.length;
    if (args.length < least || args.length > most)
      this.reject(
        args[most] ?? call,
        `\`${name}\` got ${plural(args.length, "argument")}, which is too ${args.length < least ? "few" : "many"}`,
        usage,
      );
    const plans = parameters.map(([, type], at): Plan<unknown> => {
      const arg = args[at];
      if (arg && type === "targets") return this.plan(arg, variables);
      const value =
        type === "word..."
          ? args.slice(at).map((each) => this.literal(each, "word", usage))
          : arg && this.literal(arg, type, usage);
      return () => value;
    });
    return (scope) => {
      const found = run(this.search, call, ...plans.map((plan) => plan(scope)));
      return found instanceof Set ? (found as Targets) : new Set(found);
    };
  }

  private literal(node: Expression, type: ParameterType, usage: string): string | number | Pattern {
    if (node.kind !== "Word")
      return this.reject(node, "expected a word here; put one with special characters in quotes", usage);
    if (type === "number?")
      return /^\d+$/.test(node.text)
        ? Number(node.text)
        : this.reject(node, `expected a whole number, not \`${node.text}\``, usage);
    if (type !== "pattern") return node.text;
    try {
      return new Pattern(node.text, this.search.workspace.budget);
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      return this.reject(
        node,
        `this is not a regular expression: ${error.message}`,
        "`.*` stands for any text, and `\\` makes a sign plain",
      );
    }
  }

  private reject(span: Span, message: string, hint: string): never {
    throw new QuerySyntaxError(this.search.source, span, message, hint);
  }
}

/**
 * Compiles a Peggy grammar over tokens into a parser that only recognises and builds. It tries an expression only
 * when the next token can start it, makes no value that no action reads, and keeps no record of failures. It accepts
 * just what Peggy's own parser does.
 */
import type peggy from "peggy";

type Expression = peggy.ast.Expression | peggy.ast.Named;
/** The tokens that an expression can start with. Null when it may match without taking one. */
type Starts = ReadonlySet<number> | null;
/** The variable that takes an expression's value, if anything reads it. */
type Result = string | null;

/** Each literal of the grammar must be the one character of its token, or empty. */
export function compilePredictive(grammar: peggy.ast.Grammar): string {
  const compiler = new Compiler(new Map(grammar.rules.map((rule) => [rule.name, rule.expression])));
  const methods = grammar.rules
    .filter(({ expression }) => !isLeaf(expression))
    .map(({ name, expression }) => `${name}() {\n${compiler.body(expression)}\n}`);
  const tables = Array.from(compiler.tables, ([members, name]) => `const ${name} = tableOf([${members}]);`);
  return `function tableOf(tokens) {
  const table = new Uint8Array(128);
  for (const token of tokens) table[token] = 1;
  return table;
}
${tables.join("\n")}
export class Parser {
constructor(kinds, tree) { this.kinds = kinds; this.tree = tree; this.at = 0; }
${methods.join("\n")}
}`;
}

/** A rule that calls no other is written out where it is used. */
function isLeaf(node: Expression): boolean {
  return !JSON.stringify(node).includes('"rule_ref"');
}

/** The code for an expression falls through when it matches, and otherwise runs `fail`, which must set `at` back. */
class Compiler {
  /** The name of each set of tokens, by its members. */
  readonly tables = new Map<string, string>();
  private names = 0;

  constructor(private readonly rules: ReadonlyMap<string, Expression>) {}

  /** A rule that fails gives `undefined`. */
  body(node: Expression): string {
    return `const { kinds, tree } = this;\nlet $result;\n${this.match(node, "$result", "return;")}\nreturn $result;`;
  }

  /** `next` is what the next token is already known to be among. */
  private match(node: Expression, result: Result, fail: string, next: Starts = null): string {
    switch (node.type) {
      case "literal":
        return this.token(this.starts(node), result, fail, next);
      case "rule_ref": {
        const rule = this.rule(node.name);
        if (isLeaf(rule)) return `{\n${this.match(rule, result, fail, next)}\n}`;
        return `if ((${result ? `${result} = ` : ""}this.${node.name}()) === undefined) ${fail}`;
      }
      case "group":
      case "named":
        return this.match(node.expression, result, fail, next);
      case "labeled":
        return this.sequence([node], result, fail, next);
      case "sequence":
        return this.sequence(node.elements, result, fail, next);
      case "action": {
        const { expression } = node;
        const elements = expression.type === "sequence" ? expression.elements : [expression];
        return this.sequence(elements, result, fail, next, node.code);
      }
      case "choice":
        return this.choice(node.alternatives, result, fail, next);
      case "optional":
        return this.either(
          (done) => this.attempt(node.expression, result, done, next),
          assign(result, "null"),
        );
      case "zero_or_more":
      case "one_or_more":
        return this.loop(
          node.expression,
          null,
          [Number(node.type === "one_or_more"), Infinity],
          result,
          fail,
        );
      case "repeated": {
        const most = Number(node.max.value) || Infinity;
        const least = node.min ? Number(node.min.value) : most;
        return this.loop(node.expression, node.delimiter, [least, most], result, fail);
      }
      case "simple_and": {
        const start = this.name("start");
        return `const ${start} = this.at;\n${this.match(node.expression, null, fail, next)}\nthis.at = ${start};`;
      }
      case "semantic_and":
        return `if (!(${valueOf(node.code, "this.at")})) ${fail}`;
      default:
        throw new Error(`line ${node.location.start.line}: the predictive parser lacks \`${node.type}\``);
    }
  }

  private sequence(
    elements: readonly Expression[],
    result: Result,
    fail: string,
    next: Starts,
    action?: string,
  ): string {
    const start = this.name("start");
    const isPicked = (element: Expression): boolean => element.type === "labeled" && element.pick === true;
    const keepsAll = result !== null && action === undefined && !elements.some(isPicked);
    const kept: string[] = [];
    const steps = elements.map((element, index) => {
      const known = index === 0 ? next : null;
      const [label, inner] =
        element.type === "labeled" ? [element.label, element.expression] : [null, element];
      if (label === null && !keepsAll && !isPicked(element)) return this.match(inner, null, fail, known);
      const value = this.name("value");
      if (keepsAll || isPicked(element)) kept.push(value);
      return `let ${value};\n${this.match(inner, value, fail, known)}${label ? `\nconst ${label} = ${value};` : ""}`;
    });
    const end =
      action === undefined
        ? assign(result, kept.length === 1 ? kept.join() : `[${kept.join(", ")}]`)
        : `${result ? `${result} = ` : ""}${valueOf(action, start)};`;
    return ["{", action?.includes("offset()") ? `const ${start} = this.at;` : "", ...steps, end, "}"].join(
      "\n",
    );
  }

  private token(tokens: Starts, result: Result, fail: string, next: Starts): string {
    return `${this.guard(tokens, fail, next)}${tokens ? "this.at++;" : ""}${assign(result, "true")}`;
  }

  private choice(alternatives: readonly Expression[], result: Result, fail: string, next: Starts): string {
    const tokens = this.startsOfAny(alternatives);
    if (tokens && alternatives.every(({ type }) => type === "literal"))
      return this.token(tokens, result, fail, next);
    return this.either(
      (done) => alternatives.map((one) => this.attempt(one, result, done, next)).join("\n"),
      fail,
    );
  }

  private loop(
    item: Expression,
    delimiter: Expression | null,
    [least, most]: readonly [number, number],
    result: Result,
    fail: string,
  ): string {
    const [list, value, loop, end] = [
      this.name("list"),
      this.name("item"),
      this.name("loop"),
      this.name("end"),
    ];
    const stop = `{ this.at = ${end}; break ${loop}; }`;
    const tokens = this.starts(item);
    // Most lists have one item, and the first `push` would make room for seventeen.
    return `let ${list} = null;
${loop}: while (${most === Infinity ? "true" : `(${list}?.length ?? 0) < ${most}`}) {
const ${end} = this.at;
${delimiter ? `if (${list} !== null) {\n${this.match(delimiter, null, stop)}\n}` : ""}
${this.guard(tokens, stop, null)}let ${value};
${this.match(item, value, stop, tokens)}
if (${list} === null) ${list} = [${value}]; else ${list}.push(${value});
}
${least > 0 ? `if (${list} === null || ${list}.length < ${least}) ${fail}` : ""}${assign(result, `${list} ?? []`)}`;
  }

  /** Runs the attempts, each of which leaves by `done` when it matches, and else `otherwise`. */
  private either(attempts: (done: string) => string, otherwise: string): string {
    const done = this.name("done");
    return `${done}: {\n${attempts(`break ${done};`)}\n${otherwise}\n}`;
  }

  private attempt(node: Expression, result: Result, done: string, next: Starts): string {
    const [start, attempt, tokens] = [this.name("start"), this.name("attempt"), this.starts(node)];
    const code = this.match(node, result, `{ this.at = ${start}; break ${attempt}; }`, tokens ?? next);
    const save = code.includes(start) ? `const ${start} = this.at;\n` : "";
    return `${attempt}: {\n${this.guard(tokens, `break ${attempt};`, next)}${save}${code}\n${done}\n}`;
  }

  private guard(tokens: Starts, fail: string, next: Starts): string {
    if (!tokens || (next && [...next].every((token) => tokens.has(token)))) return "";
    if (tokens.size === 1) return `if (kinds[this.at] !== ${[...tokens].join()}) ${fail}\n`;
    const members = [...tokens].sort((a, b) => a - b).join(", ");
    const table = this.tables.get(members) ?? this.name("tokens");
    this.tables.set(members, table);
    return `if (${table}[kinds[this.at]] === 0) ${fail}\n`;
  }

  private starts(node: Expression): Starts {
    switch (node.type) {
      case "literal":
        return node.value === "" ? null : new Set([node.value.charCodeAt(0)]);
      case "rule_ref":
        return this.starts(this.rule(node.name));
      case "choice":
        return this.startsOfAny(node.alternatives);
      case "sequence":
        return this.startsOfAny(node.elements.slice(0, 1));
      case "repeated":
        return Number((node.min ?? node.max).value) > 0 ? this.starts(node.expression) : null;
      case "action":
      case "group":
      case "labeled":
      case "named":
      case "one_or_more":
      case "simple_and":
        return this.starts(node.expression);
      default:
        return null;
    }
  }

  private startsOfAny(nodes: readonly Expression[]): Starts {
    const sets = nodes.map((node) => this.starts(node));
    return sets.includes(null) ? null : new Set(sets.flatMap((set) => [...(set ?? [])]));
  }

  private rule(name: string): Expression {
    const rule = this.rules.get(name);
    if (!rule) throw new Error(`the grammar has no rule \`${name}\``);
    return rule;
  }

  private name(stem: string): string {
    return `$${stem}${this.names++}`;
  }
}

function assign(result: Result, value: string): string {
  return result ? `\n${result} = ${value};` : "";
}

/** An action or a predicate is one `return` statement. */
function valueOf(code: string, offset: string): string {
  const value = /^\s*return (.*);\s*$/s.exec(code)?.[1];
  if (value === undefined) throw new Error(`an action must be one return statement: ${code}`);
  return value.replaceAll("offset()", offset);
}

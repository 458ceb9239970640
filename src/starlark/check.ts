/** The static errors: all that is wrong with a program that parses, found before any of it runs. */
import type * as N from "../syntax/nodes";
import { COMPARISONS } from "../syntax/precedence";
import type { Binding, Scopes } from "../syntax/scopes";
import { findUnknownEscape } from "../syntax/strings";
import { visitChildren } from "../syntax/walker.generated";
import { diagnose, SourceError } from "../text/diagnostic";
import { isRawByte } from "../text/encoding";
import { wordAt, type Source, type Span } from "../text/source";
import { didYouMean } from "../text/spelling";
import type { Dialect } from "./dialect";

const NUMBER =
  /^(0|[1-9]\d*|0[xX][\da-fA-F]+|0[oO][0-7]+|0[bB][01]+|(\d+\.\d*|\.\d+|\d+(?=[eE]))([eE][-+]?\d+)?)$/;
const ARGUMENT_KINDS = ["a positional argument", "a named argument", "`*args`", "`**kwargs`"];

export function staticError(source: Source, span: Span, message: string, hint?: string): SourceError {
  return new SourceError(diagnose(source, span, { rule: "eval", severity: "error", message, hint }));
}

/** Throws the first error. */
export function check(
  tree: N.SyntaxTree,
  scopes: Scopes,
  predeclared: ReadonlyMap<string, unknown>,
  dialect: Dialect,
): void {
  const checker = new Checker(tree.source, dialect);
  checker.visit(tree.root);
  for (const binding of scopes.file.bindings.values()) checker.global(binding);
  const free = scopes.free.find(
    ({ name, inAnnotation }) => !inAnnotation && !predeclared.has(name.name),
  )?.name;
  if (!free) return;
  const around = [...scopes.all.values()].filter(
    ({ node }) => node.kind === "File" || (node.start <= free.start && free.end <= node.end),
  );
  const known = [...around.flatMap(({ bindings }) => [...bindings.keys()]), ...predeclared.keys()];
  throw staticError(tree.source, free, `name \`${free.name}\` is not defined${didYouMean(free.name, known)}`);
}

class Checker {
  private place = { inFunction: false, inLoop: false, inBlock: false };

  constructor(
    private readonly source: Source,
    private readonly dialect: Dialect,
  ) {}

  global({ name, sites }: Binding): void {
    const [first, second] = sites.filter(({ by }) => by.kind !== "Declaration");
    if (!first || !second || this.dialect.reassignGlobals || this.dialect.topLevelControl) return;
    const line = this.source.line(first.name.start);
    this.fail(
      second.name,
      `cannot reassign the global \`${name}\`, which line ${line} binds`,
      switchOn("reassignGlobals"),
    );
  }

  visit(node: N.Node): void {
    const { place } = this;
    switch (node.kind) {
      case "Identifier":
      case "Declaration":
      case "TypeAlias":
        return;
      case "String":
      case "Bytes":
      case "FString":
        return this.literal(node);
      case "Number":
        if (!NUMBER.test(node.text))
          this.fail(
            node,
            `\`${node.text}\` is not a number`,
            /^0\d/.test(node.text) ? "an octal number starts with `0o`" : undefined,
          );
        if (/^[\d.]+[eE]|\./.test(node.text) && Number(node.text) === Infinity)
          this.fail(node, "this float is too large");
        return;
      case "Set":
        return this.fail(node, "Starlark has no set literals", "write `set([...])`");
      case "Ellipsis":
        return this.fail(node, "`...` has no value");
      case "Def":
      case "Lambda":
        this.parameters(node.parameters);
        return this.within(
          { inFunction: true, inLoop: false },
          node.kind === "Def" ? node.body : [node.result],
        );
      case "If":
        this.control(node, "if");
        for (const { condition, body } of node.branches) {
          if (condition) this.visit(condition);
          this.within({}, body);
        }
        return;
      case "For":
        this.control(node, "for");
        this.target(node.target);
        this.visit(node.iterable);
        return this.within({ inLoop: true }, node.body);
      case "While":
        if (!this.dialect.while)
          this.fail(wordAt(node, "while"), "Starlark has no `while`", switchOn("while"));
        this.control(node, "while");
        this.visit(node.condition);
        return this.within({ inLoop: true }, node.body);
      case "Assignment":
        if (node.operator !== "=" && ["Tuple", "List"].includes(unwrap(node.target).kind))
          this.fail(node.target, `\`${node.operator}\` takes one target`);
        this.target(node.target);
        return this.visit(node.value);
      case "ForClause":
        this.target(node.target);
        return this.visit(node.iterable);
      case "Jump":
        if (node.keyword !== "pass" && !place.inLoop)
          this.fail(node, `\`${node.keyword}\` is outside any loop`);
        return;
      case "Return":
        if (!place.inFunction) this.fail(wordAt(node, "return"), "`return` is outside any function");
        break;
      case "Load":
        return this.load(node);
      case "Call":
        this.arguments(node.args);
        break;
      case "Binary":
        if (node.operators.length > 1 && COMPARISONS.has(node.operators[0] ?? ""))
          this.fail(node, "comparisons cannot be chained", "join them with `and`");
        break;
      default:
    }
    visitChildren(node, this);
  }

  private within(changes: Partial<Checker["place"]>, body: readonly N.Node[]): void {
    const outer = this.place;
    this.place = { ...outer, ...changes, inBlock: true };
    for (const node of body) if (node.kind !== "Ellipsis") this.visit(node);
    this.place = outer;
  }

  private control(node: N.Node, word: string): void {
    if (!this.place.inFunction && !this.dialect.topLevelControl)
      this.fail(
        wordAt(node, word),
        `\`${word}\` statements belong in a function`,
        switchOn("topLevelControl"),
      );
  }

  private literal(node: N.StringLiteral | N.BytesLiteral | N.FString): void {
    if (node.kind === "FString" && !this.dialect.fStrings)
      this.fail(node, "Starlark has no f-strings", switchOn("fStrings"));
    if (
      node.kind === "FString" &&
      /[{}]/.test(node.value.replace(/\{\{|\}\}|\{\s*[\p{L}_][\p{L}\p{N}_]*\s*(![rs])?\}/gu, ""))
    )
      this.fail(
        node,
        "the braces of an f-string can hold only a name",
        "write `{{` and `}}` for the braces themselves",
      );
    if (node.kind === "String" && isRawByte(node.value) && /(?<!\\)(\\\\)*\\x[89a-f]/i.test(node.text))
      this.fail(
        node,
        "a hexadecimal escape in a string must be ASCII",
        "write `\\u00..` for a character, or use bytes",
      );
    const at = findUnknownEscape(node.text);
    if (at >= 0) {
      const span = { start: node.start + at, end: node.start + at + 2 };
      this.fail(span, `\`${this.source.slice(span)}\` is no escape sequence`, "write `\\\\` for a backslash");
    }
  }

  private target(written: N.Expression): void {
    const node = unwrap(written);
    if (node.kind === "Tuple" || node.kind === "List") node.items.forEach((item) => this.target(item));
    else if (node.kind === "Index" || node.kind === "Dot") this.visit(node);
    else if (node.kind !== "Identifier") this.fail(node, "cannot assign to this expression");
  }

  private load(node: N.Load): void {
    if (this.place.inBlock) this.fail(wordAt(node, "load"), "a `load` cannot be in a block");
    if (node.symbols.length === 0) this.fail(node, "a `load` needs at least one symbol");
    for (const { name } of node.symbols) {
      if (name.value.startsWith("_"))
        this.fail(name, `\`${name.value}\` is private to its file, and cannot be loaded`);
    }
  }

  private parameters(parameters: readonly N.Parameter[]): void {
    const names = new Set<string>();
    let [hasDefault, hasStar, hasKwargs] = [false, false, false];
    for (const [index, parameter] of parameters.entries()) {
      const { prefix, name, value } = parameter;
      if (hasKwargs) this.fail(parameter, "no parameter can follow `**kwargs`");
      if ((prefix === "*" || prefix === "/") && hasStar)
        this.fail(parameter, `\`${prefix}\` cannot follow a \`*\``);
      if (prefix === "*" && !name && parameters[index + 1]?.prefix !== "")
        this.fail(parameter, "a named parameter must follow a bare `*`");
      if (prefix === "" && !value && hasDefault && !hasStar)
        this.fail(parameter, "a required parameter cannot follow an optional one");
      if (name && names.has(name.name)) this.fail(name, `there are two parameters named \`${name.name}\``);
      if (name) names.add(name.name);
      if (value) this.visit(value);
      hasDefault ||= value !== null;
      hasStar ||= prefix === "*";
      hasKwargs ||= prefix === "**";
    }
  }

  private arguments(args: readonly N.Argument[]): void {
    const names = new Set<string>();
    let reached = 0;
    for (const arg of args) {
      const rank = arg.kind === "Unpack" ? 1 + arg.operator.length : Number(arg.kind === "Keyword");
      if (rank < reached || (rank === reached && arg.kind === "Unpack"))
        this.fail(arg, `${ARGUMENT_KINDS[rank] ?? ""} cannot follow ${ARGUMENT_KINDS[reached] ?? ""}`);
      if (arg.kind === "Keyword" && names.has(arg.name.name))
        this.fail(arg.name, `there are multiple values for \`${arg.name.name}\``);
      if (arg.kind === "Keyword") names.add(arg.name.name);
      reached = rank;
    }
  }

  private fail(span: Span, message: string, hint?: string): never {
    throw staticError(this.source, span, message, hint);
  }
}

export function unwrap(node: N.Expression): N.Expression {
  return node.kind === "Paren" ? unwrap(node.inner) : node;
}

function switchOn(feature: keyof Dialect): string {
  return `the dialect \`${feature}\` allows it`;
}

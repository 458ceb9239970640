/**
 * The grammar's actions. Each method makes one kind of node, always with its properties in one order, so
 * that the engine sees a single shape per kind. Parameters named `at` and `close` are token indexes.
 */
import type { Source } from "../../text/source";
import type * as N from "../nodes";
import { applyPrecedence, type Operation } from "../precedence";
import { EscapeError, literalValue, splitLiteral } from "../strings";
import { syntaxError } from "../syntax-error";
import { SPELLINGS, Token, type TokenList } from "./tokens";

/** A node whose place in the tree is not settled yet. Only the parser's own passes write to nodes. */
export type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

type Suffix = Draft<N.Call> | Draft<N.Dot> | Draft<N.Index> | Draft<N.Slice>;
/** Statements joined by semicolons arrive as one array. */
type Lines = readonly (N.Statement | N.Statement[])[];

const SPELLING_BY_KIND = Array.from({ length: 128 }, (_, kind) => SPELLINGS.get(kind) ?? "");

/** This stands for what a suffix applies to, until `primary` knows. */
const UNKNOWN: N.Expression = { kind: "Ellipsis", start: 0, end: 0, comments: null };

export class TreeBuilder {
  /** Most nodes are built before V8 inlines anything, so this class reads the tokens' offsets itself. */
  private readonly offsets: Int32Array;

  constructor(
    private readonly source: Source,
    private readonly tokens: TokenList,
  ) {
    this.offsets = tokens.offsets;
  }

  spelling(at: number): string {
    return SPELLING_BY_KIND[this.tokens.kind(at)] ?? "";
  }

  spells(at: number, word: string): boolean {
    return this.text(at) === word;
  }

  file(lines: Lines): N.File {
    return { kind: "File", start: 0, end: this.source.text.length, comments: null, body: flatten(lines) };
  }

  return(at: number, value: N.Expression | null): N.Return {
    return { kind: "Return", start: this.start(at), end: value?.end ?? this.end(at), comments: null, value };
  }

  jump(at: number): N.Jump {
    const keyword = this.spelling(at) as N.Jump["keyword"];
    return { kind: "Jump", start: this.start(at), end: this.end(at), comments: null, keyword };
  }

  load(at: number, module: N.StringLiteral, symbols: N.LoadSymbol[], close: number): N.Load {
    const open = this.start(at + 1);
    return {
      kind: "Load",
      start: this.start(at),
      end: this.end(close),
      comments: null,
      open,
      module,
      symbols,
    };
  }

  loadSymbol(alias: N.Identifier | null, name: N.StringLiteral): N.LoadSymbol {
    return { kind: "LoadSymbol", start: (alias ?? name).start, end: name.end, comments: null, alias, name };
  }

  typeAlias(
    at: number,
    name: N.Identifier,
    parameters: N.Identifier[] | null,
    value: N.Expression,
  ): N.TypeAlias {
    const typeParameters = parameters ?? [];
    return {
      kind: "TypeAlias",
      start: this.start(at),
      end: value.end,
      comments: null,
      name,
      typeParameters,
      value,
    };
  }

  declaration(target: N.Identifier, type: N.Expression): N.Declaration {
    return { kind: "Declaration", start: target.start, end: type.end, comments: null, target, type };
  }

  assignment(
    target: N.Expression,
    type: N.Expression | null,
    operator: N.AssignmentOperator,
    value: N.Expression,
  ): N.Assignment {
    return {
      kind: "Assignment",
      start: target.start,
      end: value.end,
      comments: null,
      target,
      type,
      operator,
      value,
    };
  }

  def(
    at: number,
    name: N.Identifier,
    types: N.Identifier[] | null,
    parameters: N.Parameter[],
    returnType: N.Expression | null,
    lines: Lines,
  ): N.Def {
    const body = flatten(lines);
    const start = this.start(at);
    const typeParameters = types ?? [];
    return {
      kind: "Def",
      start,
      end: endOf(body),
      comments: null,
      name,
      typeParameters,
      parameters,
      returnType,
      body,
    };
  }

  parameter(
    at: number,
    name: N.Identifier | null,
    type: N.Expression | null,
    value: N.Expression | null,
  ): N.Parameter {
    const prefix = this.spelling(at) as N.Parameter["prefix"];
    const end = (value ?? type ?? name)?.end ?? this.end(at);
    return { kind: "Parameter", start: this.start(at), end, comments: null, prefix, name, type, value };
  }

  if(first: N.Branch, middle: N.Branch[], last: N.Branch | null): N.If {
    const branches = last ? [first, ...middle, last] : [first, ...middle];
    return { kind: "If", start: first.start, end: endOf(branches), comments: null, branches };
  }

  branch(at: number, condition: N.Expression | null, lines: Lines): N.Branch {
    const body = flatten(lines);
    return { kind: "Branch", start: this.start(at), end: endOf(body), comments: null, condition, body };
  }

  for(at: number, target: N.Expression, iterable: N.Expression, lines: Lines): N.For {
    const body = flatten(lines);
    return { kind: "For", start: this.start(at), end: endOf(body), comments: null, target, iterable, body };
  }

  while(at: number, condition: N.Expression, lines: Lines): N.While {
    const body = flatten(lines);
    return { kind: "While", start: this.start(at), end: endOf(body), comments: null, condition, body };
  }

  bareTuple(first: N.Expression, rest: N.Expression[]): N.Tuple {
    const items = [first, ...rest];
    return {
      kind: "Tuple",
      start: first.start,
      end: endOf(items),
      comments: null,
      parenthesized: false,
      items,
    };
  }

  withComma(index: N.Expression, comma: number): N.Tuple {
    const tuple = index.kind === "Tuple" && !index.parenthesized ? index : this.bareTuple(index, []);
    return { ...tuple, end: this.end(comma) };
  }

  conditional(whenTrue: N.Expression, condition: N.Expression, whenFalse: N.Expression): N.Conditional {
    const { start } = whenTrue;
    return { kind: "Conditional", start, end: whenFalse.end, comments: null, whenTrue, condition, whenFalse };
  }

  missingElse(at: number): never {
    throw new UnexpectedToken(at, [Token.Else]);
  }

  binary(first: N.Expression, rest: readonly Operation[]): N.Expression {
    return applyPrecedence(first, rest);
  }

  unary(at: number, operand: N.Expression): N.Unary {
    const operator = this.spelling(at) as N.UnaryOperator;
    return { kind: "Unary", start: this.start(at), end: operand.end, comments: null, operator, operand };
  }

  lambda(at: number, parameters: N.Parameter[], result: N.Expression): N.Lambda {
    return { kind: "Lambda", start: this.start(at), end: result.end, comments: null, parameters, result };
  }

  primary(operand: N.Expression, suffixes: readonly Suffix[]): N.Expression {
    let result = operand;
    for (let index = 0; index < suffixes.length; index++) {
      const suffix = suffixes[index] as Suffix;
      suffix.start = operand.start;
      if (suffix.kind === "Call") suffix.callee = result;
      else suffix.object = result;
      result = suffix;
    }
    return result;
  }

  call(at: number, args: N.Argument[], close: number): N.Call {
    const open = this.start(at);
    return { kind: "Call", start: open, end: this.end(close), comments: null, callee: UNKNOWN, open, args };
  }

  keyword(name: N.Identifier, value: N.Expression): N.Keyword {
    return { kind: "Keyword", start: name.start, end: value.end, comments: null, name, value };
  }

  unpack(at: number, value: N.Expression): N.Unpack {
    const operator = this.spelling(at) as N.Unpack["operator"];
    return { kind: "Unpack", start: this.start(at), end: value.end, comments: null, operator, value };
  }

  dot(at: number): N.Dot {
    return { kind: "Dot", start: 0, end: this.end(at), comments: null, object: UNKNOWN, name: this.text(at) };
  }

  index(index: N.Expression, close: number): N.Index {
    return { kind: "Index", start: 0, end: this.end(close), comments: null, object: UNKNOWN, index };
  }

  slice(
    from: N.Expression | null,
    to: N.Expression | null,
    stride: { step: N.Expression | null } | null,
    close: number,
  ): N.Slice {
    const end = this.end(close);
    const hasSecondColon = stride !== null;
    const step = stride?.step ?? null;
    return { kind: "Slice", start: 0, end, comments: null, object: UNKNOWN, from, to, hasSecondColon, step };
  }

  identifier(at: number): N.Identifier {
    const start = this.offsets[2 * at] as number;
    const end = this.offsets[2 * at + 1] as number;
    return { kind: "Identifier", start, end, comments: null, name: this.source.text.slice(start, end) };
  }

  number(at: number): N.NumberLiteral {
    return { kind: "Number", start: this.start(at), end: this.end(at), comments: null, text: this.text(at) };
  }

  ellipsis(at: number): N.Ellipsis {
    return { kind: "Ellipsis", start: this.start(at), end: this.end(at), comments: null };
  }

  literal(at: number): N.StringLiteral | N.BytesLiteral | N.FString {
    const start = this.offsets[2 * at] as number;
    const end = this.offsets[2 * at + 1] as number;
    const text = this.source.text.slice(start, end);
    return { kind: literalKind(text), start, end, comments: null, text, value: this.value(text, start) };
  }

  string(at: number): N.StringLiteral {
    const literal = this.literal(at);
    if (literal.kind === "String") return literal;
    throw syntaxError(this.source, literal, { message: "`load` takes only plain strings" });
  }

  list(at: number, items: N.Expression[], close: number): N.List {
    return { kind: "List", start: this.start(at), end: this.end(close), comments: null, items };
  }

  paren(at: number, inner: N.Expression, close: number): N.Paren {
    return { kind: "Paren", start: this.start(at), end: this.end(close), comments: null, inner };
  }

  tuple(at: number, items: N.Expression[], close: number): N.Tuple {
    return {
      kind: "Tuple",
      start: this.start(at),
      end: this.end(close),
      comments: null,
      parenthesized: true,
      items,
    };
  }

  /** `rest` holds expressions when there is no value, and otherwise either entries or clauses. */
  braces(
    at: number,
    key: N.Expression,
    value: N.Expression | null,
    rest: N.Node[],
    close: number,
  ): N.Expression {
    if (value === null) {
      const items = [key, ...(rest as N.Expression[])];
      return { kind: "Set", start: this.start(at), end: this.end(close), comments: null, items };
    }
    const first = this.entry(key, value);
    return rest[0]?.kind === "ForClause"
      ? this.comprehension(at, first, rest as N.Comprehension["clauses"], close)
      : this.dict(at, [first, ...(rest as N.Entry[])], close);
  }

  dict(at: number, items: N.Entry[], close: number): N.Dict {
    return { kind: "Dict", start: this.start(at), end: this.end(close), comments: null, items };
  }

  entry(key: N.Expression, value: N.Expression): N.Entry {
    return { kind: "Entry", start: key.start, end: value.end, comments: null, key, value };
  }

  comprehension(
    at: number,
    element: N.Expression | N.Entry,
    clauses: N.Comprehension["clauses"],
    close: number,
  ): N.Comprehension {
    return {
      kind: "Comprehension",
      start: this.start(at),
      end: this.end(close),
      comments: null,
      element,
      clauses,
    };
  }

  forClause(at: number, target: N.Expression, iterable: N.Expression): N.ForClause {
    return { kind: "ForClause", start: this.start(at), end: iterable.end, comments: null, target, iterable };
  }

  ifClause(at: number, condition: N.Expression): N.IfClause {
    return { kind: "IfClause", start: this.start(at), end: condition.end, comments: null, condition };
  }

  private start(at: number): number {
    return this.offsets[2 * at] as number;
  }

  private end(at: number): number {
    return this.offsets[2 * at + 1] as number;
  }

  private text(at: number): string {
    return this.source.text.slice(this.offsets[2 * at], this.offsets[2 * at + 1]);
  }

  private value(text: string, start: number): string {
    try {
      return literalValue(text);
    } catch (error) {
      if (!(error instanceof EscapeError)) throw error;
      const span = { start: start + error.offset, end: start + error.offset + error.length };
      throw syntaxError(this.source, span, { message: error.message, hint: "write `\\\\` for a backslash" });
    }
  }
}

/** Where the grammar got stuck, and the kinds of token with which it could have gone on. */
export class UnexpectedToken extends Error {
  constructor(
    readonly index: number,
    readonly expected: readonly Token[],
  ) {
    super("unexpected token");
  }
}

function literalKind(text: string): "String" | "Bytes" | "FString" {
  if (text.charCodeAt(0) === 34) return "String";
  const { prefix } = splitLiteral(text);
  if (prefix.includes("b")) return "Bytes";
  return prefix.includes("f") ? "FString" : "String";
}

function flatten(lines: Lines): readonly N.Statement[] {
  return lines.some(Array.isArray) ? lines.flat() : (lines as readonly N.Statement[]);
}

function endOf(nodes: readonly N.Node[]): number {
  return nodes[nodes.length - 1]?.end ?? 0;
}

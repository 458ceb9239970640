/**
 * The syntax tree. A node holds offsets into the source, and the token list holds everything between the
 * nodes, so no byte is lost. Nodes do not change once `parse` has returned.
 *
 * The walker is generated from this file: a property that holds nodes is a child, and children must be
 * declared in source order.
 */
import type { Source, Span } from "../text/source";
import type { TokenList } from "./parsing/tokens";

export interface SyntaxTree {
  readonly source: Source;
  readonly tokens: TokenList;
  /** Every comment of the file, in order. Each is also held by exactly one node. */
  readonly comments: readonly Comment[];
  readonly root: File;
}

export interface Comment extends Span {
  /** The text from the `#` to the end of the line. */
  readonly text: string;
  /**
   * - `statement`: alone on its line, between statements.
   * - `leading`: alone on its line within a statement, or right after an opening bracket.
   * - `suffix`: after other code on its line.
   */
  readonly placement: "statement" | "leading" | "suffix";
  readonly afterBlankLine: boolean;
}

export interface AttachedComments {
  /** The comments on the lines above the node. */
  readonly before: readonly Comment[];
  /** The comments at the end of the node's last line. */
  readonly suffix: readonly Comment[];
  /** The comments on the lines directly below a statement, when no other statement follows directly. */
  readonly after: readonly Comment[];
  /** The comments on the lines above the node's closing bracket. */
  readonly closing: readonly Comment[];
}

interface NodeBase<Kind extends string> extends Span {
  readonly kind: Kind;
  readonly comments: AttachedComments | null;
}

export type Node = File | Statement | Part;
export type NodeKind = Node["kind"];
export type NodeOf<Kind extends NodeKind> = Extract<Node, { kind: Kind }>;

/** An expression is a statement as it stands, with no node around it. */
export type Statement =
  | Expression
  | Assignment
  | Declaration
  | TypeAlias
  | Load
  | Return
  | Jump
  | Def
  | If
  | For
  | While
  | CommentBlock;

export type Expression =
  | Identifier
  | NumberLiteral
  | StringLiteral
  | BytesLiteral
  | FString
  | Ellipsis
  | List
  | Tuple
  | SetLiteral
  | Dict
  | Comprehension
  | Paren
  | Dot
  | Call
  | Index
  | Slice
  | Unary
  | Binary
  | Conditional
  | Lambda;

/** Nodes that stand only inside one particular kind of parent. */
export type Part = Branch | LoadSymbol | Parameter | Keyword | Unpack | Entry | ForClause | IfClause;

export type Argument = Expression | Keyword | Unpack;

export interface File extends NodeBase<"File"> {
  readonly body: readonly Statement[];
}

/** Comment lines that blank lines set apart from the statements around them. */
export interface CommentBlock extends NodeBase<"CommentBlock"> {
  readonly lines: readonly Comment[];
}

export type AssignmentOperator =
  "=" | "+=" | "-=" | "*=" | "/=" | "//=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=";

export interface Assignment extends NodeBase<"Assignment"> {
  readonly target: Expression;
  readonly type: Expression | null;
  readonly operator: AssignmentOperator;
  readonly value: Expression;
}

/** The statement `name: type`, which has no value. */
export interface Declaration extends NodeBase<"Declaration"> {
  readonly target: Identifier;
  readonly type: Expression;
}

export interface TypeAlias extends NodeBase<"TypeAlias"> {
  readonly name: Identifier;
  readonly typeParameters: readonly Identifier[];
  readonly value: Expression;
}

export interface Load extends NodeBase<"Load"> {
  /** The offset of the opening parenthesis. */
  readonly open: number;
  readonly module: StringLiteral;
  readonly symbols: readonly LoadSymbol[];
}

/** A symbol of a load, written `"name"` or `alias = "name"`. */
export interface LoadSymbol extends NodeBase<"LoadSymbol"> {
  readonly alias: Identifier | null;
  readonly name: StringLiteral;
}

export interface Return extends NodeBase<"Return"> {
  readonly value: Expression | null;
}

export interface Jump extends NodeBase<"Jump"> {
  readonly keyword: "pass" | "break" | "continue";
}

export interface Def extends NodeBase<"Def"> {
  readonly name: Identifier;
  readonly typeParameters: readonly Identifier[];
  readonly parameters: readonly Parameter[];
  readonly returnType: Expression | null;
  readonly body: readonly Statement[];
}

/** The markers `*` and `/` are parameters with no name. */
export interface Parameter extends NodeBase<"Parameter"> {
  readonly prefix: "" | "*" | "**" | "/";
  readonly name: Identifier | null;
  readonly type: Expression | null;
  readonly value: Expression | null;
}

/** A whole `if`, `elif`, `else` chain, flat, so that a long chain is not a deep tree. */
export interface If extends NodeBase<"If"> {
  readonly branches: readonly Branch[];
}

export interface Branch extends NodeBase<"Branch"> {
  /** An `else` has no condition. */
  readonly condition: Expression | null;
  readonly body: readonly Statement[];
}

export interface For extends NodeBase<"For"> {
  readonly target: Expression;
  readonly iterable: Expression;
  readonly body: readonly Statement[];
}

export interface While extends NodeBase<"While"> {
  readonly condition: Expression;
  readonly body: readonly Statement[];
}

export interface Identifier extends NodeBase<"Identifier"> {
  readonly name: string;
}

export interface NumberLiteral extends NodeBase<"Number"> {
  readonly text: string;
}

interface Quoted<Kind extends string> extends NodeBase<Kind> {
  /** The literal as written, with its prefix and quotes. */
  readonly text: string;
  /** The contents, with escapes decoded. An escaped byte above 127 is a raw byte, as in `text/encoding.ts`. */
  readonly value: string;
}

export type StringLiteral = Quoted<"String">;
export type BytesLiteral = Quoted<"Bytes">;
/** Its value is the template, with the `{name}` fields still in it. */
export type FString = Quoted<"FString">;

export type Ellipsis = NodeBase<"Ellipsis">;

export interface List extends NodeBase<"List"> {
  readonly items: readonly Expression[];
}

export interface Tuple extends NodeBase<"Tuple"> {
  readonly parenthesized: boolean;
  readonly items: readonly Expression[];
}

export interface SetLiteral extends NodeBase<"Set"> {
  readonly items: readonly Expression[];
}

export interface Dict extends NodeBase<"Dict"> {
  readonly items: readonly Entry[];
}

export interface Entry extends NodeBase<"Entry"> {
  readonly key: Expression;
  readonly value: Expression;
}

/** It builds a dict when its element is an entry, and a list otherwise. */
export interface Comprehension extends NodeBase<"Comprehension"> {
  readonly element: Expression | Entry;
  readonly clauses: readonly (ForClause | IfClause)[];
}

export interface ForClause extends NodeBase<"ForClause"> {
  readonly target: Expression;
  readonly iterable: Expression;
}

export interface IfClause extends NodeBase<"IfClause"> {
  readonly condition: Expression;
}

export interface Paren extends NodeBase<"Paren"> {
  readonly inner: Expression;
}

export interface Dot extends NodeBase<"Dot"> {
  readonly object: Expression;
  readonly name: string;
}

export interface Call extends NodeBase<"Call"> {
  readonly callee: Expression;
  /** The offset of the opening parenthesis. */
  readonly open: number;
  readonly args: readonly Argument[];
}

/** The argument `name = value`. */
export interface Keyword extends NodeBase<"Keyword"> {
  readonly name: Identifier;
  readonly value: Expression;
}

/** The argument `*value` or `**value`. */
export interface Unpack extends NodeBase<"Unpack"> {
  readonly operator: "*" | "**";
  readonly value: Expression;
}

export interface Index extends NodeBase<"Index"> {
  readonly object: Expression;
  readonly index: Expression;
}

export interface Slice extends NodeBase<"Slice"> {
  readonly object: Expression;
  readonly from: Expression | null;
  readonly to: Expression | null;
  readonly hasSecondColon: boolean;
  readonly step: Expression | null;
}

export type UnaryOperator = "not" | "-" | "+" | "~";

export interface Unary extends NodeBase<"Unary"> {
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

export type BinaryOperator =
  | "or"
  | "and"
  | "=="
  | "!="
  | "<"
  | ">"
  | "<="
  | ">="
  | "in"
  | "not in"
  | "|"
  | "^"
  | "&"
  | "<<"
  | ">>"
  | "+"
  | "-"
  | "*"
  | "/"
  | "//"
  | "%";

/**
 * A run of operators of one precedence, applied from the left: `a + b - c` is one node. A sum of thousands
 * of terms is thus a wide tree, which no recursive walk overflows on.
 */
export interface Binary extends NodeBase<"Binary"> {
  readonly operands: readonly Expression[];
  /** `operators[i]` stands between `operands[i]` and `operands[i + 1]`. */
  readonly operators: readonly BinaryOperator[];
}

export interface Conditional extends NodeBase<"Conditional"> {
  readonly whenTrue: Expression;
  readonly condition: Expression;
  readonly whenFalse: Expression;
}

export interface Lambda extends NodeBase<"Lambda"> {
  readonly parameters: readonly Parameter[];
  readonly result: Expression;
}

/** Gathers the types that a file declares, in all three forms, by what they are declared for. */
import { remember } from "../../text/remember";
import type { Span } from "../../text/source";
import { plural } from "../../text/spelling";
import { isName } from "../calls";
import type * as N from "../nodes";
import { Token } from "../parsing/tokens";
import { forEachStatement } from "../statements";
import { docstringTypesOf } from "./docstring-types";
import { readSignature, readType, tokenBefore, typeCommentsOf, type TypeComment } from "./type-comments";
import { typeOfExpression } from "./type-expressions";
import { ANY, NONE, printType, unionOf, type DeclaredType } from "./type-model";

/** One statement of a type. */
export interface WrittenType {
  readonly form: "annotation" | "comment" | "docstring";
  readonly type: DeclaredType;
  readonly text: string;
  /** Where the type is written. For a comment, this is the whole comment. */
  readonly span: Span;
}

/** A `Def` stands for its result, and an `Identifier` for the variable that it binds. */
export type TypeSubject = N.Def | N.Parameter | N.Identifier;
export type TypedStatement = N.Def | N.Assignment | N.Declaration | N.For;

export interface CommentProblem {
  readonly comment: TypeComment;
  readonly message: string;
}

export interface DeclaredTypes {
  /** An annotation comes first, then comments, then the docstring. The first is the one that counts. */
  readonly bySubject: ReadonlyMap<TypeSubject, readonly WrittenType[]>;
  /** The statements that declare a type or try to, each with its type comments. */
  readonly statements: ReadonlyMap<TypedStatement, readonly TypeComment[]>;
  readonly problems: readonly CommentProblem[];
  /** The type comments that stand where no type can. */
  readonly strays: readonly TypeComment[];
}

export function declaredTypesOf(tree: N.SyntaxTree): DeclaredTypes {
  return new Reader(tree);
}

/** The index of the colon that ends a header. */
export function colonOf({ body, end }: N.Def | N.For, { tokens }: N.SyntaxTree): number {
  return tokenBefore(tokens, body.find(({ kind }) => kind !== "CommentBlock")?.start ?? end);
}

class Reader implements DeclaredTypes {
  readonly bySubject = new Map<TypeSubject, WrittenType[]>();
  readonly statements = new Map<TypedStatement, TypeComment[]>();
  readonly problems: CommentProblem[] = [];
  readonly strays: TypeComment[];
  /** The first comment at each anchor. */
  private readonly anchored: Map<number, TypeComment>;

  constructor(private readonly tree: N.SyntaxTree) {
    const comments = typeCommentsOf(tree);
    this.anchored = new Map(comments.toReversed().map((comment) => [comment.anchor, comment]));
    this.block(tree.root.body);
    const placed = new Set(comments.length > 0 ? [...this.statements.values()].flat() : []);
    this.strays = comments.filter((comment) => !placed.has(comment));
  }

  private block(body: readonly N.Statement[]): void {
    forEachStatement(body, (statement) => this.statement(statement));
  }

  private statement(statement: N.Statement): void {
    if (statement.kind === "Def") {
      this.function(statement);
      this.block(statement.body);
    } else if (statement.kind === "Declaration") {
      this.annotation(statement, statement.target, statement.type);
    } else if (statement.kind === "Assignment" && statement.operator === "=") {
      if (statement.target.kind === "Identifier")
        this.annotation(statement, statement.target, statement.type);
      this.suffix(statement, statement.target, statement.end);
    } else if (statement.kind === "For" && this.anchored.size > 0) {
      this.suffix(statement, statement.target, this.tree.tokens.end(colonOf(statement, this.tree)));
    }
  }

  private function(def: N.Def): void {
    const { tokens, source } = this.tree;
    for (const parameter of def.parameters) this.annotation(def, parameter, parameter.type);
    this.annotation(def, def, def.returnType);
    if (this.anchored.size > 0) {
      for (const parameter of def.parameters.filter(({ name }) => name)) {
        const next = tokens.indexAt(parameter.end);
        this.suffix(def, parameter, tokens.kind(next) === Token.Comma ? tokens.end(next) : parameter.end);
      }
      this.signature(def);
    }
    const described = docstringTypesOf(def, source);
    for (const parameter of described.size > 0 ? def.parameters : []) {
      const { type, span } = described.get(parameter.name?.name ?? "") ?? {};
      if (!type || !span) continue;
      // Docstrings seldom repeat that the default is `None`.
      const full = isName(parameter.value ?? undefined, "None") ? unionOf([type, NONE]) : type;
      this.add(def, parameter, { form: "docstring", type: full, text: source.slice(span), span });
    }
  }

  private annotation(owner: TypedStatement, subject: TypeSubject, node: N.Expression | null): void {
    if (!node) return;
    const type = typeOfExpression(node) ?? ANY;
    const text = this.tree.source.slice(node);
    this.add(owner, subject, { form: "annotation", type, text, span: node });
  }

  private signature(def: N.Def): void {
    const comment = this.anchored.get(this.tree.tokens.end(colonOf(def, this.tree)));
    if (!comment) return;
    this.commentsOf(def).push(comment);
    const signature = readSignature(comment.content);
    if (!signature) return this.reject(comment, "this is no signature; write one as `(int, str) -> bool`");
    const parameters = def.parameters.filter(({ name }) => name);
    const given = signature.parameters;
    if (given && given.length !== parameters.length) {
      const counts = `${plural(given.length, "type")} for the ${plural(parameters.length, "parameter")}`;
      return this.reject(
        comment,
        `this gives ${counts} of \`${def.name.name}\`; give one for each, or \`(...)\``,
      );
    }
    const starred = parameters.find(
      ({ prefix }, index) => ![prefix, ""].includes(given?.[index]?.prefix ?? ""),
    );
    if (starred) {
      const name = starred.prefix + (starred.name?.name ?? "");
      return this.reject(
        comment,
        `the type of \`${name}\` has other stars than the parameter; make them match`,
      );
    }
    for (const [index, subject] of [...parameters, def].entries()) {
      const spelled = subject === def ? signature.result : given?.[index];
      // In a signature, `Any` only keeps a place.
      if (spelled && spelled.text !== "Any")
        this.add(def, subject, { form: "comment", type: spelled.type, text: spelled.text, span: comment });
    }
  }

  private suffix(owner: TypedStatement, target: N.Expression | N.Parameter, anchor: number): void {
    const comment = this.anchored.get(anchor);
    if (!comment || comment.isAlone) return;
    this.commentsOf(owner).push(comment);
    const spelled = readType(comment.content);
    if (spelled)
      return this.distribute(owner, target, { form: "comment", ...spelled, span: comment }, comment);
    this.reject(
      comment,
      readSignature(comment.content)
        ? "a signature belongs on the line below a `def`; here, write `Callable[[int], str]`"
        : "this is no type; write one such as `list[str]`, and put any remark after another `#`",
    );
  }

  /** Shares out a tuple's types among the names that unpack it. */
  private distribute(
    owner: TypedStatement,
    target: N.Expression | N.Parameter,
    written: WrittenType,
    comment: TypeComment,
  ): void {
    const { type } = written;
    if (target.kind === "Identifier" || target.kind === "Parameter") return this.add(owner, target, written);
    if ((target.kind !== "Tuple" && target.kind !== "List") || type.kind !== "tuple") return;
    if (type.items.length !== target.items.length) {
      const counts = `${plural(type.items.length, "type")} for ${plural(target.items.length, "variable")}`;
      return this.reject(comment, `this gives ${counts}; give one for each`);
    }
    target.items.forEach((item, index) => {
      const part = type.items[index] ?? ANY;
      this.distribute(owner, item, { ...written, type: part, text: printType(part) }, comment);
    });
  }

  private reject(comment: TypeComment, message: string): void {
    this.problems.push({ comment, message });
  }

  private commentsOf(owner: TypedStatement): TypeComment[] {
    return remember(this.statements, owner, () => []);
  }

  private add(owner: TypedStatement, subject: TypeSubject, written: WrittenType): void {
    if (!this.statements.has(owner)) this.statements.set(owner, []);
    remember(this.bySubject, subject, () => []).push(written);
  }
}

/** Converts between annotations and `# type:` comments. A docstring's types are copied, and it is left alone. */
import { asDocstringMeans, looksLikeMacro, TYPE_NAMES } from "../../bazel/rules/type-names";
import type { SyntaxTree } from "../../syntax/nodes";
import { resolveScopes } from "../../syntax/scopes";
import {
  declaredTypesOf,
  type DeclaredTypes,
  type TypedStatement,
  type TypeSubject,
} from "../../syntax/types/declared-types";
import type { TypeComment } from "../../syntax/types/type-comments";
import { mapNames, namesOf, printType, type DeclaredType } from "../../syntax/types/type-model";
import type { TextEdit } from "../../text/edit";
import type { Span } from "../../text/source";
import { asAnnotations, asComments, type Obstacle } from "../plan/type-edits";

export interface TypeConversion {
  readonly edits: TextEdit[];
  readonly skipped: Obstacle[];
}

/** A function or an assignment is converted whole or not at all, but for docstring types that name nothing. */
export function convertTypes(tree: SyntaxTree, to: "annotations" | "comments"): TypeConversion {
  return new Converter(tree, to).run();
}

class Converter {
  private readonly edits: TextEdit[] = [];
  private readonly skipped: Obstacle[] = [];
  private readonly declared: DeclaredTypes;
  private globals: ReadonlyMap<string, unknown> | undefined;

  constructor(
    private readonly tree: SyntaxTree,
    private readonly to: "annotations" | "comments",
  ) {
    this.declared = declaredTypesOf(tree);
  }

  run(): TypeConversion {
    for (const [statement, comments] of this.declared.statements) {
      const outcome = this.convert(statement, comments);
      if ("reason" in outcome) this.skipped.push(outcome);
      else this.edits.push(...outcome);
    }
    return { edits: this.edits, skipped: this.skipped.sort((a, b) => a.span.start - b.span.start) };
  }

  private convert(statement: TypedStatement, comments: readonly TypeComment[]): TextEdit[] | Obstacle {
    const subjects = subjectsOf(statement);
    const texts = new Map<TypeSubject, string>();
    let hasWork = this.to === "annotations" && comments.length > 0;
    for (const subject of subjects) {
      const [first] = this.declared.bySubject.get(subject) ?? [];
      if (!first) continue;
      const text = first.form === "docstring" ? this.spell(first.type, first.span, statement) : first.text;
      if (text === undefined) continue;
      texts.set(subject, text);
      hasWork ||= first.form === "docstring" || (first.form === "annotation" && this.to === "comments");
    }
    if (!hasWork) return [];
    const write = this.to === "comments" ? asComments : asAnnotations;
    return this.faultIn(subjects, comments) ?? write(statement, texts, comments, this.tree);
  }

  /** Finds what would be lost if the comments were removed. */
  private faultIn(subjects: readonly TypeSubject[], comments: readonly TypeComment[]): Obstacle | undefined {
    const problem = this.declared.problems.find(({ comment }) => comments.includes(comment));
    if (problem) return { span: spanOf(problem.comment), reason: problem.message };
    for (const subject of subjects) {
      const inCode = (this.declared.bySubject.get(subject) ?? []).filter(({ form }) => form !== "docstring");
      const printed = inCode.map(({ type }) => printType(this.respelled(type)));
      const other = inCode.find((_, index) => printed[index] !== printed[0]);
      if (other)
        return { span: spanOf(other.span), reason: "this type is also given in another way; keep only one" };
    }
    return undefined;
  }

  /** A docstring's type as code would say it. */
  private spell(type: DeclaredType, span: Span, owner: TypedStatement): string | undefined {
    const unknown = namesOf(type).find((name) => !TYPE_NAMES.has(name) && !this.isDefined(name));
    if (unknown === undefined)
      return printType(asDocstringMeans(this.respelled(type), owner.kind === "Def" && looksLikeMacro(owner)));
    this.skipped.push({ span, reason: `\`${unknown}\` is no known type; write this one by hand` });
    return undefined;
  }

  private respelled(type: DeclaredType): DeclaredType {
    return mapNames(type, (each) =>
      this.isDefined(each.name) ? each : { ...each, name: TYPE_NAMES.get(each.name) ?? each.name },
    );
  }

  private isDefined(name: string): boolean {
    this.globals ??= resolveScopes(this.tree.root).file.bindings;
    return this.globals.has(name.replace(/\..*/, ""));
  }
}

function subjectsOf(statement: TypedStatement): TypeSubject[] {
  if (statement.kind === "Def") return [...statement.parameters, statement];
  return statement.target.kind === "Identifier" ? [statement.target] : [];
}

function spanOf({ start, end }: Span): Span {
  return { start, end };
}

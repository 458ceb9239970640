import { asDocstringMeans, looksLikeMacro } from "../../bazel/rules/type-names";
import { typeDeclarationsOf } from "../../semantics/types/type-declarations";
import { agree, mayFit, withoutNone } from "../../semantics/types/type-relations";
import type { TypeSubject, WrittenType } from "../../syntax/types/declared-types";
import { membersOf } from "../../syntax/types/type-model";
import { defineRule, type RuleContext } from "../rule";

/**
 * An annotation, a `# type:` comment and a docstring that give different types for one thing.
 *
 * One of them is out of date, and misleads whoever reads it. Spelling does not count, so `Optional[List[str]]`
 * agrees with `list[str] | None`; nor does detail, so `list` agrees with `list[str]`. A docstring may leave out
 * `None`, and prose in its parentheses is no type.
 *
 * @bad defs.bzl
 * def shard(count: int):
 *     """Splits a test.
 *
 *     Args:
 *         count (str): How many parts.
 *     """
 * @good
 * def shard(count: int):
 *     """Splits a test.
 *
 *     Args:
 *         count (int): How many parts.
 *     """
 */
export default defineRule({
  name: "type-disagreement",
  preset: "types",
  nodes: {
    File(_, context) {
      for (const statement of context.analysis.declaredTypes.statements.keys()) {
        if (statement.kind === "Def") {
          for (const parameter of statement.parameters)
            compare(parameter, `\`${parameter.name?.name ?? ""}\``, looksLikeMacro(statement), context);
          compare(statement, `the result of \`${statement.name.name}\``, false, context);
        } else if (statement.target.kind === "Identifier") {
          compare(statement.target, `\`${statement.target.name}\``, false, context);
        }
      }
    },
  },
});

function compare(subject: TypeSubject, name: string, isMacro: boolean, context: RuleContext): void {
  const forms = context.analysis.declaredTypes.bySubject.get(subject) ?? [];
  forms.forEach((later, index) => {
    const earlier = forms.slice(0, index).find((each) => !areConsistent(each, later, isMacro, context));
    if (!earlier) return;
    const other = `${earlier.form === later.form ? "another" : "the"} ${earlier.form}`;
    context.report(later.span, {
      message: `this ${later.form} gives ${name} as \`${later.text}\`, but ${other} says \`${earlier.text.replace(/\s+/g, " ")}\``,
      hint: "correct the one that is wrong, or keep only one",
    });
  });
}

function areConsistent(
  earlier: WrittenType,
  later: WrittenType,
  isMacro: boolean,
  context: RuleContext,
): boolean {
  const { resolver } = typeDeclarationsOf(context.analysis);
  const first = resolver.resolve(earlier.type, context.analysis.outline);
  const second = resolver.resolve(later.type, context.analysis.outline);
  if (later.form !== "docstring") return agree(first, second);
  const code = withoutNone(first);
  const words = withoutNone(second);
  return (
    membersOf(code).every((member) => mayFit(member, asDocstringMeans(words, isMacro))) &&
    membersOf(words).every((word) => mayFit(code, asDocstringMeans(word, isMacro)))
  );
}

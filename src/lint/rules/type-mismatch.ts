import { looksLikeMacro } from "../../bazel/rules/type-names";
import { typeDeclarationsOf } from "../../semantics/types/type-declarations";
import { bindArguments, misfitOf } from "../../semantics/types/type-fit";
import { mayFit } from "../../semantics/types/type-relations";
import { dottedName } from "../../syntax/calls";
import type { Expression } from "../../syntax/nodes";
import { ANY, isNamed, named, NONE, printType, type DeclaredType } from "../../syntax/types/type-model";
import { defineRule, type RuleContext } from "../rule";

const HINT = "change the value, or the declared type";

/**
 * An argument, a default, a returned value or an assigned value that cannot be of the declared type.
 *
 * The type can come from an annotation, a `# type:` comment or a docstring, in this file or in one that it loads
 * from the same workspace. The check is gradual: a value or a type that is not known is never reported, and nor is
 * a union of which one member would fit.
 *
 * @given tools/defs.bzl
 * def bundle(name, srcs = []):
 *     # type: (str, list[str]) -> None
 *     native.filegroup(name = name, srcs = srcs)
 * @bad BUILD
 * load("//tools:defs.bzl", "bundle")
 *
 * bundle(name = "docs", srcs = "index.md")
 * @good
 * load("//tools:defs.bzl", "bundle")
 *
 * bundle(name = "docs", srcs = ["index.md"])
 */
export default defineRule({
  name: "type-mismatch",
  preset: "types",
  severity: "error",
  nodes: {
    Call(call, context) {
      const signature = call.args.length > 0 && context.analysis.sureTypes.signatureOf(call.callee);
      if (!signature) return;
      for (const [value, { prefix, name, type }] of bindArguments(call, signature)) {
        if (type.kind === "any") continue;
        const parameter = name === "" ? "this parameter" : `\`${prefix}${name}\``;
        check(value, type, `${parameter} of \`${dottedName(call.callee)}\``, context);
      }
    },
    Def(def, context) {
      if (!context.analysis.declaredTypes.statements.has(def)) return;
      for (const parameter of def.parameters) {
        const { name, value } = parameter;
        if (!name || !value) continue;
        check(
          value,
          typeDeclarationsOf(context.analysis).declared(parameter, looksLikeMacro(def)) ?? ANY,
          `\`${name.name}\``,
          context,
        );
      }
    },
    Return(statement, context) {
      const def = hasTypes(context) ? context.ancestors.findLast((node) => node.kind === "Def") : undefined;
      const wanted = def && typeDeclarationsOf(context.analysis).declared(def);
      if (!wanted) return;
      const subject = `the result of \`${def.name.name}\``;
      if (statement.value) check(statement.value, wanted, subject, context);
      else if (!mayFit(NONE, wanted)) {
        const message = `${subject} is declared as \`${printType(wanted)}\`, but this returns \`None\``;
        context.report(statement, { message, hint: "return a value, or add `| None` to the declared type" });
      }
    },
    Assignment({ target, operator, value }, context) {
      if (hasTypes(context) && (operator === "=" || operator === "+="))
        checkAssigned(target, value, operator, context);
    },
  },
});

function hasTypes({ analysis }: RuleContext): boolean {
  return analysis.declaredTypes.bySubject.size > 0;
}

function checkAssigned(
  target: Expression,
  value: Expression,
  operator: "=" | "+=",
  context: RuleContext,
): void {
  if (target.kind === "Tuple" && value.kind === "Tuple" && target.items.length === value.items.length) {
    target.items.forEach((item, index) =>
      checkAssigned(item, value.items[index] ?? value, operator, context),
    );
  } else if (target.kind === "Identifier") {
    const declared = typeDeclarationsOf(context.analysis).declaredForVariable(target) ?? ANY;
    check(value, operator === "=" ? declared : addendOf(declared), `\`${target.name}\``, context, declared);
  }
}

/** What `+=` can add to a variable without changing its type. */
function addendOf(type: DeclaredType): DeclaredType {
  if (type.kind !== "named") return ANY;
  if (type.name === "list") return named("Iterable", ...type.args);
  return ["str", "int", "float"].some((name) => isNamed(type, name)) ? type : ANY;
}

function check(
  value: Expression,
  wanted: DeclaredType,
  subject: string,
  context: RuleContext,
  declared = wanted,
): void {
  const misfit = misfitOf(value, wanted, context.analysis.sureTypes);
  if (!misfit) return;
  const found = `this ${misfit.isInner ? "item " : ""}is \`${printType(misfit.actual)}\``;
  context.report(misfit.at, {
    message: `${subject} is declared as \`${printType(declared)}\`, but ${found}`,
    hint: HINT,
  });
}

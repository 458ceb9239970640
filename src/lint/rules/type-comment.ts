import { BAZEL_GLOBALS } from "../../bazel/globals";
import { builtInTypeName, TYPE_ARITIES, TYPE_NAMES } from "../../bazel/rules/type-names";
import { readSignature, readType, type TypeComment } from "../../syntax/types/type-comments";
import { mapNames, namesOf, type DeclaredType } from "../../syntax/types/type-model";
import { plural } from "../../text/spelling";
import { defineRule, type RuleContext } from "../rule";

/**
 * A `# type:` comment that is malformed, misplaced, of the wrong arity, or names an unknown type.
 *
 * Such a comment checks nothing, though it seems to. A signature goes right below its `def`, above the docstring,
 * with one type for each parameter. A single type goes at the end of a parameter, an assignment or a `for`. A name
 * must be built in, or be defined or loaded in the file. `# type: ignore` is always accepted.
 *
 * @bad defs.bzl
 * def repeat(text, times):
 *     # type: (str) -> str
 *     return text * times
 * @good
 * def repeat(text, times):
 *     # type: (str, int) -> str
 *     return text * times
 */
export default defineRule({
  name: "type-comment",
  preset: "types",
  nodes: {
    File(_, context) {
      const { problems, strays, statements } = context.analysis.declaredTypes;
      for (const { comment, message } of problems) context.report(comment, message);
      for (const comment of strays) checkStray(comment, context);
      const rejected = new Set(problems.map(({ comment }) => comment));
      for (const comment of [...statements.values()].flat()) {
        if (!rejected.has(comment)) for (const type of typesIn(comment)) checkNames(type, comment, context);
      }
    },
  },
});

function typesIn({ content }: TypeComment): DeclaredType[] {
  const signature = readSignature(content);
  const parts = signature ? [...(signature.parameters ?? []), signature.result] : [readType(content)];
  return parts.flatMap((part) => part?.type ?? []);
}

/** Away from the places for types, `type:` may well begin a sentence, or describe a field of that name. */
function checkStray(comment: TypeComment, context: RuleContext): void {
  if (readSignature(comment.content)) {
    const hint = "give a function one signature, right below its `def` and above its docstring";
    return context.report(comment, { message: "this signature belongs to no function", hint });
  }
  const type = readType(comment.content)?.type;
  if (!type || /^["']/.test(comment.content) || !namesOf(type).every((name) => isKnown(name, context)))
    return;
  const hint = "put it at the end of a parameter's line, or of an assignment's last line";
  context.report(comment, { message: "this type belongs to no parameter or assignment", hint });
}

function checkNames(type: DeclaredType, comment: TypeComment, context: RuleContext): void {
  const defined = definedNames(context);
  for (const name of namesOf(type).filter((each) => !isKnown(each, context))) {
    const suggestion = context.analysis.speller.didYouMean(name, () => [...TYPE_NAMES.keys(), ...defined]);
    context.report(comment, {
      message: `unknown type \`${name}\`${suggestion}`,
      hint: "name a built-in type, or one that this file defines or loads",
    });
  }
  mapNames(type, (each) => {
    const { name, args } = each;
    const arity = defined.has(name) ? undefined : TYPE_ARITIES.get(TYPE_NAMES.get(name) ?? "");
    if (arity !== undefined && args.length > 0 && args.length !== arity) {
      const message = `\`${name}\` takes ${plural(arity, "type argument")}, but is given ${args.length}`;
      context.report(comment, { message, hint: "write alternatives as `A | B`, and a dict as `dict[K, V]`" });
    }
    return each;
  });
}

function isKnown(name: string, context: RuleContext): boolean {
  const [root = name] = name.split(".");
  if (builtInTypeName(name) !== undefined || definedNames(context).has(root)) return true;
  return root !== name && (TYPE_NAMES.has(root) || BAZEL_GLOBALS.bzl.has(root));
}

function definedNames({ analysis }: RuleContext): ReadonlySet<string> {
  return analysis.once("names that types can use", () => {
    const inScopes = [...analysis.scopes.all.values()].flatMap(({ node, bindings }) => {
      if (node.kind === "Def") return node.typeParameters.map(({ name }) => name);
      return node.kind === "File" ? [...bindings.keys()] : [];
    });
    return new Set([...inScopes, ...(analysis.settings.globals ?? [])]);
  });
}

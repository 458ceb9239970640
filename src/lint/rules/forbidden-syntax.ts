import { canLoad, isLibrary, ROLE_NAMES, type FileRole } from "../../bazel/file-roles";
import type { Call, Def, File, Lambda, Node, SetLiteral } from "../../syntax/nodes";
import { COMPARISONS } from "../../syntax/precedence";
import { wordAt } from "../../text/source";
import { headOf } from "../functions";
import { defineRule, type Handler, type RuleContext } from "../rule";

const ARGUMENT_ORDER = ["a positional argument", "a keyword argument", "`*args`", "`**kwargs`"];

/**
 * Syntax that Bazel rejects, everywhere or in this kind of file.
 *
 * larkit reads every dialect of Starlark, and Bazel's is among the strictest:
 *
 * | Where | Rejected |
 * | --- | --- |
 * | Every file | `while`, f-strings, bytes, set literals, `a < b < c`, `0755`, arguments or parameters out of order, and `return`, `break`, `continue` or `load` out of place |
 * | .bzl, .scl | `if` and `for` statements outside a function, and a load below another statement |
 * | BUILD, WORKSPACE | `def`, `lambda`, `if` and `for` statements, `*args` and `**kwargs` |
 * | MODULE.bazel, REPO.bazel, VENDOR.bazel | The same, and `load`. MODULE.bazel allows `**` before a dict literal |
 *
 * In a BUILD file, `*args` and `**kwargs` are left to `build-args-kwargs`.
 *
 * @bad BUILD
 * for name in ["guide", "manual"]:
 *     filegroup(name = name)
 * @good
 * [filegroup(name = name) for name in ["guide", "manual"]]
 */
export default defineRule({
  name: "forbidden-syntax",
  preset: "recommended",
  severity: "error",
  nodes: {
    File: inBazel(checkLoadsComeFirst),
    Def: inBazel(checkFunction),
    Lambda: inBazel(checkFunction),
    Call: inBazel(checkArguments),
    If: inBazel((node, context, role) => checkControl(node, "if", "`a if condition else b`", context, role)),
    For: inBazel((node, context, role) => checkControl(node, "for", "a comprehension", context, role)),
    While: inBazel((node, context) =>
      context.report(wordAt(node, "while"), "Bazel has no `while`; use `for` over a `range`, with `break`"),
    ),
    Load: inBazel((load, context, role) => {
      if (!canLoad(role))
        context.report(
          wordAt(load, "load"),
          `${ROLE_NAMES[role]} cannot have a \`load\`${role === "module" ? "; use `use_extension` or `use_repo_rule`" : ""}`,
        );
      else if (context.ancestors.length > 1)
        context.report(wordAt(load, "load"), "a `load` cannot be in a block; move it to the top of the file");
    }),
    Return: inBazel((node, context) => {
      if (!context.ancestors.some(isDef))
        context.report(wordAt(node, "return"), "`return` is outside any function");
    }),
    Jump: inBazel((jump, context) => {
      const owner = context.ancestors.findLast(
        ({ kind }) => kind === "Def" || kind === "For" || kind === "While",
      );
      if (jump.keyword !== "pass" && (!owner || isDef(owner)))
        context.report(jump, `\`${jump.keyword}\` is outside any loop`);
    }),
    FString: inBazel((node, context) =>
      context.report(node, "Bazel has no f-strings; use `.format()` or `%`"),
    ),
    Bytes: inBazel((node, context) => context.report(node, "Bazel has no bytes; use a string")),
    Set: inBazel((set, context) => {
      if (!isPlaceholder(set, context))
        context.report(set, "Bazel has no set literals; use a list, a dict or `set([...])`");
    }),
    Binary: inBazel((node, context) => {
      if (node.operators.length > 1 && COMPARISONS.has(node.operators[0] ?? ""))
        context.report(node, "comparisons cannot be chained; join them with `and`");
    }),
    Number: inBazel((node, context) => {
      if (/^0+[1-7][0-7]*$/.test(node.text))
        context.report(
          node,
          `an octal number starts with \`0o\`; write \`${node.text.replace(/^0+/, "0o")}\``,
        );
    }),
  },
});

function inBazel<Subject>(
  check: (subject: Subject, context: RuleContext, role: FileRole) => void,
): Handler<Subject> {
  return (subject, context) => {
    const file = context.analysis.bazelFile;
    if (file) check(subject, context, file.role);
  };
}

function checkControl(node: Node, word: string, instead: string, context: RuleContext, role: FileRole): void {
  // Within a block, either it is allowed or the block has been reported.
  if (context.ancestors.length > 1) return;
  context.report(
    wordAt(node, word),
    isLibrary(role)
      ? `\`${word}\` statements belong in a function; move it into one, or use ${instead}`
      : `${ROLE_NAMES[role]} cannot have \`${word}\` statements; use ${instead}`,
  );
}

function checkFunction(node: Def | Lambda, context: RuleContext, role: FileRole): void {
  if (!isLibrary(role)) {
    if (context.ancestors.some(isDef)) return;
    const advice = canLoad(role) ? "; move it to a .bzl file, and load it" : "";
    return context.report(
      node.kind === "Def" ? headOf(node) : wordAt(node, "lambda"),
      `${ROLE_NAMES[role]} cannot define a function${advice}`,
    );
  }
  let [hasDefault, hasStar, hasKwargs] = [false, false, false];
  for (const parameter of node.parameters) {
    const { prefix, value } = parameter;
    if (hasKwargs) return context.report(parameter, "no parameter can follow `**kwargs`; move it up");
    if (prefix === "*" && hasStar) return context.report(parameter, "only one parameter can have a `*`");
    if (prefix === "" && !value && hasDefault && !hasStar)
      return context.report(
        parameter,
        "a required parameter cannot follow an optional one; move it up, or give it a default",
      );
    hasDefault ||= value !== null;
    hasStar ||= prefix === "*";
    hasKwargs ||= prefix === "**";
  }
}

function checkArguments({ args }: Call, context: RuleContext, role: FileRole): void {
  let reached = 0;
  for (const arg of args) {
    const rank = arg.kind === "Unpack" ? 1 + arg.operator.length : Number(arg.kind === "Keyword");
    if (arg.kind === "Unpack" && !isLibrary(role)) {
      const isAllowed = role === "module" && arg.operator === "**" && arg.value.kind === "Dict";
      if (!isAllowed && context.kind !== "build")
        context.report(
          arg,
          `${ROLE_NAMES[role]} cannot unpack arguments with \`${arg.operator}\`; write them out`,
        );
    } else if (rank < reached || (rank === reached && arg.kind === "Unpack")) {
      if (arg.kind === "Set" && isPlaceholder(arg, context)) continue;
      return context.report(
        arg,
        `${ARGUMENT_ORDER[rank]} cannot follow ${ARGUMENT_ORDER[reached]}; ${rank < reached ? "move it up" : "merge the two"}`,
      );
    }
    reached = Math.max(reached, rank);
  }
}

function checkLoadsComeFirst({ body }: File, context: RuleContext, role: FileRole): void {
  if (role !== "bzl" && role !== "scl") return;
  let hasCode = false;
  for (const statement of body) {
    if (statement.kind !== "Load")
      hasCode ||=
        statement.kind !== "String" && statement.kind !== "CommentBlock" && statement.kind !== "Set";
    else if (hasCode)
      context.report(
        wordAt(statement, "load"),
        "a `load` cannot follow other statements; move it to the top of the file",
      );
  }
}

/** `{name}` or `{{name}}` in a template, which only happens to parse as a set. */
function isPlaceholder({ items }: SetLiteral, context: RuleContext): boolean {
  const [item] = items;
  if (items.length > 1 || !item) return false;
  if (context.analysis.bazelFile?.isTemplate === true || item.kind === "Set") return true;
  return item.kind === "Identifier" && context.analysis.isBuiltIn(item);
}

function isDef({ kind }: Node): boolean {
  return kind === "Def";
}

import { docstringLiteralOf } from "../../syntax/docstring";
import type { Def, SyntaxTree } from "../../syntax/nodes";
import { Token } from "../../syntax/parsing/tokens";
import { indentationAt, withLineEndsOf } from "../../syntax/patch/lines";
import type { Fix } from "../../text/diagnostic";
import { insert } from "../../text/edit";
import { returnsValue } from "../../semantics/names/flow";
import { headOf } from "../functions";
import { publicDefinitions } from "../../semantics/names/public-definitions";
import { defineRule } from "../rule";

/**
 * A function that a reference page lists, but that has no docstring.
 *
 * These are the public functions of a .bzl file, however short, and the members of its public structs.
 * `function-docstring` asks less: a docstring for a public function of five or more statements.
 *
 * @bad defs.bzl
 * def stem(path):
 *     return path.partition(".")[0]
 * @good
 * def stem(path):
 *     """TODO: say what `stem` does.
 *
 *     Args:
 *       path: TODO
 *
 *     Returns:
 *       TODO
 *     """
 *     return path.partition(".")[0]
 * @fix Writes the skeleton of a docstring. It is unsafe, because the finding is gone before you have filled it in.
 */
export default defineRule({
  name: "undocumented-function",
  preset: "docs",
  kinds: ["bzl"],
  nodes: {
    File(file, context) {
      const members = new Map<string, string>();
      for (const { name, call } of publicDefinitions(file, context.analysis, ["struct"]))
        for (const arg of call.args)
          if (arg.kind === "Keyword" && arg.value.kind === "Identifier" && !arg.name.name.startsWith("_"))
            members.set(arg.value.name, `${name.name}.${arg.name.name}`);
      for (const def of file.body) {
        if (def.kind !== "Def" || docstringLiteralOf(def)) continue;
        const name = def.name.name.startsWith("_") ? members.get(def.name.name) : def.name.name;
        if (name === undefined) continue;
        context.report(headOf(def), {
          message: `\`${name}\` has no docstring for its reference page`,
          hint: "start its body with a string that says what it does",
          fix: skeleton(def, name, context.tree),
        });
      }
    },
  },
});

/** Gives no fix for a body on the line of its `def`. */
function skeleton(def: Def, name: string, { source, tokens }: SyntaxTree): Fix | undefined {
  const first = def.body.find(({ kind }) => kind !== "CommentBlock");
  const margin = first ? indentationAt(source, first.start) : null;
  if (!first || !margin) return undefined;
  const entries = def.parameters.flatMap(({ prefix, name }) => (name ? `  ${prefix}${name.name}: TODO` : []));
  const sections = [
    ...(entries.length > 0 ? ["", "Args:", ...entries] : []),
    ...(returnsValue(def) ? ["", "Returns:", "  TODO"] : []),
  ];
  const summary = `"""TODO: say what \`${name}\` does.`;
  const lines = sections.length > 0 ? [summary, ...sections, '"""'] : [`${summary}"""`];
  const text = lines.map((line) => `${line && margin + line}\n`).join("");

  // Comments above the first statement stay with it, but a `# type:` comment must stay below the signature.
  let colon = tokens.indexAt(first.start);
  while (tokens.kind(colon) !== Token.Colon) colon--;
  let line = source.line(tokens.start(colon)) + 1;
  if (/^\s*#\s*type:/.test(source.slice(source.lineSpan(line)))) line++;
  const edits = [insert(source.lineSpan(line).start, withLineEndsOf(source, text))];
  return { title: "write a skeleton", safe: false, edits, caveat: "replace each `TODO`" };
}

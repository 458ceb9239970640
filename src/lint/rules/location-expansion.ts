import type { Node } from "../../syntax/nodes";
import { replace } from "../../text/edit";
import { declarationOf, isBazelsDeclaration } from "../../semantics/macros/declared-targets";
import { defineRule } from "../rule";

/** `$$` is a plain dollar sign. */
const LOCATION = /(?<=(?<!\$)(?:\$\$)*\$\()location(?=s? )/g;
/** What these are given is a message, or text to look for. */
const EXPANDS_NOTHING = /^(fail|print|count|find|index|partition|removeprefix|replace|split|startswith)$/;

/**
 * `$(location)` or `$(locations)`.
 *
 * Which path it gives depends on the attribute. Say which one is meant: `execpath` in a command of the build,
 * `rootpath` in the arguments or environment of a program, and `rlocationpath` for a runfiles library.
 *
 * @bad BUILD
 * genrule(name = "table", cmd = "$(location :maker) > $@")
 * @good
 * genrule(name = "table", cmd = "$(execpath :maker) > $@")
 * @fix Writes `execpath` in the command of a `genrule`, where it means the same. In the `args` and `env` of a program or test it writes `rootpath`, which is unsafe, as the program may want `rlocationpath`.
 */
export default defineRule({
  name: "location-expansion",
  preset: "pigweed",
  kinds: ["build", "bzl"],
  strings: {
    "$(location"(literal, context) {
      const { ancestors, analysis } = context;
      if (!analysis.isBazel) return;
      const uses = [...literal.text.matchAll(LOCATION)];
      if (uses.length === 0 || isOnlyMentioned(literal, ancestors)) return;
      const index = ancestors.findIndex(({ kind }) => kind === "Keyword");
      const call = ancestors[index - 1];
      const keyword = ancestors[index];
      const isGiven = call?.kind === "Call" && keyword?.kind === "Keyword";
      const word = isGiven ? pathFor(declarationOf(analysis, call).kind, keyword.name.name) : undefined;
      if (!isGiven || word === undefined)
        return context.report(
          literal,
          "`$(location)` is ambiguous; use `execpath`, `rootpath` or `rlocationpath`",
        );
      const edits = uses.map(({ index: at, 0: found }) =>
        replace({ start: literal.start + at, end: literal.start + at + found.length }, word),
      );
      const safe = word === "execpath" && isBazelsDeclaration(analysis, call);
      context.report(literal, {
        message: `\`$(location)\` is ambiguous; use \`$(${word})\` here`,
        fix: { title: `write \`${word}\``, safe, edits },
      });
    },
  },
});

function pathFor(kind: string, attribute: string): string | undefined {
  if (kind === "run_binary" || (kind === "genrule" && attribute.startsWith("cmd"))) return "execpath";
  const isProgram = /_test$|^(cc|go|java|native|py|rust|sh)_binary$/.test(kind);
  return isProgram && (attribute === "args" || attribute === "env") ? "rootpath" : undefined;
}

function isOnlyMentioned(literal: Node, ancestors: readonly Node[]): boolean {
  const parent = ancestors.at(-1);
  if (parent?.kind === "File" || parent?.kind === "Def") return true;
  if (parent?.kind === "Binary" && /in|=/.test(parent.operators.join())) return true;
  return ancestors.some((node) => {
    if (node.kind === "Keyword") return node.name.name === "doc";
    if (node.kind !== "Call" || literal.start < node.open) return false;
    const { callee } = node;
    return (callee.kind === "Identifier" || callee.kind === "Dot") && EXPANDS_NOTHING.test(callee.name);
  });
}

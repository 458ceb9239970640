import { itemsOf } from "../../semantics/macros/attribute-parts";
import { isBazelsDeclaration } from "../../semantics/macros/declared-targets";
import { takesLabels } from "../../semantics/macros/written-labels";
import { isCopiedElsewhere } from "../../semantics/names/copied-files";
import { firstArgument } from "../../syntax/calls";
import type { Call, Expression } from "../../syntax/nodes";
import { quote } from "../../syntax/strings";
import { replace } from "../../text/edit";
import { onDeclarationsAnywhere } from "../handlers/declarations";
import { defineRule, forEachOf, type Handler, type RuleContext } from "../rule";

type Given = { names: readonly string[] };

/**
 * A label that names the repository in which it stands.
 *
 * `//` already means this repository. Its name may differ where another project fetches it, and with WORKSPACE the
 * two spellings can be taken for two repositories. The name is read from MODULE.bazel or WORKSPACE. The BUILD file
 * of another repository, such as `zlib.BUILD`, needs the name and is not reported. Nor is a file that
 * MODULE.bazel, WORKSPACE or a .bzl file beside it copies into one.
 *
 * @given MODULE.bazel
 * module(name = "acme")
 * @bad BUILD
 * load("@acme//tools:manual.bzl", "manual")
 * @good
 * load("//tools:manual.bzl", "manual")
 * @fix Drops the name; within a macro it also adds `Label()`. It is safe in a BUILD file, for loads and for Bazel's own rules. A .bzl file may be copied into another repository, where it needs the name.
 */
export default defineRule<Given>({
  name: "own-repository-label",
  preset: "pigweed",
  kinds: ["build", "bzl"],
  options: { names: { default: [], description: "further names of this repository, without `@`." } },
  nodes: {
    Load: ({ module }, context) => check(module, context, context.kind === "build"),
    ...onDeclarationsAnywhere<Given>(({ call, kind }, context) => {
      if (!mentionsItself(context)) return;
      const inMacro = context.kind === "bzl";
      const report = (label: Expression): void =>
        check(label, context, !inMacro && isBazelsDeclaration(context.analysis, call), inMacro);
      for (const arg of call.args) {
        if (arg.kind !== "Keyword" || !context.tree.source.slice(arg).includes("@")) continue;
        const items = itemsOf(arg.value, report).flatMap((item) =>
          item.kind === "Dict" ? item.items.flatMap(({ key, value }) => [key, value]) : item,
        );
        if (takesLabels(kind, arg.name.name, context.tables) !== false) items.forEach(report);
      }
    }),
  },
  calls: forEachOf<string, Handler<Call, Given>>(
    ["Label", "attr.label", "attr.label_list"],
    (call, context) => {
      const given = firstArgument(call, "default");
      for (const label of given ? itemsOf(given) : []) check(label, context, false);
    },
  ),
});

function mentionsItself({ analysis, options, tree }: RuleContext<Given>): boolean {
  return analysis.once("mentions its own repository", () =>
    [analysis.location?.workspace.ownName, ...options.names].some(
      (name) => name !== undefined && tree.source.text.includes(`@${name}`),
    ),
  );
}

function check(label: Expression, context: RuleContext<Given>, safe: boolean, needsLabel = false): void {
  if (label.kind !== "String" || !label.value.startsWith("@")) return;
  const { bazelFile, location } = context.analysis;
  const [, name = "", rest = `//:${name}`] = /^@([\w.-]+)(\/\/\S*)?$/.exec(label.value) ?? [];
  if (name === "" || bazelFile?.isTemplate !== false) return;
  if (name !== location?.workspace.ownName && !context.options.names.includes(name)) return;
  if (isCopiedElsewhere(context.analysis)) return;
  const text = needsLabel ? `Label(${quote(rest)})` : quote(rest);
  context.report(label, {
    message: `\`@${name}\` is this repository; write \`${text}\``,
    fix: { title: "drop the repository's name", safe, edits: [replace(label, text)] },
  });
}

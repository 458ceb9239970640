import { orderMatters } from "../../bazel/rules/attribute-types";
import { DEPENDENCY_ATTRIBUTE, termsOf } from "../../semantics/macros/attribute-parts";
import { commentsOf } from "../../syntax/comments";
import type { Expression } from "../../syntax/nodes";
import { hasCommentsIn, reorderItems } from "../../syntax/patch/items";
import { onDeclarations } from "../handlers/declarations";
import { defineRule } from "../rule";

/**
 * A dependency in the same package that is listed after one from elsewhere.
 *
 * With the local ones first, a reader sees how the package hangs together. A list that is marked
 * `# do not sort`, or its call `leave-alone`, is not reported.
 *
 * @bad BUILD
 * cc_library(name = "cache", deps = ["//base:log", ":disk"])
 * @good
 * cc_library(name = "cache", deps = [":disk", "//base:log"])
 * @fix Moves the local ones up, unless the list has comments. It is safe in the lists that formatting sorts.
 */
export default defineRule({
  name: "late-local-dependency",
  preset: "damp",
  kinds: ["build"],
  nodes: onDeclarations(({ call, kind }, context) => {
    const { tree, tables } = context;
    for (const arg of call.args) {
      if (arg.kind !== "Keyword" || !DEPENDENCY_ATTRIBUTE.test(arg.name.name)) continue;
      for (const list of termsOf(arg.value)) {
        if (list.kind !== "List") continue;
        const { items } = list;
        const firstOther = items.findIndex((item) => item.kind === "String" && /^[/@]/.test(item.value));
        const late = firstOther < 0 ? undefined : items.slice(firstOther).find(isLocal);
        if (!late) continue;
        const marks = [...context.ancestors.slice(1), call, arg].flatMap((node) => commentsOf(node).before);
        const { source } = tree;
        const toLineEnd = source.text.slice(arg.start, Math.max(arg.end, source.text.indexOf("\n", arg.end)));
        if (/do not sort|leave-alone/i.test(marks.map(({ text }) => text).join() + toLineEnd)) continue;
        const edits = reorderItems(tree, items, [
          ...items.filter(isLocal),
          ...items.filter((item) => !isLocal(item)),
        ]);
        const fix = {
          title: "move the local ones up",
          safe: !orderMatters(kind, arg.name.name, tables),
          edits,
        };
        context.report(late, {
          message: "this dependency is in the same package; list it before the others",
          fix: hasCommentsIn(tree, list) ? undefined : fix,
        });
      }
    }
  }),
});

function isLocal(item: Expression): boolean {
  return item.kind === "String" && item.value.startsWith(":");
}

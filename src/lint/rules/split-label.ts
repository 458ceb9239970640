import { isBuiltString, termsOf } from "../../semantics/macros/attribute-parts";
import { takesLabels } from "../../semantics/macros/written-labels";
import type { Expression } from "../../syntax/nodes";
import { onDeclarations } from "../handlers/declarations";
import { defineRule } from "../rule";

const START_OF_LABEL = /^((@[\w.+~%{}-]*)?\/\/\S*|:[\w%{]\S*)$/;
/** These give names, and refer to nothing. */
const NEW_NAMES = ["name", "out", "outs"];

/**
 * A label that is put together with `+`, `%` or `format`.
 *
 * A search for the label misses it, and a tool that renames the target cannot update it. There is no limit on the
 * length of a line. In an attribute that is not known to hold labels, the text must start like one.
 *
 * In a workspace, `--fix` writes the label out, once it has proved that the targets stay the same.
 *
 * @bad BUILD
 * BASE = "//storage/base"
 *
 * cc_library(name = "cache", deps = [BASE + ":log"])
 * @good
 * cc_library(name = "cache", deps = ["//storage/base:log"])
 */
export default defineRule({
  name: "split-label",
  preset: "damp",
  kinds: ["build"],
  nodes: onDeclarations(({ call, kind }, context) => {
    const report = (label: Expression): void =>
      context.report(label, "this label is put together from parts; write it as one string literal");
    for (const arg of call.args) {
      if (arg.kind !== "Keyword" || NEW_NAMES.includes(arg.name.name)) continue;
      for (const term of termsOf(arg.value, (key) => isBuiltString(key) && report(key))) {
        for (const label of builtStringsIn(term))
          if (takesLabels(kind, arg.name.name, context.tables) ?? startsLikeLabel(label)) report(label);
      }
    }
  }),
});

function builtStringsIn(term: Expression): Expression[] {
  if (term.kind === "Comprehension") return term.element.kind === "Entry" ? [] : builtStringsIn(term.element);
  if (term.kind !== "List") return isBuiltString(term) ? [term] : [];
  if (term.items.every(({ kind }) => kind === "String")) return [];
  // An item of a list of labels is a string, so a sum there needs no literal to show it.
  return term.items.flatMap((item) =>
    item.kind === "Binary" && item.operators[0] === "+" ? item : termsOf(item).filter(isBuiltString),
  );
}

function startsLikeLabel(text: Expression | undefined): boolean {
  if (text?.kind === "Binary") return startsLikeLabel(text.operands[0]);
  if (text?.kind === "Call" && text.callee.kind === "Dot") return startsLikeLabel(text.callee.object);
  return text?.kind === "String" && START_OF_LABEL.test(text.value);
}

import { symbolicMacroOf } from "../../semantics/macros/macros";
import { insertItem } from "../../syntax/patch/items";
import { listOf } from "../../text/spelling";
import { headOf } from "../functions";
import { onWrappers } from "../handlers/declarations";
import { defineRule } from "../rule";

/**
 * A public macro that wraps rules, and whose parameters are not `(*, name, ..., **kwargs)`.
 *
 * Such a macro should be called like a rule: with keywords only, a `name`, and the attributes that all rules have,
 * such as `tags` and `visibility`.
 *
 * @bad defs.bzl
 * def manual(name, pages, **kwargs):
 *     native.filegroup(name = name, srcs = pages, **kwargs)
 * @good
 * def manual(*, name, pages, **kwargs):
 *     native.filegroup(name = name, srcs = pages, **kwargs)
 * @fix Adds the `*` before a leading `name`. It is unsafe, because callers may pass arguments by position;
 * if one in the same file does, there is no fix.
 */
export default defineRule<{ requireKwargs: boolean }>({
  name: "wrapper-signature",
  preset: "pigweed",
  kinds: ["bzl"],
  options: {
    requireKwargs: { default: true, description: "whether a wrapper must take and use `**kwargs`." },
  },
  nodes: onWrappers(({ def }, context) => {
    const { parameters, name } = def;
    // Bazel dictates the parameters of a symbolic macro's implementation.
    if (name.name.startsWith("_") || symbolicMacroOf(context.analysis, def)) return;
    const [first] = parameters;
    const rest = parameters.find(({ prefix }) => prefix === "**")?.name;
    const wanted: string[] = [];
    if (first?.prefix !== "*" || first.name) wanted.push("start with `*`");
    if (parameters.find(({ prefix }) => prefix === "")?.name?.name !== "name")
      wanted.push("take `name` first");
    if (context.options.requireKwargs && !(rest && context.analysis.scopes.bindingOf(rest)?.uses.length))
      wanted.push(rest ? `pass on \`**${rest.name}\`` : "take and pass on `**kwargs`");
    if (wanted.length === 0) return;
    const lacksStar =
      first?.name?.name === "name" && parameters.every(({ prefix }) => prefix === "" || prefix === "**");
    const isCalledByPosition = context.analysis.scopes
      .bindingOf(name)
      ?.uses.some(({ end }) =>
        /^\((?!\s*(\w+\s*=[^=]|\*\*|\)))/.test(context.tree.source.text.slice(end, end + 200)),
      );
    context.report(headOf(def), {
      message: `\`${name.name}\` wraps a rule, so it should ${listOf(wanted, "and")}`,
      fix:
        lacksStar && !isCalledByPosition
          ? { title: "add `*`", safe: false, edits: insertItem(context.tree, parameters, 0, "*") }
          : undefined,
    });
  }),
});

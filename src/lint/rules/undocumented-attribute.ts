import type { Analysis } from "../../semantics/analysis";
import { lacksDoc, publicDefinitions, RULE_DEFINERS } from "../../semantics/names/public-definitions";
import { dottedName, findKeyword } from "../../syntax/calls";
import type { Entry, Keyword, Node } from "../../syntax/nodes";
import { defineRule } from "../rule";

/**
 * A public attribute of a public rule with no `doc`.
 *
 * Its row on the reference page stays empty, and users must read the implementation to learn what it does. The
 * attributes of symbolic macros, aspects, repository rules and tag classes count too, also where they come from
 * a variable of the same file.
 *
 * @bad defs.bzl
 * archive = rule(implementation = _archive_impl, attrs = {"srcs": attr.label_list()})
 * @good
 * archive = rule(implementation = _archive_impl, attrs = {"srcs": attr.label_list(doc = "What to pack.")})
 */
export default defineRule({
  name: "undocumented-attribute",
  preset: "docs",
  kinds: ["bzl"],
  nodes: {
    File(file, context) {
      const { analysis } = context;
      // The parts are a set, so that a dict which several rules share is reported once.
      const parts = new Set<Node>(
        publicDefinitions(file, analysis, RULE_DEFINERS).flatMap(
          ({ call }) => (findKeyword(call, "attrs") ?? findKeyword(call, "tag_classes"))?.value ?? [],
        ),
      );
      for (const part of parts) {
        for (const inner of partsOf(part, analysis)) parts.add(inner);
        if (part.kind !== "Entry" && part.kind !== "Keyword") continue;
        const key = part.kind === "Entry" ? part.key : part.name;
        const name = nameOf(part);
        const { value } = part;
        if (name === undefined || name.startsWith("_") || value.kind !== "Call") continue;
        if (!dottedName(value.callee).startsWith("attr.") || !lacksDoc(value)) continue;
        context.report(key, {
          message: `the attribute \`${name}\` has no \`doc\``,
          hint: 'say what it is for in `doc = "..."`',
        });
      }
    },
  },
});

function nameOf(attribute: Entry | Keyword): string | undefined {
  if (attribute.kind === "Keyword") return attribute.name.name;
  return attribute.key.kind === "String" ? attribute.key.value : undefined;
}

/** What a dict of attributes, or of tag classes, is put together from. */
function partsOf(node: Node, analysis: Analysis): readonly Node[] {
  switch (node.kind) {
    case "Dict":
      return node.items;
    case "Binary":
      return node.operands;
    case "Paren":
      return [node.inner];
    case "Entry":
    case "Keyword":
    case "Unpack":
      return [node.value];
    case "Call":
      return ["dict", "dicts.add", "tag_class"].includes(dottedName(node.callee)) ? node.args : [];
    case "Identifier":
      return (
        analysis.scopes
          .bindingOf(node)
          ?.sites.flatMap(({ by }) => (by.kind === "Assignment" ? by.value : [])) ?? []
      );
    default:
      return [];
  }
}

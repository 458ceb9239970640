/** Commands that change the strings of an attribute where they stand. */
import type { Expression, StringLiteral } from "../../syntax/nodes";
import type { CommandSpec } from "../command";
import { Attribute } from "../values/attribute";
import { mapItems } from "../values/lists";
import { substitution } from "../values/patterns";
import { stringOf, withValue } from "../values/words";

export const REPLACE_COMMANDS: readonly CommandSpec[] = [
  {
    name: "replace",
    usage: "ATTR OLD_VALUE NEW_VALUE",
    summary: "Replace a string; `*` is every attribute",
    prepare({ args: [name = "", oldWord = "", newWord = ""] }) {
      const old = stringOf(oldWord).value;
      const replacement = stringOf(newWord);
      return (context) => {
        for (const attribute of Attribute.matching(context, name)) {
          const matches = attribute.matcher(old);
          const { value } = attribute.spell(replacement);
          const replace = (node: StringLiteral): StringLiteral =>
            matches(node) ? withValue(node, value) : node;
          attribute.change(
            (whole) => mapStrings(whole, replace),
            () => old,
          );
        }
      };
    },
  },
  {
    name: "substitute",
    usage: "ATTR PATTERN TEMPLATE",
    summary: "Replace the first match of an RE2 pattern in each string; `${1}` is a group",
    prepare({ args: [name = "", pattern = "", template = ""], re2 }) {
      const substitute = substitution(re2(), pattern, template);
      return (context) => {
        for (const attribute of Attribute.matching(context, name)) {
          attribute.change((whole) =>
            mapStrings(whole, (node) => {
              const changed = withValue(node, substitute(node.value));
              return node === whole && changed !== node ? attribute.spell(changed) : changed;
            }),
          );
        }
      };
    },
  },
];

/** Changes the value itself if it is a string, and otherwise the strings in its lists. */
function mapStrings(value: Expression, change: (node: StringLiteral) => StringLiteral): Expression {
  if (value.kind === "String") return change(value);
  return mapItems(value, (item) => (item.kind === "String" ? change(item) : item));
}

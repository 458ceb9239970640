/** Commands that change the strings of an attribute where they stand. */
import type { Expression, StringLiteral } from "../../syntax/nodes";
import type { CommandSpec, TargetContext } from "../command";
import { Attribute } from "../values/attribute";
import { mapItems } from "../values/lists";
import { substitution } from "../values/patterns";
import { repeatsIn, withoutRepeats } from "../values/repeats";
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
          changeStrings(context, attribute, replace, () => old);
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
          changeStrings(context, attribute, (node, isWhole) => {
            const changed = withValue(node, substitute(node.value));
            return isWhole && changed !== node ? attribute.spell(changed) : changed;
          });
        }
      };
    },
  },
];

/** Changes the value itself if it is a string, and otherwise the strings in its lists. No label ends up there twice. */
function changeStrings(
  context: TargetContext,
  attribute: Attribute,
  change: (node: StringLiteral, isWhole: boolean) => StringLiteral,
  describe?: () => string,
): void {
  const { asBuildozer } = context.options;
  const labels: Expression[] = [];
  const changeItem = (item: Expression): Expression => {
    const changed = item.kind === "String" ? change(item, false) : item;
    if (changed !== item && attribute.holdsLabels) labels.push(changed);
    return changed;
  };
  attribute.change((whole) => {
    if (whole.kind === "String") return change(whole, true);
    const changed = mapItems(whole, changeItem);
    return asBuildozer || changed === whole ? changed : withoutRepeats(changed, attribute.finder(labels));
  }, describe);
  if (labels.length === 0) return;
  if (asBuildozer) warnOfRepeats(context, attribute, labels);
  else attribute.leaveToVariables(labels);
}

/** The formatter merges the repeats within a list, unless a comment line parts them. */
function warnOfRepeats({ warn }: TargetContext, attribute: Attribute, labels: readonly Expression[]): void {
  const { name, value } = attribute;
  for (const { repeat, kept } of value ? repeatsIn(value, attribute.finder(labels)) : []) {
    const { items } = kept.list;
    const between = items.slice(items.indexOf(kept.item) + 1, items.indexOf(repeat.item) + 1);
    const isParted = repeat.list !== kept.list || between.some((item) => item.comments?.before[0]);
    if (isParted && repeat.item.kind === "String")
      warn(`\`${name}\` has \`${repeat.item.value}\` twice, which Bazel rejects; \`larkit edit\` keeps one`);
  }
}

/** The clean-ups of `fix` that concern one rule, in the order in which they run. */
import { follows } from "../../bazel/buildtools";
import { holdsLabels, isDeclaredAsLabel } from "../../bazel/rules/attribute-types";
import { DO_NOT_SORT, KEEP_SORTED, LEAVE_ALONE } from "../../format/rewrite";
import { sortStrings } from "../../format/rewrites/string-runs";
import { calledName } from "../../syntax/calls";
import { commentsOf, isMarked } from "../../syntax/comments";
import type { Call, Expression, List, Node, StringLiteral } from "../../syntax/nodes";
import { mapChildren } from "../../syntax/walker.generated";
import type { FileContext } from "../command";
import { isNew, newList, newString, revise, reviseComments } from "../draft/nodes";
import { Rule } from "../draft/subjects";
import { shortenLabel } from "../values/labels";
import { isSum, mapItems, mapParts, termsOf } from "../values/lists";
import { bareWordOf, withValue } from "../values/words";

type RuleFix = (rule: Rule, context: FileContext) => void;

export const RULE_FIXES: Readonly<Record<string, RuleFix>> = {
  sortGlob(rule, context) {
    const isLeftAlone = (node: Node): boolean => !context.options.asBuildozer && isMarked(node, LEAVE_ALONE);
    const sort = (node: Node): Node =>
      node.kind === "Call" && calledName(node) === "glob" ? sortFirst(node, context) : node;
    rewrite(rule, sort, isLeftAlone);
  },

  /** An option with quotes, escapes or a `$(...)` with a space needs the shell's splitting, and stays. */
  splitOptions(rule) {
    for (const name of ["copts", "linkopts"]) {
      mapOwnStrings(rule, name, (item) => {
        if (!item.value.includes(" ") || /["'\\]|\$\([^)]* /.test(item.value)) return item;
        const words = item.value.match(/\S+/g) ?? [];
        return words.map((word, index) => (index === 0 ? withValue(item, word) : newString(word)));
      });
    }
  },

  shortenLabels(rule, context) {
    for (const name of rule.attributes()) {
      if (isDeclaredAsLabel(name) && holdsLabels(rule.kind, name, context.format.tables))
        mapOwnStrings(rule, name, (item) => withValue(item, shortenLabel(item.value, context.package)));
    }
  },

  removeVisibility(rule, context) {
    const declared = packageDefault(context, "default_visibility");
    const usual = declared ? sortedStrings(declared) : "//visibility:private";
    const own = sortedStrings(rule.get("visibility"));
    // Exported files are public unless they say otherwise, whatever the package's default.
    if (own && own === usual && (rule.kind !== "exports_files" || own === "//visibility:public"))
      rule.remove("visibility");
  },

  removeTestOnly(rule, context) {
    const declared = packageDefault(context, "default_testonly");
    const isTest = rule.kind.endsWith("_test") || rule.kind === "test_suite";
    const usual =
      isTest || (declared ? truthOf(declared, context) : context.package.startsWith("javatests/"));
    if (usual !== undefined && truthOf(rule.get("testonly"), context) === usual) rule.remove("testonly");
  },

  genruleRenameDepsTools(rule) {
    if (rule.kind === "genrule" && !rule.get("tools")) rule.rename("deps", "tools");
  },

  genruleFixHeuristicLabels(rule) {
    const command = rule.kind === "genrule" ? rule.get("cmd") : undefined;
    if (!command) return;
    const labels = new Set<string>();
    for (const name of ["tools", "srcs"])
      mapOwnStrings(rule, name, (item) => {
        labels.add(item.value);
        return item;
      });
    const expand = (word: string): string => {
      const label = [word, `:${word}`].find((each) => labels.has(each));
      return label === undefined ? word : `$(location ${label})`;
    };
    const expanded = mapParts(command, (part, branch) =>
      part.kind === "String" && !branch
        ? withValue(part, part.value.replace(/(?<!\$)\$\(\w+ +[^ )]+ *\)|[\w:/.+-]+/g, expand))
        : part,
    );
    rule.set("cmd", expanded);
  },

  sortExportsFiles(rule, context) {
    if (rule.kind === "exports_files") rule.call = sortFirst(rule.call, context);
  },

  varref(rule) {
    rewrite(rule, (node) => {
      const [name, ...others] = node.kind === "Call" && calledName(node) === "varref" ? node.args : [];
      if (name?.kind !== "String" || others.length > 0 || node === rule.call) return node;
      return { ...newString(`$(${name.value})`), comments: node.comments };
    });
  },

  mergeLiteralLists(rule) {
    rewrite(rule, (node) => {
      if (!isSum(node)) return node;
      const other = node.operands.findIndex((term) => term.kind !== "List" || term.comments !== null);
      const lists = node.operands.slice(0, other < 0 ? undefined : other) as List[];
      if (lists.length < 2) return node;
      const merged = newList(lists.flatMap(({ items }) => items));
      if (other < 0) return { ...merged, comments: node.comments };
      return revise(node, {
        operands: [merged, ...node.operands.slice(other)],
        operators: node.operators.slice(other - 1),
      });
    });
  },
};

/** Changes every node of the rule, innermost first. */
function rewrite(rule: Rule, change: (node: Node) => Node, skips?: (node: Node) => boolean): void {
  const visit = (node: Node): Node => (skips?.(node) ? node : change(revise(node, mapChildren(node, visit))));
  const call = visit(rule.call) as Call;
  if (call !== rule.call) rule.call = call;
}

/** Changes the strings in an attribute's lists, outside any `select`. */
function mapOwnStrings(
  rule: Rule,
  name: string,
  change: (item: StringLiteral) => Expression | readonly Expression[],
): void {
  const value = rule.get(name);
  if (value)
    rule.set(
      name,
      mapItems(value, (item, branch) => (item.kind === "String" && !branch ? change(item) : item)),
    );
}

function sortFirst(call: Call, { draft, format, options }: FileContext): Call {
  // buildozer counts this as a change even where all is in order.
  draft.isTouched = true;
  const [list] = call.args;
  const first = list?.kind === "List" ? list.items[0] : undefined;
  if (list?.kind !== "List" || !first || isMarked(first, DO_NOT_SORT)) return call;
  if (!options.asBuildozer && isMarked(call, LEAVE_ALONE)) return call;
  const hasCommentLines = list.comments !== null || list.items.some((item) => commentsOf(item).before[0]);
  if (hasCommentLines && !isMarked(first, KEEP_SORTED)) return call;
  const sorted = sortStrings(list.items, format.tables);
  if (sorted === list.items) return call;
  // Sorting copies the items whose comments it moves, and a draft must know them as revised.
  const items = sorted.map((item) => {
    const old = isNew(item) ? undefined : list.items.find(({ start }) => start === item.start);
    return old && old !== item ? reviseComments(old, commentsOf(item)) : item;
  });
  return revise(call, { args: call.args.with(0, revise(list, { items })) });
}

function packageDefault({ draft }: FileContext, name: string): Expression | undefined {
  const [slot] = draft.lookUp("package");
  return slot && new Rule(draft, slot).get(name);
}

/** Gives one text for a plain list of strings, whatever their order, and undefined for any other value. */
function sortedStrings(value: Expression | undefined): string | undefined {
  const [list, ...others] = value ? termsOf(value) : [];
  if (list?.kind !== "List" || others.length > 0) return undefined;
  const strings = list.items.filter((item) => item.kind === "String").map((item) => item.value);
  return strings.length === list.items.length ? strings.sort().join("\0") : undefined;
}

function truthOf(value: Expression | undefined, { format }: FileContext): boolean | undefined {
  const code = bareWordOf(value) ?? "";
  if (code === "1" || code === "0") return code === "1";
  if (follows(format.buildtools, "testOnlyAsNumber")) return undefined;
  return code === "True" || code === "False" ? code === "True" : undefined;
}

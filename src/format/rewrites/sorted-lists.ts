/** Which lists of strings are sorted, and which only lose their repeats. */
import { isDeclarative } from "../../bazel/file-kinds";
import { calledName, dottedName } from "../../syntax/calls";
import { commentsOf, hasCommentsBefore, isMarked, mentions, withComments } from "../../syntax/comments";
import type { Assignment, Entry, Expression, Keyword, List, Node, Parameter } from "../../syntax/nodes";
import { DO_NOT_SORT, everyKind, KEEP_SORTED, type Rewrite, type RewriteContext } from "../rewrite";
import { mapAttributes, mapValueParts, withValue } from "./attribute-values";
import { dropRepeats, sortStrings } from "./string-runs";

/** Sorts the lists in attributes whose order means nothing, such as `deps`. */
export const sortedAttributes: Rewrite = {
  name: "sorted-attributes",
  appliesTo: isDeclarative,
  nodes: {
    Call: (call, context) =>
      mapAttributes(call, context, (attribute) => {
        const { sortedAttributes, alsoSorted, neverSorted } = context.tables;
        const { name } = attribute.name;
        if (!sortedAttributes.has(name) && alsoSorted.size === 0) return attribute.value;
        const ofRule = `${dottedName(call.callee)}.${name}`;
        const sortable = (sortedAttributes.has(name) || alsoSorted.has(ofRule)) && !neverSorted.has(ofRule);
        return sortable && !isMarked(attribute, DO_NOT_SORT)
          ? sortParts(attribute.value, context)
          : attribute.value;
      }),
  },
};

/** Sorts any list under a `keep sorted` comment. */
export const keepSorted: Rewrite = {
  name: "keep-sorted",
  appliesTo: everyKind,
  mayChange: ({ comments }) =>
    comments.length > 0 && comments.some((comment) => mentions(comment, KEEP_SORTED)),
  nodes: {
    Keyword: sortMarkedValue,
    Assignment: sortMarkedValue,
    Entry: sortMarkedValue,
    Parameter: sortMarkedValue,
    List: (list, context) => (asksToBeSorted(list) ? sortList(list, context) : list),
  },
};

/** Sorts the repository names in a `use_repo` call. */
export const sortedRepositories: Rewrite = {
  name: "sorted-repositories",
  appliesTo: (kind) => kind === "module",
  nodes: {
    Call(call, { tables }) {
      if (calledName(call) !== "use_repo" || call.args.length < 3) return call;
      if ([call, ...call.args.slice(0, 2)].some((node) => isMarked(node, DO_NOT_SORT))) return call;
      const args = sortStrings(call.args, tables);
      return args === call.args ? call : { ...call, args };
    },
  },
};

function sortMarkedValue<T extends Keyword | Assignment | Entry | Parameter>(
  node: T,
  context: RewriteContext,
): T {
  return node.value && isMarked(node, KEEP_SORTED) ? withValue(node, sortParts(node.value, context)) : node;
}

function sortParts(value: Expression, context: RewriteContext): Expression {
  return mapValueParts(value, (part) => (part.kind === "List" ? sortList(part, context) : part));
}

function sortList(list: List, { tables, wrapping }: RewriteContext): List {
  if (list.items.length < 2 || firstItemIsMarked(list, DO_NOT_SORT)) return list;
  // A comment line in a list may well explain its order.
  const { items, orphans } =
    hasCommentLines(list) && !asksToBeSorted(list)
      ? dropRepeats(list.items)
      : { items: sortStrings(list.items, tables), orphans: [] };
  if (items === list.items) return list;
  wrapping.remember(list);
  const sorted = { ...list, items };
  return orphans.length > 0
    ? withComments(sorted, { closing: [...orphans, ...commentsOf(list).closing] })
    : sorted;
}

function asksToBeSorted(list: List): boolean {
  return isMarked(list, KEEP_SORTED) || firstItemIsMarked(list, KEEP_SORTED);
}

function firstItemIsMarked({ items }: List, phrase: string): boolean {
  const first: Node | undefined = items[0];
  return first !== undefined && isMarked(first, phrase);
}

function hasCommentLines(list: List): boolean {
  const { before, after, closing } = commentsOf(list);
  return before.length + after.length + closing.length > 0 || list.items.some(hasCommentsBefore);
}

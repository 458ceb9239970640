/** The clean-ups of `fix` that concern a whole file, in the order in which they run. */
import { calledName, isPositional } from "../../syntax/calls";
import { commentsOf, isMarked } from "../../syntax/comments";
import { localName } from "../../syntax/statements";
import { dropSymbols } from "../commands/loads";
import type { Draft } from "../draft/draft";
import { namesUsedIn, newAssignment, newList, reviseComments } from "../draft/nodes";
import { packageRule } from "../targets";

export const FILE_FIXES: Readonly<Record<string, (draft: Draft) => void>> = {
  /** The call stays below a variable that it uses. */
  movePackageToTop(draft) {
    const { slot } = packageRule(draft);
    const { slots } = draft;
    const top = slots.findIndex(
      ({ node }) => !["CommentBlock", "String", "Assignment", "Load"].includes(node.kind),
    );
    const passed = slots.slice(top, slots.indexOf(slot));
    const used = [...namesUsedIn([slot.node])];
    if (
      passed.length === 0 ||
      used.some((name) => draft.lookUp(`variable ${name}`).some((each) => passed.includes(each)))
    )
      return;
    draft.remove(slot);
    draft.insertBefore(slots[top], slot.node);
  },

  usePlusEqual(draft) {
    for (const slot of draft.slots) {
      const { node } = slot;
      if (node.kind !== "Call" || node.callee.kind !== "Dot" || node.args.length !== 1) continue;
      const { object, name } = node.callee;
      const [arg] = node.args;
      if (object.kind !== "Identifier" || !isPositional(arg) || !["append", "extend"].includes(name))
        continue;
      const assignment = newAssignment(object.name, "+=", name === "append" ? newList([arg]) : arg);
      // Outside the call's parentheses, a comment or a line break around the argument would not hold.
      if (
        name === "append" ||
        (!arg.comments && (arg.kind !== "Binary" || draft.tree.source.onOneLine(arg.start, arg.end)))
      )
        draft.replace(slot, reviseComments(assignment, commentsOf(node)));
    }
  },

  unusedLoads(draft) {
    const used = namesUsedIn(draft.slots.map(({ node }) => node));
    const latest = new Map<string, string>();
    dropSymbols(draft, (symbol, load) => {
      if ([load, symbol].some((node) => isMarked(node, "@unused"))) return false;
      const name = localName(symbol);
      const origin = `${load.module.value}\0${symbol.name.value}`;
      const isRepeat = latest.get(name) === origin;
      latest.set(name, origin);
      return isRepeat || !used.has(name);
    });
  },

  moveLicenses(draft) {
    for (const slot of draft.slots) {
      const { node } = slot;
      const [arg, ...others] = node.kind === "Call" && calledName(node) === "licenses" ? node.args : [];
      // A variable may not be defined yet where the package is declared.
      if (!isPositional(arg) || others.length > 0 || namesUsedIn([arg]).size > 0) continue;
      const rule = packageRule(draft);
      rule.set("licenses", arg);
      const binding = rule.binding("licenses");
      const { before, suffix, after } = commentsOf(node);
      if (binding)
        rule.rebind("licenses", reviseComments(binding, { before: [...before, ...after], suffix }));
      draft.remove(slot);
    }
  },
};

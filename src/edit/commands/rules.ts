/** Commands that add and delete rules. */
import { calledName } from "../../syntax/calls";
import { ruleOf, type CommandSpec } from "../command";
import { newCall, newKeyword, newString } from "../draft/nodes";
import { EditError } from "../error";
import { findRule } from "../targets";
import { checkKind } from "../values/words";

export const RULE_COMMANDS: readonly CommandSpec[] = [
  {
    name: "new",
    usage: "KIND NAME [before|after RULE]",
    summary: "Add a rule, by default after the last of its kind",
    scope: "file",
    prepare({ args: [kind = "", name = "", side, neighbour] }) {
      checkKind(kind);
      if (side !== undefined && (neighbour === undefined || (side !== "before" && side !== "after")))
        throw new EditError("the name can be followed only by `before RULE` or `after RULE`");
      return (context) => {
        const { draft } = context;
        if (findRule(context, name)) throw new EditError(`there already is a rule \`${name}\``);
        context.names.noteKind(kind);
        const call = newCall(kind, [newKeyword("name", newString(name))]);
        const slot = neighbour === undefined ? undefined : findRule(context, neighbour)?.slot;
        if (slot && side === "before") draft.insertBefore(slot, call);
        else {
          const last =
            slot ??
            draft.last((node) => calledName(node) === kind) ??
            draft.last((node) => node.kind !== "CommentBlock") ??
            draft.last(() => true);
          draft.insertAfter(last, call);
        }
      };
    },
  },
  {
    name: "delete",
    usage: "",
    summary: "Delete the rule",
    prepare: () => (context) => {
      const rule = ruleOf(context);
      const { node } = rule.slot;
      const isAssigned = node.kind === "Assignment" && node.value === rule.call;
      if (rule.isStatement || (isAssigned && rule.isSingledOut)) context.draft.remove(rule.slot);
      else if (rule.isSingledOut)
        context.refuse("the call is a part of other code, and cannot be deleted alone");
    },
  },
  {
    name: "format",
    usage: "",
    summary: "Format the whole file",
    scope: "file",
    prepare:
      () =>
      ({ draft }) => {
        draft.wantsFormatting = true;
      },
  },
];

/** Commands for the comments of a rule, an attribute or a value in a list. */
import { follows } from "../../bazel/buildtools";
import { commentsOf } from "../../syntax/comments";
import { DIRECTIVE } from "../../syntax/header";
import type { Comment, Node, StringLiteral } from "../../syntax/nodes";
import { indentationAt } from "../../syntax/patch/lines";
import { ruleOf, type CommandSpec, type TargetContext } from "../command";
import { isNew, newComment, reviseComments } from "../draft/nodes";
import { EditError } from "../error";
import type { PrintedField } from "../records";
import { Attribute } from "../values/attribute";
import { mapItems, partsOf } from "../values/lists";
import { missingAttribute } from "./attributes";
import { labelOf } from "./print";

/** gazelle leaves alone what has this comment, and all within it. */
export const KEEP = /^#\s*keep(:|\s*$)/;

/** A node that holds comments, and the way to put it back. */
interface Holder {
  readonly node: Node;
  readonly save: (changes: Partial<Record<"before" | "suffix" | "after", readonly Comment[]>>) => void;
}

export const COMMENT_COMMANDS: readonly CommandSpec[] = [
  {
    name: "comment",
    usage: "[ATTR [VALUE]] COMMENT",
    summary: "Comment on the rule, an attribute or a value; `\\ ` is a space and `\\n` a line break",
    prepare({ args }) {
      const lines = (args.at(-1) ?? "").split(/\\n|\r\n|[\r\n]/).map(newComment);
      const path = args.slice(0, -1);
      return (context) => {
        const holder = holderOf(context, path);
        if (!holder) return;
        const isLong =
          path.length === 1 &&
          follows(context.format.buildtools, "commentAboveLongAttribute") &&
          spansLines(holder.node, context);
        const isAbove = path.length === 0 || lines.length > 1 || !context.options.eolComments || isLong;
        if (path.length !== 1) return replaceComments(holder, lines, isAbove);
        // An attribute keeps the comments that it had, above the new one.
        const { before, suffix } = commentsOf(holder.node);
        const stays = (old: Comment): boolean => !isNew(old) && !lines.some(({ text }) => text === old.text);
        if (isAbove) holder.save({ before: [...before.filter(stays), ...lines] });
        else holder.save({ before: suffix.some(stays) ? [...before, ...suffix] : before, suffix: lines });
      };
    },
  },
  {
    name: "remove_comment",
    usage: "[ATTR [VALUE]]",
    summary: "Remove the comments of the rule, an attribute or a value",
    prepare:
      ({ args }) =>
      (context) => {
        const holder = holderOf(context, args);
        if (holder?.node.comments) holder.save({ before: [], suffix: [], after: [] });
      },
  },
  {
    name: "print_comment",
    usage: "[ATTR [VALUE]]",
    summary: "Print the comments of the rule, an attribute or a value",
    effect: "reads",
    prepare:
      ({ args }) =>
      (context) => {
        const [name = "", value = ""] = args;
        const print = (fields: PrintedField[]): void => context.print({ label: labelOf(context), fields });
        const holder = holderOf(context, args);
        if (!holder) {
          const missing = context.subject.get(name) ? "item" : "attribute";
          print([{ name: "comment", shown: { missing }, value: null }]);
          throw missing === "item"
            ? new EditError(`\`${name}\` has no value \`${value}\``)
            : missingAttribute(context.subject, name);
        }
        const { before, suffix, after } = commentsOf(holder.node);
        if (args.length > 0) return print([field("comment", [...before, ...suffix])]);
        const others = [field("suffix", suffix), field("after", after)];
        print([field("comment", before), ...others.filter((each) => each.value !== "")]);
      },
  },
];

/** The lines take the place of the old comments, except those that instruct a tool. */
function replaceComments({ node, save }: Holder, lines: readonly Comment[], isAbove: boolean): void {
  const { before, suffix } = commentsOf(node);
  const isOld = ({ text }: Comment): boolean => !lines.some((line) => line.text === text);
  const setsKeep = lines.some(({ text }) => KEEP.test(text));
  const stays = (old: Comment): boolean =>
    DIRECTIVE.test(old.text) && isOld(old) && !(setsKeep && KEEP.test(old.text));
  if (isAbove) return save({ before: [...lines, ...before.filter(stays)] });
  const directive = suffix.find(stays);
  if (!directive) return save({ suffix: lines });
  const reason = lines[0]?.text.slice(1).trim() ?? "";
  if (reason === "") return;
  if (KEEP.test(directive.text) && !directive.text.includes(":") && !DIRECTIVE.test(reason))
    save({ suffix: [newComment(`keep: ${reason}`)] });
  else save({ before: [...before.filter(isOld), ...lines] });
}

/** As in buildozer, the parsed file decides, and a value from a command counts as long unless it is a string. */
function spansLines(binding: Node, { draft }: TargetContext): boolean {
  if (isNew(binding) || (binding.kind !== "Keyword" && binding.kind !== "Assignment")) return false;
  if (isNew(binding.value)) return binding.value.kind !== "String";
  return !draft.tree.source.onOneLine(binding.start, binding.end);
}

function field(name: string, comments: readonly Comment[]): PrintedField {
  const text = comments.map((comment) => comment.text.slice(1).trim()).join(" ");
  return { name, shown: { text }, value: text };
}

function holderOf(context: TargetContext, [name, value]: readonly string[]): Holder | undefined {
  const { subject, draft } = context;
  if (name === undefined) {
    const rule = ruleOf(context);
    const { call, slot } = rule;
    if (rule.isStatement || indentationAt(draft.tree.source, call.start) !== null)
      return {
        node: call,
        save(changes) {
          rule.call = reviseComments(call, changes);
        },
      };
    return { node: slot.node, save: (changes) => draft.replace(slot, reviseComments(slot.node, changes)) };
  }
  const binding = subject.binding(name);
  if (!binding) return undefined;
  if (value === undefined)
    return { node: binding, save: (changes) => subject.rebind(name, reviseComments(binding, changes)) };

  const matches = new Attribute(context, name).matcher(value);
  const found = partsOf(binding.value)
    .sort((a, b) => Number(a.branch !== undefined) - Number(b.branch !== undefined))
    .flatMap(({ part }): StringLiteral[] => (part.kind === "List" ? part.items.filter(matches) : []))[0];
  return (
    found && {
      node: found,
      save: (changes) =>
        subject.set(
          name,
          mapItems(binding.value, (item) => (item === found ? reviseComments(item, changes) : item)),
        ),
    }
  );
}

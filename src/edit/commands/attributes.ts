/** Commands that set, rename, copy and remove whole attributes. */
import { didYouMean } from "../../text/spelling";
import { ruleOf, type CommandSpec, type TargetContext, type Words } from "../command";
import { newCode, revise } from "../draft/nodes";
import { Rule, type Subject } from "../draft/subjects";
import { EditError } from "../error";
import { findRule, missingRule } from "../targets";
import { Attribute } from "../values/attribute";
import { parseTyped, valueMaker } from "../values/typed";
import { bareWordOf, checkKind, checkName, stringOf } from "../values/words";

type Edit = (context: TargetContext) => void;

export const ATTRIBUTE_COMMANDS: readonly CommandSpec[] = [
  {
    name: "set",
    usage: "ATTR[:TYPE] [VALUE...]",
    summary: "Set an attribute; `set kind KIND` changes the rule's kind",
    prepare: (words) => (words.args[0] === "kind" ? prepareSetKind(words) : prepareSet(words)),
  },
  {
    name: "set_if_absent",
    usage: "ATTR[:TYPE] [VALUE...]",
    summary: "Set an attribute that is not there yet",
    prepare(words) {
      if (words.args[0] === "kind") throw new EditError("every rule has a kind; use `set kind`");
      return unlessPresent(parseTyped(words.args[0] ?? "").name, prepareSet(words));
    },
  },
  {
    name: "remove_if_equal",
    usage: "ATTR VALUE",
    summary: "Remove an attribute that has this value",
    effect: "changes",
    prepare({ args: [name = "", word = ""] }) {
      const wanted = stringOf(word).value;
      return (context) => {
        const attribute = new Attribute(context, name);
        const { value } = attribute;
        if (value && (bareWordOf(value) === word || attribute.matcher(wanted)(value)))
          context.subject.remove(name);
      };
    },
  },
  {
    name: "rename",
    usage: "OLD_ATTR NEW_ATTR",
    summary: "Rename an attribute",
    prepare({ args: [oldName = "", newName = ""] }) {
      checkName(newName, "an attribute");
      return ({ subject }) => {
        if (subject.get(newName)) throw new EditError(`${describe(subject)} already has \`${newName}\``);
        if (!subject.get(oldName)) throw missingAttribute(subject, oldName);
        subject.rename(oldName, newName);
      };
    },
  },
  {
    name: "copy",
    usage: "ATTR FROM_RULE",
    summary: "Copy an attribute from another rule of the file",
    prepare: prepareCopy,
  },
  {
    name: "copy_no_overwrite",
    usage: "ATTR FROM_RULE",
    summary: "Copy an attribute that is not there yet",
    prepare: (words) => unlessPresent(words.args[0] ?? "", prepareCopy(words)),
  },
];

export function missingAttribute(subject: Subject, name: string): EditError {
  const hint = didYouMean(name, subject.attributes());
  return new EditError(`${describe(subject)} has no ${subject.noun} \`${name}\`${hint}`);
}

function describe(subject: Subject): string {
  if (!(subject instanceof Rule)) return "the file";
  return subject.name === "" ? `the call of \`${subject.kind}\`` : `\`${subject.name}\``;
}

function unlessPresent(name: string, edit: Edit): Edit {
  return (context) => (context.subject.get(name) ? undefined : edit(context));
}

function prepareSet({ args: [target = "", ...words], from }: Words): Edit {
  const { name, type } = parseTyped(target);
  const valueFor = valueMaker(type, words, from(1));
  return (context) => {
    const attribute = new Attribute(context, name);
    attribute.set(valueFor(attribute, context.format.tables));
  };
}

function prepareSetKind({ args: [, kind, ...extra] }: Words): Edit {
  if (kind === undefined || extra.length > 0) throw new EditError("`set kind` takes one kind");
  const callee = newCode(checkKind(kind));
  return (context) => {
    const rule = ruleOf(context);
    rule.call = revise(rule.call, { callee });
  };
}

function prepareCopy({ args: [name = "", from = ""] }: Words): Edit {
  return (context) => {
    const source = findRule(context, from);
    if (!source) throw missingRule(context.draft, from);
    const value = source.get(name);
    if (!value) throw missingAttribute(source, name);
    context.subject.set(name, value);
  };
}

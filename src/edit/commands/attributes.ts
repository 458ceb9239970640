/** Commands that set, rename and remove whole attributes. */
import { didYouMean } from "../../text/spelling";
import { ruleOf, type CommandSpec, type TargetContext, type Words } from "../command";
import { newCode, revise } from "../draft/nodes";
import { Rule, type Subject } from "../draft/subjects";
import { EditError } from "../error";
import { Attribute } from "../values/attribute";
import { valueMaker } from "../values/typed";
import { bareWordOf, checkKind, checkName, parseTyped, stringOf } from "../values/words";

type Edit = (context: TargetContext) => void;

export const ATTRIBUTE_COMMANDS: readonly CommandSpec[] = [
  {
    name: "set",
    usage: "ATTR[:TYPE] [VALUE...]",
    summary: "Set an attribute; `set kind KIND` changes the rule's kind",
    assigns: 0,
    prepare: (words) => (words.args[0] === "kind" ? prepareSetKind(words) : prepareSet(words)),
  },
  {
    name: "set_if_absent",
    usage: "ATTR[:TYPE] [VALUE...]",
    summary: "Set an attribute that is not there yet",
    assigns: 0,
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
    assigns: 1,
    prepare({ args: [oldName = "", newName = ""] }) {
      checkName(newName, "an attribute");
      return ({ subject }) => {
        if (subject.get(newName)) throw new EditError(`${describe(subject)} already has \`${newName}\``);
        if (!subject.get(oldName)) throw missingAttribute(subject, oldName);
        subject.rename(oldName, newName);
      };
    },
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

export function unlessPresent(name: string, edit: Edit): Edit {
  return (context) => (context.subject.get(name) ? undefined : edit(context));
}

function prepareSet(words: Words): Edit {
  const { name, type } = parseTyped(words.args[0] ?? "");
  const valueFor = valueMaker(type, words);
  return (context) => {
    const attribute = new Attribute(context, name);
    attribute.replace(valueFor(attribute, context));
  };
}

function prepareSetKind({ args: [, kind, ...extra] }: Words): Edit {
  if (kind === undefined || extra.length > 0) throw new EditError("`set kind` takes one kind");
  const callee = newCode(checkKind(kind));
  return (context) => {
    const rule = ruleOf(context);
    context.names.noteKind(kind);
    rule.call = revise(rule.call, { callee });
  };
}

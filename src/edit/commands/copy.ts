/** Commands that copy an attribute from another rule, of this file or of another package. */
import type { Expression, SyntaxTree } from "../../syntax/nodes";
import type { CommandSpec, FileContext, TargetContext, Words } from "../command";
import { Draft } from "../draft/draft";
import { newLoadSymbol } from "../draft/nodes";
import { EditError } from "../error";
import { parseTarget } from "../target-syntax";
import { findRule, missingRule } from "../targets";
import { Attribute } from "../values/attribute";
import { Transfer } from "../values/transfer";
import { openCode, requireCode } from "../values/words";
import { missingAttribute, unlessPresent } from "./attributes";
import { addLoad } from "./loads";

/** Many files may copy from one, which is never changed. */
const DRAFTS = new WeakMap<SyntaxTree, Draft>();

export const COPY_COMMANDS: readonly CommandSpec[] = [
  {
    name: "copy",
    usage: "ATTR FROM_RULE",
    summary: "Copy an attribute from another rule, given by its name or its label",
    reads: labelIn,
    prepare: prepareCopy,
  },
  {
    name: "copy_no_overwrite",
    usage: "ATTR FROM_RULE",
    summary: "Copy an attribute that is not there yet",
    reads: labelIn,
    prepare: (words) => unlessPresent(words.args[0] ?? "", prepareCopy(words)),
  },
];

/** The rule's label, if it names a package. */
function labelIn({ args: [, from = ""] }: Words): string | undefined {
  return /^(\/\/|@|[^:]+:)/.test(from) ? from : undefined;
}

function prepareCopy(words: Words): (context: TargetContext) => void {
  const [name = "", from = ""] = words.args;
  const label = labelIn(words);
  const target = parseTarget(from);
  if (label !== undefined && (target.isRecursive || target.repository !== ""))
    throw new EditError(`\`${from}\` is not one rule of this repository`);
  const selector = label === undefined ? from.replace(/^:/, "") : target.selector;
  return (context) => {
    const attribute = new Attribute(context, name);
    const other = label === undefined ? undefined : context.otherFile(label);
    if (!other) return attribute.replace(valueIn(context, selector, name));

    const draft = DRAFTS.get(other.tree) ?? new Draft(other.tree);
    DRAFTS.set(other.tree, draft);
    const value = valueIn({ ...context, draft, path: other.path, package: other.package }, selector, name);
    const transfer = new Transfer(draft, other.package, attribute, context);
    const code = requireCode(transfer.textOf(value));
    for (const { module, local, original } of transfer.loads)
      addLoad(context, module, [newLoadSymbol(local, original)]);
    context.names.noteWritten(code);
    attribute.replace(openCode(code));
  };
}

function valueIn(context: FileContext, selector: string, name: string): Expression {
  const source = findRule(context, selector);
  if (!source) throw missingRule(context.draft, selector);
  const value = source.get(name);
  if (!value) throw missingAttribute(source, name);
  return value;
}

/** Finds what the part of a target after its colon names within one file. */
import { calledName, outermostCalls, stringKeyword } from "../syntax/calls";
import type { Call, Expression, Statement } from "../syntax/nodes";
import { didYouMean } from "../text/spelling";
import { focusOn, type FileContext } from "./command";
import type { Draft, Slot } from "./draft/draft";
import { newCall } from "./draft/nodes";
import { Rule, Variables, type Subject } from "./draft/subjects";
import { EditError } from "./error";
import { Attribute } from "./values/attribute";
import { sameLabel } from "./values/labels";
import { partsOf } from "./values/lists";
import { bareWordOf, stringOf } from "./values/words";

const FILTERED = /^(\*|all|%[^[]+)((?:\[.*\])+)$/s;
const FILTER = /^(\w+)(?:(!?=)(.*))?$/s;

/** A suggestion takes a look at every rule of the file. */
const MOST_SUGGESTIONS = 20;

interface Filter {
  /** A value that a rule must hold to pass. */
  readonly needed: string | undefined;
  readonly passes: (context: FileContext, subject: Subject) => boolean;
}

export function findSubjects(context: FileContext, selector: string): Subject[] {
  const { draft } = context;
  if (selector === "__vars__") return [new Variables(draft)];
  const named = findRule(context, selector);
  if (named) {
    named.isSingledOut = true;
    return [named];
  }
  if (selector === "*") return allRules(draft);
  if (/^%\d+$/.test(selector)) throw new EditError(`no call starts on line ${selector.slice(1)}`);
  const [, base, filters] = FILTERED.exec(selector) ?? [];
  if (base !== undefined && filters !== undefined) {
    const tests = filters.slice(1, -1).split("][").map(parseFilter);
    const needed = tests.find((test) => test.needed !== undefined)?.needed;
    return (needed === undefined ? allRules(draft) : rulesMentioning(draft, needed)).filter(
      (rule) =>
        (!base.startsWith("%") || rule.kind === base.slice(1)) &&
        tests.every(({ passes }) => passes(context, rule)),
    );
  }
  if (selector.startsWith("%")) return allRules(draft).filter(({ kind }) => kind === selector.slice(1));
  const mayExport = draft.tree.source.text.includes("exports_files");
  const exporter =
    mayExport && rulesMentioning(draft, selector).find(({ call }) => exportsFile(call, selector));
  if (exporter) return [exporter];
  if (selector === "all") return allRules(draft);
  throw missingRule(draft, selector);
}

export function missingRule(draft: Draft, name: string): EditError {
  const rules = draft.misses++ < MOST_SUGGESTIONS ? allRules(draft) : [];
  const names = [...rules.map((rule) => rule.name), "__pkg__", "__vars__", "all"].filter(Boolean);
  return new EditError(`there is no rule \`${name}\`${didYouMean(name, names)}`);
}

/** Finds a rule by its name, by `%LINE`, or as `__pkg__`. */
export function findRule(context: FileContext, name: string): Rule | undefined {
  const { draft } = context;
  if (name === "__pkg__") return packageRule(draft);
  if (/^%\d+$/.test(name)) {
    const line = Number(name.slice(1));
    const rules = draft.atLine(line).flatMap((slot) => rulesIn(draft, slot));
    return rules.find(({ call }) => draft.tree.source.line(call.start) === line);
  }
  const slot =
    draft.lookUp(`name ${name}`)[0] ??
    (name === implicitName(context) ? draft.first(isAnonymous) : undefined) ??
    draft.lookUp(`assigned ${name}`)[0];
  return slot && rulesIn(draft, slot)[0];
}

export function allRules(draft: Draft): Rule[] {
  const rules: Rule[] = [];
  for (const slot of draft.slots) for (const rule of rulesIn(draft, slot)) rules.push(rule);
  return rules;
}

/** The `package` call. If there is none, an empty one stands in, which goes again unless a command fills it. */
export function packageRule(draft: Draft): Rule {
  const opensFile = (node: Statement): boolean =>
    ["CommentBlock", "Load", "String"].includes(node.kind) || calledName(node) === "workspace";
  const slot =
    draft.lookUp("package")[0] ??
    draft.insertBefore(
      draft.first((node) => !opensFile(node)),
      newCall("package", []),
    );
  return new Rule(draft, slot);
}

export function nameOf(context: FileContext, { name, kind }: Subject): string {
  return name !== "" || kind === "package" ? name : (implicitName(context) ?? "");
}

/** As in Pants, a file's only call without a name is named after its folder. */
function implicitName({ draft, path }: FileContext): string | undefined {
  const folder = path.split(/[\\/]/).at(-2);
  if (!folder || draft.lookUp(`name ${folder}`).length > 0) return undefined;
  return draft.lookUp("anonymous").length === 1 ? folder : undefined;
}

function isAnonymous(node: Statement): boolean {
  return node.kind === "Call" && calledName(node) !== "package" && !stringKeyword(node, "name");
}

function rulesMentioning(draft: Draft, word: string): Rule[] {
  return draft.mentioning(word).flatMap((slot) => rulesIn(draft, slot));
}

function rulesIn(draft: Draft, slot: Slot): Rule[] {
  if (slot.node.kind === "Call") return [new Rule(draft, slot)];
  return outermostCalls(slot.node).flatMap(({ open }) => (open < 0 ? [] : new Rule(draft, slot, open)));
}

function exportsFile(call: Call, name: string): boolean {
  const [files] = calledName(call) === "exports_files" ? call.args : [];
  if (!files || files.kind === "Keyword" || files.kind === "Unpack") return false;
  return itemsOf(files).some(sameLabel(name, ""));
}

/** `[a]` wants the attribute, `[a=v]` that it is or holds the value, and `[a!=v]` that it does not. */
function parseFilter(text: string): Filter {
  const [, name, operator, word = ""] = FILTER.exec(text) ?? [];
  if (name === undefined)
    throw new EditError(
      `\`[${text}]\` is no filter; write \`[attr]\`, \`[attr=value]\` or \`[attr!=value]\``,
    );
  const { value: wanted } = stringOf(word);
  const passes: Filter["passes"] = (context, subject) => {
    const attribute = new Attribute(focusOn(subject, context), name);
    const { value } = attribute;
    if (operator === undefined) return value !== undefined;
    const matches = attribute.matcher(wanted);
    const isWanted = (item: Expression): boolean => bareWordOf(item) === wanted || matches(item);
    const holds = value !== undefined && itemsOf(value).some(isWanted);
    return holds === (operator === "=");
  };
  return { needed: operator === "=" ? wanted : undefined, passes };
}

function itemsOf(value: Expression): readonly Expression[] {
  return partsOf(value).flatMap(({ part }) => (part.kind === "List" ? part.items : [part]));
}

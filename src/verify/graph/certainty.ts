/** Whether a string that looks like a label is one, where it is not known what a macro does with it. */
import type { Label } from "../../workspace/graph/labels";
import type { Rule } from "../../workspace/graph/package";
import { isGuessedAttribute } from "../../workspace/loading/rule-class";
import { INPUTS, wrapsRule } from "../../workspace/loading/unknown-calls";
import { outermost } from "../../workspace/problem";

/** A source has an ending. Without one, or with a wildcard, a bare word may be a pattern or the name of a package. */
const FILE_NAME = /^[\w./+-]*[\w+-]\.[A-Za-z]\w{0,9}$/;

export function isSurelyMeant(rule: Rule, attribute: string, label: Label): boolean {
  const { ruleClass, isGuessed, owner } = rule;
  // A macro may read the name of a repository in its own module, or use the label only under some flag.
  const { isDeclared } = label.package.repository.facts;
  if (!isGuessed && !isGuessedAttribute(ruleClass, attribute)) return isDeclared || !ruleClass.traits.derives;
  if (!INPUTS.has(attribute) || !isDeclared) return false;
  if (label.package !== owner.id) return !isGuessed || isWritten(rule, label.text, label.package.text);
  if (wrapsRule(ruleClass)) return false;
  const isFile = attribute !== "deps" && FILE_NAME.test(label.name);
  return isWritten(rule, `:${label.name}`, label.text) || (isFile && isWritten(rule, label.name));
}

/** Whether the BUILD file's call has one of these strings itself. */
function isWritten({ site }: Rule, ...texts: string[]): boolean {
  const call = outermost(site);
  const written = call.source.slice(call);
  return texts.some((text) => written.includes(`"${text}"`) || written.includes(`'${text}'`));
}

/** Whether a label that names nothing is certainly a mistake. */
import type { Label } from "../../workspace/graph/labels";
import type { Rule } from "../../workspace/graph/package";
import { isGuessedAttribute } from "../../workspace/loading/rule-class";
import { INPUTS, wrapsRule } from "../../workspace/loading/unknown-calls";
import { outermost } from "../../workspace/problem";

/** A source has an ending. Without one, or with a wildcard, a bare word may be a pattern or the name of a package. */
const FILE_NAME = /^[\w./+-]*[\w+-]\.[A-Za-z]\w{0,9}$/;

/** Where it is not known what a macro does with a string, that may only look like a label. */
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

/** Bazel misses a source file only when an action needs it. No action of a plain build needs these. */
export function mayBeAbsent({ ruleClass: { name } }: Rule, attribute: string, { path }: Label): boolean {
  // Bazel writes its lock file itself, and looks for `main` among the endings of the sources.
  if (path === "MODULE.bazel.lock" || (attribute === "main" && /^py_(binary|test)$/.test(name))) return true;
  return name === "cc_toolchain" && (attribute === "coverage_files" || attribute === "module_map");
}

/** Whether the BUILD file's call has one of these strings itself. */
function isWritten({ site }: Rule, ...texts: string[]): boolean {
  const call = outermost(site);
  const written = call.source.slice(call);
  return texts.some((text) => written.includes(`"${text}"`) || written.includes(`'${text}'`));
}

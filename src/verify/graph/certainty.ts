/** Whether a label that names nothing is certainly a mistake. */
import { stringsIn } from "../../workspace/graph/attribute";
import type { Label } from "../../workspace/graph/labels";
import { valueOf, type Rule } from "../../workspace/graph/package";
import { isGuessedAttribute } from "../../workspace/loading/rule-class";
import { INPUTS, wrapsRule } from "../../workspace/loading/unknown-calls";
import { outermost } from "../../workspace/problem";

/** A source has an ending. Without one, or with a wildcard, a bare word may be a pattern or the name of a package. */
const FILE_NAME = /^[\w./+-]*[\w+-]\.[A-Za-z]\w{0,9}$/;

/** Where it is not known what a macro does with a string, that may only look like a label. */
export function isSurelyMeant(rule: Rule, attribute: string, label: Label): boolean {
  const { ruleClass, isGuessed, owner } = rule;
  // A public attribute's default in the rule's own package is a source file, which its implementation may only pass on.
  const isDefault = !rule.attributes.has(attribute) && !/^[_$]/.test(attribute);
  if (isDefault && label.package === owner.id && FILE_NAME.test(label.name)) return false;
  // A macro may read the name of a repository in its own module, or use the label only under some flag.
  const { isDeclared } = label.package.repository.facts;
  if (!isGuessed && !isGuessedAttribute(rule, attribute)) return isDeclared || !ruleClass.traits.derives;
  if (!INPUTS.has(attribute) || !isDeclared) return false;
  if (label.package !== owner.id) return !isGuessed || isWritten(rule, label.text, label.package.text);
  if (wrapsRule(ruleClass)) return false;
  const isFile = attribute !== "deps" && FILE_NAME.test(label.name);
  return isWritten(rule, `:${label.name}`, label.text) || (isFile && isWritten(rule, label.name));
}

/** These rules only pass such files on, to the builds that choose them by a flag. */
const PASSED_ON =
  /^(cc_toolchain ((coverage|dwp|objcopy|strip)_files|module_map)|(fdo_profile|fdo_prefetch_hints|memprof_profile|propeller_optimize) .*)$/;

/** Bazel misses a source file only when an action needs it. No action of a plain build needs these. */
export function mayBeAbsent(rule: Rule, attribute: string, { path }: Label): boolean {
  const { name } = rule.ruleClass;
  // Bazel writes its lock file itself, and looks for `main` among the endings of the sources.
  if (path === "MODULE.bazel.lock" || (attribute === "main" && /^py_(binary|test)$/.test(name))) return true;
  // rules_testing tags so the subjects of its tests, which are only analysed.
  return PASSED_ON.test(`${name} ${attribute}`) || stringsIn(valueOf(rule, "tags")).includes("nobuilder");
}

/** Whether the BUILD file's call has one of these strings itself. */
function isWritten({ site }: Rule, ...texts: string[]): boolean {
  const call = outermost(site);
  const written = call.source.slice(call);
  return texts.some((text) => written.includes(`"${text}"`) || written.includes(`'${text}'`));
}

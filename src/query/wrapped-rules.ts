/** The rule sets wrap some of their rules in macros, which our models do not. `attr` must still see what those add. */
import { homeOf } from "../bazel/rules/moved-symbols";
import type { BazelVersions } from "../bazel/versions";
import { valueOf, type Rule } from "../workspace/graph/package";
import { possibleTexts } from "./attribute-text";

const EXTRA_LIBRARY = "@rules_cc//:link_extra_lib";

/** Gives each text that the attribute can have, as Bazel would show it. */
export function textsOfAttribute(rule: Rule, name: string, versions: BazelVersions): string[] {
  const texts = possibleTexts(valueOf(rule, name));
  const { name: kind, traits } = rule.ruleClass;
  if (traits.origin !== "native") return texts;
  const isMoved = homeOf(kind) !== undefined && !versions.likelyHas("unloadedRules");
  const isMacro = isMoved && /^(cc|py|java)_/.test(kind);
  if (name === "generator_function" && isMacro && !rule.site.caller) return [kind];
  // The licences of a package go only to Bazel's own rules, and never to a condition.
  if (name === "licenses" && !rule.attributes.has(name)) {
    if (kind === "config_setting") return ["[none]"];
    if (isMoved) return ["[]"];
  }
  if (kind !== "cc_test" && kind !== "cc_binary") return texts;
  // A test that does not say how it links gets a `select`, which is true on Windows.
  if (name === "linkstatic" && kind === "cc_test" && !rule.attributes.has(name)) return ["0", "1"];
  if (name !== "deps" || valueOf(rule, "linkshared") === true || !loadsRulesCc(rule)) return texts;
  return texts.map((text) =>
    text === "[]" ? `[${EXTRA_LIBRARY}]` : text.replace(/\]$/, `, ${EXTRA_LIBRARY}]`),
  );
}

function loadsRulesCc({ owner }: Rule): boolean {
  return [...owner.modules].some(({ label }) => label.package.repository.facts.model?.name === "rules_cc");
}

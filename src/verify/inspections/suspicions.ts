/**
 * Where unknowns are at work, nothing is certainly wrong. But some things look so much like slips that they are worth
 * a warning: a name one letter off another, or a source file that nothing in the package could be making.
 */
import { splitPath } from "../../files/file-tree";
import { remember } from "../../text/remember";
import { isSlipFor } from "../../text/spelling";
import { reach } from "../../workspace/graph/algorithms";
import {
  forEachLabel,
  labelsIn,
  partsOf,
  type AttributeValue,
  type Choice,
} from "../../workspace/graph/attribute";
import type { Label } from "../../workspace/graph/labels";
import type { Package, Rule } from "../../workspace/graph/package";
import { isVisible } from "../../workspace/graph/visibility";
import { INPUTS, wrapsRule } from "../../workspace/loading/unknown-calls";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Finding } from "../findings";
import { isSurelyMeant } from "../graph/certainty";
import { isUnknownRule } from "../graph/node";

const WELL_KNOWN = ["srcs", "hdrs", "deps", "data", "visibility", "testonly", "tags"];
/** These are real attributes, though they are close to well-known ones. */
const NO_SLIPS = ["args", "defs", "date", "srcjar", "libs", "tars", "jars", "debs"];
const SOURCE_ENDING =
  /\.(c|cc|cpp|h|hpp|m|mm|py|java|kt|go|rs|rb|proto|bzl|sh|ts|js|inc|cxx|hh|S|swift|scala|tsx|json5?|ya?ml|toml|md|rst|in|textproto)$/;
/** By their names, these rules only compile or test, and make no source file. */
const MAKES_NO_SOURCE =
  /^_?(cc|go|java|kt_jvm|objc|py|rb|ruby|rust|sh|swift)_(binary|doc|doc_test|library|proc_macro|test)$/;
/** What generators put between their input's name and the ending. */
const GENERATED = /[._](u?pb|pwpb|grpc|gen|fbs|tab|yy|wrap|nanopb)/i;
const NOT_CERTAIN = "this is not certain, since it rests on a repository that is not on disk";

export class Suspicions {
  /** For each package, the texts from which its unknown rules may make the names of files. */
  private readonly stems = new Map<Package, ReadonlySet<string>>();
  /** For each package and kind of rule, how many calls set each attribute. */
  private readonly attributeCounts = new Map<Package, Map<string, Map<string, number>>>();

  constructor(private readonly workspace: LoadedWorkspace) {}

  of(rule: Rule): Finding[] {
    if (wrapsRule(rule.ruleClass)) return [];
    const found: Finding[] = [];
    for (const [attribute, value] of rule.attributes) {
      const misspelt = this.ofAttribute(rule, attribute);
      if (misspelt) found.push(misspelt);
      if (!INPUTS.has(attribute)) continue;
      forEachLabel(
        value,
        (label) => {
          const finding = this.ofLabel(rule, attribute, label);
          if (finding) found.push({ ...finding, attribute, literal: label });
        },
        () => undefined,
      );
    }
    return found.map((finding) => ({ ...finding, hint: NOT_CERTAIN, isDoubtful: true }));
  }

  private ofAttribute(rule: Rule, attribute: string): Finding | undefined {
    if (!isUnknownRule(rule) || rule.ruleClass.attributes.has(attribute)) return undefined;
    if (WELL_KNOWN.includes(attribute) || NO_SLIPS.includes(attribute)) return undefined;
    const meant = this.attributeMeant(rule, attribute);
    if (!meant || rule.attributes.has(meant)) return undefined;
    return {
      rule: "unknown-attribute",
      message: `\`${rule.ruleClass.name}\` is unlikely to have the attribute \`${attribute}\`; did you mean \`${meant}\`?`,
      attribute,
      onName: true,
    };
  }

  /** Gives a similar attribute that is well known, or that the package's other calls have while none has this one. */
  private attributeMeant({ owner, ruleClass }: Rule, attribute: string): string | undefined {
    const counts = remember(this.attributeCounts, owner, () => countAttributes(owner));
    const uses = counts.get(ruleClass.name) ?? new Map<string, number>();
    const repeated = uses.get(attribute) === 1 ? [...uses].filter(([, count]) => count > 1) : [];
    const others = repeated.map(([name]) => name);
    // `src` and `dep` are attributes of many rules, and many others come in the singular and the plural.
    const isPlural = (name: string): boolean => `${name}s` === attribute || `${attribute}s` === name;
    return (
      WELL_KNOWN.find((name) => attribute.length >= name.length && isSlipFor(attribute, name)) ??
      others.find(
        (name) =>
          name.length > 4 && isSlipFor(attribute, name) && !isPlural(name) && !/\d/.test(name + attribute),
      )
    );
  }

  private ofLabel(rule: Rule, attribute: string, label: Label): Finding | undefined {
    const { workspace } = this;
    const target = workspace.find(label);
    if (target?.kind === "rule") {
      const isUncertain = rule.isGuessed || target.isGuessed || isUnknownRule(target);
      const isHidden =
        isUncertain &&
        target.attributes.has("visibility") &&
        !rule.macro &&
        isVisible(target, rule.owner.id, workspace) === false;
      return isHidden
        ? { rule: "not-visible", message: `${label.text} seems not to be visible from ${rule.label.text}` }
        : undefined;
    }
    // What is surely meant has been reported as an error.
    if (!target)
      return rule.isGuessed && !isSurelyMeant(rule, attribute, label)
        ? workspace.whyAbsent(label)
        : undefined;
    const loaded =
      target.kind === "unseen" && label.package.repository.facts.files
        ? workspace.package(label.package)
        : null;
    if (!loaded || loaded.isAborted || loaded.openings.isForeseen(label.name)) return undefined;
    const { name } = label;
    if (SOURCE_ENDING.test(name)) {
      const isThere =
        this.mayBeDerived(name, loaded) ||
        workspace.layoutOf(label.package.repository)?.kindOf(label) !== undefined;
      return isThere
        ? undefined
        : { rule: "missing-file", message: `there seems to be no file \`${name}\` in ${label.package.text}` };
    }
    const meant = [...loaded.targets.keys()].find(
      (each) => isSlipFor(name, each) && each.replace(/\d+/g, "") !== name.replace(/\d+/g, ""),
    );
    // An output such as `a.css` is no slip for `a.scss`.
    return meant === undefined || (/\.\w+$/.test(name) && this.mayBeDerived(name, loaded))
      ? undefined
      : {
          rule: "missing-target",
          message: `there seems to be no target \`${name}\` in ${label.package.text}; did you mean \`${meant}\`?`,
        };
  }

  /** Macros make names from their own name, from their inputs' names, and from other strings that they are given. */
  private mayBeDerived(name: string, loaded: Package): boolean {
    const stems = remember(this.stems, loaded, () => {
      const makers = loaded.rules.filter(
        (rule) => isUnknownRule(rule) && !MAKES_NO_SOURCE.test(rule.ruleClass.name),
      );
      return new Set(makers.flatMap((rule) => this.stemsOf(rule)));
    });
    const base = splitPath(name)[1];
    const starts = [name, base].flatMap((text) =>
      Array.from(text.matchAll(/[-_./]|$/g), ({ index }) => text.slice(0, index)),
    );
    const isWhole = (start: string): boolean =>
      [name, base].some((text) => /^(\.[^/]*)?$/.test(text.slice(start.length)) && text.startsWith(start));
    const mayBe = (start: string): boolean =>
      isWhole(start) || GENERATED.test(base) || loaded.targets.get(start)?.kind === "rule";
    return starts.some((start) => (stems.has(start) || stems.has(start.replace(/^lib/, ""))) && mayBe(start));
  }

  private stemsOf({ attributes, label: own }: Rule): string[] {
    const given = [...attributes]
      .filter(([name]) => !INPUTS.has(name) && name !== "name")
      .map(([, value]) => value);
    const texts = [...reach<Choice | AttributeValue>(given, partsOf)].filter(
      (part) => typeof part === "string",
    );
    const sources = labelsIn(attributes.get("srcs") ?? null).map((label) => ({
      label,
      stem: splitPath(label.name)[1].replace(/\.[^.]*$/, ""),
    }));
    const inputs = sources
      .filter(({ label }) => this.workspace.find(label)?.kind === "source")
      .map(({ stem }) => stem);
    // A binary is usually named after its source, which it does not make.
    return [...(sources.some(({ stem }) => stem === own.name) ? [] : [own.name]), ...texts, ...inputs];
  }
}

function countAttributes({ rules }: Package): Map<string, Map<string, number>> {
  const counts = new Map<string, Map<string, number>>();
  for (const { ruleClass, attributes } of rules) {
    const own = remember(counts, ruleClass.name, () => new Map<string, number>());
    for (const name of attributes.keys()) own.set(name, (own.get(name) ?? 0) + 1);
  }
  return counts;
}

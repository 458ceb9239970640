/** Resolves `select` in one configuration. A condition that cannot be decided is not guessed. */
import { isTrue } from "../../bazel/flags/flags";
import { labelProblem } from "../../bazel/label-syntax";
import { StarlarkFunction } from "../../starlark/values/function";
import { listOf } from "../../text/spelling";
import {
  Choice,
  emptyValueOf,
  isList,
  isMap,
  Selection,
  sumOf,
  type AttributeValue,
} from "../graph/attribute";
import { Label } from "../graph/labels";
import { kindOf, valueOf, type Rule } from "../graph/package";
import { starlarkText } from "../graph/value-text";
import { Unknown } from "../loading/values/unknown";
import type { Problem } from "../problem";
import type { LoadedWorkspace } from "../workspace";
import { typeOfSetting } from "./build-settings";
import type { Configuration } from "./configuration";
import { actualRule } from "./platforms";

interface Verdict {
  readonly holds: boolean | undefined;
  /** What the condition asks for. One condition is more specialised than another if it asks for all of that, and more. */
  readonly demands: ReadonlySet<string>;
  /** A `constraint_value` that a `select` names directly is less specialised than any `config_setting`. */
  readonly isBare?: boolean;
  /** The kind of the target, if it is no condition. */
  readonly wrongKind?: string;
}

/** A branch of a `select` whose condition holds. */
interface Match {
  readonly condition: Label;
  readonly value: AttributeValue;
  readonly demands: ReadonlySet<string>;
}

type UnplacedProblem = Omit<Problem, "at">;

const UNDECIDED: Verdict = { holds: undefined, demands: new Set() };
const FORWARDING = ["alias", "label_flag", "label_setting"];

export class Conditions {
  private readonly verdicts = new Map<Label, Verdict>();

  constructor(
    private readonly workspace: LoadedWorkspace,
    readonly configuration: Configuration,
  ) {}

  /** Gives the value of an attribute. The parts that cannot be resolved stay in a `Selection`. Those that fail go to `report`, and are dropped. */
  resolve(rule: Rule, attribute: string, report: (problem: Problem) => void): AttributeValue {
    const value = valueOf(rule, attribute);
    if (!(value instanceof Selection)) return value;
    const schema = rule.ruleClass.attributes.get(attribute);
    const parts = value.parts.map((part) => {
      if (!(part instanceof Choice)) return part;
      const chosen = this.choose(part, (problem) => report({ ...problem, attribute, at: rule.site }));
      if (chosen !== null || !schema) return chosen;
      return value.parts.length > 1 ? emptyValueOf(schema.type) : schema.default;
    });
    if (parts.some((part) => part instanceof Choice || part instanceof Unknown)) return new Selection(parts);
    return (parts as AttributeValue[]).reduce((sum, part) => sumOf(sum, part) ?? sum);
  }

  /** Tells whether a `config_setting` or a `constraint_value` holds. The label may be that of an alias. */
  holds(label: Label): boolean | undefined {
    return this.verdictOn(label).holds;
  }

  /** The label that an alias or a label flag stands for. */
  forwarded(rule: Rule): Label | undefined {
    if (rule.ruleClass.traits.origin !== "native" || !FORWARDING.includes(rule.ruleClass.name))
      return undefined;
    const value =
      rule.ruleClass.name === "alias"
        ? this.resolve(rule, "actual", () => undefined)
        : this.configuration.setting(rule);
    return value instanceof Label ? value : undefined;
  }

  private choose(choice: Choice, report: (problem: UnplacedProblem) => void): Choice | AttributeValue {
    const matches: Match[] = [];
    let fallback: AttributeValue | undefined;
    let isDecided = true;
    for (const [condition, value] of choice.branches) {
      if (!(condition instanceof Label)) isDecided = false;
      else if (condition.isDefaultCondition) fallback = value;
      else {
        const { holds, demands, isBare, wrongKind } = this.verdictOn(condition);
        if (holds === undefined) isDecided = false;
        if (holds) matches.push({ condition, value, demands: isBare ? UNDECIDED.demands : demands });
        if (wrongKind !== undefined) report(invalidCondition(condition, wrongKind));
      }
    }
    if (!isDecided) return choice;
    const best = matches.filter((match) => !matches.some((other) => isMoreSpecialised(other, match)));
    const [first] = best;
    if (first) {
      const agrees = (other: Match): boolean =>
        other === first || starlarkText(other.value) === starlarkText(first.value);
      if (best.every(agrees)) return first.value;
      report(ambiguousSelect(best.map(({ condition }) => condition)));
    } else {
      if (fallback !== undefined) return fallback;
      report(unmatchedSelect(choice));
    }
    return new Choice([], "");
  }

  private verdictOn(label: Label): Verdict {
    let verdict = this.verdicts.get(label);
    if (!verdict) {
      // Aliases may form a cycle, which is reported as that.
      this.verdicts.set(label, UNDECIDED);
      verdict = this.decide(label);
      this.verdicts.set(label, verdict);
    }
    return verdict;
  }

  private decide(label: Label): Verdict {
    const target = this.workspace.find(label);
    if (!target || target.kind === "unseen" || (target.kind === "source" && !target.isExported))
      return UNDECIDED;
    if (target.kind !== "rule") return { ...UNDECIDED, wrongKind: kindOf(target) };
    const { name, traits } = target.ruleClass;
    if (target.ruleClass.argument("build_setting") !== undefined)
      return { ...UNDECIDED, wrongKind: "build setting" };
    if (traits.origin !== "native" || target.isGuessed) return UNDECIDED;
    if (FORWARDING.includes(name)) {
      const actual = this.forwarded(target);
      return actual ? this.verdictOn(actual) : UNDECIDED;
    }
    if (name === "constraint_value")
      return { holds: this.configuration.platform.has(target), demands: new Set([label.text]), isBare: true };
    if (name !== "config_setting") return { ...UNDECIDED, wrongKind: kindOf(target) };
    const demands = this.demandsOf(target);
    return { holds: allHold([...demands.values()]), demands: new Set(demands.keys()) };
  }

  private demandsOf(setting: Rule): Map<string, boolean | undefined> {
    const demands = new Map<string, boolean | undefined>();
    for (const attribute of ["values", "define_values", "flag_values", "constraint_values"]) {
      for (const [key, wanted] of entriesOf(valueOf(setting, attribute))) {
        if (typeof wanted !== "string" || !(typeof key === "string" || key instanceof Label))
          demands.set("unknown", undefined);
        else if (typeof key === "string") {
          const [name, value] = attribute === "values" ? [key, wanted] : ["define", `${key}=${wanted}`];
          demands.set(`${name}=${value}`, this.configuration.hasFlag(name, value));
        } else if (attribute === "flag_values")
          demands.set(`${key.text}=${wanted}`, this.hasSetting(key, wanted, setting));
        else demands.set([...this.verdictOn(key).demands][0] ?? key.text, this.holds(key));
      }
    }
    return demands;
  }

  private hasSetting(label: Label, wanted: string, { owner }: Rule): boolean | undefined {
    const rule = actualRule(this.workspace, label);
    const computed = rule && this.featureFlagOf(rule);
    if (computed !== null) return computed === undefined ? undefined : computed === wanted;
    const value = rule && this.configuration.setting(rule);
    if (value instanceof Label)
      return labelProblem(wanted) === undefined ? owner.id.parse(wanted) === value : undefined;
    if (isList(value)) return value.includes(wanted);
    if (typeof value === "boolean") return value === isTrue(wanted);
    if (typeof value === "number") return Number.isNaN(Number(wanted)) ? undefined : value === Number(wanted);
    return typeof value === "string" ? value === wanted : undefined;
  }

  /** What a flag's implementation returns as its `FeatureFlagInfo` goes before the flag's own value. Null is none. */
  private featureFlagOf(rule: Rule): string | null | undefined {
    const { configuration } = this;
    const implementation = rule.ruleClass.argument("implementation");
    if (!(implementation instanceof StarlarkFunction)) return null;
    const isSetting = typeOfSetting(rule) !== undefined;
    if (isSetting && !implementation.unit.source.text.includes("FeatureFlagInfo")) return null;
    return configuration.all.featureFlags?.(rule, configuration);
  }
}

function isMoreSpecialised({ demands }: Match, other: Match): boolean {
  return demands.size > other.demands.size && [...other.demands].every((each) => demands.has(each));
}

/** A setting that asks for nothing is not decided. */
function allHold(answers: readonly (boolean | undefined)[]): boolean | undefined {
  if (answers.includes(false)) return false;
  return answers.length === 0 || answers.includes(undefined) ? undefined : true;
}

/** Gives what an attribute of a `config_setting` asks for, as pairs of a key and the value wanted. */
function entriesOf(given: AttributeValue): (readonly [AttributeValue, AttributeValue])[] {
  if (isMap(given)) return [...given];
  return isList(given) ? given.map((item) => [item, ""]) : [[given, given]];
}

function invalidCondition(condition: Label, kind: string): UnplacedProblem {
  return {
    rule: "invalid-condition",
    message: `${condition.text} is no condition: its kind is ${kind}`,
    hint:
      kind === "build setting"
        ? "name it in the `flag_values` of a `config_setting`"
        : "use a `config_setting` or a `constraint_value`",
    literal: condition,
  };
}

function ambiguousSelect(conditions: readonly Label[]): UnplacedProblem {
  const texts = conditions.map(({ text }) => text);
  return {
    rule: "ambiguous-select",
    message: `${listOf(texts, "and")} all match, and none is more specialised`,
    hint: "add a condition that asks for all that they do",
    literal: conditions[0],
  };
}

function unmatchedSelect({ branches, noMatchError }: Choice): UnplacedProblem {
  const texts = branches.map(([condition]) => (condition as Label).text);
  return {
    rule: "unmatched-select",
    message: `no condition matches, of ${listOf(texts, "and")}${noMatchError && `: ${noMatchError}`}`,
    hint: 'pass the flags for one, or add a branch for `"//conditions:default"`',
  };
}

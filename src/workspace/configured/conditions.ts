/** Resolves `select` in one configuration. A condition that cannot be decided is not guessed. */
import { isTrue } from "../../bazel/flags/flags";
import { labelProblem } from "../../bazel/label-syntax";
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
import type { Configuration } from "./configuration";

interface Verdict {
  readonly holds: boolean | undefined;
  /** What it asks for. One condition is more specialised than another if it asks for all of that, and more. */
  readonly demands: ReadonlySet<string>;
  /** What it is, if that is no condition. */
  readonly wrongKind?: string;
}

const UNDECIDED: Verdict = { holds: undefined, demands: new Set() };
const FORWARDING = ["alias", "label_flag", "label_setting"];

export class Conditions {
  private readonly verdicts = new Map<Label, Verdict>();

  constructor(
    private readonly workspace: LoadedWorkspace,
    readonly configuration: Configuration,
  ) {}

  /** The parts that cannot be resolved stay in a `Selection`. Those that fail go to `report`, and are dropped. */
  resolve(rule: Rule, attribute: string, report: (problem: Problem) => void): AttributeValue {
    const value = valueOf(rule, attribute);
    if (!(value instanceof Selection)) return value;
    const schema = rule.ruleClass.attributes.get(attribute);
    const parts = value.parts.map((part) => {
      if (!(part instanceof Choice)) return part;
      const chosen = this.choose(part, (problem) => report({ ...problem, attribute, at: rule.site }));
      return chosen === null && schema
        ? value.parts.length > 1
          ? emptyValueOf(schema.type)
          : schema.default
        : chosen;
    });
    if (parts.some((part) => part instanceof Choice || part instanceof Unknown)) return new Selection(parts);
    return (parts as AttributeValue[]).reduce((sum, part) => sumOf(sum, part) ?? sum);
  }

  /** For a `config_setting` or a `constraint_value`, or an alias of one. */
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

  private choose(choice: Choice, report: (problem: Omit<Problem, "at">) => void): Choice | AttributeValue {
    const matches: { condition: Label; value: AttributeValue; demands: ReadonlySet<string> }[] = [];
    let [fallback, isDecided]: [AttributeValue | undefined, boolean] = [undefined, true];
    for (const [condition, value] of choice.branches) {
      if (condition instanceof Label && condition.isDefaultCondition) {
        fallback = value;
        continue;
      }
      const { holds, demands, wrongKind } =
        condition instanceof Label ? this.verdictOn(condition) : UNDECIDED;
      if (holds === undefined) isDecided = false;
      if (!(condition instanceof Label)) continue;
      if (holds) matches.push({ condition, value, demands });
      if (wrongKind !== undefined)
        report({
          rule: "invalid-condition",
          message: `${condition.text} is no condition: its kind is ${wrongKind}`,
          hint:
            wrongKind === "build setting"
              ? "name it in the `flag_values` of a `config_setting`"
              : "use a `config_setting` or a `constraint_value`",
          literal: condition,
        });
    }
    if (!isDecided) return choice;
    const best = matches.filter(
      ({ demands }) =>
        !matches.some(
          (other) =>
            other.demands.size > demands.size && [...demands].every((each) => other.demands.has(each)),
        ),
    );
    const [first] = best;
    if (
      first &&
      best.every((other) => other === first || starlarkText(other.value) === starlarkText(first.value))
    )
      return first.value;
    if (!first && fallback !== undefined) return fallback;
    const conditions = (
      first
        ? best.map(({ condition }) => condition)
        : choice.branches.map(([condition]) => condition as Label)
    ).map(({ text }) => text);
    report(
      first
        ? {
            rule: "ambiguous-select",
            message: `${listOf(conditions, "and")} all match, and none is more specialised`,
            hint: "add a condition that asks for all that they do",
            literal: first.condition,
          }
        : {
            rule: "unmatched-select",
            message: `no condition matches, of ${listOf(conditions, "and")}${choice.noMatchError && `: ${choice.noMatchError}`}`,
            hint: 'pass the flags for one, or add a branch for `"//conditions:default"`',
          },
    );
    return new Choice([], "");
  }

  private verdictOn(label: Label): Verdict {
    let verdict = this.verdicts.get(label);
    if (!verdict) {
      // Aliases may form a cycle, which is reported as that.
      this.verdicts.set(label, UNDECIDED);
      this.verdicts.set(label, (verdict = this.decide(label)));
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
      return { holds: this.configuration.hasConstraint(target), demands: new Set([label.text]) };
    if (name !== "config_setting") return { ...UNDECIDED, wrongKind: kindOf(target) };
    const demands = this.demandsOf(target);
    const answers = [...demands.values()];
    const holds = answers.includes(false)
      ? false
      : answers.includes(undefined) || answers.length === 0
        ? undefined
        : true;
    return { holds, demands: new Set(demands.keys()) };
  }

  private demandsOf(setting: Rule): Map<string, boolean | undefined> {
    const demands = new Map<string, boolean | undefined>();
    for (const attribute of ["values", "define_values", "flag_values", "constraint_values"]) {
      const given = valueOf(setting, attribute);
      const entries = isMap(given)
        ? [...given]
        : isList(given)
          ? given.map((item) => [item, ""])
          : [[given, given]];
      for (const [key, wanted] of entries) {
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
    const rule = this.configuration.actual(label);
    const value = rule && this.configuration.setting(rule);
    if (value instanceof Label)
      return labelProblem(wanted) === undefined ? owner.id.parse(wanted) === value : undefined;
    if (isList(value)) return value.includes(wanted);
    if (typeof value === "boolean") return value === isTrue(wanted);
    return typeof value === "string" || typeof value === "number" ? String(value) === wanted : undefined;
  }
}

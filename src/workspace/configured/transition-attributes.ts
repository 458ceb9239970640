import { StarlarkObject, type Value } from "../../starlark/values/value";
import { forEachLabel, isMap, Selection, type AttributeValue } from "../graph/attribute";
import type { Label } from "../graph/labels";
import { valueOf, type Rule } from "../graph/package";
import { toStarlark } from "../loading/convert";
import type { Evaluation } from "../loading/evaluation";
import { Unknown } from "../loading/values/unknown";
import type { Configuration } from "./configuration";
import { actualRule } from "./platforms";

/** The `attr` of a transition. Its selects are resolved in the configuration before. */
export class TransitionAttributes extends StarlarkObject {
  constructor(
    private readonly rule: Rule,
    private readonly from: Configuration,
    /** An attribute is absent if its `select` looks at one of these options, which the rule's own transition may set. */
    private readonly changing: ReadonlySet<AttributeValue>,
    private readonly thread: Evaluation,
  ) {
    super();
  }

  get type(): string {
    return "struct";
  }

  override attribute(name: string): Value | undefined {
    const { rule, from, thread } = this;
    const { attributes, traits } = rule.ruleClass;
    const unknown = new Unknown(thread.session, name, name);
    if (!attributes.has(name)) {
      if (traits.isOpen) unknown.truth();
      return undefined;
    }
    if (this.isWithheld(name)) return undefined;
    const value = from.conditions.resolve(rule, name, () => unknown.truth());
    return value instanceof Selection ? unknown : toStarlark(value, thread);
  }

  override attributeNames(): Iterable<string> {
    return [...this.rule.ruleClass.attributes.keys()].filter((name) => !this.isWithheld(name));
  }

  private isWithheld(name: string): boolean {
    const value = valueOf(this.rule, name);
    if (this.changing.size === 0 || !(value instanceof Selection)) return false;
    const conditions: Label[] = [];
    forEachLabel(
      value,
      () => undefined,
      (condition) => conditions.push(condition),
    );
    return conditions.some((condition) =>
      this.optionsReadBy(condition).some((key) => this.changing.has(key)),
    );
  }

  private optionsReadBy(condition: Label): AttributeValue[] {
    const setting = actualRule(this.from.all.workspace, condition);
    if (setting?.ruleClass.name !== "config_setting") return [];
    return ["values", "flag_values"].flatMap((attribute) => {
      const entries = valueOf(setting, attribute);
      return isMap(entries) ? [...entries.keys()] : [];
    });
  }
}

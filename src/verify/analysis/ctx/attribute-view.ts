/** Which attributes an implementation finds in `ctx.attr` or `ctx.rule.attr`, as far as that is sure. */
import { nameSet, words } from "../../../bazel/name-lists";
import { recordedAttributes } from "../../../bazel/natives";
import { homeOf } from "../../../bazel/rules/moved-symbols";
import { fail } from "../../../starlark/error";
import { freezeAll, StarlarkObject, type Value } from "../../../starlark/values/value";
import { remember } from "../../../text/remember";
import { didYouMean } from "../../../text/spelling";
import { isGuessedAttribute, type RuleClass } from "../../../workspace/loading/rule-class";
import type { Node } from "../../graph/node";
import { notModelled } from "../modelled";

const UNKNOWN_ATTRIBUTES = "its rule has unknown attributes";

/** Bazel gives rules these attributes of its own, whose values are not modelled. */
const BUILT_IN =
  nameSet(`_action_listener _config_dependencies _is_executable _collect_coverage_script _test_runtime
  _coverage_report_generator _coverage_support _run_under_exec_config _run_under_target_config _test_setup_script
  _test_wrapper _xml_generator_script _xml_writer`);

/** What a native rule has for these differs from what was written, or is not shown. */
const NOT_AS_WRITTEN = nameSet("licenses distribs applicable_licenses exec_group_compatible_with");

/** `ctx.attr` and its like. A field is worked out when it is first asked for. */
export class AttributeView extends StarlarkObject {
  private readonly known = new Map<string, Value>();

  /** `has` gives undefined where it cannot tell. `more` has the names that are no attributes. */
  constructor(
    private readonly node: Node,
    private readonly has: (name: string) => boolean | undefined,
    private readonly compute: (name: string) => Value,
    private readonly more: readonly string[] = [],
  ) {
    super();
  }

  get type(): string {
    return "struct";
  }

  override attribute(name: string): Value | undefined {
    if (!(this.has(name) ?? notModelled(UNKNOWN_ATTRIBUTES))) return undefined;
    return remember(this.known, name, () => {
      const value = this.compute(name);
      freezeAll([value]);
      return value;
    });
  }

  /** Only a rule that is written in Starlark is known to have no further attributes. */
  override attributeNames(): readonly string[] {
    return isOpen(this.node.rule.ruleClass) ? notModelled(UNKNOWN_ATTRIBUTES) : this.sureNames;
  }

  /** Fails for a field that it surely lacks. */
  refuse(name: string): never {
    const { ruleClass } = this.node.rule;
    if (ruleClass.attributes.has(name))
      fail(
        `the attribute \`${name}\` of \`${ruleClass.name}\` is not of the kind that this struct has`,
        "read it from `attr`, or change its definition",
      );
    return fail(`\`${ruleClass.name}\` has no attribute \`${name}\`${didYouMean(name, this.sureNames)}`);
  }

  private get sureNames(): string[] {
    return [...new Set([...this.node.rule.ruleClass.attributes.keys(), ...this.more])].filter(this.has);
  }
}

function isOpen({ traits, lineage }: RuleClass): boolean {
  return traits.isOpen || lineage.some((each) => each.traits.origin !== "starlark");
}

/** Gives undefined if it is not known whether the real rule has the attribute, or what its default is. */
export function hasAttribute({ rule }: Node, name: string): boolean | undefined {
  const { attributes, traits, name: kind } = rule.ruleClass;
  const attribute = attributes.get(name);
  if (name.startsWith("$")) return false;
  if (traits.origin === "starlark") {
    if (attribute) return true;
    return isOpen(rule.ruleClass) || BUILT_IN.has(name) ? undefined : false;
  }
  if (NOT_AS_WRITTEN.has(name) || isGuessedAttribute(rule, name)) return undefined;
  if (attribute && rule.attributes.has(name)) return true;
  if (traits.origin !== "native" || name.startsWith("_")) return undefined;
  if (!attribute) return traits.isOpen ? undefined : false;
  const isRecorded = recordedAttributes(kind).every((table) =>
    Object.values(table).some((list) => words(list.replaceAll("!", "")).includes(name)),
  );
  // A rule set chooses the defaults of its own rules, and only an empty list or dict is sure.
  const isDefaultKnown = !homeOf(kind) || /_(list|dict)$/.test(attribute.type) || name === "testonly";
  return (isRecorded && isDefaultKnown) || undefined;
}

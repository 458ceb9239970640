/** What a rule takes from its `parent`, and what it may change. */
import { fail } from "../../../starlark/error";
import { Dict } from "../../../starlark/values/tables";
import { typeOf, type Value } from "../../../starlark/values/value";
import type { Attribute } from "../../graph/attribute";
import type { PackageId } from "../../graph/labels";
import type { Evaluation, Session } from "../evaluation";
import { RuleClass } from "../rule-class";
import { AttributeDefinition, sequenceItems } from "./attr";

/** A child has its parent's value of each of these parameters of `rule`. */
const INHERITED = ["test", "executable", "outputs", "build_setting"];
const SWITCHES = ["output_to_genfiles", "analysis_test"];

/** Bazel keeps some features for the rule sets that took over its own rules. Any other repository may be one of them. */
export function mayUsePrivateApi({ repository }: PackageId, { workspace }: Session): boolean {
  return !repository.isMain || /^(rules_|protobuf$)/.test(workspace.repositories.own.module?.name ?? "");
}

/** Fails if a rule has an `initializer` or a `parent` that the version of Bazel does not allow. */
export function checkExtensionIsAllowed(get: (name: string) => Value, { home, session }: Evaluation): void {
  const used = ["initializer", "parent"].find((name) => get(name) !== null);
  if (used === undefined || mayUsePrivateApi(home, session)) return;
  const { flags, versions } = session.workspace;
  const isKnownToLackIt = versions.stated !== undefined && !versions.mayHave("ruleExtension");
  if (!flags.isOn("experimental_rule_extension_api", !isKnownToLackIt))
    fail(
      `a rule cannot have \`${used}\` here`,
      "use Bazel 8 or later, or `--experimental_rule_extension_api`",
    );
}

/** Fails unless a rule with the arguments that `get` gives can extend `parent`. */
export function checkParent(parent: Value, get: (name: string) => Value): RuleClass {
  if (!(parent instanceof RuleClass)) fail(`got ${typeOf(parent)} for \`parent\`, want a rule`);
  const stray = INHERITED.find((name) => get(name) !== null) ?? SWITCHES.find((name) => get(name) === true);
  if (stray !== undefined) fail(`a rule with a \`parent\` cannot have \`${stray}\``, "leave it out");
  if (parent.argument("extendable") === false)
    fail("the parent cannot be extended: it has `extendable = False`");
  if (parent.argument("build_setting") !== undefined || parent.argument("analysis_test") === true)
    fail("a build setting or an analysis test cannot be extended");
  return parent;
}

/** Gives a child's own attributes. One that its parent also has is the parent's, with the child's default and aspects. */
export function overriding(
  parent: RuleClass,
  own: ReadonlyMap<string, Attribute>,
  attrs: Value,
): Map<string, Attribute> {
  const attributes = new Map(own);
  // A parent that is only modelled need not have the attributes of the real one.
  if (!(attrs instanceof Dict) || parent.lineage.some(({ traits }) => traits.origin !== "starlark"))
    return attributes;
  for (const [name, definition] of attrs.entries as [string, Value][]) {
    const inherited = parent.attributes.get(name);
    if (!inherited || inherited.type === "any" || !(definition instanceof AttributeDefinition)) continue;
    const problem = overrideProblem(name, inherited, definition);
    if (problem !== undefined) fail(`cannot override the parent's attribute \`${name}\`: ${problem}`);
    const { schema } = definition;
    const withDefault = schema.default === null && schema.computed === undefined ? inherited : schema;
    attributes.set(name, {
      ...inherited,
      default: withDefault.default,
      computed: withDefault.computed,
      hasAspects: inherited.hasAspects === true || schema.hasAspects === true,
      aspects: [...(inherited.aspects ?? []), ...(schema.aspects ?? [])],
    });
  }
  return attributes;
}

function overrideProblem(
  name: string,
  inherited: Attribute,
  definition: AttributeDefinition,
): string | undefined {
  const { schema } = definition;
  if (name.startsWith("_")) return name.includes("list_function_transition") ? undefined : "it is private";
  if (inherited.type !== "label" && inherited.type !== "label_list")
    return "it is neither a label nor a list of labels";
  if (schema.type !== inherited.type) return `it is a ${inherited.type}, and not a ${schema.type}`;
  const changesMore =
    schema.isMandatory ||
    schema.mustBeFilled === true ||
    schema.isExecutable === true ||
    schema.isSingleFile === true ||
    schema.configuration !== "target" ||
    schema.files === true ||
    schema.files.length > 0 ||
    sequenceItems(definition.argument("providers")).length > 0;
  return changesMore ? "a child can give only `default`, `aspects` and `doc`" : undefined;
}

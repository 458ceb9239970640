/** What Bazel demands of the definitions of aspects and subrules. */
import { words } from "../../../bazel/name-lists";
import { fail } from "../../../starlark/error";
import type { Thread } from "../../../starlark/thread";
import { Dict } from "../../../starlark/values/tables";
import type { Value } from "../../../starlark/values/value";
import { reach } from "../../graph/algorithms";
import { emptyValueOf, type Attribute } from "../../graph/attribute";
import { checkDefining, Evaluation } from "../evaluation";
import { Definition } from "../values/definition";
import {
  attributeDefinitions,
  checkImplementation,
  checkParameters,
  rejectConfigurable,
  sequenceItems,
} from "./attr";

const ASPECT_PARAMETERS =
  words(`implementation attr_aspects toolchains_aspects attrs required_providers required_aspect_providers provides
  requires propagation_predicate fragments host_fragments toolchains incompatible_use_toolchain_transition doc
  apply_to_generating_rules exec_compatible_with exec_groups subrules`);

const PARAMETER_TYPES = ["bool", "int", "string"];

/** The run of a rule's or an aspect's implementation. No other can call a subrule. */
export abstract class ImplementationRun extends Evaluation {
  abstract callSubrule(subrule: Definition, args: Value[], names: readonly string[]): Value;
}

/** An attribute of a subrule or an aspect, as the rule that uses it has it. */
export interface BorrowedAttribute extends Attribute {
  readonly lender: Definition;
  readonly ownName: string;
  /** Whether it comes with an aspect, so that only an application of that aspect needs its targets. */
  readonly isOfAspect: boolean;
}

export function isBorrowed(attribute: Attribute | undefined): attribute is BorrowedAttribute {
  return attribute !== undefined && "lender" in attribute;
}

export function definitionsIn(value: Value | undefined): Definition[] {
  return sequenceItems(value).filter((item) => item instanceof Definition);
}

/** Lists the subrules of a definition, and those that they use. */
function subrulesOf(user: Pick<Definition, "argument">): Set<Definition> {
  const direct = (each: typeof user): Definition[] => definitionsIn(each.argument("subrules"));
  return reach(direct(user), direct);
}

/** Gives the attributes of a definition's subrules and aspects. Their defaults are implicit dependencies of its targets. */
export function borrowedAttributes(
  user: Pick<Definition, "argument">,
  firstNumber: number,
): [string, BorrowedAttribute][] {
  const subrules = subrulesOf(user);
  const aspects = attributeDefinitions(user.argument("attrs")).flatMap(([, definition]) =>
    definitionsIn(definition.argument("aspects")),
  );
  const lenders = reach([...subrules, ...aspects], (each) => [
    ...definitionsIn(each.argument("subrules")),
    ...definitionsIn(each.argument("requires")),
  ]);
  return [...lenders]
    .flatMap((lender) =>
      attributeDefinitions(lender.argument("attrs")).map(([ownName, { schema }]) => ({
        ...schema,
        isMandatory: false,
        computed: undefined,
        lender,
        ownName,
        isOfAspect: !subrules.has(lender),
      })),
    )
    .filter(({ isDependency }) => isDependency)
    .map((attribute, at) => [`$borrowed${firstNumber + at}`, attribute]);
}

/** An aspect that another requires is applied with it, so a list cannot name it later. */
export function checkListedAspects(attrs: Value): void {
  for (const [name, definition] of attributeDefinitions(attrs)) {
    const listed = definitionsIn(definition.argument("aspects"));
    for (const [at, aspect] of listed.entries()) {
      const earlier = listed.slice(0, at);
      if (earlier.includes(aspect))
        fail(`the \`aspects\` of \`${name}\` have one aspect twice`, "remove one");
      if (reach(earlier, (each) => definitionsIn(each.argument("requires"))).has(aspect))
        fail(
          `the \`aspects\` of \`${name}\` have an aspect after one that \`requires\` it`,
          "move it to the front, or remove it",
        );
    }
  }
}

export function checkAspect(aspect: Definition, thread: Thread): void {
  checkDefining(thread, "aspect");
  const named = aspect.args.entries.filter(([key]) => typeof key === "string").map(([key]) => key);
  checkParameters(new Dict(named, named), ASPECT_PARAMETERS);
  checkImplementation(aspect.argument("implementation") ?? fail("missing the argument `implementation`"));
  const followed = sequenceItems(aspect.argument("attr_aspects"));
  if (followed.length > 1 && followed.includes("*")) fail('`"*"` must stand alone in `attr_aspects`');
  const hasRequirements = sequenceItems(aspect.argument("required_providers")).length > 0;
  if (hasRequirements && aspect.argument("apply_to_generating_rules") === true)
    fail("an aspect cannot have both `required_providers` and `apply_to_generating_rules`");
  rejectConfigurable(aspect.argument("attrs"));
  checkListedAspects(aspect.argument("attrs") ?? null);
  for (const [name, definition] of attributeDefinitions(aspect.argument("attrs"))) {
    const { schema } = definition;
    if (schema.computed !== undefined)
      fail(`the default of an aspect's attribute \`${name}\` cannot be computed`);
    if (!name.startsWith("_")) checkAspectParameter(name, schema);
    else if (schema.type === "label" && schema.default === null && !definition.argument("materializer"))
      fail(`the private attribute \`${name}\` of an aspect needs a default`);
  }
}

function checkAspectParameter(name: string, schema: Attribute): void {
  if (!PARAMETER_TYPES.includes(schema.type))
    fail(
      `the public attribute \`${name}\` of an aspect is a ${schema.type}, and must be a bool, an int or a string`,
      `call it \`_${name}\`, and give it a default`,
    );
  const isPlain = typeof schema.default !== "object";
  if (isPlain && hasDefault(schema) && schema.allowedValues?.includes(schema.default) === false)
    fail(`the default of \`${name}\` is not among its \`values\``);
}

function hasDefault({ type, default: usual }: Attribute): boolean {
  return usual !== emptyValueOf(type);
}

/** Says why a rule cannot supply the parameters of the aspects in its `attrs`, if it cannot. */
export function aspectParameterProblem(
  attrs: Value,
  attributes: ReadonlyMap<string, Attribute>,
): string | undefined {
  const parameters = attributeDefinitions(attrs)
    .flatMap(([, definition]) => sequenceItems(definition.argument("aspects")))
    .flatMap((aspect) => (aspect instanceof Definition ? attributeDefinitions(aspect.argument("attrs")) : []))
    .filter(([name]) => !name.startsWith("_"));
  for (const [name, definition] of parameters) {
    const { schema } = definition;
    if (schema.type !== "bool" && definition.argument("values") === undefined)
      return `the attribute \`${name}\` of its aspect needs \`values\``;
    const isRequired = schema.isMandatory || !hasDefault(schema);
    if (isRequired && ![schema.type, "any"].includes(attributes.get(name)?.type ?? ""))
      return `its aspect needs it to have the ${schema.type} attribute \`${name}\``;
  }
  return undefined;
}

export function checkSubrule(subrule: Definition): void {
  for (const [name, { schema }] of attributeDefinitions(subrule.argument("attrs"))) {
    if (!name.startsWith("_"))
      fail(`the attribute \`${name}\` of a subrule must be private`, `call it \`_${name}\``);
    if (schema.type !== "label" && schema.type !== "label_list")
      fail(`the attribute \`${name}\` of a subrule must be a label or a list of labels`);
    if (schema.default === null && schema.computed === undefined)
      fail(`the attribute \`${name}\` of a subrule needs a default`);
  }
}

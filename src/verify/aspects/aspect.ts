/** An aspect with its parameters, and what it asks of the targets and of the other aspects that it meets. */
import { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import { remember } from "../../text/remember";
import type { Attribute, AttributeValue } from "../../workspace/graph/attribute";
import { borrowedAttributes, definitionsIn } from "../../workspace/loading/globals/aspect";
import { attributeDefinitions, sequenceItems } from "../../workspace/loading/globals/attr";
import { RuleClass } from "../../workspace/loading/rule-class";
import type { Definition } from "../../workspace/loading/values/definition";
import { Provider } from "../../workspace/loading/values/provider";
import { Unknown } from "../../workspace/loading/values/unknown";
import type { LoadedWorkspace } from "../../workspace/workspace";

/** Gives the value of a parameter, or undefined if it keeps its default. */
export type ParameterSource = (name: string, schema: Attribute) => AttributeValue | undefined;

/** Equal aspects are one object. */
export interface Aspect {
  readonly definition: Definition;
  /** The aspect as a kind of rule, so that its attributes and toolchains are handled as those of a rule are. */
  readonly ruleClass: RuleClass;
  readonly parameters: Map<string, AttributeValue>;
  /** Bazel gives this text in `ctx.aspect_ids`. */
  readonly id: string;
}

export class Aspects {
  private readonly classes = new Map<Definition, RuleClass>();
  private readonly known = new Map<Definition, Map<string, Aspect>>();

  /** Lists the aspects, each after those that it requires. */
  listed(definitions: readonly Definition[], source: ParameterSource): Aspect[] {
    const all = new Set<Definition>();
    const add = (definition: Definition): void => {
      if (all.has(definition)) return;
      definitionsIn(definition.argument("requires")).forEach(add);
      all.add(definition);
    };
    definitions.forEach(add);
    return Array.from(all, (definition) => this.withParameters(definition, source));
  }

  private withParameters(definition: Definition, source: ParameterSource): Aspect {
    const parameters = new Map<string, AttributeValue>();
    const given: string[] = [];
    for (const [name, schema] of parametersOf(definition)) {
      const value = source(name, schema);
      parameters.set(name, value ?? schema.default);
      if (value !== undefined)
        given.push(`${name}=${typeof value === "object" ? "?" : JSON.stringify(String(value))}`);
    }
    const values = given.join();
    const known = remember(this.known, definition, () => new Map<string, Aspect>());
    return remember(known, values, () => ({
      definition,
      ruleClass: remember(this.classes, definition, () => ruleClassOf(definition)),
      parameters,
      id: `${definition.file?.text ?? ""}%${definition.name}${values && `[${values}]`}`,
    }));
  }
}

export function parametersOf(definition: Definition): [string, Attribute][] {
  return attributeDefinitions(definition.argument("attrs"))
    .filter(([name]) => !name.startsWith("_"))
    .map(([name, { schema }]) => [name, schema]);
}

/** Makes a kind of rule from the definition of an aspect or a subrule. */
export function ruleClassOf(definition: Definition): RuleClass {
  const attrs = definition.argument("attrs");
  const own = attributeDefinitions(attrs).map(([name, { schema }]) => [name, schema] as const);
  const ruleClass = new RuleClass(
    {
      origin: "starlark",
      attributes: new Map<string, Attribute>([...own, ...borrowedAttributes(definition, 0)]),
      isTest: false,
      isExecutable: false,
      isOpen: attrs !== undefined && !(attrs instanceof Dict && attrs.size === own.length),
      outputs: null,
    },
    definition.args,
  );
  if (definition.file) ruleClass.exportAs(definition.name, definition.file);
  return ruleClass;
}

export function isKnownInFull({ definition, parameters }: Aspect, { modules }: LoadedWorkspace): boolean {
  const { type, file } = definition;
  const required = definition.argument("requires");
  return (
    type === "Aspect" &&
    file !== null &&
    !modules.get(file).guess &&
    !(required instanceof Unknown) &&
    definitionsIn(required).length === sequenceItems(required).length &&
    !(definition.argument("apply_to_generating_rules") instanceof Unknown) &&
    [...parameters.values()].every((value) => typeof value !== "object")
  );
}

export function requires(later: Aspect, earlier: Aspect): boolean {
  return sequenceItems(later.definition.argument("requires")).includes(earlier.definition);
}

/** Whether an aspect is given the providers of an earlier one on the same target. It is undefined if that is not known. */
export function sees(later: Aspect, earlier: Aspect): boolean | undefined {
  if (requires(later, earlier)) return true;
  const lists = listsIn(later.definition.argument("required_aspect_providers"));
  return meetsAny(lists, (provider) => advertises(earlier.ruleClass, provider));
}

/** Whether a kind of rule has the aspect's `required_providers`. It is undefined if that is not known. */
export function suits({ definition }: Aspect, ruleClass: RuleClass): boolean | undefined {
  const lists = listsIn(definition.argument("required_providers"));
  return lists.length === 0 || meetsAny(lists, (provider) => advertises(ruleClass, provider));
}

function listsIn(value: Value | undefined): (readonly Value[])[] {
  const items = value instanceof Unknown ? [value] : sequenceItems(value);
  const lists = items.map(sequenceItems);
  if (lists.some((list) => list.length > 0)) return lists;
  return items.length > 0 ? [items] : [];
}

function meetsAny(
  lists: readonly (readonly Value[])[],
  has: (provider: Provider) => boolean | undefined,
): boolean | undefined {
  const answers = lists.map((list) => list.map((each) => (each instanceof Provider ? has(each) : undefined)));
  if (answers.some((list) => list.every(Boolean))) return true;
  return answers.some((list) => !list.includes(false)) ? undefined : false;
}

const LANGUAGE_PROVIDER = /^(Cc|Java|Py|Proto|Sh|Objc)[A-Z]/;
/** Every version of these rules names its language's provider in `provides`. */
const ADVERTISERS = /^(cc_(library|binary|import)|java_library|proto_library)$/;

/** Only `provides` counts here, whatever an implementation returns. */
function advertises(ruleClass: RuleClass, provider: Provider): boolean | undefined {
  const answers = ruleClass.lineage.map((each) =>
    each.traits.origin === "starlark" ? isInProvides(each, provider) : isOfFamily(each, provider),
  );
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

function isInProvides(ruleClass: RuleClass, provider: Provider): boolean | undefined {
  const provides = ruleClass.argument("provides");
  const items = provides instanceof Unknown ? [provides] : sequenceItems(provides);
  if (items.includes(provider)) return true;
  // A rule set's provider may be the very one that Bazel has under that name.
  const mayBeSame = (item: Value): boolean =>
    item instanceof Provider
      ? item.name === provider.name && !(item.file && provider.file)
      : item instanceof Unknown;
  return items.some(mayBeSame) ? undefined : false;
}

function isOfFamily({ name, traits }: RuleClass, provider: Provider): boolean | undefined {
  if (traits.origin !== "native") return undefined;
  if (/^(filegroup|genrule|test_suite|genquery)$/.test(name)) return false;
  const isOfLanguage = LANGUAGE_PROVIDER.test(provider.name);
  if (provider.file) return isOfLanguage || provider.file.package.repository.facts.model ? undefined : false;
  const language = /^(cc|java|py|proto|sh)_(library|binary|test|import)$/.exec(name)?.[1];
  const wanted = /^(Cc|Java|Py|Proto)Info$/.exec(provider.name)?.[1]?.toLowerCase();
  if (!language || !wanted) return undefined;
  return language === wanted && (ADVERTISERS.test(name) || undefined);
}

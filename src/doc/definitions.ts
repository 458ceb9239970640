/** Describes what `rule`, `provider`, `macro` and their like have made, from the arguments that they got. */
import { words } from "../bazel/name-lists";
import { Dict } from "../starlark/values/tables";
import type { Value } from "../starlark/values/value";
import type { Attribute } from "../workspace/graph/attribute";
import type { Label } from "../workspace/graph/labels";
import { starlarkText } from "../workspace/graph/value-text";
import { AttributeDefinition, sequenceItems } from "../workspace/loading/globals/attr";
import { SymbolicMacro } from "../workspace/loading/globals/symbolic-macro";
import { RuleClass } from "../workspace/loading/rule-class";
import { Definition } from "../workspace/loading/values/definition";
import { Unknown } from "../workspace/loading/values/unknown";
import { dedent } from "./docstring-text";
import type { DocumentedSymbol, Parameter, SymbolKind } from "./page";

export type ShowLabel = (label: Label) => string;

/** The kind of symbol for each type of definition. */
const KINDS: ReadonlyMap<string, SymbolKind> = new Map([
  ["rule", "rule"],
  ["Provider", "provider"],
  ["macro", "macro"],
  ["Aspect", "aspect"],
  ["repository_rule", "repository_rule"],
  ["module_extension", "module_extension"],
]);

const NAME_DOCS: Partial<Record<SymbolKind, string>> = {
  rule: "A unique name for this target.",
  macro: "A unique name for this call of the macro. The names of its targets start with it.",
  repository_rule: "A unique name for this repository.",
};

const VISIBILITY: Parameter = {
  name: "visibility",
  doc: "Who may use the targets that this macro exports.",
  mandatory: false,
  default: "None",
  type: "label_list",
  nonconfigurable: true,
};

/** A macro inherits these from Bazel's rules, but they are internal or obsolete. */
const INTERNAL = words(
  "expect_failure transitive_configs applicable_licenses distribs heuristic_label_expansion",
);

/** These come first, and the others in the order of the alphabet. */
const LEADING = words("name deps src srcs data resource resources out outs hdrs");

/** Gives nothing for what has no place on a page, such as a transition. An extension's tag classes follow it. */
export function describeDefinition(
  name: string,
  definition: Definition,
  show: ShowLabel,
): DocumentedSymbol[] {
  const kind = KINDS.get(definition.type);
  if (kind === undefined) return [];
  const tags = entriesOf(definition.argument("tag_classes")).flatMap(([tag, value]) =>
    value instanceof Definition ? describe("tag_class", `${name}.${tag}`, value, show) : [],
  );
  return [describe(kind, name, definition, show), ...tags];
}

function describe(kind: SymbolKind, name: string, definition: Definition, show: ShowLabel): DocumentedSymbol {
  const aspectAttributes = stringsOf(definition.argument("attr_aspects"));
  const environment = stringsOf(definition.argument("environ"));
  const incomplete =
    ((definition instanceof RuleClass || definition instanceof SymbolicMacro) && definition.traits.isOpen) ||
    ["attrs", "fields", "tag_classes", "init"].some((each) => definition.argument(each) instanceof Unknown);
  return {
    kind,
    name,
    doc: textOf(definition.argument("doc")),
    parameters: kind === "provider" ? fieldsOf(definition) : attributesOf(kind, definition, show),
    ...(incomplete && { incomplete }),
    ...(definition.argument("finalizer") === true && { finalizer: true }),
    ...(aspectAttributes.length > 0 && { aspectAttributes }),
    ...(environment.length > 0 && { environment }),
  };
}

function fieldsOf(provider: Definition): Parameter[] {
  const fields = provider.argument("fields");
  return [
    ...stringsOf(fields).map((name) => ({ name, doc: "", mandatory: false })),
    ...entriesOf(fields).map(([name, doc]) => ({ name, doc: textOf(doc), mandatory: false })),
  ];
}

function attributesOf(kind: SymbolKind, definition: Definition, show: ShowLabel): Parameter[] {
  const all = declaredAttributes(definition, show);
  const doc = NAME_DOCS[kind];
  if (doc !== undefined) all.set("name", { name: "name", doc, mandatory: true, type: "name" });
  if (kind === "macro") all.set("visibility", VISIBILITY);
  const rank = ({ name }: Parameter): number =>
    LEADING.includes(name) ? LEADING.indexOf(name) : LEADING.length;
  return [...all.values()]
    .filter(({ name }) => !/^[_$]/.test(name))
    .sort((a, b) => rank(a) - rank(b) || (a.name < b.name ? -1 : 1));
}

/** Gives the attributes, with those of a rule's parent, and those that a macro inherits. */
function declaredAttributes(definition: Definition, show: ShowLabel): Map<string, Parameter> {
  const base = definition.argument("parent") ?? definition.argument("inherit_attrs");
  const inherited =
    base instanceof Definition ? declaredAttributes(base, show) : new Map<string, Parameter>();
  const all = definition instanceof SymbolicMacro ? new Map<string, Parameter>() : inherited;
  if (definition instanceof SymbolicMacro) {
    for (const [name, schema] of definition.attributes) {
      if (INTERNAL.includes(name) && !inherited.has(name)) continue;
      const known = inherited.get(name) ?? describeAttribute(name, schema, show);
      all.set(name, { ...known, default: known.mandatory ? undefined : "None" });
    }
  }
  for (const [name, value] of entriesOf(definition.argument("attrs"))) {
    if (value instanceof AttributeDefinition) {
      const doc = textOf(value.argument("doc"));
      const type = textOf(value.argument("type"));
      all.set(name, { ...describeAttribute(name, value.schema, show), doc, type });
    } else if (value !== null) all.set(name, { name, doc: "", mandatory: false, type: "unknown" });
  }
  return all;
}

function describeAttribute(name: string, schema: Attribute, show: ShowLabel): Parameter {
  const { type, isMandatory, allowedValues, providers = [] } = schema;
  const lists = providers.map((list) =>
    list.map((each) => (typeof each === "string" ? each : each.name)).filter(Boolean),
  );
  return {
    name,
    doc: "",
    mandatory: isMandatory,
    default: isMandatory ? undefined : defaultOf(schema, show),
    type,
    nonconfigurable: !schema.isConfigurable || undefined,
    values: allowedValues?.map((value) => starlarkText(value, show)),
    providers: lists.length > 0 && lists.every((list) => list.length > 0) ? lists : undefined,
  };
}

function defaultOf({ computed, default: value }: Attribute, show: ShowLabel): string {
  if (computed !== undefined) return "<computed>";
  return (value instanceof Unknown && configurationFieldText(value)) || starlarkText(value, show);
}

/** Only a build knows its value, so it shows as the call. An unknown's inputs are its arguments, then their keywords. */
function configurationFieldText({ origin, inputs }: Unknown): string | undefined {
  const [, first, second] = inputs;
  if (origin !== "configuration_field" || typeof first !== "string" || typeof second !== "string")
    return undefined;
  const isSwapped = inputs.slice(3).at(-1) === "fragment";
  const args = isSwapped ? [second, first] : [first, second];
  return `configuration_field(${args.map((text) => starlarkText(text)).join(", ")})`;
}

/** Gives the entries of a dict. Of a sum with an unknown, it gives those of the dicts that are known. */
function entriesOf(value: Value | undefined): (readonly [string, Value])[] {
  if (value instanceof Unknown) return value.known.flatMap(entriesOf);
  const entries = value instanceof Dict ? value.entries : [];
  return entries.filter((entry): entry is [string, Value] => typeof entry[0] === "string");
}

function stringsOf(value: Value | undefined): string[] {
  if (value instanceof Unknown) return value.known.flatMap(stringsOf);
  return sequenceItems(value).filter((item) => typeof item === "string");
}

function textOf(value: Value | undefined): string {
  return typeof value === "string" ? dedent(value) : "";
}

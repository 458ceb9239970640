/** https://bazel.build/rules/lib/toplevel/attr */
import { words } from "../../../bazel/name-lists";
import type { AttributeType } from "../../../bazel/rules/rule-schemas";
import { fail } from "../../../starlark/error";
import { elementsOf } from "../../../starlark/iteration";
import type { Thread } from "../../../starlark/thread";
import { builtin, byName, type Builtin } from "../../../starlark/values/builtin";
import { StarlarkFunction } from "../../../starlark/values/function";
import { List, Tuple } from "../../../starlark/values/sequences";
import { Namespace } from "../../../starlark/values/struct";
import { Dict } from "../../../starlark/values/tables";
import { truth, typeOf, type Value } from "../../../starlark/values/value";
import { didYouMean } from "../../../text/spelling";
import { emptyValueOf, type Attribute } from "../../graph/attribute";
import { convert } from "../convert";
import { evaluationOf } from "../evaluation";
import { Definition } from "../values/definition";
import { Provider } from "../values/provider";
import { Unknown } from "../values/unknown";

const EDGES =
  "allow_files allow_rules providers flags cfg aspects skip_validations for_dependency_resolution materializer";

/** Each function's parameters beyond the common ones. The first is the one that is given by position. */
const PARAMETERS: Readonly<Partial<Record<AttributeType, string>>> = {
  bool: "default",
  int: "default values",
  string: "default values",
  label: `default executable allow_single_file single_file ${EDGES}`,
  output: "doc default",
  int_list: "mandatory allow_empty non_empty default",
  string_list: "mandatory allow_empty non_empty default",
  label_list: `allow_empty non_empty default ${EDGES}`,
  output_list: "allow_empty non_empty default",
  string_dict: "allow_empty non_empty default",
  string_list_dict: "allow_empty non_empty default",
  label_keyed_string_dict: `allow_empty non_empty default ${EDGES}`,
  string_keyed_label_dict: `allow_empty default ${EDGES}`,
  label_list_dict: `allow_empty default ${EDGES}`,
};

export class AttributeDefinition extends Definition {
  constructor(
    readonly schema: Attribute,
    args: Dict,
  ) {
    super("Attribute", args);
  }
}

export const ATTR = new Namespace(
  "attr",
  byName([
    ...Object.entries(PARAMETERS).map(([type, own]) => declarer(type, type as AttributeType, own)),
    declarer("license", "any", "default"),
    declarer("dormant_label", "label", "default"),
    declarer("dormant_label_list", "label_list", "allow_empty default"),
  ]),
);

function declarer(name: string, type: AttributeType, own: string): Builtin {
  const parameters = words(`${own} doc mandatory${type.startsWith("output") ? "" : " configurable"}`);
  return builtin(`${name as "_"}(first?, /, **kwargs)`, (thread, first, given) => {
    if (first !== undefined) given.set(parameters[0] ?? "", first, thread);
    checkParameters(given, parameters);
    return new AttributeDefinition(
      schemaOf(type, given, thread),
      new Dict(["type"], [name]).update(given, thread),
    );
  });
}

/** Fails if an argument has a name that is not among the parameters. */
export function checkParameters(given: Dict, parameters: readonly string[]): void {
  const stray = (given.keys as string[]).find((key) => !parameters.includes(key));
  if (stray !== undefined) fail(`there is no parameter \`${stray}\`${didYouMean(stray, parameters)}`);
}

/** Lists those entries of an `attrs` argument that are known. */
export function attributeDefinitions(attrs: Value | undefined): [string, AttributeDefinition][] {
  const entries = attrs instanceof Dict ? attrs.entries : [];
  return entries.filter(
    (entry): entry is [string, AttributeDefinition] =>
      typeof entry[0] === "string" && entry[1] instanceof AttributeDefinition,
  );
}

export function rejectConfigurable(attrs: Value | undefined): void {
  for (const [name, definition] of attributeDefinitions(attrs))
    if (definition.argument("configurable") !== undefined)
      fail(`the attribute \`${name}\` has \`configurable\`, which only those of a macro can have`);
}

/** Fails unless the value is a function that is written in Starlark, or may be one. */
export function checkImplementation(value: Value): void {
  if (!(value instanceof StarlarkFunction || value instanceof Unknown))
    fail(`got ${typeOf(value)} for \`implementation\`, want a function that is written in Starlark`);
}

function schemaOf(type: AttributeType, given: Dict, thread: Thread): Attribute {
  const get = (name: string): Value => given.get(name, thread) ?? null;
  const listed = (name: string): readonly Value[] =>
    get(name) === null || get(name) instanceof Unknown ? [] : elementsOf(get(name), thread);
  const { home } = evaluationOf(thread);
  const usual = get("default");
  const cfg = get("cfg");
  const single = get("allow_single_file");
  if (single !== null && get("allow_files") !== null)
    fail("give either `allow_single_file` or `allow_files`");
  if (get("executable") === true && cfg === null)
    fail("an executable attribute needs a `cfg`", 'pass `cfg = "exec"` for a tool');
  const files = single ?? get("allow_files");
  if (typeof files === "string")
    fail("got string for `allow_files`, want a bool or a list", "put it in brackets");
  if (typeof cfg === "string" && !["target", "exec", "host", "data"].includes(cfg))
    fail(`got \`${cfg}\` for \`cfg\`, want "target", "exec" or a transition`);
  const values = listed("values");
  const aspects = get("aspects") instanceof Unknown ? [get("aspects")] : listed("aspects");
  const textsIn = (name: string): string[] => listed(name).filter((item) => typeof item === "string");
  return {
    type,
    isMandatory: get("mandatory") === true,
    isConfigurable: get("configurable") !== false && !type.startsWith("output"),
    default:
      usual === null || usual instanceof StarlarkFunction
        ? emptyValueOf(type)
        : convert(usual, type, home, thread),
    computed: usual instanceof StarlarkFunction ? usual : undefined,
    allowedValues:
      values.length > 0 && !values.some((value) => value instanceof Unknown)
        ? values.map((value) => convert(value, type, home, thread))
        : undefined,
    mustBeFilled: get("allow_empty") === false || get("non_empty") === true,
    isDependency: type.includes("label"),
    files: endingsOf(files),
    isSingleFile: single !== null && single !== false,
    isExecutable: get("executable") === true,
    providers: providerLists(listed("providers")),
    configuration: configurationOf(cfg),
    transition: cfg === null || typeof cfg === "string" ? undefined : cfg,
    hasAspects: aspects.length > 0,
    aspects,
    allowedRules: get("allow_rules") === null ? undefined : textsIn("allow_rules"),
    flags: textsIn("flags"),
  };
}

function endingsOf(files: Value): Attribute["files"] {
  if (isSequence(files)) return sequenceItems(files).filter((item) => typeof item === "string");
  return files instanceof Unknown || truth(files) ? true : [];
}

function configurationOf(cfg: Value): Attribute["configuration"] {
  if (cfg === null || cfg === "target") return "target";
  if (cfg instanceof Definition && cfg.argument("builtIn") === "target") return "target";
  if (cfg === "exec" || cfg === "host") return "exec";
  return cfg instanceof Definition && cfg.type === "ExecTransitionFactory" ? "exec" : "transition";
}

function providerLists(given: readonly Value[]): (Provider | Unknown | string)[][] {
  const lists =
    given.length === 0 || given.some(isSequence)
      ? given.map((each) => (isSequence(each) ? each.items : [each]))
      : [given];
  return lists.map((list) =>
    list.map((each) =>
      each instanceof Provider || each instanceof Unknown || typeof each === "string"
        ? each
        : fail(`got ${typeOf(each)} in \`providers\`, want a provider`),
    ),
  );
}

function isSequence(value: Value | undefined): value is List | Tuple {
  return value instanceof List || value instanceof Tuple;
}

/** Gives the items of a list or a tuple, and none for any other value. */
export function sequenceItems(value: Value | undefined): readonly Value[] {
  return isSequence(value) ? value.items : [];
}

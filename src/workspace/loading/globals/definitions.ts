/** `rule`, `aspect`, `transition` and the other functions with which a .bzl file defines things. */
import { words } from "../../../bazel/name-lists";
import type { AttributeType } from "../../../bazel/rules/rule-schemas";
import { fail } from "../../../starlark/error";
import type { Thread } from "../../../starlark/thread";
import { builtin, byName, type Builtin } from "../../../starlark/values/builtin";
import { Namespace } from "../../../starlark/values/struct";
import { Dict } from "../../../starlark/values/tables";
import { typeOf, type Value } from "../../../starlark/values/value";
import type { Attribute } from "../../graph/attribute";
import { checkDefining, evaluationOf } from "../evaluation";
import { attributesOf, commonAttributes, RuleClass } from "../rule-class";
import { Definition } from "../values/definition";
import { Unknown } from "../values/unknown";
import {
  aspectParameterProblem,
  borrowedAttributes,
  checkAspect,
  checkListedAspects,
  checkSubrule,
  ImplementationRun,
} from "./aspect";
import {
  AttributeDefinition,
  attributeDefinitions,
  checkImplementation,
  checkParameters,
  rejectConfigurable,
} from "./attr";
import { checkExtensionIsAllowed, checkParent, overriding } from "./extended-rule";
import { builtInTransition, TRANSITION_DEFINERS } from "./transition";

const RULE_PARAMETERS =
  words(`implementation test attrs outputs executable output_to_genfiles fragments host_fragments
  _skylark_testable toolchains incompatible_use_toolchain_transition doc provides dependency_resolution_rule
  exec_compatible_with analysis_test build_setting cfg exec_groups initializer parent extendable subrules name
  compile_one_filetype`);

export const RULE = builtin("rule(first?, test?, /, **kwargs)", (thread, first, test, given) => {
  if (first !== undefined) given.set("implementation", first, thread);
  if (test !== undefined) given.set("test", test, thread);
  checkParameters(given, RULE_PARAMETERS);
  const get = (name: string): Value => given.get(name, thread) ?? null;
  if (get("implementation") === null) fail("missing the argument `implementation`");
  checkDefining(thread, "rule");
  checkImplementation(get("implementation"));
  checkExtensionIsAllowed(get, evaluationOf(thread));
  const setting = get("build_setting");
  if (setting !== null && get("cfg") !== null) fail("a build setting cannot have a `cfg`");
  if (get("parent") instanceof Unknown) return get("parent");
  const parent = get("parent") === null ? undefined : checkParent(get("parent"), get);
  const base = parent?.traits;
  const isTest = get("test") === true || get("analysis_test") === true || base?.isTest === true;
  const isExecutable = isTest || get("executable") === true || base?.isExecutable === true;
  const common = commonAttributes(isTest, isExecutable);
  const own = ruleAttributes(get("attrs"), thread);
  const clash = [...own.attributes.keys()].find((name) => common.has(name) && !OVERRIDABLE.includes(name));
  if (clash !== undefined) fail(`every rule has the attribute \`${clash}\`, so it cannot be declared`);
  const attributes = new Map([
    ...common,
    ...(base?.attributes ?? []),
    ...(parent ? overriding(parent, own.attributes, get("attrs")) : own.attributes),
    ...borrowedAttributes({ argument: (name) => get(name) ?? undefined }, base?.attributes.size ?? 0),
  ]);
  if (setting !== null) {
    const type = setting instanceof Definition ? (setting.argument("type") as AttributeType) : "any";
    const added = attributesOf({ [type]: "build_setting_default!" }, { string: "help scope" });
    for (const [name, attribute] of added) if (!attributes.has(name)) attributes.set(name, attribute);
  }
  const isOpen = own.isOpen || setting instanceof Unknown || base?.isOpen === true;
  const outputs = base?.outputs ?? get("outputs");
  const flaw = isOpen ? undefined : aspectParameterProblem(get("attrs"), attributes);
  return new RuleClass(
    { origin: "starlark", attributes, isTest, isExecutable, isOpen, outputs, flaw },
    given,
    evaluationOf(thread).site,
  );
});

/** A rule's `attrs` cannot have all that a macro's can. */
function ruleAttributes(attrs: Value, thread: Thread): ReturnType<typeof declaredAttributes> {
  if (attrs instanceof Dict && attrs.values.includes(null))
    fail("got None among a rule's `attrs`, want attributes from `attr`");
  rejectConfigurable(attrs);
  checkListedAspects(attrs);
  for (const [name, { schema }] of attributeDefinitions(attrs))
    if (schema.computed !== undefined && !name.startsWith("_"))
      fail(
        `the default of \`${name}\` is a function, so the attribute must be private`,
        `call it \`_${name}\``,
      );
  return declaredAttributes(attrs, thread);
}

const UNKNOWN_ATTRIBUTE: Attribute = {
  type: "any",
  isMandatory: false,
  isConfigurable: true,
  default: null,
  isDependency: true,
  files: true,
  configuration: "transition",
};

/** Only some versions of Bazel give these to every rule, so a rule may declare them. */
const OVERRIDABLE = words(
  "package_metadata aspect_hints exec_group_compatible_with applicable_licenses output_licenses",
);

/** Reads an `attrs` argument. It is open if some of it is unknown. */
export function declaredAttributes(
  attrs: Value,
  thread: Thread,
): { attributes: Map<string, Attribute>; isOpen: boolean } {
  const attributes = new Map<string, Attribute>();
  if (attrs instanceof Unknown) {
    for (const part of attrs.known)
      for (const entry of declaredAttributes(part, thread).attributes) attributes.set(...entry);
    return { attributes, isOpen: true };
  }
  if (attrs !== null && !(attrs instanceof Dict)) fail(`got ${typeOf(attrs)} for \`attrs\`, want dict`);
  // After a guess, the dict may lack what it would have had.
  const isOpen = evaluationOf(thread).guess !== null;
  for (const [name, value] of attrs?.entries ?? []) {
    if (typeof name !== "string") fail(`got ${typeOf(name)} as the name of an attribute, want string`);
    if (!/^[A-Za-z_]\w*$/.test(name)) fail(`\`${name}\` cannot be the name of an attribute`);
    if (value instanceof AttributeDefinition) attributes.set(name, value.schema);
    else if (value instanceof Unknown) attributes.set(name, UNKNOWN_ATTRIBUTE);
    else if (value !== null)
      fail(`got ${typeOf(value)} for the attribute \`${name}\`, want one from \`attr\``);
  }
  return { attributes, isOpen };
}

/** Calling one of these is for another phase than loading. */
class Opaque extends Definition {
  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    const evaluation = evaluationOf(thread);
    if (this.type === "Subrule" && evaluation instanceof ImplementationRun)
      return evaluation.callSubrule(this, args, names);
    if (this.type === "Subrule" && evaluation.builder)
      fail("a subrule can be called only from the implementation of a rule or an aspect");
    if (this.type === "repository_rule") evaluation.noteCall?.(this, args, names);
    return new Unknown(evaluation.session, this.type, this.name);
  }
}

function opaque(name: string, type: string, fixed: readonly [string, Value][] = []): Builtin {
  return builtin(`${name as "_"}(*args, **kwargs)`, (thread, args, given) => {
    for (const [key, value] of fixed) given.set(key, value, thread);
    const first = type === "tag_class" ? "attrs" : "implementation";
    args.forEach((value, at) => given.set(at === 0 ? first : at, value, thread));
    const definition = new Opaque(type, given);
    if (type === "Aspect") checkAspect(definition, thread);
    else if (type === "Subrule") checkSubrule(definition);
    return definition;
  });
}

export const DEFINERS: readonly Builtin[] = Object.entries({
  aspect: "Aspect",
  exec_group: "exec_group",
  subrule: "Subrule",
  repository_rule: "repository_rule",
  module_extension: "module_extension",
  tag_class: "tag_class",
})
  .map(([name, type]) => opaque(name, type))
  .concat(TRANSITION_DEFINERS);

export const CONFIG = new Namespace(
  "config",
  byName([
    ...["bool", "int", "string", "string_list"].map((type) => opaque(type, "BuildSetting", [["type", type]])),
    opaque("string_set", "BuildSetting", [
      ["type", "string_list"],
      ["isSet", true],
    ]),
    builtInTransition("exec", "exec", "exec_group"),
    builtInTransition("none", "opaque"),
    builtInTransition("target", "target"),
  ]),
);

/** Runs the initializers of a rule and of its parents, which may change the arguments of a call. */
import { fail } from "../../starlark/error";
import { call } from "../../starlark/operations";
import { Dict } from "../../starlark/values/tables";
import { freezeAll, typeOf, type Value } from "../../starlark/values/value";
import { convert, toStarlark } from "./convert";
import { mayUsePrivateApi } from "./globals/extended-rule";
import type { PackageBuilder } from "./package-builder";
import { commonAttributes, type RuleClass } from "./rule-class";
import { Unknown } from "./values/unknown";

/** Gives the arguments once each initializer has had them, the child's first. */
export function initialized(
  builder: PackageBuilder,
  ruleClass: RuleClass,
  args: readonly Value[],
  names: readonly string[],
): [readonly Value[], readonly string[]] {
  let all: Dict | undefined;
  for (const each of ruleClass.lineage) {
    const initializer = each.argument("initializer");
    if (initializer === undefined) continue;
    all ??= new Dict([...names], [...args]);
    const changes = callInitializer(builder, each, initializer, all);
    if (changes === null) continue;
    if (!(changes instanceof Dict)) fail(`an initializer must return a dict, not ${typeOf(changes)}`);
    for (const [name, value] of changes.entries) change(builder, each, all, name, value);
  }
  return all ? [all.values, all.keys as string[]] : [args, names];
}

/** An initializer is given the name, and those of the rule's own attributes that are set. */
function callInitializer(
  builder: PackageBuilder,
  ruleClass: RuleClass,
  initializer: Value,
  all: Dict,
): Value {
  const { thread, loaded } = builder;
  const isCommon = commonTo(ruleClass);
  const names: string[] = [];
  const values: Value[] = [];
  for (const [name, value] of all.entries as [string, Value][]) {
    const attribute = name === "name" || !isCommon(name) ? ruleClass.attributes.get(name) : undefined;
    if (!attribute || value === null) continue;
    names.push(name);
    values.push(toStarlark(convert(value, attribute.type, loaded.id, thread), thread));
  }
  freezeAll(values);
  builder.isInitializing = true;
  const changes = call(initializer, values, names, thread);
  builder.isInitializing = false;
  return changes;
}

function change(
  { thread }: PackageBuilder,
  ruleClass: RuleClass,
  all: Dict,
  name: Value,
  value: Value,
): void {
  if (typeof name !== "string")
    fail(`got ${typeOf(name)} from an initializer as an attribute's name, want string`);
  if (name === "name") {
    if (value !== all.get(name, thread) && !(value instanceof Unknown))
      fail("an initializer cannot change the name of the target");
    return;
  }
  if (commonTo(ruleClass)(name))
    fail(`an initializer can set only the rule's own attributes, and not \`${name}\``, "set it in a macro");
  const home = ruleClass.file?.package;
  if (name.startsWith("_")) {
    if (home && !mayUsePrivateApi(home, thread.session))
      fail(`an initializer cannot set the private attribute \`${name}\``);
    return;
  }
  // A string is a label of the package that defines the rule, unless it names an output.
  const type = ruleClass.attributes.get(name)?.type;
  const isRelative = home && type && value !== null && type !== "any" && !type.startsWith("output");
  all.set(name, isRelative ? toStarlark(convert(value, type, home, thread), thread) : value, thread);
}

/** Tells whether an attribute is one that Bazel gives the rule, and not one that its `attrs` declare. */
function commonTo({ traits, lineage }: RuleClass): (name: string) => boolean {
  const common = commonAttributes(traits.isTest, traits.isExecutable);
  const declares = (attrs: Value | undefined, name: string): boolean =>
    attrs instanceof Dict && attrs.keys.includes(name);
  return (name) => common.has(name) && !lineage.some((each) => declares(each.argument("attrs"), name));
}

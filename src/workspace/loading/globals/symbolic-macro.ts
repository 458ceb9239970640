/** https://bazel.build/extending/macros */
import { fail } from "../../../starlark/error";
import { call } from "../../../starlark/operations";
import type { Thread } from "../../../starlark/thread";
import { builtin } from "../../../starlark/values/builtin";
import { Dict } from "../../../starlark/values/tables";
import { freezeAll, typeOf, type Value } from "../../../starlark/values/value";
import {
  Choice,
  forEachLabel,
  isList,
  labelsIn,
  Selection,
  type Attribute,
  type AttributeValue,
} from "../../graph/attribute";
import type { Label } from "../../graph/labels";
import type { MacroCall } from "../../graph/package";
import { toStarlark } from "../convert";
import { builderOf } from "../evaluation";
import type { PackageBuilder } from "../package-builder";
import { readAttributes, type Schema } from "../read-attributes";
import { commonAttributes, RuleClass } from "../rule-class";
import { Definition } from "../values/definition";
import { Unknown } from "../values/unknown";
import { declaredAttributes } from "./definitions";

export function followsNamingRule(name: string, macroName: string): boolean {
  return name === macroName || (name.startsWith(macroName) && /^[_.-]./.test(name.slice(macroName.length)));
}

export class SymbolicMacro extends Definition implements Schema {
  readonly mandatory: readonly string[];

  constructor(
    readonly attributes: ReadonlyMap<string, Attribute>,
    readonly traits: Schema["traits"],
    args: Dict,
  ) {
    super("macro", args);
    this.mandatory = [...attributes].filter(([, { isMandatory }]) => isMandatory).map(([name]) => name);
  }

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    const builder = builderOf(thread, this.name || "a macro");
    if (!this.file) fail("a macro must be assigned to a global of its .bzl file before it is called");
    if (args.length > names.length) fail(`\`${this.name}\` takes only named arguments`);
    const name = builder.labelFor(args[names.indexOf("name")], this.name)?.name;
    if (name === undefined) return null;
    const { macro: parent, loaded } = builder;
    const isFinalizer = this.argument("finalizer") === true;
    if (parent && isFinalizer && !parent.isFinalizer)
      fail("only a BUILD file or a finalizer can call a finalizer");
    if (parent && !followsNamingRule(name, parent.name))
      builder.report("macro-naming", `the macro \`${parent.name}\` cannot call one named \`${name}\``, {
        hint: namingHint(parent.name),
      });
    if (name !== parent?.name) {
      if (builder.macroNames.has(name))
        builder.report("name-clash", `\`${name}\` is already the name of a macro`, { attribute: "name" });
      builder.macroNames.add(name);
    }

    const problemsBefore = loaded.problems.length;
    const values = readAttributes(builder, this, args, names);
    if (loaded.problems.length > problemsBefore) {
      loaded.isAborted = true;
      return null;
    }
    const given = new Set<Label>();
    for (const [key, value] of values)
      if (key !== "visibility") forEachLabel(value, (label) => given.add(label));
    if (!parent) for (const label of given) builder.mentioned.push([label, builder.thread.site]);
    values.set("visibility", visibilityOf(values.get("visibility"), builder));
    const macro = {
      name,
      definedIn: this.file.package,
      isFinalizer: isFinalizer || parent?.isFinalizer === true,
      parent,
      given,
    };
    const { frame } = thread;
    const at = frame?.at ?? null;
    if (!isFinalizer || parent) this.expand(builder, macro, values);
    else
      builder.finalizers.push(() => {
        thread.frame = frame;
        if (frame) frame.at = at;
        this.expand(builder, macro, values);
      });
    return null;
  }

  private expand(
    builder: PackageBuilder,
    macro: MacroCall,
    values: ReadonlyMap<string, AttributeValue>,
  ): void {
    const { thread, loaded } = builder;
    const names = [...new Set([...this.attributes.keys(), ...values.keys()])];
    const args = names.map((name) => {
      const attribute = this.attributes.get(name);
      const value = values.get(name) ?? attribute?.default ?? null;
      const isWrapped = attribute?.isConfigurable && value !== null && !(value instanceof Selection);
      const always = loaded.id.parse("//conditions:default");
      return toStarlark(isWrapped ? new Selection([new Choice([[always, value]], "")]) : value, thread);
    });
    freezeAll(args);
    builder.macro = macro;
    const result = call(this.argument("implementation") ?? null, args, names, thread);
    builder.macro = macro.parent;
    if (result !== null && !(result instanceof Unknown))
      fail(`the implementation of \`${this.name}\` must return None, not ${typeOf(result)}`);
  }
}

export function namingHint(macroName: string): string {
  return `use \`${macroName}\`, alone or followed by \`_\`, \`-\` or \`.\` and more`;
}

/** A macro's visibility is what the caller asked for, and the caller itself. */
function visibilityOf(given: AttributeValue | undefined, { macro, loaded }: PackageBuilder): AttributeValue {
  const asked = given ?? (macro ? undefined : loaded.defaults.get("visibility")) ?? [];
  if (!isList(asked)) return asked;
  const labels = labelsIn(asked).filter(({ text }) => text !== "//visibility:private");
  const open = labels.find(({ text }) => text === "//visibility:public");
  return open ? [open] : [...new Set([...labels, (macro?.definedIn ?? loaded.id).label("__pkg__")])];
}

export const MACRO = builtin(
  "macro(implementation, attrs?, inherit_attrs?, finalizer?: bool, doc?: string|None)",
  (thread, implementation, attrs = null, source = null, finalizer = false, doc = null) => {
    const own = declaredAttributes(attrs, thread);
    const common = commonAttributes(false, false);
    const isSchema = source instanceof RuleClass || source instanceof SymbolicMacro;
    if (!isSchema && source !== null && source !== "common" && !(source instanceof Unknown))
      fail(`got ${typeOf(source)} for \`inherit_attrs\`, want a rule, a macro or "common"`);
    const attributes = new Map<string, Attribute>();
    const inherited = isSchema ? source.attributes : common;
    for (const [name, attribute] of source === null ? [] : inherited) {
      const isRemoved = attrs instanceof Dict && attrs.get(name, thread) === null;
      if (!isRemoved && !/^(_|\$|generator_)/.test(name))
        attributes.set(name, { ...attribute, default: null });
    }
    for (const name of ["name", "visibility"]) {
      if (own.attributes.has(name))
        fail(`every macro has the attribute \`${name}\`, so it cannot be declared`);
      attributes.set(name, common.get(name) as Attribute);
    }
    const isOpen = own.isOpen || source instanceof Unknown || (isSchema && source.traits.isOpen);
    const args = new Dict(
      ["implementation", "attrs", "inherit_attrs", "finalizer", "doc"],
      [implementation, attrs, source, finalizer, doc],
    );
    return new SymbolicMacro(
      new Map([...attributes, ...own.attributes]),
      { isOpen, origin: "starlark" },
      args,
    );
  },
);

/** https://bazel.build/extending/macros */
import { followsNamingRule, namingHint } from "../../../bazel/macro-names";
import { fail, Fault } from "../../../starlark/error";
import { call } from "../../../starlark/operations";
import type { Thread } from "../../../starlark/thread";
import { builtin } from "../../../starlark/values/builtin";
import { StarlarkFunction } from "../../../starlark/values/function";
import { Dict } from "../../../starlark/values/tables";
import { freezeAll, typeOf, type Value } from "../../../starlark/values/value";
import { didYouMean } from "../../../text/spelling";
import {
  Choice,
  isList,
  labelsIn,
  Selection,
  type Attribute,
  type AttributeValue,
} from "../../graph/attribute";
import type { Label } from "../../graph/labels";
import { macroCallsFrom, type MacroCall } from "../../graph/package";
import { isGroupLabel } from "../../graph/visibility";
import { reject } from "../../problem";
import { toStarlark } from "../convert";
import { builderOf, checkDefining } from "../evaluation";
import type { PackageBuilder } from "../package-builder";
import { readAttributes, type Schema } from "../read-attributes";
import { commonAttributes, RuleClass } from "../rule-class";
import { Definition } from "../values/definition";
import { Unknown } from "../values/unknown";
import { checkImplementation } from "./attr";
import { declaredAttributes } from "./definitions";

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
    if (parent) this.checkCaller(builder, parent, name, isFinalizer);

    const problemsBefore = loaded.problems.length;
    const values = readAttributes(builder, this, args, names);
    if (loaded.problems.length > problemsBefore) {
      loaded.isAborted = true;
      return null;
    }
    const { site } = builder.thread;
    const given = this.labelsAmong(values);
    if (!parent) for (const label of given) builder.mentioned.push([label, site]);
    values.set("visibility", visibilityOf(values.get("visibility"), builder));
    const macro: MacroCall = {
      name,
      definition: this,
      definedIn: this.file.package,
      isFinalizer,
      parent,
      site,
      given,
      isOpen: this.traits.isOpen || [...this.attributes.values()].some(({ type }) => type === "any"),
    };
    builder.addMacro(macro);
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

  private checkCaller(builder: PackageBuilder, parent: MacroCall, name: string, isFinalizer: boolean): void {
    if (isFinalizer && !parent.isFinalizer) fail("only a BUILD file or a finalizer can call a finalizer");
    if (macroCallsFrom(parent).some(({ definition }) => definition === this))
      fail(`the macro \`${this.name}\` is called recursively`);
    if (!followsNamingRule(name, parent.name))
      builder.report("macro-naming", `the macro \`${parent.name}\` cannot call one named \`${name}\``, {
        hint: namingHint(parent.name),
      });
  }

  /** The caller passes in the labels of the public attributes, with their defaults, but not the conditions. */
  private labelsAmong(values: ReadonlyMap<string, AttributeValue>): Set<Label> {
    const labels = new Set<Label>();
    for (const name of new Set([...this.attributes.keys(), ...values.keys()])) {
      const attribute = this.attributes.get(name);
      if (name.startsWith("_") || attribute?.isDependency === false) continue;
      const value = values.get(name) ?? null;
      for (const label of labelsIn(value)) labels.add(label);
      if (mayBeDefault(value)) for (const label of labelsIn(attribute?.default ?? null)) labels.add(label);
    }
    return labels;
  }

  private expand(
    builder: PackageBuilder,
    macro: MacroCall,
    values: ReadonlyMap<string, AttributeValue>,
  ): void {
    const { thread, loaded } = builder;
    const implementation = this.argument("implementation") ?? null;
    // Any parameter may stand for an attribute that is not known, and is then None unless it is given.
    const parameters =
      this.traits.isOpen && implementation instanceof StarlarkFunction ? implementation.unit.parameters : [];
    const names = [...new Set([...this.attributes.keys(), ...values.keys(), ...parameters])];
    const always = loaded.id.parse("//conditions:default");
    const args = names.map((name) => {
      const attribute = this.attributes.get(name);
      const value = values.get(name) ?? attribute?.default ?? null;
      const isWrapped = attribute?.isConfigurable && value !== null && !(value instanceof Selection);
      return toStarlark(isWrapped ? new Selection([new Choice([[always, value]], "")]) : value, thread);
    });
    freezeAll(args);
    const { recursionFloor } = thread;
    thread.recursionFloor = thread.frame;
    builder.macro = macro;
    const result = this.excusingUnknowns(builder, () => call(implementation, args, names, thread));
    builder.macro = macro.parent;
    thread.recursionFloor = recursionFloor;
    if (result !== null && !(result instanceof Unknown))
      fail(`the implementation of \`${this.name}\` must return None, not ${typeOf(result)}`);
  }

  /** An implementation may fail only because it was not given an attribute that it inherits from an unknown. */
  private excusingUnknowns({ thread }: PackageBuilder, work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      const source = this.argument("inherit_attrs");
      if (error instanceof Fault && source instanceof Unknown) thread.noteGuess(source);
      throw error;
    }
  }
}

/** `None` stands for the attribute's default, also in a branch of a `select`. */
function mayBeDefault(value: AttributeValue): boolean {
  if (!(value instanceof Selection)) return value === null;
  return value.parts.some(
    (part) => part instanceof Choice && part.branches.some(([, each]) => each === null),
  );
}

/** A macro's visibility is what the caller asked for, and the caller itself. */
function visibilityOf(given: AttributeValue | undefined, { macro, loaded }: PackageBuilder): AttributeValue {
  const asked = given ?? (macro ? undefined : loaded.defaults.get("visibility")) ?? [];
  if (!isList(asked)) return asked;
  const labels = labelsIn(asked).filter(({ text }) => text !== "//visibility:private");
  const slip = labels.find((label) => label.package.text === "//visibility" && isGroupLabel(label));
  if (slip)
    reject("missing-target", `there is no ${slip.text}${didYouMean(slip.name, ["public", "private"])}`, {
      attribute: "visibility",
      literal: slip,
    });
  const open = labels.find(({ text }) => text === "//visibility:public");
  if (open) return [open];
  const caller = (macro?.definedIn ?? loaded.id).label("__pkg__");
  return [...new Set([...labels, caller])].sort((a, b) => (a.text < b.text ? -1 : 1));
}

export const MACRO = builtin(
  "macro(*, implementation, attrs?, inherit_attrs?, finalizer?: bool, doc?: string|None)",
  (thread, implementation, attrs = null, source = null, finalizer = false, doc = null) => {
    checkDefining(thread, "macro");
    checkImplementation(implementation);
    if (source !== null && implementation instanceof StarlarkFunction && implementation.unit.kwargsSlot < 0)
      fail("the implementation of a macro with `inherit_attrs` needs `**kwargs`");
    const own = declaredAttributes(attrs, thread);
    for (const [name, { computed, default: usual }] of own.attributes)
      if (computed !== undefined || (usual instanceof Unknown && usual.origin === "configuration_field"))
        fail(
          `the default of a macro's attribute \`${name}\` cannot be a function or a \`configuration_field\``,
        );
    const named = attrs instanceof Dict ? attrs.keys : [];
    const attributes = inheritedFrom(source, named);
    for (const [name, attribute] of commonAttributes(false, false)) {
      if (name !== "name" && name !== "visibility") continue;
      if (named.includes(name)) fail(`every macro has the attribute \`${name}\`, so it cannot be declared`);
      attributes.set(name, attribute);
    }
    const base = source instanceof RuleClass || source instanceof SymbolicMacro ? source : undefined;
    const inheritsUnknown =
      source instanceof Unknown ||
      (source instanceof SymbolicMacro && source.traits.inheritsUnknown === true);
    const isOpen = own.isOpen || inheritsUnknown || base?.traits.isOpen === true;
    const args = new Dict(
      ["implementation", "attrs", "inherit_attrs", "finalizer", "doc"],
      [implementation, attrs, source, finalizer, doc],
    );
    return new SymbolicMacro(
      new Map([...attributes, ...own.attributes]),
      { isOpen, origin: "starlark", inheritsUnknown },
      args,
    );
  },
);

/** A macro inherits neither private attributes nor those that Bazel sets, and `applicable_licenses` is only an alias. */
const NOT_INHERITED = /^(_|\$|generator_(name|function|location)$|applicable_licenses$)/;

/** An inherited attribute has no default. `named` are those that the macro declares or removes. */
function inheritedFrom(source: Value, named: readonly Value[]): Map<string, Attribute> {
  const attributes = new Map<string, Attribute>();
  if (source === null) return attributes;
  const isSchema = source instanceof RuleClass || source instanceof SymbolicMacro;
  if (!isSchema && source !== "common" && !(source instanceof Unknown))
    fail(`got ${typeOf(source)} for \`inherit_attrs\`, want a rule, a macro or "common"`);
  for (const [name, attribute] of isSchema ? source.attributes : commonAttributes(false, false)) {
    if (named.includes(name) || NOT_INHERITED.test(name)) continue;
    attributes.set(name, { ...attribute, default: null, computed: undefined });
  }
  return attributes;
}

/** Collects the targets of a package while its BUILD file runs. As in Bazel, a wrong rule does not stop the file. */
import { labelProblem } from "../../bazel/label-syntax";
import type { Frame } from "../../starlark/thread";
import { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import { forEachLabel, partsOf, stringsIn, type AttributeValue, type Choice } from "../graph/attribute";
import { Label } from "../graph/labels";
import {
  macroCallsFrom,
  ruleOrSelf,
  valueOf,
  type MacroCall,
  type Package,
  type Rule,
  type Target,
} from "../graph/package";
import { IMPLICIT_TESTS, tagFilterOf } from "../graph/suites";
import { outermost, reject, type Focus, type Site } from "../problem";
import type { Globber } from "../repositories/globber";
import type { Layout } from "../repositories/layout";
import { BuildGuesses } from "./build-guesses";
import type { Evaluation } from "./evaluation";
import { implicitOutputs, computeDefaults } from "./implied";
import { initialized } from "./initializers";
import { isMisshapen } from "./misshapen";
import { readAttributes } from "./read-attributes";
import { isGuessedAttribute, isOutputAttribute, unknownRule, type RuleClass } from "./rule-class";
import { nameIn, openFor, type UnknownCall } from "./unknown-calls";
import { UNKNOWN_TEXT, Unknown } from "./values/unknown";

export class PackageBuilder {
  /** The symbolic macro that is running. */
  macro: MacroCall | null = null;
  /** Where a macro calls another with its own name, the name is the inner one's. */
  private readonly macros = new Map<string, MacroCall>();
  /** Whether a rule's initializer is running. */
  isInitializing = false;
  /** The finalizers run when the BUILD file has ended. */
  readonly finalizers: (() => void)[] = [];
  readonly globber: Globber;
  /** A folder out of sight that a glob has met. Once there is one, globs may give too little. */
  hiddenFolder: Unknown | undefined;
  /** The source files that macros were given. */
  readonly mentioned: [Label, Site][] = [];
  private readonly unknownCalls: UnknownCall[] = [];
  /** An unknown that is called with no `name` before the first rule may be a macro that calls `package`. */
  private maySetDefaults: Unknown | undefined;
  readonly guesses = new BuildGuesses(this);

  constructor(
    readonly loaded: Package,
    readonly layout: Layout,
    readonly thread: Evaluation,
  ) {
    this.globber = layout.globber(loaded.id.path, thread.budget, (folder) => {
      this.hiddenFolder ??= new Unknown(thread.session, loaded.id.repository.package(folder).text, "");
    });
    this.addSource(loaded.buildFile, null);
  }

  /** A mistake that follows from a guess is none, though an unknown attribute is still likely to be one. */
  report(rule: string, message: string, focus: Focus = {}, at: Site = this.thread.site): void {
    if (!this.thread.isGuessing) this.loaded.problems.push({ ...focus, rule, message, at });
    else if (rule === "unknown-attribute")
      this.loaded.doubts.push({ ...focus, rule, message, at, isDoubtful: true });
  }

  /** The label that a `name` argument gives, or null if it is unknown. */
  labelFor(name: Value | undefined, kind: string): Label | null {
    if (typeof name === "string") this.thread.keepText(name);
    if (name instanceof Unknown || (typeof name === "string" && name.includes(UNKNOWN_TEXT))) {
      this.loaded.noteUnbounded(name instanceof Unknown ? name.origin : (this.thread.guess?.origin ?? ""));
      return null;
    }
    if (name === undefined || name === null) reject("missing-attribute", `\`${kind}\` needs a \`name\``);
    if (typeof name !== "string")
      reject("attribute-type", "a `name` must be a string", { attribute: "name" });
    const problem = name.includes(":") ? "it has a `:`" : labelProblem(`:${name}`);
    if (problem !== undefined)
      reject("invalid-label", `\`${name}\` is not a name: ${problem}`, { attribute: "name" });
    return this.loaded.id.label(name);
  }

  addRule(ruleClass: RuleClass, given: readonly Value[], givenNames: readonly string[]): void {
    const { thread, loaded } = this;
    const [args, names] = initialized(this, ruleClass, given, givenNames);
    const label = this.labelFor(args[names.indexOf("name")], ruleClass.name);
    if (!label) return;
    thread.spend(100);
    const rule: Rule = {
      kind: "rule",
      label,
      owner: loaded,
      site: thread.site,
      ruleClass,
      attributes: readAttributes(this, ruleClass, args, names),
      implied: null,
      outputs: NO_OUTPUTS,
      macro: this.macro,
      generatorName: this.generatorName(label.name),
      isGuessed: thread.isGuessing,
    };
    if (!this.add(rule)) return;
    // An attribute that was lost to a guess may be an output.
    if (
      ruleClass.traits.isOpen &&
      ruleClass.traits.origin === "starlark" &&
      names.some((name) => !ruleClass.attributes.has(name))
    )
      this.noteUnknownCall(ruleClass.file?.text ?? "", args, names);
    computeDefaults(rule, thread);
    const outputs = implicitOutputs(rule, thread);
    for (const [name, value] of rule.attributes) {
      if (!isOutputAttribute(ruleClass, name)) continue;
      forEachLabel(value, (each) => {
        if (each.package === loaded.id) outputs.push([name, each]);
      });
      // A wrong value is held as an unknown too, and has the package as its origin.
      const unknown = [value, ...partsOf(value)].find((part) => part instanceof Unknown);
      if (unknown && unknown.origin !== loaded.id.text) loaded.noteUnbounded(unknown.origin);
    }
    if (outputs.length === 0) return;
    rule.outputs = outputs.filter(
      ([attribute, output]) =>
        // A rule may have the name of its output, which then cannot be referred to.
        output === label ||
        this.add({ kind: "generated", label: output, owner: loaded, site: rule.site, rule }, attribute),
    );
  }

  /** An unknown function may be a macro, so the package may have more targets than it names. */
  callUnknown(callee: Unknown, args: readonly Value[], names: readonly string[]): void {
    const named = args.slice(args.length - names.length);
    const name = nameIn({ args, names });
    if (!names.includes("name") && callee.name !== "analysis_test" && !this.isStatement) return;
    this.noteUnknownCall(callee.origin, args, names, callee.name);
    if (!names.includes("name") && this.precedesRules()) this.maySetDefaults ??= callee;
    if (name === undefined || labelProblem(`:${name}`) !== undefined) return;
    const ruleClass = unknownRule(callee.name, [callee, ...args, ...names]);
    if (names.includes("name")) this.addRule(ruleClass, named, names);
    // The first argument of a macro is its name more often than not, unless it names a file.
    else if (!name.includes(":") && this.layout.kindOf(this.loaded.id.label(name)) !== "file")
      this.addRule(ruleClass, [name, ...named], ["name", ...names]);
  }

  private precedesRules(): boolean {
    for (const target of this.loaded.targets.values()) if (target.kind === "rule") return false;
    return true;
  }

  noteUnknownCall(origin: string, args: readonly Value[], names: readonly string[], callee = ""): void {
    this.loaded.blindSpots.add(origin);
    this.unknownCalls.push({ args, names, callee });
  }

  /** Gives a rule of the package further outputs. A name that is taken stays as it is. */
  addOutputs(name: Value, files: readonly Value[]): void {
    const { loaded: owner } = this;
    const rule = typeof name === "string" ? owner.targets.get(name) : undefined;
    if (rule?.kind !== "rule") return;
    const outputs = [...rule.outputs];
    for (const file of files) {
      const label = file instanceof Label ? file : this.labelFor(file, "outputs");
      if (label?.package !== owner.id || owner.targets.has(label.name)) continue;
      owner.targets.set(label.name, { kind: "generated", label, owner, site: rule.site, rule });
      outputs.push(["", label]);
    }
    rule.outputs = outputs;
  }

  /** Targets and macros share their names. Only a macro's own target or inner macro may have its name. */
  addMacro(macro: MacroCall): void {
    const { name, parent } = macro;
    const earlier = this.loaded.targets.get(name);
    if (earlier && !isUncertain(earlier))
      this.reportClash("name-clash", name, describeEarlier(earlier), "name");
    else if ((this.macros.get(name) ?? parent) !== parent)
      this.reportClash("name-clash", name, "a macro", "name");
    this.macros.set(name, macro);
  }

  add(target: Exclude<Target, { kind: "unseen" }>, attribute = "name"): boolean {
    const { targets } = this.loaded;
    const { name } = target.label;
    const earlier = targets.get(name);
    if (earlier && !isUncertain(earlier)) {
      if (isUncertain(target)) return false;
      const isOutput = target.kind === "generated" || earlier.kind === "generated";
      this.reportClash(isOutput ? "output-clash" : "name-clash", name, describeEarlier(earlier), attribute);
      return false;
    }
    if ((this.macros.get(name) ?? this.macro) !== this.macro && !isUncertain(target))
      this.reportClash(
        target.kind === "generated" ? "output-clash" : "name-clash",
        name,
        "a macro",
        attribute,
      );
    targets.set(name, target);
    if (name.includes("/") && !isUncertain(target))
      this.checkBoundary(target.label, attribute, this.thread.site);
    return true;
  }

  private reportClash(rule: string, name: string, earlier: string, attribute: string): void {
    this.report(rule, `\`${name}\` is already the name of ${earlier}`, {
      attribute,
      literal: name,
      isRepeat: true,
      hint: "give one of them another name",
    });
  }

  /** Adds the source files that the BUILD file mentions, and what else is known only at the end. */
  finish(): void {
    const { loaded } = this;
    const { rules } = loaded;
    openFor(this.unknownCalls, loaded, this.layout);
    if (this.maySetDefaults && !loaded.site)
      for (const name of ["visibility", "testonly"]) loaded.defaults.set(name, this.maySetDefaults);
    let tests: readonly Rule[] | undefined;
    for (const rule of rules) {
      if (mayDeclareSources(rule)) this.addSourcesOf(rule);
      if (["unknown", "model"].includes(rule.ruleClass.traits.origin)) this.addMentions(rule);
      if (
        rule.ruleClass.name === "test_suite" &&
        rule.ruleClass.traits.origin === "native" &&
        !listsTests(rule)
      ) {
        tests ??= implicitTests(rules);
        rule.attributes.set(
          IMPLICIT_TESTS,
          tests.filter(tagFilterOf(rule)).map(({ label }) => label),
        );
        this.thread.budget.spend(tests.length);
      }
    }
    for (const [label, site] of this.mentioned) this.mention(label, site, undefined, true);
  }

  private addSourcesOf(rule: Rule): void {
    for (const [name, value] of rule.attributes) {
      if (typeof value !== "object" || rule.ruleClass.attributes.get(name)?.isDependency === false) continue;
      const isSure = !rule.isGuessed && !isGuessedAttribute(rule, name);
      forEachLabel(value, (label) => this.mention(label, rule.site, name, isSure));
    }
    for (const name of rule.ruleClass.implicit)
      if (!rule.attributes.has(name))
        forEachLabel(valueOf(rule, name), (label) => this.mention(label, rule.site, name, false));
  }

  /** Any string that an unknown is given may name a file or a target of the package, and does if there is one. */
  private addMentions(rule: Rule): void {
    const { id, targets } = this.loaded;
    const found = new Set<Label>();
    const visit = (value: Choice | AttributeValue): void => {
      if (typeof value !== "string") return partsOf(value).forEach(visit);
      if (value === rule.label.name || value.includes(":") || labelProblem(`:${value}`) !== undefined) return;
      const label = id.label(value);
      if (this.layout.kindOf(label) === "file") this.mention(label, rule.site, undefined, false);
      const target = targets.get(value);
      if (target && (target.kind !== "generated" || target.rule !== rule)) found.add(label);
    };
    for (const [name, value] of rule.attributes)
      if (!rule.ruleClass.attributes.has(name) || isMisshapen(value)) visit(value);
    if (found.size > 0) rule.attributes.set(MENTIONS, [...found]);
  }

  private mention(label: Label, site: Site, attribute: string | undefined, isSure: boolean): void {
    const { loaded } = this;
    if (label.package !== loaded.id || loaded.targets.has(label.name) || this.macros.has(label.name)) return;
    if ((!isSure || loaded.mayHave(label.name)) && this.layout.kindOf(label) === undefined) return;
    if (label.name.includes("/") && this.layout.subpackageOf(label) !== undefined) {
      if (isSure) this.checkBoundary(label, attribute, site);
      return;
    }
    this.addSource(label, site);
  }

  private addSource(label: Label, site: Site | null): void {
    const { loaded: owner } = this;
    owner.targets.set(label.name, {
      kind: "source",
      label,
      owner,
      site,
      isExported: false,
      visibility: null,
    });
  }

  private checkBoundary(label: Label, attribute: string | undefined, at: Site): void {
    const inner = this.layout.subpackageOf(label);
    if (inner === undefined) return;
    this.loaded.problems.push({
      rule: "package-boundary",
      message: `\`${label.name}\` lies in the package ${inner.package.text}`,
      hint: `write \`${inner.text}\``,
      meant: inner,
      attribute,
      literal: label,
      at,
    });
  }

  /** Gives the `name` that the BUILD file passed to the macro that is running, or null outside a macro. */
  private generatorName(own: string): string | null {
    const frame = this.outermostMacro;
    if (!frame) return null;
    const { parameters = [], kwargsSlot = -1 } = frame.unit as { parameters?: string[]; kwargsSlot?: number };
    const rest = kwargsSlot < 0 ? undefined : frame.slots[kwargsSlot];
    const slot = parameters.indexOf("name");
    let name: unknown;
    if (slot >= 0) name = frame.slots[slot];
    else if (rest instanceof Dict) name = rest.get("name", this.thread);
    return typeof name === "string" ? name : own;
  }

  /** The frame of the function that the BUILD file called, if one is running. */
  get outermostMacro(): Frame | undefined {
    let { frame } = this.thread;
    if (!frame?.caller) return undefined;
    while (frame.caller?.caller) frame = frame.caller;
    return frame;
  }

  /** Whether the current call has its lines to itself, so that its result is not used. */
  private get isStatement(): boolean {
    const { source, start, end } = this.thread.site;
    const after = source.text.slice(end, source.lineSpan(source.line(end)).end);
    return (
      /(^|[:;[])\s*(return\s+)?$/.test(source.text.slice(source.lineStart(start), start)) &&
      /^\s*(#|;|for\b|$)/.test(after)
    );
  }
}

const NO_OUTPUTS: Rule["outputs"] = [];

const KIND_NAMES = { rule: "a rule", source: "a source file", group: "a package group", unseen: "a target" };

/** Names the target that already has a name, and its line, for the message about a clash. */
function describeEarlier(target: Target): string {
  const what =
    target.kind === "generated" ? `an output of \`${target.rule.label.name}\`` : KIND_NAMES[target.kind];
  if (!target.site) return what;
  const { source, start } = outermost(target.site);
  return `${what}, from line ${source.line(start)}`;
}

/** A symbolic macro cannot make a file a target by naming it. But one with unknown attributes may have been given it. */
function mayDeclareSources({ macro }: Rule): boolean {
  return macro === null || macroCallsFrom(macro).some(({ isOpen }) => isOpen);
}

function isUncertain(target: Target): boolean {
  const rule = ruleOrSelf(target);
  if (rule.kind !== "rule") return false;
  const { origin, derives = false } = rule.ruleClass.traits;
  return rule.isGuessed || origin === "unknown" || derives;
}

function listsTests(suite: Rule): boolean {
  const listed = suite.attributes.get("tests");
  return listed !== undefined && !(Array.isArray(listed) && listed.length === 0);
}

/** A suite that lists no tests has all those of its package that are not `manual`. */
function implicitTests(rules: readonly Rule[]): Rule[] {
  return rules.filter(
    (rule) => rule.ruleClass.traits.isTest && !stringsIn(valueOf(rule, "tags")).includes("manual"),
  );
}

export const MENTIONS = "$mentions";

/** Runs a transition that is written in Starlark. Where an unknown decides something in it, only its outputs are unknown. */
import { fail } from "../../starlark/error";
import { call, NO_NAMES } from "../../starlark/operations";
import { StarlarkFunction } from "../../starlark/values/function";
import { List, Tuple } from "../../starlark/values/sequences";
import { Dict, ValueSet } from "../../starlark/values/tables";
import { typeOf, type Value } from "../../starlark/values/value";
import { reach } from "../graph/algorithms";
import { isList, partsOf, Selection, type AttributeValue, type Choice } from "../graph/attribute";
import { Label } from "../graph/labels";
import { kindOf, type Rule } from "../graph/package";
import { convert, toStarlark } from "../loading/convert";
import { Evaluation } from "../loading/evaluation";
import { sequenceItems } from "../loading/globals/attr";
import { NATIVE_OPTION, type Transition } from "../loading/globals/transition";
import { Unknown, UNKNOWN_TEXT } from "../loading/values/unknown";
import { beneath, type Problem } from "../problem";
import { traitOfSetting, typeOfSetting } from "./build-settings";
import type { Configuration } from "./configuration";
import { nativeInput, nativeOutput, whyNoFlag } from "./native-options";
import { actualRule, type Platform } from "./platforms";
import { TransitionAttributes } from "./transition-attributes";
import type { Branch, Transitioned } from "./transitions";

/** An input or an output. A build setting that is out of sight has a label and no rule. */
interface Setting {
  readonly written: string;
  readonly key: string | Label;
  readonly rule?: Rule | undefined;
}

/** `isOwn` says whether it is the rule's own `cfg`, and not that of an attribute. */
export function runTransition(
  transition: Transition,
  rule: Rule,
  from: Configuration,
  isOwn: boolean,
): Transitioned {
  return new TransitionRun(transition, rule, from).run(isOwn);
}

class TransitionRun {
  private readonly thread: Evaluation;
  private readonly inputs = new Map<string | Label, Value>();
  private outputs: Setting[] | undefined;

  constructor(
    private readonly transition: Transition,
    private readonly rule: Rule,
    private readonly from: Configuration,
  ) {
    this.thread = new Evaluation(from.all.workspace.session);
  }

  run(isOwn: boolean): Transitioned {
    const { transition, thread, from } = this;
    const implementation = transition.argument("implementation");
    const module = transition.file && from.all.workspace.modules.get(transition.file);
    if (!(implementation instanceof StarlarkFunction) || module?.guess) return this.guessed();
    let branches: Branch[] = [];
    const failure = thread.attempt(implementation.unit.source, () => {
      this.outputs = this.settingsOf("outputs");
      const given = new Dict();
      for (const setting of this.settingsOf("inputs"))
        given.set(setting.written, this.input(setting), thread);
      // The lists in it are copies, which the function may change.
      given.freeze();
      const changing = new Set(isOwn ? this.outputs.map(({ key }) => key) : []);
      const attributes = new TransitionAttributes(this.rule, from, changing, thread);
      const result = call(implementation, [given, attributes], NO_NAMES, thread);
      branches = this.branchesOf(result);
    });
    if (thread.guess) return this.guessed();
    if (!failure) return { branches, isSplit: true, isGuessed: false };
    this.outputs = undefined;
    return { ...this.guessed(), problem: this.placed(failure) };
  }

  private guessed(): Transitioned {
    const { from, outputs } = this;
    const changes = new Map(outputs?.map(({ key }) => [key, undefined]));
    const configuration = outputs ? this.changedTo(changes, from.all.platforms.unknown) : from.all.unknown;
    return { branches: [{ key: null, configuration }], isSplit: true, isGuessed: true };
  }

  private placed(failure: Problem): Problem {
    const { label, site } = this.rule;
    return {
      rule: "analysis-error",
      message: `in the transition ${this.transition.name && `\`${this.transition.name}\` `}of ${label.text}: ${failure.message}`,
      hint: failure.hint,
      at: "excerpt" in failure.at ? site : beneath(failure.at, site),
    };
  }

  private settingsOf(list: "inputs" | "outputs"): Setting[] {
    const given = this.transition.argument(list);
    const items = given instanceof Unknown ? [given] : sequenceItems(given);
    return items.map((item) => {
      if (typeof item === "string" && !item.includes(UNKNOWN_TEXT)) return this.settingAt(item, list);
      this.unknown(list).truth();
      return fail(`the \`${list}\` are not known`);
    });
  }

  private unknown(name: string): Unknown {
    return new Unknown(this.thread.session, name, name);
  }

  private settingAt(written: string, list: "inputs" | "outputs"): Setting {
    const { workspace } = this.from.all;
    if (written.startsWith(NATIVE_OPTION)) {
      const key = written.slice(NATIVE_OPTION.length);
      if (list === "outputs" && key === "define")
        fail("no transition may set `--define`", "use a build setting, such as a `string_flag`");
      // Bazel 7 looks at an output only once it is returned.
      if (list === "inputs" || workspace.versions.surelyHas("flagsOfBazel9")) this.checkFlag(key);
      return { written, key };
    }
    const label = this.transition.home.parse(written);
    const target = workspace.find(label) ?? fail(workspace.whyAbsent(label).message);
    const rule = actualRule(workspace, label);
    const { origin, isOpen, isOfMacro } = rule?.ruleClass.traits ?? {};
    const isPlain = rule ? origin !== "unknown" && !isOpen && !isOfMacro : target.kind === "source";
    if (isPlain && (!rule || typeOfSetting(rule) === undefined))
      fail(`${label.text} is a ${kindOf(rule ?? target)}, and no build setting`);
    return { written, key: rule?.label ?? label, rule };
  }

  private checkFlag(name: string): void {
    const problem = whyNoFlag(name, this.from.all.workspace.versions);
    if (problem !== undefined) fail(problem);
  }

  private input({ written, key, rule }: Setting): Value {
    const { from, thread } = this;
    const setting = rule && from.setting(rule);
    let value =
      typeof key === "string"
        ? nativeInput(key, from)
        : setting === undefined
          ? undefined
          : toStarlark(setting, thread);
    if (rule && value instanceof List && traitOfSetting(rule, "isSet") === true)
      value = ValueSet.of(value.items, thread);
    if (value === undefined) value = this.unknown(written);
    this.inputs.set(key, value);
    return value;
  }

  /** An empty result changes nothing. */
  private branchesOf(result: Value): Branch[] {
    if (result instanceof Unknown) result.truth();
    const items = result instanceof List || result instanceof Tuple ? result.items : undefined;
    if (result === null || items?.length === 0 || (result instanceof Dict && result.keys.length === 0))
      return [{ key: null, configuration: this.from }];
    if (items)
      return items.map((item, at) => ({ key: String(at), configuration: this.configurationOf(item) }));
    if (!(result instanceof Dict) || !result.values.every((value) => value instanceof Dict))
      return [{ key: null, configuration: this.configurationOf(result) }];
    return result.entries.map(([key, value]) => ({
      key: typeof key === "string" ? key : fail(`got ${typeOf(key)} as the name of a branch, want string`),
      configuration: this.configurationOf(value),
    }));
  }

  private configurationOf(result: Value): Configuration {
    if (!(result instanceof Dict))
      fail(`it returns ${typeOf(result)}, and must return a dict, or a list or a dict of dicts`);
    const outputs = this.outputs ?? [];
    const changes = new Map<string | Label, AttributeValue | undefined>();
    const returned = new Set<Setting>();
    let platform = this.from.platform;
    for (const [name, value] of result.entries) {
      if (typeof name !== "string") fail(`got ${typeOf(name)} as the name of a setting, want string`);
      const setting = outputs.find(({ written }) => written === name);
      if (!setting && this.mayHaveMoreOutputs()) {
        this.outputs = undefined;
        this.unknown("outputs").truth();
      }
      if (!setting) fail(`it returns \`${name}\`, which is not among its \`outputs\``);
      if (typeof setting.key === "string") this.checkFlag(setting.key);
      returned.add(setting);
      if (value instanceof Unknown && value === this.inputs.get(setting.key)) continue;
      changes.set(setting.key, this.output(setting, value));
      if (setting.key === "platforms") platform = this.platformOf(value);
    }
    const missing = outputs.find((setting) => !returned.has(setting));
    if (missing) fail(`it does not return \`${missing.written}\`, which is among its \`outputs\``);
    return this.changedTo(changes, platform);
  }

  /** An empty list from a model stands for what a module extension would add, as with rules_python's extra settings. */
  private mayHaveMoreOutputs(): boolean {
    return [...reach(this.rule.owner.loads, ({ loads }) => loads)].some(
      ({ loads, module }) =>
        loads.some(({ label, source }) => !source && label.package.repository.facts.model) &&
        [...(module?.imports.values() ?? [])].some(
          (value) => value instanceof List && value.items.length === 0,
        ),
    );
  }

  /** `platform` counts only if the transition sets one. One that changes just the processor leaves the platform behind. */
  private changedTo(
    changes: Map<string | Label, AttributeValue | undefined>,
    platform: Platform,
  ): Configuration {
    const { from } = this;
    const { all } = from;
    if (this.sets("platforms")) return all.derive(from, changes, platform);
    const cpu = changes.get("cpu");
    const [before, after] = [from.flag("cpu"), isList(cpu) ? cpu[0] : undefined];
    const isSure = before !== undefined && after !== undefined;
    if (!changes.has("cpu") || (isSure && before === after)) return all.derive(from, changes);
    const fallback = this.defaultPlatform();
    return all.derive(from, changes, isSure || fallback === from.platform ? fallback : all.platforms.unknown);
  }

  private sets(flag: string): boolean {
    return this.outputs?.some(({ key }) => key === flag) === true;
  }

  /** Gives the platform of a configuration that names none. */
  private defaultPlatform(): Platform {
    const { options, all } = this.from;
    const hasOtherHost =
      this.sets("host_platform") || options.get("host_platform") !== all.top.options.get("host_platform");
    const isUnknownHost = options.has("host_platform") && options.get("host_platform") === undefined;
    return all.hasMappings || hasOtherHost || isUnknownHost ? all.platforms.unknown : all.host;
  }

  private output({ key, rule, written }: Setting, value: Value): AttributeValue | undefined {
    if (typeof key === "string") return nativeOutput(key, value);
    const type = rule && typeOfSetting(rule);
    if (type === undefined || type === "any" || value instanceof Unknown) return undefined;
    const plain = value instanceof ValueSet ? new List([...value.keys]) : value;
    const isWrong =
      plain === null ||
      (type === "string" && typeof plain !== "string") ||
      (type === "bool" && typeof plain !== "boolean" && typeof plain !== "number");
    if (isWrong) fail(`got ${typeOf(value)} for \`${written}\`, want ${type}`);
    if (type === "string_list" && sequenceItems(plain).some((item) => item instanceof Label))
      fail(`got Label in the list for \`${written}\`, want string`, "a `Label` needs `str`");
    const converted = convert(plain, type, this.transition.home, this.thread);
    return isKnown(converted) ? converted : undefined;
  }

  private platformOf(value: Value): Platform {
    const { platforms, workspace } = this.from.all;
    const items = value instanceof List || value instanceof Tuple ? value.items : [value];
    const [first = ""] = items;
    if (first === "") return this.defaultPlatform();
    if (
      first instanceof Unknown ||
      first === null ||
      (typeof first === "string" && first.includes(UNKNOWN_TEXT))
    )
      return platforms.unknown;
    const label = this.transition.home.labelOf(typeof first === "string" ? first.replace(/,.*/s, "") : first);
    const platform = platforms.at(label);
    if (platform === platforms.machine) return platform;
    if (!workspace.find(label)) fail(workspace.whyAbsent(label).message);
    const { name = "", traits } = actualRule(workspace, label)?.ruleClass ?? {};
    if (traits?.origin === "native" && name !== "platform" && !name.startsWith("label_"))
      fail(`${label.text} is a ${name}, and no platform`);
    return platform;
  }
}

function isKnown(value: Choice | AttributeValue): boolean {
  if (typeof value === "string") return !value.includes(UNKNOWN_TEXT);
  return !(value instanceof Unknown || value instanceof Selection) && partsOf(value).every(isKnown);
}

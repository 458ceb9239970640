/** What the flags and the platform say, as conditions ask for it. Undefined is the answer where that is not known. */
import { rejectWord } from "../../bazel/flags/bazelrc";
import { FLAG_DEFAULTS } from "../../bazel/flags/flag-names";
import { isTrue, type Flag } from "../../bazel/flags/flags";
import { kindOfFlag } from "../../bazel/flags/known-flags";
import { labelProblem } from "../../bazel/label-syntax";
import { listOf } from "../../text/spelling";
import { isList, labelsIn, stringsIn, type AttributeValue } from "../graph/attribute";
import { Label } from "../graph/labels";
import { valueOf, type Rule } from "../graph/package";
import { Definition } from "../loading/values/definition";
import type { LoadedWorkspace } from "../workspace";

const MODES = ["fastbuild", "dbg", "opt"];
const BOOLEAN = /^(true|false|0|1|yes|no|t|f|y|n)$/i;
const HOST_PLATFORMS =
  /^@@?(platforms\/\/host:host|local_config_platform\/\/:host|bazel_tools\/\/tools:host_platform)$/;
const TOOLS_INHERIT = /^(define|flag_alias|host_.*)$/;

interface Platform {
  /** The value of each constraint setting. */
  readonly constraints: Map<Label, Label>;
  isComplete: boolean;
}

export class Configuration {
  private readonly flags: Pick<Flag, "name" | "value">[];
  private readonly settings = new Map<Label, string[]>();
  private readonly platform: Platform = { constraints: new Map(), isComplete: true };

  /** Tools are built in the `exec` configuration. After a transition, which is not run, nothing is known. */
  constructor(
    private readonly workspace: LoadedWorkspace,
    readonly kind: "target" | "exec" | "transition",
  ) {
    const { all } = workspace.flags;
    const own = all.filter(({ name }) => kind === "target" || TOOLS_INHERIT.test(name) || isSetting(name));
    this.flags =
      kind === "target"
        ? own
        : [
            { name: "compilation_mode", value: "opt" },
            ...own.map(({ name, value }) => ({ name: name.replace(/^host_(?!platform)/, ""), value })),
          ];
    if (kind === "transition") return;
    for (const { name, value, word } of own) {
      if (name === "compilation_mode" && !MODES.includes(value.toLowerCase()))
        rejectWord(word, `the compilation mode is ${listOf(MODES, "or")}, not \`${value}\``);
      if (name === "define" && !value.includes("="))
        rejectWord(word, `\`--define\` takes NAME=VALUE, not \`${value}\``);
    }
    const named =
      (kind === "target" ? workspace.flags.last("platforms") : undefined) ??
      workspace.flags.last("host_platform");
    this.addPlatform(
      named?.value ? this.named(named, named.value.replace(/,.*/, ""), "platform") : null,
      new Set(),
    );
    if (workspace.files.list("")?.has("platform_mappings") && workspace.flags.last("cpu"))
      this.platform.isComplete = false;
    for (const flag of own.filter(({ name }) => isSetting(name))) {
      const label = this.named(flag, flag.name, "build setting");
      this.checkValue(flag, label);
      this.set(label, flag.value);
    }
  }

  /** The names and values of `--define`. */
  get defines(): Map<string, string> {
    return new Map(
      this.valuesOf("define").map((text) => [text.replace(/=.*/s, ""), text.slice(text.indexOf("=") + 1)]),
    );
  }

  flag(name: string): string | undefined {
    if (this.kind === "transition") return undefined;
    const given = this.valuesOf(name).at(-1);
    if (given !== undefined) return given;
    return name === "cpu" || name === "host_cpu" ? this.defaultCpu() : FLAG_DEFAULTS.get(name);
  }

  /** Tells whether an entry in the `values` of a `config_setting` holds. */
  hasFlag(name: string, wanted: string): boolean | undefined {
    if (this.kind === "transition") return undefined;
    if (name === "define")
      return this.defines.get(wanted.replace(/=.*/s, "")) === wanted.slice(wanted.indexOf("=") + 1);
    if (kindOfFlag(name) === "list") return this.valuesOf(name).includes(wanted);
    const value = this.flag(name);
    if (value === undefined) return undefined;
    if (value === wanted) return true;
    if (BOOLEAN.test(value)) return isTrue(value) === isTrue(wanted);
    // Two spellings may be one label.
    return value.includes("//") ? undefined : false;
  }

  /** The value of a Starlark build setting. */
  setting(rule: Rule): AttributeValue | undefined {
    const type = rule.ruleClass.attributes.get("build_setting_default")?.type;
    const given = this.settings.get(rule.label);
    const last = given?.at(-1);
    // Whether a tool's build sees a flag depends on its scope, and on the version of Bazel.
    if (this.kind === "transition" || type === undefined || (this.kind === "exec" && given)) return undefined;
    const setting = rule.ruleClass.argument("build_setting");
    const takesMany =
      setting instanceof Definition &&
      (setting.argument("allow_multiple") ?? setting.argument("repeatable")) === true;
    if (takesMany) return given ?? [valueOf(rule, "build_setting_default")].flat();
    if (last === undefined) {
      const usual = valueOf(rule, "build_setting_default");
      return typeof usual !== "object" || isList(usual) || usual instanceof Label ? usual : undefined;
    }
    if (type === "label")
      return labelProblem(last) === undefined ? this.workspace.main.package("").parse(last) : undefined;
    if (type === "string_list") return given?.length === 1 ? last.split(",").filter(Boolean) : undefined;
    if (type === "bool") return isTrue(last);
    return type === "int" ? Number(last) : last;
  }

  /** Whether the platform has a `constraint_value`. */
  hasConstraint(value: Rule): boolean | undefined {
    const setting = this.actual(valueOf(value, "constraint_setting"));
    if (this.kind === "transition" || !setting) return undefined;
    const own = this.platform.constraints.get(setting.label);
    if (own) return own === value.label;
    if (!this.platform.isComplete) return value.label.name === "incompatible" ? false : undefined;
    return this.actual(valueOf(setting, "default_constraint_value")) === value;
  }

  /** The rule behind a label, through aliases that have no `select`. */
  actual(label: AttributeValue): Rule | undefined {
    const seen = new Set<AttributeValue>();
    let at = label;
    while (at instanceof Label && !seen.has(at)) {
      seen.add(at);
      const target = this.workspace.find(at);
      if (target?.kind !== "rule") return undefined;
      if (target.ruleClass.name !== "alias") return target;
      at = valueOf(target, "actual");
    }
    return undefined;
  }

  /** Gives the host's processor as `--cpu` names it, if that name is known. */
  private defaultCpu(): string | undefined {
    const { host = "linux", hostCpu = "x86_64" } = this.workspace.options;
    if (host === "windows") return "x64_windows";
    if (host === "macos") return `darwin_${hostCpu.replace("aarch64", "arm64")}`;
    if (host !== "linux") return undefined;
    return hostCpu === "x86_64" ? "k8" : hostCpu;
  }

  private valuesOf(name: string): string[] {
    return this.flags
      .filter((flag) => flag.name === name)
      .map(({ value }) => (name === "compilation_mode" ? value.toLowerCase() : value));
  }

  private checkValue({ word, value }: Flag, label: Label): void {
    const { ruleClass } = this.actual(label) ?? {};
    const setting = ruleClass?.argument("build_setting");
    const type = setting instanceof Definition ? setting.argument("type") : undefined;
    if (setting instanceof Definition && setting.argument("flag") !== true)
      rejectWord(word, `${label.text} is a setting and no flag, so only a transition can set it`);
    if (type === "bool" && !BOOLEAN.test(value))
      rejectWord(word, `${label.text} takes true or false, not \`${value}\``);
    if (type === "int" && !/^-?\d+$/.test(value))
      rejectWord(word, `${label.text} takes a whole number, not \`${value}\``);
    if (type !== undefined && type !== "bool" && !word.text.includes("="))
      rejectWord(word, `write \`${word.text}=VALUE\`, with an equals sign`);
  }

  private set(label: Label, value: string): void {
    const key = this.actual(label)?.label ?? label;
    this.settings.set(key, [...(this.settings.get(key) ?? []), value]);
  }

  private named({ word }: Flag, text: string, what: "platform" | "build setting"): Label {
    const problem = labelProblem(text);
    if (problem !== undefined) rejectWord(word, `\`${text}\` is not a label: ${problem}`);
    const label = this.workspace.main.package("").parse(text);
    if (!this.workspace.find(label) && !HOST_PLATFORMS.test(label.text))
      rejectWord(word, this.workspace.whyAbsent(label).message);
    const ruleClass = this.actual(label)?.ruleClass;
    const isRight =
      what === "platform"
        ? ruleClass?.name === what || ruleClass?.traits.origin === "starlark"
        : ruleClass?.attributes.has("build_setting_default");
    if (ruleClass && ruleClass.traits.origin !== "unknown" && !ruleClass.traits.isOfMacro && !isRight)
      rejectWord(word, `${label.text} is a ${ruleClass.name}, and no ${what}`);
    return label;
  }

  /** Adds a platform and its parents. A null label stands for the host. */
  private addPlatform(label: Label | null, seen: Set<Rule>): void {
    if (label === null || HOST_PLATFORMS.test(label.text)) {
      this.addConstraints(this.hostConstraints());
      return;
    }
    const rule = this.actual(label);
    if (rule?.ruleClass.name !== "platform" || seen.has(rule)) {
      this.platform.isComplete = false;
      return;
    }
    seen.add(rule);
    for (const parent of labelsIn(valueOf(rule, "parents"))) this.addPlatform(parent, seen);
    const listed = valueOf(rule, "constraint_values");
    const values = labelsIn(listed);
    if (!isList(listed) || values.length < listed.length) this.platform.isComplete = false;
    this.addFlagsOf(rule);
    this.addConstraints(values);
  }

  private hostConstraints(): Label[] {
    const { host = "linux", hostCpu = "x86_64" } = this.workspace.options;
    const platforms = this.workspace.main.named("platforms", true);
    return [
      platforms.package("os").label(host === "macos" ? "osx" : host),
      platforms.package("cpu").label(hostCpu),
    ];
  }

  private addFlagsOf(platform: Rule): void {
    for (const text of stringsIn(valueOf(platform, "flags"))) {
      const [, no, name = "", written] = /^--(no)?([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
      const value = written ?? String(!no);
      if (!isSetting(name)) this.flags.push({ name, value });
      else if (labelProblem(name) === undefined) this.set(platform.owner.id.parse(name), value);
    }
  }

  private addConstraints(values: readonly Label[]): void {
    for (const each of values) {
      const value = this.actual(each);
      const setting = value && this.actual(valueOf(value, "constraint_setting"));
      if (value && setting) this.platform.constraints.set(setting.label, value.label);
      else this.platform.isComplete = false;
    }
  }
}

function isSetting(flagName: string): boolean {
  return /^(\/\/|@|:)/.test(flagName);
}

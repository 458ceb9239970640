/** https://bazel.build/reference/be/platforms-and-toolchains#platform */
import { remember } from "../../text/remember";
import { isList, labelsIn, stringsIn, type AttributeValue } from "../graph/attribute";
import { Label } from "../graph/labels";
import { valueOf, type Rule } from "../graph/package";
import type { LoadedWorkspace } from "../workspace";

export const HOST_PLATFORMS =
  /^@@?(platforms\/\/host:host|local_config_platform\/\/:host|bazel_tools\/\/tools:host_platform)$/;

export class Platform {
  /** The value of each constraint setting. */
  readonly constraints = new Map<Label, Label>();
  /** Each flag comes with the platform that gives it. Those of parents come first. */
  readonly flags: { readonly text: string; readonly from: Rule }[] = [];
  /** Whether a setting that it lacks here is surely unset. */
  isComplete = true;

  /** The label is null for a platform of which nothing is known. */
  constructor(
    private readonly workspace: LoadedWorkspace,
    readonly label: Label | null,
  ) {}

  get text(): string {
    return this.label?.text ?? "that is not known";
  }

  /** The machine's own has none, since a look for it would make Bazel's repository a blind spot of every answer. */
  get rule(): Rule | undefined {
    return this.label && !HOST_PLATFORMS.test(this.label.text)
      ? actualRule(this.workspace, this.label)
      : undefined;
  }

  /** Tells whether it has a `constraint_value`, if that is known. */
  has(value: Rule): boolean | undefined {
    const { workspace } = this;
    const setting = actualRule(workspace, valueOf(value, "constraint_setting"));
    if (!setting || !this.label) return undefined;
    const own = this.constraints.get(setting.label);
    if (own) return own === value.label;
    if (!this.isComplete) return value.label.name === "incompatible" ? false : undefined;
    return actualRule(workspace, valueOf(setting, "default_constraint_value")) === value;
  }
}

/** Gives one object for each platform, whatever alias names it. */
export class Platforms {
  readonly unknown: Platform;
  private readonly known = new Map<Label, Platform>();

  constructor(private readonly workspace: LoadedWorkspace) {
    this.unknown = new Platform(workspace, null);
    this.unknown.isComplete = false;
  }

  /** This is the machine on which larkit runs. */
  get machine(): Platform {
    return this.at(this.machineLabel);
  }

  at(written: Label): Platform {
    const label = HOST_PLATFORMS.test(written.text)
      ? this.machineLabel
      : (actualRule(this.workspace, written)?.label ?? written);
    return remember(this.known, label, () => {
      const platform = new Platform(this.workspace, label);
      this.add(platform, label, new Set());
      return platform;
    });
  }

  private get machineLabel(): Label {
    return this.workspace.main.named("bazel_tools", true).package("tools").label("host_platform");
  }

  /** Adds what a platform and its parents say. */
  private add(platform: Platform, label: Label, seen: Set<Rule>): void {
    if (HOST_PLATFORMS.test(label.text)) return this.addConstraints(platform, this.machineConstraints());
    const rule = actualRule(this.workspace, label);
    if (rule?.ruleClass.name !== "platform" || rule.isGuessed || seen.has(rule)) {
      platform.isComplete = false;
      return;
    }
    seen.add(rule);
    for (const parent of this.labelsOf(platform, rule, "parents")) this.add(platform, parent, seen);
    for (const text of stringsIn(valueOf(rule, "flags"))) platform.flags.push({ text, from: rule });
    this.addConstraints(platform, this.labelsOf(platform, rule, "constraint_values"));
  }

  private labelsOf(platform: Platform, rule: Rule, attribute: string): Label[] {
    const listed = valueOf(rule, attribute);
    const labels = labelsIn(listed);
    if (!isList(listed) || labels.length < listed.length) platform.isComplete = false;
    return labels;
  }

  private machineConstraints(): Label[] {
    const { host = "linux", hostCpu = "x86_64" } = this.workspace.options;
    const platforms = this.workspace.main.named("platforms", true);
    return [
      platforms.package("os").label(host === "macos" ? "osx" : host),
      platforms.package("cpu").label(hostCpu),
    ];
  }

  private addConstraints(platform: Platform, values: readonly Label[]): void {
    for (const each of values) {
      const value = actualRule(this.workspace, each);
      const setting = value && actualRule(this.workspace, valueOf(value, "constraint_setting"));
      if (value && setting) platform.constraints.set(setting.label, value.label);
      else platform.isComplete = false;
    }
  }
}

/** The rule behind a label, through aliases that have no `select`. */
export function actualRule(workspace: LoadedWorkspace, label: AttributeValue): Rule | undefined {
  const seen = new Set<AttributeValue>();
  let at = label;
  while (at instanceof Label && !seen.has(at)) {
    seen.add(at);
    const target = workspace.find(at);
    if (target?.kind !== "rule") return undefined;
    if (target.ruleClass.name !== "alias") return target;
    at = valueOf(target, "actual");
  }
  return undefined;
}

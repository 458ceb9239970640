/** The registered toolchains and execution platforms as one configuration sees them, and what each lacks. */
import { remember } from "../../../text/remember";
import { isList, labelsIn } from "../../graph/attribute";
import { Label } from "../../graph/labels";
import { valueOf, type Rule, type Target } from "../../graph/package";
import type { Configuration } from "../configuration";
import type { Platform } from "../platforms";
import type { Registry, Unseen } from "./registry";

/** True if it fits, undefined if that is not known, and otherwise a clause that says what is lacking. */
export type Fit = true | string | undefined;

export interface Toolchain {
  readonly kind: "toolchain";
  readonly rule: Rule;
  /** Whether it is of the type, and suits the target platform and the settings. */
  readonly fit: Fit;
}

export interface Executor {
  readonly platform: Platform;
  /** Whether its `required_settings` hold. */
  readonly fit: Fit;
}

export class Candidates {
  private readonly byType = new Map<Label, (Toolchain | Unseen)[]>();
  private knownExecutors: (Executor | Unseen)[] | undefined;

  constructor(
    private readonly registry: Registry,
    readonly configuration: Configuration,
  ) {}

  /** The host's platform comes last. */
  get executors(): readonly (Executor | Unseen)[] {
    this.knownExecutors ??= this.findExecutors();
    return this.knownExecutors;
  }

  /** Gives the target behind aliases and label flags, or undefined if there is none. */
  actual(label: Label): Target | undefined {
    const { all, conditions } = this.configuration;
    const seen = new Set<Target>();
    let target = all.workspace.find(label);
    while (target?.kind === "rule" && !seen.has(target)) {
      seen.add(target);
      const next = conditions.forwarded(target);
      if (!next) break;
      target = all.workspace.find(next);
    }
    return target;
  }

  /** Those that cannot be seen, and whose authors cannot know the type, come last. */
  toolchainsOf(type: Label): readonly (Toolchain | Unseen)[] {
    return remember(this.byType, type, () => {
      const found: (Toolchain | Unseen)[] = [];
      const unlikely: Unseen[] = [];
      for (const entry of this.registry.entries("toolchains", this.configuration)) {
        if (entry.kind !== "hidden") found.push(...this.asToolchain(entry, type));
        else if (this.registry.mayKnow(entry, type)) found.push(entry);
        else if (entry.isRegistered) unlikely.push(entry);
      }
      return [...found, ...unlikely];
    });
  }

  fitOn({ rule, fit }: Toolchain, platform: Platform): Fit {
    if (typeof fit === "string") return fit;
    const own = this.configuration.platform;
    const onPlatform =
      valueOf(rule, "use_target_platform_constraints") === true
        ? bothFit(
            own.isComplete || undefined,
            this.hasAll(platform, [...own.constraints.values()], "execution"),
          )
        : this.eachOf(rule, "exec_compatible_with", (labels) => this.hasAll(platform, labels, "execution"));
    const declared = platform.rule;
    const limitsTypes = declared && valueOf(declared, "check_toolchain_types") === true;
    return bothFit(bothFit(fit, onPlatform), limitsTypes ? undefined : true);
  }

  hasAll(platform: Platform, constraints: readonly Label[], role: "target" | "execution"): Fit {
    let fit: Fit = true;
    for (const label of constraints) {
      const value = this.actual(label);
      const has = isNative(value, "constraint_value") ? platform.has(value) : undefined;
      if (has === false) return `the ${role} platform ${platform.text} lacks ${label.text}`;
      if (has === undefined) fit = undefined;
    }
    return fit;
  }

  private asToolchain(entry: Target, type: Label): (Toolchain | Unseen)[] {
    const { all, conditions, platform } = this.configuration;
    const rule = this.actual(entry.label);
    if (!isNative(rule, "toolchain"))
      return [{ kind: "hidden", author: all.workspace.main, isRegistered: true }];
    const written = conditions.resolve(rule, "toolchain_type", () => undefined);
    const own = written instanceof Label ? this.actual(written) : undefined;
    // A type that cannot be seen may be an alias of another, but not of one that the root declares.
    const isCertain = (each: Target | undefined): boolean => isNative(each, "toolchain_type");
    const [ownIsCertain, isWantedCertain] = [isCertain(own), isCertain(all.workspace.find(type))];
    const isOther =
      (ownIsCertain && isWantedCertain) ||
      (isWantedCertain && own?.kind === "unseen" && type.package.repository.isMain) ||
      (ownIsCertain && own?.label.package.repository.isMain === true && !type.package.repository.isMain);
    if (own?.label !== type && isOther) return [];
    const fits = [
      own?.label === type || undefined,
      this.eachOf(rule, "target_compatible_with", (labels) => this.hasAll(platform, labels, "target")),
      this.eachOf(rule, "target_settings", (labels) => this.allHold(labels)),
    ];
    return [{ kind: "toolchain", rule, fit: fits.reduce(bothFit) }];
  }

  private findExecutors(): (Executor | Unseen)[] {
    const { platforms, host } = this.configuration.all;
    const seen = new Set<Platform>();
    const executorOf = (platform: Platform): Executor[] => {
      if (seen.has(platform)) return [];
      seen.add(platform);
      const rule = platform !== host && platform.rule;
      const fit = rule ? this.eachOf(rule, "required_settings", (labels) => this.allHold(labels)) : true;
      return [{ platform, fit }];
    };
    const registered = this.registry
      .entries("execution_platforms", this.configuration)
      .flatMap((entry): (Executor | Unseen)[] =>
        entry.kind === "hidden" ? [entry] : executorOf(platforms.at(entry.label)),
      );
    return [...registered, ...executorOf(host)];
  }

  private allHold(settings: readonly Label[]): Fit {
    const answers = settings.map((label) => this.configuration.conditions.holds(label));
    const failed = settings[answers.indexOf(false)];
    if (failed) return `${failed.text} does not match`;
    return answers.includes(undefined) ? undefined : true;
  }

  private eachOf(rule: Rule, attribute: string, check: (labels: readonly Label[]) => Fit): Fit {
    if (!rule.attributes.has(attribute)) return true;
    const value = this.configuration.conditions.resolve(rule, attribute, () => undefined);
    if (!isList(value)) return undefined;
    const labels = labelsIn(value);
    return bothFit(check(labels), labels.length === value.length || undefined);
  }
}

export function bothFit(a: Fit, b: Fit): Fit {
  if (typeof a === "string") return a;
  return typeof b === "string" ? b : a && b;
}

export function isNative(target: Target | undefined, kind: string): target is Rule {
  if (target?.kind !== "rule" || target.isGuessed) return false;
  return target.ruleClass.name === kind && target.ruleClass.traits.origin === "native";
}

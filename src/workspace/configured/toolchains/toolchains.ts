/** Gives each exec group of a target its execution platform and its toolchains. */
import { isTrue } from "../../../bazel/flags/flags";
import { remember } from "../../../text/remember";
import { isList, isMap } from "../../graph/attribute";
import { Label } from "../../graph/labels";
import { valueOf, type Rule, type Target } from "../../graph/package";
import type { RuleClass } from "../../loading/rule-class";
import type { Configuration } from "../configuration";
import type { Configurations } from "../configurations";
import type { Platform } from "../platforms";
import { Candidates, isNative } from "./candidates";
import {
  demandsOfClass,
  emptyDemand,
  resolvesToolchains,
  withOwnConstraints,
  type Demand,
  type Demands,
} from "./demands";
import { Registry } from "./registry";
import { Resolver, type Resolution } from "./resolution";

/** This option holds a toolchain's target, and the execution platform that it takes from the rule that uses it. */
export const INHERITED_PLATFORM = "execution platform of a toolchain";

const TEST_TOOLCHAIN = "default_test_toolchain";
const UNKNOWN_DEMAND = emptyDemand(true);

export class Toolchains {
  readonly registry: Registry;
  private readonly demands = new Map<RuleClass, Demands>();
  private readonly candidates = new Map<Configuration, Candidates>();
  private readonly resolutions = new Map<Configuration, Map<string, Resolution>>();

  constructor(private readonly configurations: Configurations) {
    this.registry = new Registry(configurations.workspace);
  }

  demandsOf({ ruleClass }: Rule): Demands {
    return remember(this.demands, ruleClass, () => demandsOfClass(ruleClass, this.configurations.workspace));
  }

  /** Gives the platform on which a rule's tools run. The empty name is that of its default exec group. */
  executionPlatformOf(rule: Rule, configuration: Configuration, group: string): Platform {
    return this.resolve(rule, configuration, group)[0].platform;
  }

  /** The first resolution is the group's own. With automatic exec groups, each type of the default group has one more. */
  resolve(rule: Rule, configuration: Configuration, group: string): [Resolution, ...Resolution[]] {
    const { groups } = this.demandsOf(rule);
    const declared = groups.get(group) ?? UNKNOWN_DEMAND;
    const demand = withOwnConstraints(declared, rule, group);
    const preferred = group === "" ? this.inheritedBy(rule, configuration) : undefined;
    if (group !== "" || demand.types.size === 0 || !hasAutomaticGroups(rule, configuration))
      return [this.resolveDemand(demand, configuration, preferred)];
    // The keys of this attribute may name the automatic groups.
    const byGroup = rule.attributes.get("exec_group_compatible_with") ?? new Map<string, null>();
    const isOpen =
      demand.isOpen ||
      !isMap(byGroup) ||
      [...byGroup.keys()].some((key) => typeof key !== "string" || !groups.has(key));
    return [
      this.resolveDemand({ ...demand, types: new Map() }, configuration, preferred),
      ...Array.from(demand.types, (type) =>
        this.resolveDemand({ ...demand, isOpen, types: new Map([type]) }, configuration),
      ),
    ];
  }

  /** Gives the configuration of a toolchain's target. It is the user's own, unless that leads to another execution platform. */
  configurationOf(implementation: Label, from: Configuration, platform: Platform): Configuration {
    // An alias does not hand the platform on.
    const rule = this.configurations.workspace.find(implementation);
    if (rule?.kind !== "rule" || !resolvesToolchains(rule.ruleClass)) return from;
    const [own] = this.resolve(rule, from, "");
    if (own.platform === platform && !own.failure) return from;
    return this.configurations.derive(from, new Map([[INHERITED_PLATFORM, [rule.label, platform.label]]]));
  }

  /** From Bazel 9, a test runs on an execution platform that has all of the target platform's constraints. */
  surelyCannotRunTests(configuration: Configuration): boolean {
    const { platform, options } = configuration;
    const { host, workspace } = this.configurations;
    if (platform === host || !workspace.versions.surelyHas("testToolchain")) return false;
    const demand = { ...emptyDemand(false), constraints: [...platform.constraints.values()] };
    if (!this.resolveDemand(demand, configuration).failure) return false;
    if ([...options.keys()].some((key) => key instanceof Label && key.name.endsWith(TEST_TOOLCHAIN)))
      return false;
    return !this.registry.entries("toolchains", configuration).some((entry) => {
      if (entry.kind === "hidden") return entry.isRegistered || !entry.author.facts.model;
      const toolchain = this.actual(entry.label, configuration);
      const written = isNative(toolchain, "toolchain") ? valueOf(toolchain, "toolchain_type") : null;
      const type = written instanceof Label ? this.actual(written, configuration) : undefined;
      return !type || type.label.name === `${TEST_TOOLCHAIN}_type`;
    });
  }

  /** Gives the target behind aliases and label flags, or undefined if there is none. */
  actual(label: Label, configuration: Configuration): Target | undefined {
    return this.candidatesIn(configuration).actual(label);
  }

  private inheritedBy(rule: Rule, { options }: Configuration): Platform | undefined {
    const value = options.get(INHERITED_PLATFORM);
    if (!isList(value) || value[0] !== rule.label) return undefined;
    const { platforms } = this.configurations;
    return value[1] instanceof Label ? platforms.at(value[1]) : platforms.unknown;
  }

  private candidatesIn(configuration: Configuration): Candidates {
    return remember(this.candidates, configuration, () => new Candidates(this.registry, configuration));
  }

  private resolveDemand(demand: Demand, configuration: Configuration, preferred?: Platform): Resolution {
    const key = [
      demand.isOpen,
      preferred?.text,
      ...demand.constraints.map(({ text }) => text),
      ...Array.from(demand.types, ([{ text }, isMandatory]) => `${text} ${isMandatory}`),
    ].join("\n");
    const known = remember(this.resolutions, configuration, () => new Map<string, Resolution>());
    return remember(known, key, () =>
      new Resolver(this.registry, this.candidatesIn(configuration)).resolve(demand, preferred),
    );
  }
}

export function hasAutomaticGroups(rule: Rule, configuration: Configuration): boolean {
  if (rule.ruleClass.attributes.has("_use_auto_exec_groups"))
    return valueOf(rule, "_use_auto_exec_groups") === true;
  return isTrue(configuration.usesOf("incompatible_auto_exec_groups")?.at(-1) ?? "false");
}

/** `--configured`: a query sees a copy of each rule for each of its configurations, with the selects resolved. */
import { nameSet } from "../bazel/name-lists";
import { remember } from "../text/remember";
import type { Configuration } from "../workspace/configured/configuration";
import { Configurations } from "../workspace/configured/configurations";
import type { Transitioned } from "../workspace/configured/transitions";
import { Choice, forEachLabel, isList, labelsIn, Selection } from "../workspace/graph/attribute";
import { Label } from "../workspace/graph/labels";
import type { Rule, Target } from "../workspace/graph/package";
import type { Problem } from "../workspace/problem";
import type { LoadedWorkspace } from "../workspace/workspace";

/** Bazel analyses each of these once, whichever configurations need it. */
const SAME_EVERYWHERE = nameSet("constraint_setting constraint_value platform");

const OF_INCOMPATIBLE = nameSet("target_compatible_with $config_dependencies");

export class Configurer {
  readonly problems = new Map<Target, Problem[]>();
  /** The rules with a select that cannot be decided. Such a select keeps all its branches. */
  readonly undecided = new Set<Target>();
  private readonly incompatible = new Set<Target>();
  private readonly configurations: Configurations;
  private readonly copies = new Map<Configuration, Map<Target, Target>>();
  /** This has the copy that a target becomes where a configuration needs it, after its own transition. */
  private readonly entries = new Map<Configuration, Map<Target, Target>>();
  private readonly origins = new Map<Target, { original: Target; configuration: Configuration }>();
  private readonly byLabel = new Map<Label, Target[]>();
  private readonly transitions = new Map<Target, Map<string, Transitioned>>();

  constructor(workspace: LoadedWorkspace) {
    this.configurations = new Configurations(workspace);
  }

  /** Gives a loaded target as it is when a configuration needs it, and the same object each time. */
  configured(target: Target, wanted = this.configurations.top): Target {
    if (target.kind !== "rule" && target.kind !== "generated") return target;
    return remember(remember(this.entries, wanted, noTargets), target, () => {
      const rule = target.kind === "rule" ? target : target.rule;
      const { name, traits } = rule.ruleClass;
      if (traits.origin === "native" && SAME_EVERYWHERE.has(name))
        return this.copyOf(target, this.configurations.top);
      const { branches, problem } = this.configurations.transitions.entering(rule, wanted);
      const copy = this.copyOf(target, branches[0]?.configuration ?? wanted);
      if (problem) this.report(copy, problem);
      return copy;
    });
  }

  /** Gives a loaded target in each configuration in which an attribute of a copy needs it. */
  behind(from: Target, attribute: string, target: Target): Target[] {
    const origin = this.origins.get(from);
    if (from.kind === "generated" && origin && target.label === from.rule.label) return [from.rule];
    if (origin?.original.kind !== "rule") return [this.configured(target, origin?.configuration)];
    const { original, configuration } = origin;
    const known = remember(this.transitions, from, () => new Map<string, Transitioned>());
    const { branches } = remember(known, attribute, () => {
      const result = this.configurations.transitions.behind(original, configuration, attribute);
      if (result.problem) this.report(from, result.problem);
      return result;
    });
    return branches.map((branch) => this.configured(target, branch.configuration));
  }

  /** Tells whether an attribute of a copy leads anywhere. Bazel stops at a rule that does not suit its platform. */
  follows(from: Target, attribute: string): boolean {
    return !this.incompatible.has(from) || OF_INCOMPATIBLE.has(attribute);
  }

  /** Gives the targets of the toolchains that a copy gets, as far as they are known. */
  toolchainsOf(from: Target): Target[] {
    const { original, configuration } = this.origins.get(from) ?? {};
    if (original?.kind !== "rule" || !configuration || configuration.kind === "unknown") return [];
    if (original.ruleClass.traits.origin !== "starlark" || this.incompatible.has(from)) return [];
    const { toolchains, workspace } = this.configurations;
    const resolutions = [...toolchains.demandsOf(original).groups]
      .filter(([, { types }]) => types.size > 0)
      .flatMap(([group]) => toolchains.resolve(original, configuration, group));
    return resolutions.flatMap(({ toolchains: chosen, platform }) =>
      [...chosen.values()].flatMap((toolchain) => {
        const label = toolchain && configuration.conditions.resolve(toolchain, "toolchain", () => undefined);
        const target = label instanceof Label ? workspace.find(label) : undefined;
        if (!target) return [];
        return this.configured(target, toolchains.configurationOf(target.label, configuration, platform));
      }),
    );
  }

  /** Gives a loaded target in the query's own configuration, and in each other in which it has been reached. */
  everywhere(target: Target): readonly Target[] {
    const own = this.configured(target);
    return this.byLabel.get(target.label) ?? [own];
  }

  /** A source file and a package group have no configuration, for which `cquery` says `null`. */
  nameOfConfiguration(target: Target): string {
    return this.origins.get(target)?.configuration.name ?? "null";
  }

  /** Keeps one copy of each label, which is that of the query's own configuration if it is among them. */
  oncePerLabel(targets: readonly Target[]): Target[] {
    const chosen = new Map<Label, Target>();
    for (const target of targets)
      if (!chosen.has(target.label) || this.origins.get(target)?.configuration === this.configurations.top)
        chosen.set(target.label, target);
    return [...chosen.values()];
  }

  private copyOf(original: Target, configuration: Configuration): Target {
    return remember(remember(this.copies, configuration, noTargets), original, () => {
      let copy = original;
      if (original.kind === "rule") copy = this.resolve(original, configuration);
      if (original.kind === "generated")
        copy = { ...original, rule: this.copyOf(original.rule, configuration) as Rule };
      this.origins.set(copy, { original, configuration });
      remember(this.byLabel, copy.label, () => []).push(copy);
      return copy;
    });
  }

  private resolve(rule: Rule, { conditions }: Configuration): Rule {
    const copy = { ...rule, attributes: new Map(rule.attributes) };
    const keys = new Set<Label>();
    for (const [name, written] of rule.attributes) {
      if (!(written instanceof Selection)) continue;
      forEachLabel(
        written,
        () => undefined,
        (key) => keys.add(key),
      );
      const value = conditions.resolve(rule, name, (problem) => this.report(copy, problem));
      if (
        value instanceof Selection &&
        value.parts.some((part) => part instanceof Choice && part.branches.length > 0)
      )
        this.undecided.add(copy);
      copy.attributes.set(name, value);
    }
    // On a `toolchain`, this attribute only steers resolution.
    const needs =
      rule.ruleClass.name === "toolchain" ? undefined : copy.attributes.get("target_compatible_with");
    if (isList(needs) && labelsIn(needs).some((label) => conditions.holds(label) === false))
      this.incompatible.add(copy);
    const flagged = rule.attributes.has("build_setting_default") ? conditions.forwarded(rule) : undefined;
    if (flagged) copy.attributes.set("build_setting_default", flagged);
    // As in `cquery`, a rule still depends on its conditions.
    if (keys.size > 0) copy.attributes.set("$config_dependencies", [...keys]);
    return copy;
  }

  private report(copy: Target, problem: Problem): void {
    remember(this.problems, copy, (): Problem[] => []).push(problem);
  }
}

function noTargets(): Map<Target, Target> {
  return new Map();
}

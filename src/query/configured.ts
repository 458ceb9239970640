/** `--configured`: a query sees copies of the rules, with their selects resolved. The loaded rules stay as they are. */
import { remember } from "../text/remember";
import { Conditions } from "../workspace/configured/conditions";
import { Configuration } from "../workspace/configured/configuration";
import { Choice, forEachLabel, Selection } from "../workspace/graph/attribute";
import type { Label } from "../workspace/graph/labels";
import type { Package, Rule, Target } from "../workspace/graph/package";
import type { Problem } from "../workspace/problem";
import type { LoadedWorkspace } from "../workspace/workspace";

export class Configurer {
  readonly problems = new Map<Target, Problem[]>();
  /** The rules with a select that cannot be decided. Such a select keeps all its branches. */
  readonly undecided = new Set<Target>();
  private readonly conditions: Conditions;
  private readonly packages = new Set<Package>();
  /** The copy of each rule that has a select, and of each of its outputs. */
  private readonly copies = new Map<Target, Target>();

  constructor(workspace: LoadedWorkspace) {
    this.conditions = new Conditions(workspace, new Configuration(workspace, "target"));
  }

  /** Gives the target as it is in this configuration, and the same object each time. */
  configured(target: Target): Target {
    if (target.owner) this.configure(target.owner);
    return this.copies.get(target) ?? target;
  }

  configure(loaded: Package): void {
    if (this.packages.has(loaded)) return;
    this.packages.add(loaded);
    for (const rule of loaded.rules) {
      if (![...rule.attributes.values()].some((value) => value instanceof Selection)) continue;
      const copy = this.resolve(rule);
      this.copies.set(rule, copy);
      for (const [, { name }] of rule.outputs) {
        const output = loaded.targets.get(name);
        if (output?.kind === "generated" && output.rule === rule)
          this.copies.set(output, { ...output, rule: copy });
      }
    }
  }

  private resolve(rule: Rule): Rule {
    const copy = { ...rule, attributes: new Map(rule.attributes) };
    const report = (problem: Problem): void => {
      remember(this.problems, copy, (): Problem[] => []).push(problem);
    };
    const keys = new Set<Label>();
    for (const [name, written] of rule.attributes) {
      if (!(written instanceof Selection)) continue;
      forEachLabel(
        written,
        () => undefined,
        (key) => keys.add(key),
      );
      const value = this.conditions.resolve(rule, name, report);
      if (
        value instanceof Selection &&
        value.parts.some((part) => part instanceof Choice && part.branches.length > 0)
      )
        this.undecided.add(copy);
      copy.attributes.set(name, value);
    }
    // As in `cquery`, a rule still depends on its conditions.
    if (keys.size > 0) copy.attributes.set("$config_dependencies", [...keys]);
    return copy;
  }
}

/** `--configured`: resolves the selects of loaded rules in place, so the workspace then serves only such queries. */
import { Conditions } from "../workspace/configured/conditions";
import { Configuration } from "../workspace/configured/configuration";
import { Choice, forEachLabel, Selection } from "../workspace/graph/attribute";
import type { Label } from "../workspace/graph/labels";
import type { Package, Target } from "../workspace/graph/package";
import type { Problem } from "../workspace/problem";
import type { LoadedWorkspace } from "../workspace/workspace";

export class Configurer {
  readonly problems = new Map<Target, Problem[]>();
  /** They keep the selects that cannot be decided, with all their branches. */
  readonly undecided = new Set<Target>();
  private readonly conditions: Conditions;

  constructor(workspace: LoadedWorkspace) {
    this.conditions = new Conditions(workspace, new Configuration(workspace, "target"));
  }

  configure({ rules }: Package): void {
    for (const rule of rules) {
      const keys = new Set<Label>();
      for (const [name, written] of rule.attributes) {
        if (!(written instanceof Selection)) continue;
        forEachLabel(
          written,
          () => undefined,
          (key) => keys.add(key),
        );
        const value = this.conditions.resolve(rule, name, (problem) =>
          this.problems.set(rule, [...(this.problems.get(rule) ?? []), problem]),
        );
        if (
          value instanceof Selection &&
          value.parts.some((part) => part instanceof Choice && part.branches.length > 0)
        )
          this.undecided.add(rule);
        rule.attributes.set(name, value);
      }
      // As in `cquery`, a rule still depends on its conditions.
      if (keys.size > 0) rule.attributes.set("$config_dependencies", [...keys]);
    }
  }
}

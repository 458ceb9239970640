/** Gives the configuration of a rule, and those behind its attributes: https://bazel.build/extending/config */
import type { Value } from "../../starlark/values/value";
import type { Rule } from "../graph/package";
import { Transition } from "../loading/globals/transition";
import { isGuessedAttribute } from "../loading/rule-class";
import type { Problem } from "../problem";
import type { Configuration } from "./configuration";
import type { Configurations } from "./configurations";
import { runTransition } from "./transition-run";

/** One of the configurations behind an attribute. The key is that of `ctx.split_attr`. */
export interface Branch {
  readonly key: string | null;
  readonly configuration: Configuration;
}

export interface Transitioned {
  readonly branches: readonly Branch[];
  /** Whether a transition that is written in Starlark ran, so that `ctx.attr` gives a list even for one label. */
  readonly isSplit: boolean;
  /** Whether an unknown decided how many branches there are. */
  readonly isGuessed: boolean;
  readonly problem?: Problem | undefined;
}

export class Transitions {
  constructor(private readonly configurations: Configurations) {}

  /** Applies the rule's own `cfg`, and then those of the rules that it extends. The result has one branch. */
  entering(rule: Rule, from: Configuration): Transitioned {
    let result = just(from);
    for (const ruleClass of rule.ruleClass.lineage) {
      const cfg = ruleClass.argument("cfg");
      if (cfg !== undefined) result = this.then(result, cfg, rule);
    }
    if (result.branches.length === 1) return result;
    const problem = {
      rule: "analysis-error",
      message: `the transition of \`${rule.ruleClass.name}\` gives ${result.branches.length} configurations, and a rule's own \`cfg\` must give one`,
      hint: "put a transition that splits on an attribute",
      at: rule.site,
    };
    return { ...this.lost(), problem };
  }

  /** Gives the configurations in which the targets of an attribute are built. */
  behind(rule: Rule, from: Configuration, name: string): Transitioned {
    const attribute = rule.ruleClass.attributes.get(name);
    if (!attribute || isGuessedAttribute(rule, name)) return name.startsWith("$") ? just(from) : this.lost();
    if (attribute.transition !== undefined) return this.apply(attribute.transition, rule, from);
    if (attribute.configuration === "target") return just(from);
    return attribute.configuration === "exec" ? this.forTools(rule, from, "") : this.lost();
  }

  private apply(transition: Value, rule: Rule, from: Configuration): Transitioned {
    if (from.kind === "unknown" || !(transition instanceof Transition)) return this.lost();
    switch (transition.kind) {
      case "target":
        return just(from);
      case "exec": {
        const group = transition.argument("exec_group") ?? "";
        return typeof group === "string" ? this.forTools(rule, from, group) : this.lost();
      }
      case "chain": {
        const first = this.apply(transition.argument("first") ?? null, rule, from);
        return this.then(first, transition.argument("second") ?? null, rule);
      }
      case "function":
        return runTransition(transition, rule, from);
      case "opaque":
        return this.lost();
    }
  }

  private then(earlier: Transitioned, transition: Value, rule: Rule): Transitioned {
    if (earlier.problem) return earlier;
    const results = earlier.branches.map(({ configuration }) => this.apply(transition, rule, configuration));
    const branches = results.flatMap((result, at) =>
      result.branches.map((branch) => ({ ...branch, key: branch.key ?? earlier.branches[at]?.key ?? null })),
    );
    const all = [earlier, ...results];
    return {
      branches,
      isSplit: all.some(({ isSplit }) => isSplit),
      isGuessed: all.some(({ isGuessed }) => isGuessed),
      problem: results.find(({ problem }) => problem)?.problem,
    };
  }

  private forTools(rule: Rule, from: Configuration, group: string): Transitioned {
    if (from.kind === "unknown") return just(from);
    const { configurations } = this;
    return just(configurations.exec(from, configurations.toolchains.executionPlatformOf(rule, from, group)));
  }

  private lost(): Transitioned {
    return { ...just(this.configurations.unknown), isGuessed: true };
  }
}

function just(configuration: Configuration): Transitioned {
  return { branches: [{ key: null, configuration }], isSplit: false, isGuessed: false };
}

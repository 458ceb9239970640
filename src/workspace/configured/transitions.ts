/** Gives the configuration of a rule, and those behind its attributes: https://bazel.build/extending/config */
import { typeOf, type Value } from "../../starlark/values/value";
import { isList, isMap, labelsIn, type AttributeValue } from "../graph/attribute";
import { valueOf, type Rule } from "../graph/package";
import { isPlainValue, Transition } from "../loading/globals/transition";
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

const MAKE_ONE = "give it what `transition(implementation = ..., inputs = ..., outputs = ...)` returns";

export class Transitions {
  constructor(private readonly configurations: Configurations) {}

  /** Applies the rule's own `cfg`, and then those of the rules that it extends. The result has one branch. */
  entering(rule: Rule, from: Configuration): Transitioned {
    let result = just(from);
    for (const ruleClass of rule.ruleClass.lineage) {
      const cfg = ruleClass.argument("cfg");
      if (cfg === undefined) continue;
      if (isPlainValue(cfg) || (cfg instanceof Transition && cfg.kind === "exec"))
        return this.refused(rule, `got ${typeOf(cfg)} for the \`cfg\` of \`${ruleClass.name}\``, MAKE_ONE);
      result = this.then(result, cfg, rule, true);
    }
    if (result.branches.length === 1) return result;
    return this.refused(
      rule,
      `the transition of \`${rule.ruleClass.name}\` gives ${result.branches.length} configurations, and a rule's own \`cfg\` must give one`,
      "put a transition that splits on an attribute",
    );
  }

  /** Gives the configurations in which the targets of an attribute are built. */
  behind(rule: Rule, from: Configuration, name: string): Transitioned {
    const attribute = rule.ruleClass.attributes.get(name);
    if (!attribute || isGuessedAttribute(rule, name)) return name.startsWith("$") ? just(from) : this.lost();
    const { transition } = attribute;
    if (transition !== undefined) {
      if (isPlainValue(transition))
        return this.refused(
          rule,
          `got ${typeOf(transition)} for the \`cfg\` of the attribute \`${name}\``,
          MAKE_ONE,
        );
      // Bazel does not run the transition of an attribute that names no target.
      const isFunction = transition instanceof Transition && transition.kind === "function";
      if (isFunction && isEmpty(from.conditions.resolve(rule, name, () => undefined)))
        return { ...just(from), isSplit: true };
      const result = this.apply(transition, rule, from, false);
      const keepsAll = result.branches.length === 1 || this.namesSource(rule, name);
      return keepsAll ? result : { ...result, branches: distinct(result.branches) };
    }
    if (attribute.configuration === "target") return just(from);
    return attribute.configuration === "exec" ? this.forTools(rule, from, "") : this.lost();
  }

  private apply(transition: Value, rule: Rule, from: Configuration, isOwn: boolean): Transitioned {
    if (from.kind === "unknown" || !(transition instanceof Transition)) return this.lost();
    switch (transition.kind) {
      case "target":
        return just(from);
      case "exec": {
        const group = transition.argument("exec_group") ?? "";
        return typeof group === "string" ? this.forTools(rule, from, group) : this.lost();
      }
      case "chain": {
        const first = this.apply(transition.argument("first") ?? null, rule, from, isOwn);
        return this.then(first, transition.argument("second") ?? null, rule, isOwn);
      }
      case "function":
        return runTransition(transition, rule, from, isOwn);
      case "opaque":
        return this.lost();
    }
  }

  private then(earlier: Transitioned, transition: Value, rule: Rule, isOwn: boolean): Transitioned {
    if (earlier.problem) return earlier;
    const results = earlier.branches.map(({ configuration }) =>
      this.apply(transition, rule, configuration, isOwn),
    );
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

  /** A source file is in every branch, even in those that have one configuration. */
  private namesSource(rule: Rule, attribute: string): boolean {
    const { workspace } = this.configurations;
    return labelsIn(valueOf(rule, attribute)).some((label) => workspace.find(label)?.kind === "source");
  }

  private refused({ site }: Rule, message: string, hint: string): Transitioned {
    return { ...this.lost(), problem: { rule: "analysis-error", message, hint, at: site } };
  }

  private lost(): Transitioned {
    return { ...just(this.configurations.unknown), isGuessed: true };
  }
}

/** Bazel keeps the first of the branches that have one configuration. */
function distinct(branches: readonly Branch[]): readonly Branch[] {
  const seen = new Set<Configuration>();
  return branches.filter(({ configuration }) => {
    const isRepeat = seen.has(configuration) && configuration.isKnown;
    seen.add(configuration);
    return !isRepeat;
  });
}

function isEmpty(value: AttributeValue): boolean {
  return value === null || (isList(value) && value.length === 0) || (isMap(value) && value.size === 0);
}

function just(configuration: Configuration): Transitioned {
  return { branches: [{ key: null, configuration }], isSplit: false, isGuessed: false };
}

import { fail } from "../../starlark/error";
import type { Value } from "../../starlark/values/value";
import type { Rule } from "../../workspace/graph/package";
import { ImplementationRun } from "../../workspace/loading/globals/aspect";
import type { Definition } from "../../workspace/loading/values/definition";
import type { Unknown } from "../../workspace/loading/values/unknown";
import { beneath, type Problem } from "../../workspace/problem";
import { Gap } from "../gaps";
import { AttributeView } from "./ctx/attribute-view";
import { notModelled } from "./modelled";
import type { Subrules } from "./ctx/subrules";

/** An implementation's run ends as soon as an unknown has to do anything. */
export class Run extends ImplementationRun {
  subrules: Subrules | null = null;

  override noteGuess(unknown: Unknown): never {
    return this.noteUse(unknown);
  }

  override noteUse({ origin }: Unknown): never {
    // The origin of one of the model's own stand-ins is a whole reason already.
    if (origin.includes(" ")) notModelled(origin);
    if (origin.startsWith("@")) notModelled(Gap.Implementation);
    return notModelled(`it uses \`${origin}\``);
  }

  /** The usual message lists all fields to find a likely one, and a view may not know them all. */
  override standInForField(value: Value, name: string): Value | undefined {
    return (
      super.standInForField(value, name) ?? (value instanceof AttributeView ? value.refuse(name) : undefined)
    );
  }

  callSubrule(subrule: Definition, args: Value[], names: readonly string[]): Value {
    if (!this.subrules) fail("a subrule can be called only from the implementation of a rule or an aspect");
    return this.subrules.call(subrule, args, names);
  }
}

export function asAnalysisError(failure: Problem, rule: Rule, aspect?: Definition): Problem {
  const subject = aspect ? `the aspect \`${aspect.name}\` on` : "the analysis of";
  const message = `in ${subject} ${rule.label.text}: ${failure.message}`;
  const at = "excerpt" in failure.at ? rule.site : beneath(failure.at, rule.site);
  return { ...failure, rule: failure.rule === "load-error" ? "analysis-error" : failure.rule, message, at };
}

/** The aspects that an attribute asks for, and the parameters that its rule gives them. */
import { listOf } from "../../text/spelling";
import { Selection, type Attribute, type AttributeValue } from "../../workspace/graph/attribute";
import { valueOf } from "../../workspace/graph/package";
import { starlarkText } from "../../workspace/graph/value-text";
import { Definition } from "../../workspace/loading/values/definition";
import type { ConfiguredGraph } from "../graph/configured-graph";
import type { Node } from "../graph/node";
import { isKnownInFull, parametersOf, type Aspect, type Aspects } from "./aspect";

export class AttributeAspects {
  constructor(
    private readonly graph: ConfiguredGraph,
    private readonly aspects: Aspects,
  ) {}

  /** Gives undefined unless all of them are known. */
  askedBy(node: Node, name: string, { aspects: given = [] }: Attribute): Aspect[] | undefined {
    const { rule } = node;
    const definitions = given.filter((each) => each instanceof Definition);
    if (definitions.length === 0 || definitions.length < given.length) return undefined;
    const aspects = this.aspects.listed(definitions, (key, { type }) => parameterOf(node, key, type));
    const { file } = rule.ruleClass;
    const isSure = file !== null && !this.graph.workspace.modules.get(file).guess;
    if (isSure && aspects.some(({ definition }) => !definition.file))
      this.graph.findings.reportAlways(node, {
        rule: "load-error",
        message: `an aspect of \`${name}\` of \`${rule.ruleClass.name}\` has no name`,
        hint: "assign it to a global of its .bzl file",
      });
    for (const aspect of aspects) this.checkParameters(node, aspect);
    return aspects.every((aspect) => isKnownInFull(aspect, this.graph.workspace)) ? aspects : undefined;
  }

  private checkParameters(node: Node, { definition, parameters }: Aspect): void {
    for (const [name, { allowedValues, type }] of parametersOf(definition)) {
      const value = parameters.get(name) ?? null;
      if (parameterOf(node, name, type) === undefined || typeof value === "object") continue;
      if (!allowedValues || allowedValues.includes(value)) continue;
      const allowed = allowedValues.map((each) => starlarkText(each));
      this.graph.findings.reportAlways(node, {
        rule: "attribute-value",
        message: `\`${name}\` is ${starlarkText(value)}, and the aspect \`${definition.name}\` takes ${listOf(allowed, "or")}`,
        attribute: name,
      });
    }
  }
}

/** An attribute of another type, or one with a `select`, leaves the parameter at its default. */
function parameterOf({ rule, application }: Node, name: string, type: string): AttributeValue | undefined {
  const own = rule.ruleClass.attributes.get(name)?.type;
  if (application || own !== type) return undefined;
  const value = valueOf(rule, name);
  return value instanceof Selection ? undefined : value;
}

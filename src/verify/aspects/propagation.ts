/** Runs the functions with which an aspect decides where it goes. */
import { fail } from "../../starlark/error";
import { call, NO_NAMES } from "../../starlark/operations";
import { StarlarkFunction } from "../../starlark/values/function";
import { List, Tuple } from "../../starlark/values/sequences";
import { Struct } from "../../starlark/values/struct";
import { typeOf, type Value } from "../../starlark/values/value";
import { isList, Selection } from "../../workspace/graph/attribute";
import { toStarlark } from "../../workspace/loading/convert";
import { sequenceItems } from "../../workspace/loading/globals/attr";
import { PartlyKnown } from "../../workspace/loading/values/partly-known";
import { Unknown } from "../../workspace/loading/values/unknown";
import { AttributeView, hasAttribute } from "../analysis/ctx/attribute-view";
import { NotModelled, notModelled } from "../analysis/modelled";
import { asAnalysisError, Run } from "../analysis/run";
import { Gap } from "../gaps";
import type { ConfiguredGraph } from "../graph/configured-graph";
import { Node } from "../graph/node";
import type { Aspect } from "./aspect";

export class Propagation {
  constructor(private readonly graph: ConfiguredGraph) {}

  /** Gives the `attr_aspects` of an aspect for the target of an application, or undefined if they are not known. */
  attributesOf(aspect: Aspect, node: Node): readonly string[] | undefined {
    const given = aspect.definition.argument("attr_aspects");
    const base = node.application?.base;
    if (!(given instanceof StarlarkFunction) || !base)
      return given instanceof Unknown ? undefined : namesIn(given);
    return this.run(given, aspect, base, node, (result) =>
      result instanceof List || result instanceof Tuple
        ? namesIn(result)
        : fail(`\`attr_aspects\` must return a list of names, not ${typeOf(result)}`),
    );
  }

  /** Asks the aspect's `propagation_predicate` about a target. The answer is undefined if it is not known. */
  accepts(aspect: Aspect, base: Node): boolean | undefined {
    const predicate = aspect.definition.argument("propagation_predicate");
    if (!(predicate instanceof StarlarkFunction)) return predicate === undefined || undefined;
    return this.run(predicate, aspect, base, null, (result) =>
      typeof result === "boolean"
        ? result
        : fail(`\`propagation_predicate\` must return a bool, not ${typeOf(result)}`),
    );
  }

  /** A predicate runs before there is an application, and sees only the `tags` of the target. */
  private run<Result>(
    callee: StarlarkFunction,
    aspect: Aspect,
    base: Node,
    application: Node | null,
    read: (result: Value) => Result,
  ): Result | undefined {
    const run = new Run(this.graph.workspace.session);
    const context = contextOf(aspect, base, application === null, run);
    let result: Result | undefined;
    try {
      const failure = run.attempt(callee.unit.source, () => {
        result = read(call(callee, [context], NO_NAMES, run));
      });
      if (failure)
        this.graph.findings.report(
          application ?? new Node(base.rule, base.configuration),
          asAnalysisError(failure, base.rule, aspect.definition),
        );
    } catch (error) {
      if (!(error instanceof NotModelled)) throw error;
    }
    return result;
  }
}

function namesIn(value: Value | undefined): readonly string[] | undefined {
  const items = sequenceItems(value);
  return items.every((item) => typeof item === "string") ? items : undefined;
}

function contextOf({ parameters }: Aspect, base: Node, hasOnlyTags: boolean, run: Run): Value {
  const struct = (fields: Record<string, Value>): Struct => new Struct(new Map(Object.entries(fields)));
  const { label, ruleClass } = base.rule;
  const describe = (name: string): Value => {
    const value = base.value(name);
    if (value instanceof Selection || (isList(value) && value.some((item) => item instanceof Unknown)))
      notModelled(Gap.Condition);
    const isTool = ruleClass.attributes.get(name)?.configuration === "exec";
    return struct({ value: toStarlark(value, run), is_tool: isTool });
  };
  const attr = hasOnlyTags
    ? struct({ tags: describe("tags") })
    : new AttributeView(base, (name) => hasAttribute(base, name), describe);
  const isOwnFile = ruleClass.traits.origin === "starlark" || /^(filegroup|genrule)$/.test(base.nativeKind);
  const file = isOwnFile ? ruleClass.file : new Unknown(run.session, "the file of its rule is not known", "");
  return struct({
    attr: struct(
      Object.fromEntries(Array.from(parameters, ([name, value]) => [name, toStarlark(value, run)])),
    ),
    rule: struct({
      label,
      attr,
      qualified_kind:
        file instanceof Unknown
          ? new PartlyKnown(file, new Map([["rule_name", ruleClass.name]]))
          : struct({ file_label: file, rule_name: ruleClass.name }),
    }),
  });
}

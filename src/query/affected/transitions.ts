/** The platforms and settings that a rule's transitions name. No edge of the graph leads to them. */
import { labelProblem } from "../../bazel/label-syntax";
import { StarlarkFunction } from "../../starlark/values/function";
import { List, Tuple } from "../../starlark/values/sequences";
import { Struct } from "../../starlark/values/struct";
import { Table } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import type { Node } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walker.generated";
import { remember } from "../../text/remember";
import { reach } from "../../workspace/graph/algorithms";
import { partsOf, type AttributeValue, type Choice } from "../../workspace/graph/attribute";
import { Label, type PackageId } from "../../workspace/graph/labels";
import { valueOf, type Rule, type Target } from "../../workspace/graph/package";
import { matchPattern } from "../../workspace/graph/patterns";
import type { RuleClass } from "../../workspace/loading/rule-class";
import { Definition } from "../../workspace/loading/values/definition";
import { Unknown } from "../../workspace/loading/values/unknown";
import type { LoadedWorkspace } from "../../workspace/workspace";

/** These arguments lead from a rule to its attributes, and to those of its aspects and subrules. */
const HOLDERS_OF_ATTRIBUTES = ["attrs", "aspects", "requires", "subrules"];

export class Transitions {
  /** This is null for a kind of rule that has no transition. */
  private readonly byClass = new Map<RuleClass, readonly Target[] | null>();
  private platforms: readonly Target[] | undefined;

  constructor(private readonly workspace: LoadedWorkspace) {}

  namedBy(rule: Rule): readonly Target[] {
    const { ruleClass, owner } = rule;
    const ofClass = remember(this.byClass, ruleClass, () => this.namedByClass(ruleClass, owner.id));
    const isPlatform = ruleClass.name === "platform";
    if (ofClass === null && !isPlatform && ruleClass.traits.origin !== "model") return [];
    // A transition may take its label from an attribute that is a plain string.
    const names = ofClass
      ? new Set([...rule.attributes.keys(), ...ruleClass.attributes.keys()])
      : rule.attributes.keys();
    const values = Array.from(names, (name) => valueOf(rule, name));
    const given = [...reach<Choice | AttributeValue>(values, partsOf)]
      .filter((part) => typeof part === "string")
      .flatMap((text) => (isPlatform ? text.replace(/^--(no)?/, "").split("=") : text))
      .filter((text) => /^(@|\/\/|:)/.test(text) && labelProblem(text) === undefined)
      .flatMap((text) => this.workspace.find(owner.id.parse(text)) ?? []);
    return [...(ofClass ?? []), ...given];
  }

  private namedByClass(ruleClass: RuleClass, user: PackageId): Target[] | null {
    const transitions = ruleClass.lineage.flatMap(transitionsOf);
    if (transitions.length === 0) return null;
    const home = ruleClass.file?.package ?? user;
    return [...reach(transitions, contentsOf)].flatMap((value) => {
      if (value instanceof Label) return this.workspace.find(value) ?? [];
      return typeof value === "string" ? this.namedByText(value, home) : [];
    });
  }

  /** Code may put a label together, so the start of one stands for its package, or else for all platforms. */
  private namedByText(text: string, home: PackageId): readonly Target[] {
    if (!/^(@|\/\/|:\w)/.test(text) || text.startsWith("//command_line_option")) return [];
    const { workspace } = this;
    // Bazel reads the value of one of its own flags in the main repository.
    const homes = [...new Set([home, workspace.main.package("")])];
    const isWhole = labelProblem(text) === undefined && !/[%{]/.test(text);
    const exact = isWhole ? homes.flatMap((each) => workspace.find(each.parse(text)) ?? []) : [];
    if (exact.length > 0) return exact;
    const start = `${text.replace(/:.*/s, "")}:all`;
    const isPackage = text.includes(":") && labelProblem(start) === undefined && !/[%{]/.test(start);
    if (isPackage) return homes.flatMap((each) => workspace.package(each.parse(start).package)?.rules ?? []);
    this.platforms ??= matchPattern(workspace, "//...", "").targets.filter(
      (target) => target.kind === "rule" && target.ruleClass.name === "platform",
    );
    return this.platforms;
  }
}

/** An unknown rule may have been made from the labels that it sets, as `with_cfg` does. */
function transitionsOf(ruleClass: RuleClass): Value[] {
  const call = ruleClass.traits.origin === "unknown" ? ruleClass.argument("call") : undefined;
  if (call instanceof Tuple) return call.items.filter((item) => item instanceof Unknown);
  const partsOfDefinition = (value: Value): readonly Value[] => {
    if (value instanceof Definition) return HOLDERS_OF_ATTRIBUTES.map((name) => value.argument(name) ?? null);
    return value instanceof Table || value instanceof List || value instanceof Tuple ? contentsOf(value) : [];
  };
  return [...reach<Value>([ruleClass], partsOfDefinition)]
    .map((each) => (each instanceof Definition ? each.argument("cfg") : undefined))
    .filter((cfg) => cfg instanceof Definition || cfg instanceof Unknown);
}

function contentsOf(value: Value): readonly Value[] {
  if (value instanceof Unknown) return value.inputs;
  if (value instanceof Definition) return value.args.values;
  if (value instanceof Table) return [...value.keys, ...value.values];
  if (value instanceof Struct) return value.sortedFields.flat();
  if (value instanceof List || value instanceof Tuple) return value.items;
  if (!(value instanceof StarlarkFunction)) return [];
  const { node, globals } = value.unit;
  const read = [...value.freeze(), ...Array.from(globals.values(), (cell) => cell.value)];
  return [...stringsIn(node), ...read.filter((each) => each !== undefined)];
}

function stringsIn(code: Node): string[] {
  const strings: string[] = [];
  const visit = (node: Node): void => {
    if (node.kind === "String") strings.push(node.value);
    else forEachChild(node, visit);
  };
  visit(code);
  return strings;
}

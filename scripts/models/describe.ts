/** Describes the values that a rule set's files export, as names, types and defaults. */
import { RULE_SCHEMAS } from "../../src/bazel/rules/rule-schemas";
import { StarlarkFunction } from "../../src/starlark/values/function";
import { List, Tuple } from "../../src/starlark/values/sequences";
import { Struct } from "../../src/starlark/values/struct";
import { Dict } from "../../src/starlark/values/tables";
import type { Value } from "../../src/starlark/values/value";
import { remember } from "../../src/text/remember";
import { Label } from "../../src/workspace/graph/labels";
import { AttributeDefinition } from "../../src/workspace/loading/globals/attr";
import { SymbolicMacro } from "../../src/workspace/loading/globals/symbolic-macro";
import { RuleClass } from "../../src/workspace/loading/rule-class";
import { Info, Provider } from "../../src/workspace/loading/values/provider";
import { Unknown, UNKNOWN_TEXT } from "../../src/workspace/loading/values/unknown";
import type { Description } from "../../src/workspace/models/descriptions";
import type { Manifest } from "../../src/workspace/models/manifest";
import { ComputedStruct } from "../../src/workspace/models/model-values";
import { ModelledRule } from "../../src/workspace/models/modelled-rule";
import type { LoadedWorkspace } from "../../src/workspace/workspace";
import { describeMacro } from "./describe-macro";
import { describeAttribute, describeRule, isName } from "./describe-rule";
import { Prober } from "./prober";

const UNKNOWN: Description = { is: "unknown" };

/** A larger constant is a table of downloads or the like, and no part of an interface. */
const LARGEST_CONSTANT = 4000;

function unlessTable(description: Description): Description {
  const text = JSON.stringify(description);
  const isConstant = !/"is":"(rule|macro|attribute|provider|function)"/.test(text);
  return isConstant && text.length > LARGEST_CONSTANT ? UNKNOWN : description;
}

export class Describer {
  private readonly known = new Map<Value, Description>();
  private readonly prober: Prober;

  constructor(
    private readonly workspace: LoadedWorkspace,
    private readonly manifest: Manifest,
  ) {
    this.prober = new Prober(workspace);
  }

  describe(value: Value, name: string): Description {
    if (typeof value === "string") return isName(value) && !value.includes(UNKNOWN_TEXT) ? value : UNKNOWN;
    if (value === null || typeof value === "boolean" || typeof value === "number") return value;
    return remember(this.known, value, () => this.ofElsewhere(value) ?? unlessTable(this.ofOwn(value, name)));
  }

  private ofOwn(value: Value, name: string): Description {
    if (value instanceof Label)
      return value.package.repository.name.startsWith("@") ? UNKNOWN : { is: "label", label: value.text };
    if (value instanceof RuleClass) return describeRule(value, this.prober);
    if (value instanceof StarlarkFunction || value instanceof SymbolicMacro)
      return describeMacro(value, name, this.prober);
    if (value instanceof Provider) return { is: "provider", name: value.name || name };
    if (value instanceof AttributeDefinition) return { is: "attribute", ...describeAttribute(value.schema) };
    if (value instanceof List || value instanceof Tuple)
      return {
        is: value instanceof List ? "list" : "tuple",
        items: value.items.map((item) => this.describe(item, name)),
      };
    if (value instanceof Dict && value.keys.every((key) => typeof key === "string"))
      return { is: "dict", fields: this.fields(value.entries as [string, Value][]) };
    if (value instanceof Struct && !(value instanceof Info || value instanceof ComputedStruct))
      return { is: "struct", fields: this.fields([...value.fields]) };
    return UNKNOWN;
  }

  private fields(entries: readonly [string, Value][]): Record<string, Description> {
    return Object.fromEntries(entries.map(([key, item]) => [key, this.describe(item, key)]));
  }

  /** Describes what the rule set only passes on, from Bazel or from another rule set. */
  private ofElsewhere(value: Value): Description | undefined {
    const isBuiltIn =
      (value instanceof Provider && !value.file && value.name !== "") ||
      (value instanceof RuleClass &&
        value.traits.origin === "native" &&
        Object.hasOwn(RULE_SCHEMAS, value.name)) ||
      (value instanceof Unknown && value.inputs.length === 0 && value.origin === value.name);
    if (isBuiltIn) return { is: "built-in", name: value.name };
    if (value instanceof ModelledRule) return this.loaded(value.file, value.symbol);
    if (value instanceof Provider && value.file?.package.repository.isMain === false)
      return this.loaded(value.file, value.name);
    if (value instanceof Unknown)
      return value.inputs[0] instanceof Label ? this.loaded(value.inputs[0], value.name) : UNKNOWN;
    if (!(value instanceof StarlarkFunction)) return undefined;
    const { source, name } = value.unit;
    const home = this.workspace.session.homes.get(source);
    if (!home || home.repository.isMain) return undefined;
    return this.loaded(home.label(source.path.slice(source.path.lastIndexOf("/") + 1)), name);
  }

  private loaded(file: Label | null, name: string): Description {
    const [module] = file?.package.repository.facts.model?.manifest.names ?? [];
    if (!file || module === undefined || this.manifest.names.includes(module) || name === "") return UNKNOWN;
    return { is: "loaded", file: `@${module}//${file.package.path}:${file.name}`, name };
  }
}

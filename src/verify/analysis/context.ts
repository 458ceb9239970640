/** https://bazel.build/rules/lib/builtins/ctx */
import { fail } from "../../starlark/error";
import { call, NO_NAMES } from "../../starlark/operations";
import { methodsOf } from "../../starlark/values/builtin";
import { StarlarkFunction } from "../../starlark/values/function";
import { List } from "../../starlark/values/sequences";
import { Dict } from "../../starlark/values/tables";
import { freezeAll, StarlarkObject, typeOf, type Value } from "../../starlark/values/value";
import { remember } from "../../text/remember";
import { Selection, type Attribute } from "../../workspace/graph/attribute";
import type { Label } from "../../workspace/graph/labels";
import { toStarlark } from "../../workspace/loading/convert";
import type { Evaluation } from "../../workspace/loading/evaluation";
import { Depset } from "../../workspace/loading/values/depset";
import { Unknown } from "../../workspace/loading/values/unknown";
import { Gap } from "../gaps";
import { throughAliases, type Edge, type Node } from "../graph/node";
import type { Products } from "../graph/products";
import { Actions } from "./actions";
import { filesOf, itemsOf } from "./arguments";
import { CONFIGURATION_MEMBERS } from "./context-configuration";
import { EXPANSION_MEMBERS } from "./context-expansion";
import { TOOLCHAIN_MEMBERS } from "./context-toolchains";
import type { File } from "./file";
import { members, Modelled, notModelled, notModelledFields, type Members } from "./modelled";
import { returnedList } from "./result";
import { Runfiles } from "./runfiles";
import { Target } from "./target";

/** `ctx.attr` and its like. A field is worked out when it is first asked for. */
class View extends StarlarkObject {
  private readonly known = new Map<string, Value>();

  constructor(
    private readonly names: readonly string[],
    private readonly compute: (name: string) => Value,
    private readonly isOpen: boolean,
  ) {
    super();
  }

  get type(): string {
    return "struct";
  }

  override attribute(name: string): Value | undefined {
    if (!this.names.includes(name))
      return this.isOpen ? notModelled("its rule has unknown attributes") : undefined;
    return remember(this.known, name, () => {
      const value = this.compute(name);
      freezeAll([value]);
      return value;
    });
  }

  override attributeNames(): readonly string[] {
    return this.names;
  }
}

export class Context extends Modelled {
  readonly actions: Actions;
  /** Why the implementation was handed a stand-in, if it was. A failure after that may be ours. */
  doubt: string | null = null;
  /** `ctx.outputs.executable`, if it was asked for. */
  defaultExecutable: File | null = null;
  /** The place in the rule's lineage of the implementation that is running, and of the last one that was started. */
  private generation = 0;
  private lastGeneration = 0;
  private readonly views = new Map<string, View>();
  private readonly targets = new Map<Node | Label, Target>();

  constructor(
    readonly node: Node,
    readonly products: Products,
    private readonly thread: Evaluation,
  ) {
    super();
    this.actions = new Actions(node, products);
    for (const [, label] of node.rule.outputs) this.actions.declared.set(products.output(node, label), null);
  }

  get type(): string {
    return "ctx";
  }

  protected get members(): Members<never> {
    return MEMBERS;
  }

  /** Runs the implementation of the rule, or of one that it extends. */
  implement(generation: number): Value {
    const { lineage } = this.node.rule.ruleClass;
    const implementation = lineage[generation]?.argument("implementation");
    if (!(implementation instanceof StarlarkFunction)) notModelled("its rule is defined with unknowns");
    const child = this.generation;
    this.generation = this.lastGeneration = generation;
    const result = call(implementation, [this], NO_NAMES, this.thread);
    if (this.lastGeneration < lineage.length - 1) fail("a rule with a `parent` must call `ctx.super()`");
    this.generation = child;
    return result;
  }

  implementParent(): Value {
    const parent = this.generation + 1;
    if (parent === this.node.rule.ruleClass.lineage.length) fail("the rule has no `parent`");
    if (this.lastGeneration >= parent) fail("it can be called only once");
    const result = this.implement(parent);
    return new List([...returnedList(result)]);
  }

  unknown(reason: string): Unknown {
    this.doubt ??= reason;
    return new Unknown(this.thread.session, reason, "");
  }

  view(
    name: string,
    has: (attribute: Attribute) => boolean | undefined,
    valueOf: (key: string) => Value,
    more: readonly string[] = [],
  ): View {
    const { attributes, traits } = this.node.rule.ruleClass;
    return remember(this.views, name, () => {
      const names = [...attributes].filter(([, each]) => has(each)).map(([key]) => key);
      return new View([...names, ...more], valueOf, traits.isOpen);
    });
  }

  /** Behind a Starlark transition, this is one list of the targets of all its branches. */
  attributeValue(name: string): Value {
    const transitioned = this.node.transitions?.get(name);
    if (!transitioned?.isSplit) return this.valueInBranch(name, null);
    const values = transitioned.branches.map(({ key }) => this.valueInBranch(name, key));
    if (values[0] instanceof Dict) return values.length === 1 ? values[0] : notModelled(Gap.Transition);
    return new List(values.flatMap((value) => (value instanceof List ? value.items : (value ?? []))));
  }

  splitValue(name: string): Value {
    const branches = this.node.transitions?.get(name)?.branches ?? notModelled(Gap.Transition);
    const dict = new Dict();
    for (const { key } of branches) {
      const value = this.valueInBranch(name, key);
      if (value === null || (value instanceof List && value.items.length === 0)) notModelled(Gap.Transition);
      dict.set(key, value, this.thread);
    }
    return dict;
  }

  private valueInBranch(name: string, key: string | null): Value {
    const { node, thread } = this;
    const attribute = node.rule.ruleClass.attributes.get(name);
    const value = node.value(name);
    const transitioned = node.transitions?.get(name);
    if (value instanceof Selection) notModelled(Gap.Condition);
    if (attribute?.configuration === "transition" && (transitioned?.isGuessed ?? !attribute.transition))
      notModelled(Gap.Transition);
    if (attribute?.isDependency && attribute.type !== "label_list_dict" && !node.hasAllEdges(name))
      notModelled(Gap.UnknownValue);
    const edges = attribute?.isDependency
      ? node.edgesOf(name).filter(({ branch = null }) => branch === key)
      : [];
    const targets = attribute && new Map(edges.map((edge) => [edge.label, this.targetOf(edge, attribute)]));
    return toStarlark(value, thread, {
      label: (label) => targets?.get(label) ?? label,
      list: (items) => new List(items),
    });
  }

  filesIn(name: string): Value {
    const files = this.products.filesOf(this.node, name);
    return files ? new List(files) : this.unknown(Gap.Files);
  }

  output(name: string): Value {
    const { rule } = this.node;
    const files = rule.outputs
      .filter(([key]) => key === name)
      .map(([, label]) => this.products.output(this.node, label));
    if (rule.ruleClass.attributes.get(name)?.type === "output_list") return new List(files);
    if (files.length > 0 || name !== "executable") return files[0] ?? null;
    this.defaultExecutable = this.products.output(this.node, rule.label);
    this.actions.declared.set(this.defaultExecutable, null);
    return this.defaultExecutable;
  }

  private targetOf(edge: Edge, { hasAspects = false }: Attribute): Target {
    const make = (): Target =>
      new Target(throughAliases(edge).label, this.products.of(edge), hasAspects, () =>
        this.unknown(Gap.Files),
      );
    const isOwn =
      hasAspects ||
      (edge.target.kind === "generated" && edge.node?.configuration !== this.node.configuration);
    return isOwn
      ? make()
      : remember(this.targets, (edge.target.kind === "rule" && edge.node) || edge.label, make);
  }
}

const method = methodsOf<Context>();

const METHODS = [
  method("super()", (_, self) => self.implementParent()),
  method(
    "runfiles(files?, transitive_files?, collect_data?, collect_default?, symlinks?, root_symlinks?, skip_conflict_checking?)",
    (_, __, files, more = null, data, usual) => {
      if (files instanceof Depset)
        fail("got depset for `files`, want a list", "pass it as `transitive_files`");
      if (more !== null && !(more instanceof Depset || more instanceof Unknown))
        fail(`got ${typeOf(more)} for \`transitive_files\`, want depset`);
      filesOf("transitive_files", more);
      const direct = filesOf("files", files);
      const isKnown =
        !data &&
        !usual &&
        !(files instanceof Unknown || more instanceof Unknown) &&
        direct.length === itemsOf("files", files).length;
      return new Runfiles(isKnown ? new Depset(direct, more ? [more] : []) : null);
    },
  ),
  method("package_relative_label(input)", (_, self, text) => self.node.rule.owner.id.labelOf(text)),
];

const OWN_MEMBERS = members<Context>(METHODS, {
  ...notModelledFields("ctx", "aspect_ids rule"),
  split_attr: (self) =>
    self.view(
      "split_attr",
      ({ configuration }) => configuration === "transition",
      (name) => self.splitValue(name),
    ),
  actions: ({ actions }) => actions,
  label: ({ node }) => node.rule.label,
  attr: (self) =>
    self.view(
      "attr",
      () => true,
      (name) => self.attributeValue(name),
    ),
  files: (self) =>
    self.view(
      "files",
      ({ isDependency }) => isDependency,
      (name) => self.filesIn(name),
    ),
  file: (self) =>
    self.view(
      "file",
      ({ isSingleFile }) => isSingleFile,
      (name) => {
        const files = self.filesIn(name);
        return files instanceof List ? (files.items[0] ?? null) : files;
      },
    ),
  executable: (self) =>
    self.view(
      "executable",
      ({ isExecutable }) => isExecutable,
      (name) => {
        const target = self.attributeValue(name);
        const only = target instanceof List ? (target.items[0] ?? null) : target;
        return only instanceof Target ? only.executable : only;
      },
    ),
  outputs: (self) => {
    const { outputs, ruleClass } = self.node.rule;
    const more = [...outputs.map(([key]) => key), ...(ruleClass.traits.isExecutable ? ["executable"] : [])];
    return self.view(
      "outputs",
      ({ type }) => type.startsWith("output"),
      (name) => self.output(name),
      more,
    );
  },
  build_file_path: ({ node }) => node.rule.owner.buildFile.path,
  workspace_name: ({ products }) => products.workspaceName,
  info_file: ({ node, products }) =>
    products.output(node, node.rule.owner.id.repository.package("").label("stable-status.txt")),
  version_file: ({ node, products }) =>
    products.output(node, node.rule.owner.id.repository.package("").label("volatile-status.txt")),
});

const MEMBERS = new Map([
  ...OWN_MEMBERS,
  ...EXPANSION_MEMBERS,
  ...CONFIGURATION_MEMBERS,
  ...TOOLCHAIN_MEMBERS,
]);

export const CONTEXT_FIELDS: readonly string[] = [...MEMBERS.keys()];

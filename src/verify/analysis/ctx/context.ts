/** https://bazel.build/rules/lib/builtins/ctx */
import { fail } from "../../../starlark/error";
import { call, NO_NAMES } from "../../../starlark/operations";
import type { Thread } from "../../../starlark/thread";
import { methodsOf } from "../../../starlark/values/builtin";
import { StarlarkFunction } from "../../../starlark/values/function";
import { List } from "../../../starlark/values/sequences";
import { Struct } from "../../../starlark/values/struct";
import { typeOf, type Value } from "../../../starlark/values/value";
import { remember } from "../../../text/remember";
import type { Label } from "../../../workspace/graph/labels";
import type { Evaluation } from "../../../workspace/loading/evaluation";
import type { RuleClass } from "../../../workspace/loading/rule-class";
import { Depset } from "../../../workspace/loading/values/depset";
import { Info } from "../../../workspace/loading/values/provider";
import { Unknown } from "../../../workspace/loading/values/unknown";
import { aspectsOn, edgeToTarget } from "../../aspects/application";
import { Gap } from "../../gaps";
import { throughAliases, type Edge, type Node } from "../../graph/node";
import type { Products } from "../../graph/products";
import { Actions } from "../actions";
import { filesOf, itemsOf } from "../arguments";
import { Attributes } from "./attributes";
import { ASPECT_MEMBERS, RuleOfAspect } from "./context-aspect";
import { CONFIGURATION_MEMBERS } from "./context-configuration";
import { EXPANSION_MEMBERS } from "./context-expansion";
import { TOOLCHAIN_MEMBERS } from "./context-toolchains";
import type { File } from "../file";
import { members, Modelled, notModelled, type Members } from "../modelled";
import { returnedList } from "../result";
import { Runfiles } from "../runfiles";
import { Subrules } from "./subrules";
import { Target } from "../target";

export class Context extends Modelled {
  readonly actions: Actions;
  /** Why the implementation was handed a stand-in, if it was. A failure after that may be ours. */
  doubt: string | null = null;
  /** `ctx.outputs.executable`, if it was asked for. */
  defaultExecutable: File | null = null;
  /** The place in the rule's lineage of the implementation that is running, and of the last one that was started. */
  private generation = 0;
  private lastGeneration = 0;
  readonly attributes: Attributes;
  /** This is `ctx.rule`, which only an aspect has. */
  readonly rule: RuleOfAspect | null;
  readonly subrules: Subrules;
  private readonly targets = new Map<Edge | Node | Label, Target>();

  constructor(
    readonly node: Node,
    readonly products: Products,
    private readonly thread: Evaluation,
  ) {
    super();
    const view = node.application?.view;
    this.attributes = new Attributes(node, this, thread);
    this.rule = view ? new RuleOfAspect(view.rule.ruleClass.name, new Attributes(view, this, thread)) : null;
    this.subrules = new Subrules(this, thread);
    this.actions = new Actions(node, products, () => !this.subrules.running);
    for (const [, label] of node.rule.outputs) this.actions.declared.set(products.output(node, label), null);
  }

  /** This is the rule or the aspect whose implementation is running. */
  get implementer(): RuleClass {
    const { ruleClass } = this.node.rule;
    return ruleClass.lineage[this.generation] ?? ruleClass;
  }

  get type(): string {
    return "ctx";
  }

  protected get members(): Members<never> {
    return MEMBERS;
  }

  override attribute(name: string, thread: Thread): Value | undefined {
    if (this.subrules.running && MEMBERS.has(name))
      fail("a subrule cannot use the `ctx` of its caller", "pass it the values that it needs");
    const view = this.node.application?.view;
    // An aspect expands locations among the dependencies of its target.
    if (view && name === "expand_location") return this.over(view).attribute(name, thread);
    return super.attribute(name, thread);
  }

  /** Gives a context for another node in the same run. */
  over(node: Node): Context {
    return new Context(node, this.products, this.thread);
  }

  /** Fails for a member that this kind of context lacks. Bazel's `hasattr` still finds such a member. */
  refuse(message: string): never {
    const { frame } = this.thread;
    const isAsking = frame?.at && frame.unit.source.text.startsWith("hasattr", frame.at.start);
    return isAsking ? notModelled("it asks for a member of `ctx` that it cannot use") : fail(message);
  }

  /** Runs the implementation of the rule, or of one that it extends. */
  implement(generation: number): Value {
    const { lineage } = this.node.rule.ruleClass;
    const implementation = lineage[generation]?.argument("implementation");
    if (!(implementation instanceof StarlarkFunction)) notModelled("its rule is defined with unknowns");
    const { application } = this.node;
    const args = application ? [this.targetOf(edgeToTarget(application)), this] : [this];
    const child = this.generation;
    this.generation = this.lastGeneration = generation;
    const result = call(implementation, args, NO_NAMES, this.thread);
    if (this.lastGeneration < lineage.length - 1) fail("a rule with a `parent` must call `ctx.super()`");
    this.generation = child;
    return result;
  }

  implementParent(): Value {
    const parent = this.generation + 1;
    if (parent === this.node.rule.ruleClass.lineage.length) fail("the rule has no `parent`");
    if (this.lastGeneration >= parent) fail("it can be called only once");
    const result = this.implement(parent);
    return result instanceof Struct && !(result instanceof Info)
      ? result
      : new List([...returnedList(result)]);
  }

  unknown(reason: string): Unknown {
    this.doubt ??= reason;
    return new Unknown(this.thread.session, reason, "");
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

  /** A target is one value however it is reached, unless aspects have added to it. */
  targetOf(edge: Edge): Target {
    const { target, node, label, aspects } = edge;
    const hasAspects = aspects === "unknown" || aspectsOn(edge).length > 0;
    const isOwn =
      hasAspects || (target.kind === "generated" && node?.configuration !== this.node.configuration);
    const key = isOwn ? edge : (target.kind === "rule" && node) || label;
    return remember(
      this.targets,
      key,
      () =>
        new Target(throughAliases(edge).label, this.products.of(edge), aspects === "unknown", () =>
          this.unknown(Gap.Files),
        ),
    );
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
  actions: ({ actions }) => actions,
  label: ({ node }) => node.rule.label,
  attr: ({ attributes }) => attributes.attr,
  files: ({ attributes }) => attributes.files,
  file: ({ attributes }) => attributes.file,
  executable: ({ attributes }) => attributes.executable,
  split_attr: (self) =>
    self.rule ? self.refuse("an aspect has no `ctx.split_attr`") : self.attributes.splitAttr,
  outputs: (self) => {
    if (self.rule) self.refuse("an aspect has no `ctx.outputs`");
    const { outputs, ruleClass } = self.node.rule;
    const more = [...outputs.map(([key]) => key), ...(ruleClass.traits.isExecutable ? ["executable"] : [])];
    return self.attributes.view(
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
  ...ASPECT_MEMBERS,
  ...EXPANSION_MEMBERS,
  ...CONFIGURATION_MEMBERS,
  ...TOOLCHAIN_MEMBERS,
]);

export const CONTEXT_FIELDS: readonly string[] = [...MEMBERS.keys()];

/** https://bazel.build/rules/lib/builtins/ctx */
import { words } from "../../bazel/name-lists";
import { LOCATION_FUNCTION } from "../../bazel/rules/location-functions";
import { fail } from "../../starlark/error";
import { call, NO_NAMES } from "../../starlark/operations";
import type { Thread } from "../../starlark/thread";
import { methodsOf } from "../../starlark/values/builtin";
import { StarlarkFunction } from "../../starlark/values/function";
import { List } from "../../starlark/values/sequences";
import { Dict } from "../../starlark/values/tables";
import { freezeAll, StarlarkObject, typeOf, type Value } from "../../starlark/values/value";
import { remember } from "../../text/remember";
import { Selection, stringsIn, type Attribute } from "../../workspace/graph/attribute";
import type { Label } from "../../workspace/graph/labels";
import { toStarlark } from "../../workspace/loading/convert";
import type { Evaluation } from "../../workspace/loading/evaluation";
import { Depset } from "../../workspace/loading/values/depset";
import { Unknown } from "../../workspace/loading/values/unknown";
import { reject } from "../../workspace/problem";
import { Gap } from "../gaps";
import { throughAliases, type Edge, type Node } from "../graph/node";
import { filesIn, type Products } from "../graph/products";
import { expandLocation, prerequisitesOf } from "../inspections/expansion";
import { Actions } from "./actions";
import { filesOf, itemsOf } from "./arguments";
import { binFolderOf, rootAt, type File } from "./file";
import { members, Modelled, notModelled, type Members } from "./modelled";
import { returnedList } from "./result";
import { Runfiles } from "./runfiles";
import { Target } from "./target";

const LOCATIONS = new RegExp(String.raw`\$\((${LOCATION_FUNCTION}) +([^)]*)\)`, "g");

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
  private readonly targets = new Map<Label, Target>();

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

  attributeValue(name: string): Value {
    const { node, thread } = this;
    const attribute = node.rule.ruleClass.attributes.get(name);
    const value = node.value(name);
    if (value instanceof Selection) notModelled(Gap.Condition);
    if (attribute?.configuration === "transition") notModelled(Gap.Transition);
    if (attribute?.isDependency && attribute.type !== "label_list_dict" && !node.hasAllEdges(name))
      notModelled(Gap.UnknownValue);
    const targets = attribute?.isDependency
      ? new Map(node.edgesOf(name).map((edge) => [edge.label, this.targetOf(edge, attribute)]))
      : undefined;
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
    return hasAspects ? make() : remember(this.targets, edge.label, make);
  }
}

function variablesOf({ node }: Context): Map<string, string> {
  const { configuration } = node.conditions;
  const { ruleClass } = node.rule;
  const mayHaveMore =
    ruleClass.lineage.some((each) => each.argument("toolchains") !== undefined) ||
    ruleClass.implicit.some((name) => /toolchain|jdk|runtime/.test(name));
  if (mayHaveMore || node.edgesOf("toolchains").length > 0 || !node.hasAllEdges("toolchains"))
    notModelled(Gap.ToolchainVariables);
  const folder = binFolderOf(configuration);
  const own = {
    BINDIR: folder,
    GENDIR: folder,
    COMPILATION_MODE: configuration.flag("compilation_mode") ?? "",
    TARGET_CPU: configuration.flag("cpu") ?? "",
  };
  return new Map([...Object.entries(own), ...configuration.defines]);
}

function featuresOf({ node }: Context): string[] {
  return [...stringsIn(node.rule.owner.defaults.get("features") ?? []), ...stringsIn(node.value("features"))];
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
  method("expand_location(input: string, targets?, short_paths?)", (_, self, text, targets) => {
    const own = prerequisitesOf(
      self.node,
      ["srcs", "deps", "implementation_deps", "data", "tools"],
      self.products,
    );
    const given = itemsOf("targets", targets).filter((item) => item instanceof Target);
    const prerequisites: typeof own = (written) => {
      const label = self.node.rule.owner.id.parse(written);
      const edge = self.node.edges.find((each) => each.label === label);
      const product = given.find(
        (target) => target.label === (edge ? throughAliases(edge).label : label),
      )?.product;
      if (!product) return targets instanceof Unknown ? null : own(written);
      return product.executable ? [product.executable] : product.files && filesIn(product.files);
    };
    return text.replace(
      LOCATIONS,
      (_, name: string, label: string) =>
        expandLocation(name, label.trim(), prerequisites, "the targets that the rule expands with") ??
        notModelled(Gap.Files),
    );
  }),
  method(
    "expand_make_variables(attribute_name: string, command: string, additional_substitutions: dict)",
    (thread, self, attribute, text, more) =>
      text.replace(/\$(?:\(([^)]*)\)|(.?))/gs, (written, name: string | undefined, letter: string) => {
        const value =
          letter === "$" ? "$" : (more.get(name ?? letter, thread) ?? variablesOf(self).get(name ?? letter));
        return typeof value === "string"
          ? value
          : reject("make-variable", `\`${written}\` is not a Make variable`, {
              attribute,
              hint: "write `$$` for a plain `$`",
            });
      }),
  ),
  method("package_relative_label(input)", (_, self, text) => self.node.rule.owner.id.labelOf(text)),
  method("coverage_instrumented(target?)", (_, self) =>
    self.node.conditions.configuration.hasFlag("collect_code_coverage", "false") === true
      ? false
      : notModelled("it asks about coverage"),
  ),
];

const NOT_MODELLED =
  words(`configuration fragments host_fragments host_configuration split_attr aspect_ids rule resolve_command
  resolve_tools tokenize target_platform_has_constraint created_actions new_file experimental_new_directory
  check_placeholders expand action file_action template_action empty_action`);

const MEMBERS = members<Context>(METHODS, {
  ...Object.fromEntries(NOT_MODELLED.map((name) => [name, `it uses \`ctx.${name}\``])),
  toolchains: "it uses toolchains",
  exec_groups: "it uses toolchains",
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
        return target instanceof Target ? target.executable : target;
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
  build_setting_value: ({ node }, thread: Thread) => {
    if (!node.rule.ruleClass.attributes.has("build_setting_default"))
      fail("only a build setting has a `build_setting_value`");
    return toStarlark(
      node.conditions.configuration.setting(node.rule) ?? notModelled("the value of a flag is not known"),
      thread,
    );
  },
  var: (self) => {
    const variables = variablesOf(self);
    return new Dict([...variables.keys()], [...variables.values()]);
  },
  features: (self) => new List(featuresOf(self).filter((name) => !name.startsWith("-"))),
  disabled_features: (self) =>
    new List(
      featuresOf(self)
        .filter((name) => name.startsWith("-"))
        .map((name) => name.slice(1)),
    ),
  bin_dir: ({ node }) => rootAt(binFolderOf(node.conditions.configuration)),
  genfiles_dir: ({ node }) => rootAt(binFolderOf(node.conditions.configuration)),
  build_file_path: ({ node }) => node.rule.owner.buildFile.path,
  workspace_name: ({ products }) => products.workspaceName,
  info_file: ({ node, products }) =>
    products.output(node, node.rule.owner.id.repository.package("").label("stable-status.txt")),
  version_file: ({ node, products }) =>
    products.output(node, node.rule.owner.id.repository.package("").label("volatile-status.txt")),
});

export const CONTEXT_FIELDS: readonly string[] = [...MEMBERS.keys()];

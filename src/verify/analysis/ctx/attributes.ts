/** The attributes of a node as an implementation gets them, through `ctx` or `ctx.rule`. */
import type { Thread } from "../../../starlark/thread";
import { List } from "../../../starlark/values/sequences";
import { Dict } from "../../../starlark/values/tables";
import type { Value } from "../../../starlark/values/value";
import { remember } from "../../../text/remember";
import { Selection, type Attribute } from "../../../workspace/graph/attribute";
import { toStarlark } from "../../../workspace/loading/convert";
import { Transition } from "../../../workspace/loading/globals/transition";
import { Gap } from "../../gaps";
import type { Node } from "../../graph/node";
import { AttributeView, hasAttribute } from "./attribute-view";
import type { Context } from "./context";
import { notModelled } from "../modelled";
import { Target } from "../target";

export class Attributes {
  private readonly views = new Map<string, AttributeView>();

  constructor(
    private readonly node: Node,
    private readonly context: Context,
    private readonly thread: Thread,
  ) {}

  get attr(): AttributeView {
    return this.view(
      "attr",
      () => true,
      (name) => this.value(name),
    );
  }

  get splitAttr(): AttributeView {
    return this.view(
      "split_attr",
      ({ configuration }) => configuration === "transition",
      (name) => this.split(name),
    );
  }

  get files(): AttributeView {
    return this.view(
      "files",
      ({ isDependency }) => isDependency,
      (name) => this.filesIn(name),
    );
  }

  get file(): AttributeView {
    const has = ({ isSingleFile = false }: Attribute): boolean | undefined => this.ifDeclared(isSingleFile);
    return this.view("file", has, (name) => this.fileIn(name));
  }

  get executable(): AttributeView {
    const has = ({ isExecutable = false }: Attribute): boolean | undefined => this.ifDeclared(isExecutable);
    return this.view("executable", has, (name) => {
      const target = this.onlyTargetIn(name);
      return target instanceof Target ? target.executable : target;
    });
  }

  /** Gives a struct of the attributes that `includes` chooses, and of some more names. */
  view(
    key: string,
    includes: (attribute: Attribute) => boolean | undefined,
    valueOf: (name: string) => Value,
    more: readonly string[] = [],
  ): AttributeView {
    const { node } = this;
    const has = (name: string): boolean | undefined => {
      const attribute = node.rule.ruleClass.attributes.get(name);
      return more.includes(name) || (hasAttribute(node, name) && attribute && includes(attribute));
    };
    return remember(this.views, key, () => new AttributeView(node, has, valueOf, more));
  }

  /** Behind a Starlark transition, even one label gives a list. It has the targets of all branches, each once. */
  value(name: string): Value {
    const transitioned = this.node.transitions?.get(name);
    if (!transitioned) return this.valueInBranch(name, null) ?? (this.isSplit(name) ? new List([]) : null);
    if (!transitioned.isSplit) return this.valueInBranch(name, null);
    const values = transitioned.branches.map(({ key }) => this.valueInBranch(name, key));
    const [first] = values;
    if (first instanceof Dict) return values.length === 1 ? first : notModelled(Gap.Transition);
    return new List([...new Set(this.node.edgesOf(name).map((edge) => this.context.targetOf(edge)))]);
  }

  fileIn(name: string): Value {
    const files = this.filesIn(name);
    return files instanceof List ? (files.items[0] ?? null) : files;
  }

  onlyTargetIn(name: string): Value {
    const value = this.value(name);
    return value instanceof List ? (value.items[0] ?? null) : value;
  }

  private filesIn(name: string): Value {
    const files = this.context.products.filesOf(this.node, name);
    return files ? new List(files) : this.context.unknown(Gap.Files);
  }

  /** The schemas of native and modelled rules do not say which attributes take one file or an executable. */
  private ifDeclared(answer: boolean): boolean | undefined {
    return this.node.rule.ruleClass.traits.origin === "starlark" ? answer : undefined;
  }

  /** An attribute without targets has no branches. */
  private split(name: string): Value {
    const dict = new Dict();
    if (!this.isSplit(name) || !this.node.hasAllEdges(name)) notModelled(Gap.Transition);
    if (this.node.edgesOf(name).length === 0) return dict;
    const branches = this.node.transitions?.get(name)?.branches ?? [];
    // Of branches with equal configurations, Bazel gives the rules to only one.
    if (new Set(branches.map(({ configuration }) => configuration)).size < branches.length)
      notModelled(Gap.Transition);
    for (const { key } of branches) dict.set(key, this.valueInBranch(name, key), this.thread);
    return dict;
  }

  /** Whether the attribute has a transition that is written in Starlark, even if none has run. */
  private isSplit(name: string): boolean {
    const { configuration, transition } = this.node.rule.ruleClass.attributes.get(name) ?? {};
    if (configuration !== "transition") return false;
    if (transition instanceof Transition && transition.kind === "function") return true;
    return this.node.transitions?.get(name)?.isSplit ?? notModelled(Gap.Transition);
  }

  private valueInBranch(name: string, key: string | null): Value {
    const { node } = this;
    const attribute = node.rule.ruleClass.attributes.get(name);
    const value = node.value(name);
    const transitioned = node.transitions?.get(name);
    if (name === "deprecation" && value === "" && !node.rule.attributes.has(name)) return null;
    if (value instanceof Selection) notModelled(Gap.Condition);
    if (attribute?.configuration === "transition" && (transitioned?.isGuessed ?? !attribute.transition))
      notModelled(Gap.Transition);
    if (attribute?.isDependency && attribute.type !== "label_list_dict" && !node.hasAllEdges(name))
      notModelled(Gap.UnknownValue);
    const edges = attribute?.isDependency
      ? node.edgesOf(name).filter(({ branch = null }) => branch === key)
      : [];
    const targets = new Map(edges.map((edge) => [edge.label, this.context.targetOf(edge)]));
    return toStarlark(value, this.thread, {
      label: (label) => targets.get(label) ?? label,
      list: (items) => new List(items),
    });
  }
}

/** Rewrites a value of another package so that it means the same in the edited one, or says why it cannot. */
import { labelProblem } from "../../bazel/label-syntax";
import { splitLabel } from "../../bazel/labels";
import { LOCATION_FUNCTION } from "../../bazel/rules/location-functions";
import { calledName } from "../../syntax/calls";
import type { Identifier, Load, LoadSymbol, Node, StringLiteral } from "../../syntax/nodes";
import { isLoad, localName } from "../../syntax/statements";
import { forEachChild } from "../../syntax/walker.generated";
import type { TargetContext } from "../command";
import type { Draft } from "../draft/draft";
import { EditError } from "../error";
import type { Attribute } from "./attribute";
import { isUnion } from "./dicts";
import { shortenLabel } from "./labels";
import { branchesOf, isSum } from "./lists";
import { withValue } from "./words";

const LOCATION = new RegExp(String.raw`(?<=(?<!\$)\$\(${LOCATION_FUNCTION} +)[^ )]+`, "g");

/** What these give depends on the package that calls them. */
const OF_THE_PACKAGE = [
  "glob",
  "subpackages",
  "package_name",
  "package_relative_label",
  "existing_rule",
  "existing_rules",
];

/** These attributes name what the rule itself makes. */
const OUTPUTS = ["name", "out", "outs"];

/**
 * What a node is to the attribute: the `value` or a list that it is made of, an `item` of such a list, the
 * `condition` of a branch, or some `other` part, such as an argument.
 */
type Role = "value" | "item" | "condition" | "other";

interface NeededLoad {
  readonly module: string;
  readonly local: string;
  readonly original: string;
}

export class Transfer {
  /** The loads that the text needs. `textOf` fills the list. */
  readonly loads: NeededLoad[] = [];
  private readonly isOfLabels: boolean;

  constructor(
    private readonly source: Draft,
    private readonly sourcePackage: string,
    private readonly attribute: Attribute,
    private readonly context: TargetContext,
  ) {
    this.isOfLabels = attribute.holdsLabels === true && !OUTPUTS.includes(attribute.name);
  }

  textOf(node: Node, role: Role = "value"): string {
    if (node.kind === "String") return this.string(node, role);
    if (node.kind === "Identifier") return this.name(node, role);
    if (OF_THE_PACKAGE.includes(calledName(node)) && this.sourcePackage !== this.context.package)
      throw new EditError(
        `\`${calledName(node)}\` would give something else outside //${this.sourcePackage}`,
      );
    if (role === "item" && this.isOfLabels && node.kind !== "Conditional" && node.kind !== "Paren")
      this.checkComputed(node);
    if (
      role === "value" &&
      this.isOfLabels &&
      isSum(node) &&
      node.operands.some(({ kind }) => kind === "String")
    ) {
      this.checkComputed(node);
      return this.textOf(node, "other");
    }
    const branches = branchesOf(node);
    const conditions = new Set<Node>(branches?.items.map(({ key }) => key));
    const splice = (parent: Node): string => {
      const { text } = this.source.tree.source;
      let result = "";
      let at = parent.start;
      forEachChild(parent, (child) => {
        if (parent.kind === "Keyword" && child === parent.name) return;
        result += text.slice(at, child.start);
        if (child === branches || parent === branches) result += splice(child);
        else if (parent === node) result += this.textOf(child, roleOf(child, node, role));
        else result += this.textOf(child, conditions.has(child) ? "condition" : role);
        at = child.end;
      });
      return result + text.slice(at, parent.end);
    };
    return splice(node);
  }

  private string(node: StringLiteral, role: Role): string {
    const { value } = node;
    const { holdsLabels, name } = this.attribute;
    const isLabel =
      role === "condition" ||
      (this.isOfLabels && role !== "other") ||
      (holdsLabels !== false && !OUTPUTS.includes(name) && /^:[^\s%{]+$/.test(value));
    const text = isLabel ? this.rebase(value) : value.replace(LOCATION, (label) => this.rebase(label));
    return withValue(node, text).text;
  }

  private rebase(label: string): string {
    const { package: path, name } = splitLabel(label);
    if (labelProblem(label) !== undefined || label.includes("$(")) return label;
    if (this.sourcePackage === this.context.package) return label;
    const absolute = path === null ? `//${this.sourcePackage}:${name}` : label;
    return this.context.options.shortenLabels ? shortenLabel(absolute, this.context.package) : absolute;
  }

  /** A label that is put together from pieces can be copied only if it is plainly absolute. */
  private checkComputed(node: Node): void {
    if (node.kind === "Call" && node.callee.kind === "Identifier") return;
    const text = this.source.tree.source.slice(node);
    if (!/^["'](\/\/|@)/.test(text) && this.sourcePackage !== this.context.package)
      throw new EditError(`\`${text}\` computes a label that may be relative to //${this.sourcePackage}`);
  }

  /** A variable is written out, since no other file can load it. */
  private name(node: Identifier, role: Role): string {
    const { scopes } = this.source;
    const binding = scopes.bindingOf(node);
    if (binding?.scope !== scopes.file) {
      if (role === "item" && this.isOfLabels) this.checkComputed(node);
      return node.name;
    }
    const [site, second] = binding.sites;
    const by = second ? undefined : site?.by;
    if (by?.kind === "LoadSymbol") return this.loaded(by, role);
    const isMutated = new RegExp(String.raw`^${node.name}(\.\w+\(|\[)`, "m").test(
      this.source.tree.source.text,
    );
    if (by?.kind !== "Assignment" || by.target.kind !== "Identifier" || by.end > node.start || isMutated)
      throw new EditError(`\`${node.name}\` of //${this.sourcePackage} is not a variable that is set once`);
    const text = this.textOf(by.value, role);
    const isLoose = ["Conditional", "Lambda", "Tuple", "Unary", "Binary"].includes(by.value.kind);
    return isLoose && !(role === "value" && isSum(by.value)) ? `(${text})` : text;
  }

  private loaded(symbol: LoadSymbol, role: Role): string {
    const { draft, subject, warn } = this.context;
    const local = localName(symbol);
    const original = symbol.name.value;
    const module = this.rebase(
      loadsOf(this.source).find(({ symbols }) => symbols.includes(symbol))?.module.value ?? "",
    );
    const isLoaded = loadsOf(draft).some(
      (load) =>
        shortenLabel(load.module.value, this.context.package) ===
          shortenLabel(module, this.context.package) &&
        load.symbols.some((each) => localName(each) === local && each.name.value === original),
    );
    if (!isLoaded && draft.binds(local, subject.start))
      throw new EditError(
        `the value needs \`${local}\` of \`${module}\`, but here that name means something else`,
      );
    if (!isLoaded) this.loads.push({ module, local, original });
    if (this.isOfLabels && role !== "other")
      warn(
        `\`${local}\` is loaded; a relative label in it means this package here, and not //${this.sourcePackage}`,
      );
    return local;
  }
}

function roleOf(child: Node, parent: Node, role: Role): Role {
  if (parent.kind === "Paren") return role;
  if (parent.kind === "Conditional") return child === parent.condition ? "other" : role;
  if (role !== "value") return "other";
  if (isSum(parent) || isUnion(parent)) return "value";
  if (parent.kind === "List" || parent.kind === "Tuple") return "item";
  return parent.kind === "Comprehension" && child === parent.element ? "item" : "other";
}

function loadsOf(draft: Draft): Load[] {
  return draft.lookUp("load").flatMap(({ node }) => (isLoad(node) ? node : []));
}

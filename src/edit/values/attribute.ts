/** One attribute of a target, with what is known of it: whether it holds labels, and whether its order matters. */
import { splitLabel } from "../../bazel/labels";
import { attributeType, holdsLabels, orderMatters } from "../../bazel/rules/attribute-types";
import { DO_NOT_SORT, LEAVE_ALONE } from "../../format/rewrite";
import { calledName, isName } from "../../syntax/calls";
import { isMarked } from "../../syntax/comments";
import type { Expression, Node, StringLiteral } from "../../syntax/nodes";
import { remember } from "../../text/remember";
import type { TargetContext } from "../command";
import type { Slot } from "../draft/draft";
import { newList, revise, withCommentsOf } from "../draft/nodes";
import { Rule, Variables } from "../draft/subjects";
import { codeKey, codeOf, givesList } from "./code";
import { isUnion, type Resolve } from "./dicts";
import { labelKey, sameLabel, sameText, shortenLabel, type Matcher } from "./labels";
import { addItems, addTerm, mapItems, partsOf, termsOf } from "./lists";
import { simplify } from "./simplify";
import { withSurvivingComments } from "./surviving-comments";
import { withValue } from "./words";

/** Gives the key of a node that is among some sought values, and otherwise undefined. */
export type Finder = (node: Node) => string | undefined;

/** `isApplied` is false where the change is only tried, to learn whether a variable is in the way. */
type Change = (value: Expression, isApplied: boolean) => Expression;

export class Attribute {
  /** This is undefined where nothing tells whether it does. */
  readonly holdsLabels: boolean | undefined;
  private readonly variables: Variables;

  constructor(
    private readonly context: TargetContext,
    readonly name: string,
  ) {
    this.holdsLabels = holdsLabels(context.subject.kind, name, context.format.tables);
    this.variables = new Variables(context.draft);
  }

  /** The attribute of that name, or with `*` all that the target has. */
  static matching(context: TargetContext, name: string): Attribute[] {
    return (name === "*" ? context.subject.attributes() : [name]).map((each) => new Attribute(context, each));
  }

  get value(): Expression | undefined {
    return this.context.subject.get(this.name);
  }

  set(value: Expression): void {
    this.context.subject.set(this.name, value);
  }

  /** Sets a whole new value, in which what the old one had too keeps its comments. */
  replace(value: Expression): void {
    const { value: old } = this;
    this.set(old ? withSurvivingComments(old, value, (node) => this.keyOf(node)) : value);
  }

  /** Whether Bazel declares it as a list of strings, in which a list cannot be an item. */
  get isFlatList(): boolean {
    return attributeType(this.name, this.context.format.tables) === "list";
  }

  get growsAtEnd(): boolean {
    const { subject } = this.context;
    const binding = subject.binding(this.name);
    if (this.name === "args" || (binding !== undefined && this.fixesOrder(binding))) return true;
    return subject instanceof Rule && (this.isLeftAlone(subject.call) || this.isLeftAlone(subject.slot.node));
  }

  /** Gives a key that is the same for two values that count as one here. */
  keyOf(node: Node): string {
    if (node.kind !== "String") return codeKey(node);
    return `"${this.holdsLabels === false ? node.value : labelKey(node.value, this.context.package)}`;
  }

  /** Looks for many values at the cost of one. */
  finder(sought: readonly Expression[]): Finder {
    const seeksCode = sought.some(({ kind }) => kind !== "String");
    // Every spelling of a label ends in its name, so most strings need no closer look, and no key.
    const only = sought.length === 1 ? sought[0] : undefined;
    const ending = only?.kind === "String" && this.holdsLabels !== false ? splitLabel(only.value).name : "";
    let keys: Set<string> | undefined;
    return (node) => {
      if (node.kind === "String" ? !node.value.endsWith(ending) : !seeksCode) return undefined;
      keys ??= new Set(sought.map((item) => this.keyOf(item)));
      const key = this.keyOf(node);
      return keys.has(key) ? key : undefined;
    };
  }

  matcher(value: string): Matcher {
    return this.holdsLabels === false ? sameText(value) : sameLabel(value, this.context.package);
  }

  /** The string as it is to be written here. */
  spell(node: StringLiteral): StringLiteral {
    const shortens = this.context.options.shortenLabels && this.holdsLabels !== false;
    return shortens ? withValue(node, shortenLabel(node.value, this.context.package)) : node;
  }

  /** The items that the value does not hold in every configuration, itself or through a variable. */
  lacking(items: readonly Expression[]): readonly Expression[] {
    const { value } = this;
    const held = new Set<string>();
    if (value) this.collectCertain(value, this.finder(items), this.slot, new Set(), held);
    return held.size === 0 ? items : items.filter((item) => !held.has(this.keyOf(item)));
  }

  /** Adds the items that are `lacking`, and says whether there were any. The others hand over their comments. */
  add(given: readonly Expression[]): boolean {
    const items = this.distinct(given);
    const lacking = this.lacking(items);
    if (lacking.length < items.length) {
      const added = new Set(lacking);
      this.absorb(items.filter((item) => item.comments !== null && !added.has(item)));
    }
    if (lacking.length === 0) return false;
    const { value, context } = this;
    const slot = value && context.options.editVariables ? this.assignmentsOf(value, this.slot)[0] : undefined;
    if (slot?.node.kind === "Assignment") {
      const atEnd = this.growsAtEnd || this.fixesOrder(slot.node);
      context.draft.replace(
        slot,
        revise(slot.node, { value: this.addForAll(slot.node.value, lacking, atEnd) }),
      );
    } else {
      this.set(this.addForAll(value, lacking, this.growsAtEnd));
    }
    return true;
  }

  /** Takes those of the items out of the value's own lists that a variable brings too. The attribute gets their comments. */
  leaveToVariables(items: readonly Expression[]): void {
    const { value } = this;
    if (!value || value.kind === "List") return;
    const find = this.finder(items);
    const held = new Set<string>();
    this.collectCertain(
      mapItems(value, () => []),
      find,
      this.slot,
      new Set(),
      held,
    );
    if (held.size === 0) return;
    const dropped: Expression[] = [];
    const rest = mapItems(value, (item) => {
      if (!held.has(find(item) ?? "")) return item;
      dropped.push(item);
      return [];
    });
    if (dropped.length === 0) return;
    this.set(rest);
    this.absorb(dropped);
    this.simplify();
  }

  /** Adds the items that it lacks to a list within the value, such as the branch `holder` of a `select`. */
  addOnce(list: Expression | undefined, items: readonly Expression[], holder?: Node): Expression {
    const terms = list ? termsOf(list) : [];
    const held = new Set(
      terms.flatMap((term) => (term.kind === "List" ? term.items : [term])).map(this.finder(items)),
    );
    const lacking = this.distinct(items).filter((item) => !held.has(this.keyOf(item)));
    if (list && lacking.length === 0) return list;
    const isOrdered = holder !== undefined && !this.context.options.asBuildozer && this.fixesOrder(holder);
    return this.grow(list, lacking, this.growsAtEnd || isOrdered);
  }

  /** A new list of the items, in their order. */
  listOf(items: readonly Expression[]): Expression {
    return items.length === 0 ? newList([]) : this.grow(undefined, items, true);
  }

  /** Looks up the variables that the value is made of. */
  resolver(): Resolve {
    const users = new Map<Node, Slot>();
    return (part) =>
      this.assignmentsOf(part, users.get(part) ?? this.slot).flatMap((slot) => {
        // Only what lies above its user is followed, so this ends.
        if (slot.node.kind !== "Assignment") return [];
        for (const each of leavesOf(slot.node.value)) users.set(each, slot);
        return slot.node.value;
      });
  }

  /**
   * Changes the value, and with `editVariables` the variables that it is made of. Without that, a variable
   * that would have to change is reported, if `describe` can say what was looked for in it.
   */
  change(change: Change, describe?: (variable: Expression) => string): void {
    const { value, context } = this;
    if (!value) return;
    const isVariable = context.subject instanceof Variables;
    const slots = new Map<Slot, string>();
    if (isVariable) for (const slot of this.variables.slotsOf(this.name).slice(1)) slots.set(slot, this.name);
    this.collectVariables(value, this.slot, slots);
    for (const [slot, name] of slots) {
      const { node } = slot;
      const mayChange = context.options.editVariables || (isVariable && name === this.name);
      if (node.kind !== "Assignment") continue;
      const result = revise(node, { value: change(node.value, mayChange) });
      if (result === node) continue;
      if (mayChange) context.draft.replace(slot, result);
      else if (describe)
        context.refuse(
          `\`${describe(node.value)}\` reaches \`${this.name}\` through the variable \`${name}\`, which others may share; ` +
            "pass `--edit-variables` to change it",
        );
    }
    this.set(change(value, true));
  }

  simplify(): void {
    const { value } = this;
    if (value && value.kind !== "List") this.set(simplify(value, this.orderMatters(value)));
  }

  /** A rule can do without an empty list, but a variable's users cannot. */
  dropIfEmpty(): void {
    const { value, context } = this;
    if (value?.kind === "List" && value.items.length === 0 && !(context.subject instanceof Variables))
      context.subject.remove(this.name);
  }

  private orderMatters(value: Expression): boolean {
    const { subject, format } = this.context;
    const isMarkedOrdered = partsOf(value).some(
      ({ part }) =>
        part.kind === "List" && part.items[0] !== undefined && isMarked(part.items[0], DO_NOT_SORT),
    );
    return orderMatters(subject.kind, this.name, format.tables) || this.growsAtEnd || isMarkedOrdered;
  }

  /** The statement that holds the attribute. */
  private get slot(): Slot | undefined {
    const { subject } = this.context;
    return subject instanceof Rule ? subject.slot : this.variables.slotsOf(this.name)[0];
  }

  /** Where a part of a value in the statement `user` gets its own value, if it is a top-level variable. */
  private assignmentsOf(part: Expression, user: Slot | undefined): readonly Slot[] {
    if (part.kind !== "Identifier") return [];
    const slots = this.variables.slotsOf(part.name, user);
    return slots.length > 0 && user?.node.kind !== "Call" && this.context.draft.isLocal(part) ? [] : slots;
  }

  /** Adds to `held` the keys of the sought values that the value has in every configuration. */
  private collectCertain(
    value: Expression,
    find: Finder,
    user: Slot | undefined,
    seen: Set<Slot>,
    held: Set<string>,
  ): void {
    for (const { part, branch } of partsOf(value)) {
      if (branch) continue;
      for (const item of part.kind === "List" ? part.items : [part]) {
        const key = find(item);
        if (key !== undefined && (item !== part || part.kind !== "String")) held.add(key);
      }
      for (const slot of this.assignmentsOf(part, user)) {
        if (seen.has(slot) || slot.node.kind !== "Assignment") continue;
        seen.add(slot);
        this.collectCertain(slot.node.value, find, slot, seen, held);
      }
    }
    // A `select` is no part of its own, but may be sought as a whole.
    for (const term of termsOf(value)) {
      const key = calledName(term) === "select" ? find(term) : undefined;
      if (key !== undefined) held.add(key);
    }
  }

  /** The first of equal items stays, with the comments of the others. */
  private distinct(items: readonly Expression[]): readonly Expression[] {
    if (items.length < 2) return items;
    const firsts = new Map<string, Expression>();
    for (const item of items) {
      const key = this.keyOf(item);
      const first = firsts.get(key);
      firsts.set(key, first ? withCommentsOf(first, [item]) : item);
    }
    return [...firsts.values()];
  }

  /** Gives the comments of items to their equals. If a variable holds the equal, the attribute takes them. */
  private absorb(items: readonly Expression[]): void {
    const { value, name, context } = this;
    if (!value || items.length === 0) return;
    const waiting = new Map(items.map((item) => [this.keyOf(item), item]));
    const find = this.finder(items);
    const absorbed = mapItems(value, (other) => {
      const key = find(other) ?? "";
      const item = waiting.get(key);
      waiting.delete(key);
      return item ? withCommentsOf(other, [item]) : other;
    });
    this.set(absorbed);
    const binding = context.subject.binding(name);
    if (binding) context.subject.rebind(name, withCommentsOf(binding, [...waiting.values()]));
  }

  /** Adds items for every configuration. Labels leave the branches that had them, since Bazel rejects a repeat. */
  private addForAll(old: Expression | undefined, items: readonly Expression[], atEnd: boolean): Expression {
    // A flag may be repeated, and may have an argument.
    if (!old || old.kind === "List" || this.holdsLabels === false) return this.grow(old, items, atEnd);
    const find = this.finder(items);
    const repeats = new Map<string, Expression[]>();
    const rest = mapItems(old, (other, branch) => {
      const key = branch && find(other);
      if (key === undefined) return other;
      remember(repeats, key, () => []).push(other);
      return [];
    });
    const merged = items.map((item) => withCommentsOf(item, repeats.get(this.keyOf(item)) ?? []));
    return this.grow(rest, merged, atEnd);
  }

  /** Code that gives a list is joined on with `+`, since as an item it would not load. */
  private grow(list: Expression | undefined, added: readonly Expression[], atEnd: boolean): Expression {
    const terms = added.filter((item) => this.isTerm(item));
    const items = terms.length === 0 ? added : added.filter((item) => !terms.includes(item));
    let grown = items.length > 0 ? addItems(list, items, atEnd) : list;
    for (const term of terms) {
      const isEmpty =
        isName(grown, "None") || (grown?.kind === "List" && grown.items.length === 0 && !grown.comments);
      grown = grown && !isEmpty ? addTerm(grown, term) : term;
    }
    return grown ?? newList([]);
  }

  private isTerm(item: Expression): boolean {
    const code = codeOf(item)?.parsed;
    if (!code) return false;
    if (calledName(code) === "select") return true;
    const assigned = code.kind === "Identifier" ? this.variables.get(code.name) : undefined;
    const isNoItem = this.isFlatList || calledName(code) === "glob" || code.kind === "Binary";
    return isNoItem && givesList(assigned ?? code);
  }

  private fixesOrder(node: Node): boolean {
    return isMarked(node, DO_NOT_SORT) || this.isLeftAlone(node);
  }

  /** buildozer sorts a new item in, whatever the formatter is told. */
  private isLeftAlone(node: Node): boolean {
    return !this.context.options.asBuildozer && isMarked(node, LEAVE_ALONE);
  }

  private collectVariables(value: Expression, user: Slot | undefined, found: Map<Slot, string>): void {
    for (const part of leavesOf(value)) {
      for (const slot of this.assignmentsOf(part, user)) {
        if (part.kind !== "Identifier" || found.has(slot) || slot.node.kind !== "Assignment") continue;
        found.set(slot, part.name);
        this.collectVariables(slot.node.value, slot, found);
      }
    }
  }
}

/** The parts of a value, be it made of lists or of dicts. */
function leavesOf(value: Expression): Expression[] {
  return partsOf(value).flatMap(({ part }) => (isUnion(part) ? part.operands.flatMap(leavesOf) : part));
}

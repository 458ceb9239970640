/** One attribute of a target, with what is known of it: whether it holds labels, and whether its order matters. */
import { holdsLabels, orderMatters } from "../../bazel/attribute-types";
import { DO_NOT_SORT } from "../../format/rewrite";
import { isMarked } from "../../syntax/comments";
import type { Expression, StringLiteral } from "../../syntax/nodes";
import type { TargetContext } from "../command";
import type { Slot } from "../draft/draft";
import { revise, withCommentsOf } from "../draft/nodes";
import { Rule, Variables } from "../draft/subjects";
import { sameLabel, sameText, shortenLabel, type Matcher } from "./labels";
import { addItem, mapItems, partsOf, termsOf } from "./lists";
import { simplify } from "./simplify";
import { withValue } from "./words";

/** `isApplied` is false where the change is only tried, to learn whether a variable is in the way. */
type Change = (value: Expression, isApplied: boolean) => Expression;

export class Attribute {
  /** Undefined where nothing tells. */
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

  get growsAtEnd(): boolean {
    const binding = this.context.subject.binding(this.name);
    return this.name === "args" || (binding !== undefined && isMarked(binding, DO_NOT_SORT));
  }

  matcher(value: string): Matcher {
    return this.holdsLabels === false ? sameText(value) : sameLabel(value, this.context.package);
  }

  /** The string as it is to be written here. */
  spell(node: StringLiteral): StringLiteral {
    const shortens = this.context.options.shortenLabels && this.holdsLabels !== false;
    return shortens ? withValue(node, shortenLabel(node.value, this.context.package)) : node;
  }

  /** Whether the value holds the string in every configuration, itself or through a variable. */
  has(string: string): boolean {
    const { value } = this;
    return value !== undefined && this.alwaysHas(value, this.matcher(string), this.slot, new Set());
  }

  /** Adds an item, unless the value has it in every configuration. Says whether it did. */
  add(item: Expression): boolean {
    const { value, context } = this;
    const matches = item.kind === "String" ? this.matcher(item.value) : undefined;
    if (value && matches && this.alwaysHas(value, matches, this.slot, new Set())) {
      if (item.comments)
        this.set(mapItems(value, (other) => (matches(other) ? withCommentsOf(other, [item]) : other)));
      return false;
    }
    const add = (old: Expression | undefined, atEnd: boolean): Expression => {
      const repeats: Expression[] = [];
      // Bazel rejects a label that a branch repeats. A flag may be repeated, and may have an argument.
      const rest =
        old && old.kind !== "List" && matches && this.holdsLabels !== false
          ? mapItems(old, (other, branch) => (branch && matches(other) && repeats.push(other) ? [] : other))
          : old;
      return addItem(rest, withCommentsOf(item, repeats), atEnd);
    };
    const [slot] = value && context.options.editVariables ? this.assignmentsOf(value, this.slot) : [];
    if (slot?.node.kind === "Assignment") {
      const atEnd = this.growsAtEnd || isMarked(slot.node, DO_NOT_SORT);
      context.draft.replace(slot, revise(slot.node, { value: add(slot.node.value, atEnd) }));
    } else {
      this.set(add(value, this.growsAtEnd));
    }
    return true;
  }

  /** For a list within the value, such as one branch of a `select`: that list with the item, unless it has it. */
  addOnce(list: Expression | undefined, item: StringLiteral): Expression {
    const matches = this.matcher(item.value);
    const isThere = list && termsOf(list).some((term) => term.kind === "List" && term.items.some(matches));
    return isThere ? list : addItem(list, item, this.growsAtEnd);
  }

  /**
   * Changes the value, and with `editVariables` the variables that it is made of. Without that, a variable
   * that would have to change is reported, if `wanted` says what was looked for.
   */
  change(change: Change, wanted?: string): void {
    const { value, context } = this;
    if (!value) return;
    const isVariable = context.subject instanceof Variables;
    const slots = new Map<Slot, string>();
    if (isVariable) for (const slot of this.variables.slotsOf(this.name).slice(1)) slots.set(slot, this.name);
    this.collectVariables(value, this.slot, slots);
    for (const [slot, name] of slots) {
      const { node } = slot;
      const mayChange = context.options.editVariables || (isVariable && name === this.name);
      const result =
        node.kind === "Assignment" ? revise(node, { value: change(node.value, mayChange) }) : node;
      if (result === node) continue;
      if (mayChange) context.draft.replace(slot, result);
      else if (wanted !== undefined)
        context.refuse(
          `\`${wanted}\` reaches \`${this.name}\` through the variable \`${name}\`, which others may share; ` +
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

  private alwaysHas(value: Expression, matches: Matcher, user: Slot | undefined, seen: Set<Slot>): boolean {
    return partsOf(value).some(({ part, branch }) => {
      if (branch) return false;
      if (part.kind === "List") return part.items.some(matches);
      return this.assignmentsOf(part, user).some(
        (slot) =>
          !seen.has(slot) &&
          slot.node.kind === "Assignment" &&
          this.alwaysHas(slot.node.value, matches, slot, seen.add(slot)),
      );
    });
  }

  private collectVariables(value: Expression, user: Slot | undefined, found: Map<Slot, string>): void {
    for (const { part } of partsOf(value)) {
      for (const slot of this.assignmentsOf(part, user)) {
        if (part.kind === "Identifier" && !found.has(slot) && slot.node.kind === "Assignment")
          this.collectVariables(slot.node.value, slot, found.set(slot, part.name));
      }
    }
  }
}

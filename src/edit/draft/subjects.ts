/** What a target names: a rule, whose attributes are its keyword arguments, or a file's variables. */
import { dottedName, findKeyword, stringKeyword } from "../../syntax/calls";
import type { Assignment, Call, Expression, Keyword, Node, Statement } from "../../syntax/nodes";
import { mapChildren, forEachChild } from "../../syntax/walker.generated";
import type { Draft, Slot } from "./draft";
import { namesUsedIn, newAssignment, newCode, newKeyword, revise } from "./nodes";

/** A name with its value. */
export type Binding = Keyword | Assignment;

export abstract class Subject {
  abstract readonly kind: string;
  abstract readonly name: string;
  /** What its attributes are called in messages. */
  abstract readonly noun: string;
  /** Its offset in the parsed file, or -1. */
  abstract readonly start: number;

  abstract attributes(): string[];
  abstract binding(attribute: string): Binding | undefined;
  /** Replaces the attribute's binding, which must exist. */
  abstract rebind(attribute: string, binding: Binding): void;
  abstract rename(attribute: string, name: string): void;
  abstract remove(attribute: string): void;
  protected abstract add(attribute: string, value: Expression): void;

  get(attribute: string): Expression | undefined {
    return this.binding(attribute)?.value;
  }

  set(attribute: string, value: Expression): void {
    const binding = this.binding(attribute);
    if (binding) this.rebind(attribute, revise(binding, { value }));
    else this.add(attribute, value);
  }
}

/** A call that is not part of another. Most are statements, but it may lie deeper, as in a comprehension. */
export class Rule extends Subject {
  readonly noun = "attribute";
  /** Whether the target named it alone, rather than by a wildcard. */
  isSingledOut = false;

  constructor(
    private readonly draft: Draft,
    readonly slot: Slot,
    /** The offset of the call's parenthesis, if it lies within the statement. */
    private readonly open: number | null = null,
  ) {
    super();
  }

  get isStatement(): boolean {
    return this.open === null;
  }

  get call(): Call {
    const { node } = this.slot;
    const call = this.open === null ? node : callAt(node, this.open);
    if (call?.kind !== "Call") throw new Error("a rule has lost its call");
    return call;
  }

  set call(call: Call) {
    const { open, slot } = this;
    const swap = (node: Node): Node => {
      if (open === null || (node.kind === "Call" && node.open === open)) return call;
      return node.start <= open && open < node.end ? revise(node, mapChildren(node, swap)) : node;
    };
    this.draft.replace(slot, swap(slot.node) as Statement);
  }

  /** A rule ceases to exist once a command has deleted it, or has replaced the statement around it. */
  get exists(): boolean {
    const { node, isRemoved } = this.slot;
    return !isRemoved && (this.open === null ? node : callAt(node, this.open))?.kind === "Call";
  }

  get start(): number {
    return this.call.start;
  }

  get kind(): string {
    return dottedName(this.call.callee);
  }

  get name(): string {
    return stringKeyword(this.call, "name") ?? "";
  }

  attributes(): string[] {
    return this.call.args.filter((arg) => arg.kind === "Keyword").map(({ name }) => name.name);
  }

  binding(attribute: string): Keyword | undefined {
    return findKeyword(this.call, attribute);
  }

  rebind(attribute: string, binding: Binding): void {
    const { call } = this;
    const old = this.binding(attribute);
    if (binding === old || binding.kind !== "Keyword") return;
    this.call = revise(call, { args: call.args.map((arg) => (arg === old ? binding : arg)) });
  }

  rename(attribute: string, name: string): void {
    const keyword = this.binding(attribute);
    if (keyword) this.rebind(attribute, revise(keyword, { name: newCode(name) }));
  }

  remove(attribute: string): void {
    const { call } = this;
    const keyword = this.binding(attribute);
    if (keyword) this.call = revise(call, { args: call.args.filter((arg) => arg !== keyword) });
  }

  protected add(attribute: string, value: Expression): void {
    const { call } = this;
    this.call = revise(call, { args: [...call.args, newKeyword(attribute, value)] });
  }
}

/** The target `__vars__`. Of several assignments to one name, the last with a plain `=` is the one meant. */
export class Variables extends Subject {
  readonly kind = "";
  readonly name = "__vars__";
  readonly noun = "variable";
  readonly start = -1;

  constructor(private readonly draft: Draft) {
    super();
  }

  attributes(): string[] {
    const names = this.draft.slots.flatMap(({ node }) =>
      isPlainAssignment(node) && node.target.kind === "Identifier" ? node.target.name : [],
    );
    return [...new Set(names)];
  }

  binding(name: string): Assignment | undefined {
    const node = this.slotsOf(name)[0]?.node;
    return node?.kind === "Assignment" ? node : undefined;
  }

  /** The assignment that sets the variable, and then those that add to it, as far as they are above `user`. */
  slotsOf(name: string, user?: Slot): readonly Slot[] {
    const all = this.draft.lookUp(`variable ${name}`);
    // A function runs only after the whole file has.
    const slots =
      user && user.node.kind !== "Def" ? all.filter((slot) => this.draft.isAbove(slot, user)) : all;
    const start = slots.findLastIndex(({ node }) => isPlainAssignment(node));
    return start < 0 ? [] : slots.slice(start);
  }

  rebind(name: string, binding: Binding): void {
    const [slot] = this.slotsOf(name);
    if (slot && binding.kind === "Assignment") this.draft.replace(slot, binding);
  }

  rename(variable: string, name: string): void {
    for (const slot of this.draft.lookUp(`variable ${variable}`)) {
      if (slot.node.kind === "Assignment")
        this.draft.replace(slot, revise(slot.node, { target: newCode(name) }));
    }
  }

  remove(name: string): void {
    for (const slot of this.draft.lookUp(`variable ${name}`)) this.draft.remove(slot);
  }

  /** A new variable goes after the loads and variables that open the file, or else below what it uses. */
  protected add(name: string, value: Expression): void {
    const { draft } = this;
    const opening = ["Load", "String", "Assignment", "CommentBlock"];
    const next = draft.first(({ kind }) => !opening.includes(kind));
    const used = namesUsedIn([value]);
    const needed = draft.last((node) => {
      if (node.kind === "Def") return used.has(node.name.name);
      return node.kind === "Assignment" && node.target.kind === "Identifier" && used.has(node.target.name);
    });
    const assignment = newAssignment(name, "=", value);
    if (needed && next && !draft.isAbove(needed, next)) draft.insertAfter(needed, assignment);
    else draft.insertBefore(next, assignment);
    draft.isTouched = true;
  }
}

function isPlainAssignment(node: Statement): node is Assignment {
  return node.kind === "Assignment" && node.operator === "=";
}

function callAt(node: Node, open: number): Call | undefined {
  if (node.kind === "Call" && node.open === open) return node;
  let found: Call | undefined;
  forEachChild(node, (child) => {
    if (child.start < 0 || (child.start <= open && open < child.end)) found ??= callAt(child, open);
  });
  return found;
}

/** A file under edit: its top-level statements, with indexes that keep each command's work small. */
import { splitLabel } from "../../bazel/labels";
import { calledName, outermostCalls, stringKeyword } from "../../syntax/calls";
import type { Identifier, Node, Statement, SyntaxTree } from "../../syntax/nodes";
import { resolveScopes, type Scopes } from "../../syntax/scopes";
import { isLoad, localName } from "../../syntax/statements";
import { forEachChild } from "../../syntax/walker.generated";
import { remember } from "../../text/remember";
import { isUntouched } from "./nodes";

/** The place of one top-level statement. It stays the same while the statement is revised. */
export interface Slot {
  node: Statement;
  isRemoved: boolean;
  /** The statement's position in the parsed file, or -1 for a slot that was inserted. */
  readonly index: number;
}

/** What a statement can be looked up by. */
type Key = "load" | "package" | "anonymous" | `${"name" | "assigned" | "variable" | "line"} ${string}`;

export class Draft {
  /** Whether a command wrote to the file, if only what was there already. */
  isTouched = false;
  wantsFormatting = false;
  /** How many targets named no rule. */
  misses = 0;
  private readonly all: Slot[];
  private readonly index = new Map<Key, Slot[]>();
  /** The names that commands gave to rules which were there already. */
  private readonly givenNames: string[] = [];
  private hasLines = false;
  private mentions: Map<string, Set<Slot>> | undefined;
  private resolved: Scopes | undefined;

  constructor(readonly tree: SyntaxTree) {
    this.all = tree.root.body.map((node, index) => ({ node, isRemoved: false, index }));
    for (const slot of this.all) for (const key of keysOf(slot.node)) this.enter(key, slot);
  }

  get slots(): Slot[] {
    return this.all.filter(({ isRemoved }) => !isRemoved);
  }

  get isChanged(): boolean {
    return this.all.some(({ node, isRemoved, index }) =>
      index < 0 ? !isRemoved : isRemoved || !isUntouched(node),
    );
  }

  /** Whether a statement that defines names was changed, so that a name may be gone. */
  get mayHaveLostNames(): boolean {
    return this.all.some(({ node, isRemoved, index }) => {
      const old = index < 0 ? undefined : this.tree.root.body[index];
      if (old?.kind === "Assignment")
        return isRemoved || node.kind !== "Assignment" || node.target !== old.target;
      if (old?.kind !== "Load" || (node === old && !isRemoved)) return false;
      return (
        isRemoved || node.kind !== "Load" || old.symbols.some((symbol) => !node.symbols.includes(symbol))
      );
    });
  }

  /** The names that commands gave to a rule, and that another rule has too. */
  get repeatedNames(): string[] {
    return [...new Set(this.givenNames)].filter((name) => this.lookUp(`name ${name}`).length > 1);
  }

  /** The scopes of the parsed file. */
  get scopes(): Scopes {
    this.resolved ??= resolveScopes(this.tree.root);
    return this.resolved;
  }

  /** Whether the name is defined at the top level, or in a function or comprehension around the offset. */
  binds(name: string, offset: number): boolean {
    const loads = ({ node }: Slot): boolean =>
      isLoad(node) && node.symbols.some((each) => localName(each) === name);
    if (this.lookUp(`variable ${name}`).length > 0 || this.lookUp("load").some(loads)) return true;
    if (!this.tree.source.text.includes(name)) return false;
    return [...this.scopes.all.values()].some(({ node, parent, bindings }) => {
      const by = bindings.get(name)?.sites[0]?.by;
      if (!by) return false;
      return parent ? node.start <= offset && offset < node.end : by.kind !== "LoadSymbol";
    });
  }

  /** Gives the statements that have the key, in the order of the file. */
  lookUp(key: Exclude<Key, `line ${string}`>): readonly Slot[] {
    return this.index.get(key) ?? [];
  }

  /** The statements in which a call started on this line of the parsed file. */
  atLine(line: number): readonly Slot[] {
    if (!this.hasLines) {
      for (const slot of this.all) {
        for (const { start } of outermostCalls(slot.node))
          if (start >= 0) this.enter(`line ${this.tree.source.line(start)}`, slot);
      }
      this.hasLines = true;
    }
    return this.index.get(`line ${line}`)?.filter(({ isRemoved }) => !isRemoved) ?? [];
  }

  /** Gives at least the statements that hold this string, in any spelling of a label, or this name or number. */
  mentioning(word: string): Slot[] {
    if (!this.mentions) {
      this.mentions = new Map();
      for (const slot of this.all) this.noteMentions(slot, slot.node);
    }
    const slots = [...(this.mentions.get(splitLabel(word).name) ?? [])].filter(({ isRemoved }) => !isRemoved);
    return slots.sort((a, b) => (this.isAbove(a, b) ? -1 : 1));
  }

  isAbove(a: Slot, b: Slot): boolean {
    return a.index >= 0 && b.index >= 0 ? a.index < b.index : this.all.indexOf(a) < this.all.indexOf(b);
  }

  /** Whether a name is a parameter, or a variable of a function or a comprehension. */
  isLocal(name: Identifier): boolean {
    const scope = this.scopes.bindingOf(name)?.scope;
    return scope !== undefined && scope.parent !== null;
  }

  first(test: (node: Statement) => boolean): Slot | undefined {
    return this.all.find((slot) => !slot.isRemoved && test(slot.node));
  }

  last(test: (node: Statement) => boolean): Slot | undefined {
    return this.all.findLast((slot) => !slot.isRemoved && test(slot.node));
  }

  replace(slot: Slot, node: Statement): void {
    const oldKeys = keysOf(slot.node);
    const keys = keysOf(node);
    slot.node = node;
    this.isTouched = true;
    if (slot.isRemoved) return;
    this.noteMentions(slot, node);
    for (const key of oldKeys) if (!keys.includes(key)) this.leave(key, slot);
    for (const key of keys) {
      if (oldKeys.includes(key)) continue;
      this.enterInOrder(key, slot);
      if (key.startsWith("name ")) this.givenNames.push(key.slice("name ".length));
    }
  }

  remove(slot: Slot): void {
    slot.isRemoved = true;
    this.isTouched = true;
    for (const key of keysOf(slot.node)) this.leave(key, slot);
  }

  /** With no slot, the statement goes at the end. */
  insertBefore(next: Slot | undefined, node: Statement): Slot {
    return this.insertAt(next ? this.all.indexOf(next) : this.all.length, node);
  }

  /** With no slot, the statement goes at the start. */
  insertAfter(previous: Slot | undefined, node: Statement): Slot {
    return this.insertAt(previous ? this.all.lastIndexOf(previous) + 1 : 0, node);
  }

  private insertAt(position: number, node: Statement): Slot {
    const slot = { node, isRemoved: false, index: -1 };
    this.all.splice(position, 0, slot);
    this.noteMentions(slot, node);
    for (const key of keysOf(node)) this.enterInOrder(key, slot);
    return slot;
  }

  private noteMentions(slot: Slot, node: Node): void {
    const { mentions } = this;
    if (!mentions) return;
    const word = wordOf(node);
    if (word === null) forEachChild(node, (child) => this.noteMentions(slot, child));
    else remember(mentions, word, () => new Set<Slot>()).add(slot);
  }

  private enter(key: Key, slot: Slot): void {
    const known = this.index.get(key);
    if (!known) this.index.set(key, [slot]);
    else if (known.at(-1) !== slot) known.push(slot);
  }

  private enterInOrder(key: Key, slot: Slot): void {
    const known = new Set(this.index.get(key)).add(slot);
    const ordered: Slot[] = known.size === 1 ? [slot] : [];
    for (const each of this.all) {
      if (ordered.length === known.size) break;
      if (known.has(each)) ordered.push(each);
    }
    this.index.set(key, ordered);
  }

  private leave(key: Key, slot: Slot): void {
    this.index.set(key, this.index.get(key)?.filter((each) => each !== slot) ?? []);
  }
}

/** Gives the word by which `mentioning` finds a node, or null if the node is no string, name or number. */
function wordOf(node: Node): string | null {
  if (node.kind === "String") return splitLabel(node.value).name;
  if (node.kind === "Identifier") return node.name;
  return node.kind === "Number" ? node.text : null;
}

function keysOf(node: Statement): Key[] {
  if (node.kind === "Load") return ["load"];
  const call = node.kind === "Assignment" ? node.value : node;
  const name = call.kind === "Call" ? stringKeyword(call, "name") : undefined;
  if (node.kind === "Assignment" && node.target.kind === "Identifier")
    return name ? [`variable ${node.target.name}`, `assigned ${name}`] : [`variable ${node.target.name}`];
  if (node.kind !== "Call") return [];
  if (name) return [`name ${name}`];
  return calledName(node) === "package" ? ["package", "anonymous"] : ["anonymous"];
}

/** Gives each variable its place: a slot of the frame, a cell in such a slot, or a cell of the module. */
import type { Expression, Identifier, StringLiteral } from "../../syntax/nodes";
import type { Binding, Scope, ScopeNode, Scopes } from "../../syntax/scopes";
import { remember } from "../../text/remember";
import type { Source } from "../../text/source";
import type { Dialect } from "../dialect";
import { fail } from "../error";
import { Cell, type Frame } from "../thread";
import type { Value } from "../values/value";
import { Watched } from "../values/watched";

export type Code = (frame: Frame) => Value;
export type Store = (frame: Frame, value: Value) => void;

/** What all the code of one file shares. */
export interface FileContext {
  readonly source: Source;
  readonly scopes: Scopes;
  readonly dialect: Dialect;
  readonly predeclared: ReadonlyMap<string, Value>;
  readonly globals: ReadonlyMap<string, Cell>;
  /** The locals that an inner function uses. */
  readonly shared: ReadonlySet<Binding>;
  readonly load: (module: string) => (name: string) => Value;
}

/** The variables of one function, or of a file's top level. A comprehension's belong to the function around it. */
export class Variables {
  readonly slots = new Map<Binding, number>();
  /** The globals that it reads, with those of its inner functions. */
  readonly globalsRead = new Map<string, Cell>();
  /** Counts the nodes that are compiled, from which blocks get their price in steps. */
  cost = 0;
  slotCount = 0;

  constructor(
    readonly file: FileContext,
    private readonly node: ScopeNode,
  ) {}

  /** Code at the top level runs once, so it does not repay preparing. */
  get isInFunction(): boolean {
    return this.node.kind !== "File";
  }

  owns(binding: Binding): boolean {
    return functionOf(binding.scope).node === this.node;
  }

  slotOf(binding: Binding): number {
    return remember(this.slots, binding, () => this.reserveSlot());
  }

  reserveSlot(): number {
    return this.slotCount++;
  }

  /** The slot that holds the value itself, or -1 if the node is no such local. */
  plainSlotOf(node: Expression): number {
    const binding = node.kind === "Identifier" ? this.file.scopes.bindingOf(node) : undefined;
    return binding?.scope.parent && !this.file.shared.has(binding) ? this.slotOf(binding) : -1;
  }

  read(node: Identifier): Code {
    const { name } = node;
    const binding = this.file.scopes.bindingOf(node);
    if (!binding) {
      const value = this.file.predeclared.get(name) ?? null;
      if (!(value instanceof Watched)) return () => value;
      return (frame) => {
        frame.at = node;
        return value.read(frame.thread);
      };
    }
    const global = this.globalOf(binding);
    const unbound = (frame: Frame): never => {
      frame.at = node;
      return fail(`${global ? "global" : "local"} variable \`${name}\` is referenced before assignment`);
    };
    if (global) {
      this.globalsRead.set(name, global);
      return (frame) => (global.value === undefined ? unbound(frame) : global.value);
    }
    const slot = this.slotOf(binding);
    if (this.file.shared.has(binding)) {
      return (frame) => {
        const { value } = frame.slots[slot] as Cell;
        return value === undefined ? unbound(frame) : value;
      };
    }
    return (frame) => {
      const value = frame.slots[slot] as Value | undefined;
      return value === undefined ? unbound(frame) : value;
    };
  }

  write(node: Identifier | StringLiteral): Store {
    const binding = this.file.scopes.bindingOf(node);
    if (!binding) throw new Error("an assigned name has no binding");
    const global = this.globalOf(binding);
    if (global) return (_, value) => void (global.value = value);
    const slot = this.slotOf(binding);
    if (this.file.shared.has(binding))
      return (frame, value) => void ((frame.slots[slot] as Cell).value = value);
    return (frame, value) => void (frame.slots[slot] = value);
  }

  private globalOf({ scope, name }: Binding): Cell | undefined {
    return scope.parent ? undefined : this.file.globals.get(name);
  }
}

export function sharedVariables({ all }: Scopes): Set<Binding> {
  const inner = new Map<Scope, ScopeNode[]>();
  for (const scope of all.values()) {
    const owner = scope.parent && scope.node.kind !== "Comprehension" ? functionOf(scope.parent) : undefined;
    if (owner) remember(inner, owner, () => []).push(scope.node);
  }
  const shared = new Set<Binding>();
  for (const scope of all.values()) {
    const functions = scope.parent ? inner.get(functionOf(scope)) : undefined;
    if (!functions) continue;
    // A use in a default value counts too, which costs a cell and does no harm.
    const isInner = ({ start }: Identifier): boolean =>
      functions.some((node) => node.start <= start && start < node.end);
    for (const binding of scope.bindings.values()) if (binding.uses.some(isInner)) shared.add(binding);
  }
  return shared;
}

export function newGlobals({ file }: Scopes): Map<string, Cell> {
  return new Map(Array.from(file.bindings.keys(), (name) => [name, new Cell()]));
}

function functionOf(scope: Scope): Scope {
  return scope.node.kind === "Comprehension" && scope.parent ? functionOf(scope.parent) : scope;
}

/** Gives the engine's own copy of a string. Two of those are compared by address, and a name is compared often. */
export function intern(text: string): string {
  const holder = Object.create(null) as Record<string, null>;
  holder[text] = null;
  return Object.keys(holder)[0] ?? text;
}

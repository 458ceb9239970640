/**
 * Resolves names. As in Python, a name that is bound anywhere in a function is local to all of it. Only the
 * file, functions, lambdas and comprehensions have scopes.
 */
import type * as N from "./nodes";
import { visitChildren } from "./walker.generated";

export type ScopeNode = N.File | N.Def | N.Lambda | N.Comprehension;

export interface Scope {
  readonly node: ScopeNode;
  readonly parent: Scope | null;
  readonly bindings: ReadonlyMap<string, Binding>;
}

/** One variable. */
export interface Binding {
  readonly name: string;
  readonly scope: Scope;
  /** The places that bind it, in source order. There is at least one. `x += 1` is a site of `x`, and not a use. */
  readonly sites: readonly Site[];
  readonly uses: readonly N.Identifier[];
}

/** A place that binds a name. */
export interface Site {
  /** The name is a string only for a loaded symbol with no alias. */
  readonly name: N.Identifier | N.StringLiteral;
  readonly by:
    N.Assignment | N.Declaration | N.TypeAlias | N.LoadSymbol | N.Def | N.Parameter | N.For | N.ForClause;
}

/** A use of a name that the file does not bind: it is built in, or undefined. */
export interface FreeName {
  readonly name: N.Identifier;
  readonly inAnnotation: boolean;
}

export interface Scopes {
  readonly file: Scope;
  /** Outer scopes come before those within them. */
  readonly all: ReadonlyMap<ScopeNode, Scope>;
  readonly free: readonly FreeName[];
  /** Gives the variable that a name uses or binds. A free name has none, and nor has the name of an argument. */
  bindingOf(name: N.Identifier | N.StringLiteral): Binding | undefined;
  /** Gives the variable of the name that starts at an offset. */
  bindingAt(offset: number): Binding | undefined;
}

export function resolveScopes(root: N.File): Scopes {
  return new Resolver(root);
}

/** The names that a target such as `a, (b, c)` binds. */
export function namesIn(target: N.Expression): N.Identifier[] {
  if (target.kind === "Identifier") return [target];
  if (target.kind === "Paren") return namesIn(target.inner);
  return target.kind === "Tuple" || target.kind === "List" ? target.items.flatMap(namesIn) : [];
}

/** The `{name}` fields of an f-string, as nodes that are not in the tree. */
export function fieldsOf({ text, start }: N.FString): N.Identifier[] {
  return Array.from(text.matchAll(/\{\{|\{(\s*)([\p{L}_][\p{L}\p{N}_]*)/gu)).flatMap((match) => {
    const [, spaces = "", name] = match;
    const at = start + match.index + 1 + spaces.length;
    return name === undefined
      ? []
      : { kind: "Identifier", start: at, end: at + name.length, comments: null, name };
  });
}

interface OpenScope extends Scope {
  readonly parent: OpenScope | null;
  readonly bindings: Map<string, Binding & { sites: Site[]; uses: N.Identifier[]; readonly number: number }>;
}

class Resolver implements Scopes {
  readonly file: OpenScope;
  readonly all = new Map<ScopeNode, Scope>();
  readonly free: FreeName[] = [];
  /** A binding's number is its index here. */
  private readonly numbered: (Binding | undefined)[] = [undefined];
  /** The number of each name's binding, at the name's offset. This is several times faster than a map. */
  private readonly numbers: Uint16Array | Int32Array;
  /** Uses wait for the end of the walk, because a name can be bound below its use. */
  private readonly waiting: (FreeName & { scope: OpenScope })[] = [];
  private scope: OpenScope;
  private inAnnotation = false;

  constructor(root: N.File) {
    this.numbers = root.end < 1 << 16 ? new Uint16Array(root.end + 1) : new Int32Array(root.end + 1);
    this.file = this.scope = { node: root, parent: null, bindings: new Map() };
    this.all.set(root, this.file);
    this.visitAll(root.body);
    for (const use of this.waiting) {
      let binding;
      for (let scope: OpenScope | null = use.scope; scope && !binding; scope = scope.parent) {
        binding = scope.bindings.get(use.name.name);
      }
      if (binding) {
        this.numbers[use.name.start] = binding.number;
        binding.uses.push(use.name);
      } else {
        this.free.push(use);
      }
    }
  }

  bindingOf(name: N.Identifier | N.StringLiteral): Binding | undefined {
    return this.bindingAt(name.start);
  }

  bindingAt(offset: number): Binding | undefined {
    return this.numbered[this.numbers[offset] ?? 0];
  }

  private visitAll(nodes: readonly N.Node[]): void {
    for (const node of nodes) this.visit(node);
  }

  visit(node: N.Node): void {
    switch (node.kind) {
      case "Identifier":
        this.waiting.push({ name: node, inAnnotation: this.inAnnotation, scope: this.scope });
        return;
      case "String":
        return;
      case "Keyword":
        return this.visit(node.value);
      case "Assignment":
        this.assign(node.target, node);
        this.annotation(node.type);
        return this.visit(node.value);
      case "LoadSymbol":
        return this.bind(node.alias ?? node.name, node);
      case "For":
        this.assign(node.target, node);
        this.visit(node.iterable);
        return this.visitAll(node.body);
      case "Def":
        this.bind(node.name, node);
        return this.function(node, node.body);
      case "Lambda":
        return this.function(node, [node.result]);
      case "Comprehension":
        return this.comprehension(node);
      case "FString":
        return this.visitAll(fieldsOf(node));
      case "Declaration":
        this.bind(node.target, node);
        return this.annotation(node.type);
      case "TypeAlias":
        this.bind(node.name, node);
        return this.annotation(node.value);
      default:
        return visitChildren(node, this);
    }
  }

  private annotation(type: N.Expression | null): void {
    if (!type) return;
    const outer = this.inAnnotation;
    this.inAnnotation = true;
    this.visit(type);
    this.inAnnotation = outer;
  }

  /** Defaults and annotations are evaluated where the function is defined, so they belong to the outer scope. */
  private function(node: N.Def | N.Lambda, body: readonly N.Statement[]): void {
    for (const { type, value } of node.parameters) {
      this.annotation(type);
      if (value) this.visit(value);
    }
    if (node.kind === "Def") this.annotation(node.returnType);
    const outer = this.enter(node);
    for (const parameter of node.parameters) if (parameter.name) this.bind(parameter.name, parameter);
    this.visitAll(body);
    this.scope = outer;
  }

  /** The first iterable is evaluated outside the comprehension. */
  private comprehension(node: N.Comprehension): void {
    const [first] = node.clauses;
    if (first?.kind === "ForClause") this.visit(first.iterable);
    const outer = this.enter(node);
    this.visit(node.element);
    for (const clause of node.clauses) {
      if (clause.kind === "ForClause") this.assign(clause.target, clause);
      if (clause !== first) this.visit(clause.kind === "ForClause" ? clause.iterable : clause.condition);
    }
    this.scope = outer;
  }

  private enter(node: ScopeNode): OpenScope {
    const parent = this.scope;
    this.scope = { node, parent, bindings: new Map() };
    this.all.set(node, this.scope);
    return parent;
  }

  private assign(target: N.Expression, by: Site["by"]): void {
    if (target.kind === "Identifier") this.bind(target, by);
    else if (target.kind === "Paren") this.assign(target.inner, by);
    else if (target.kind === "Tuple" || target.kind === "List")
      for (const item of target.items) this.assign(item, by);
    else this.visit(target);
  }

  private bind(node: Site["name"], by: Site["by"]): void {
    const { scope } = this;
    const name = node.kind === "Identifier" ? node.name : node.value;
    let binding = scope.bindings.get(name);
    if (binding) {
      binding.sites.push({ name: node, by });
    } else {
      binding = { name, scope, sites: [{ name: node, by }], uses: [], number: this.numbered.length };
      this.numbered.push(binding);
      scope.bindings.set(name, binding);
    }
    this.numbers[node.start] = binding.number;
  }
}

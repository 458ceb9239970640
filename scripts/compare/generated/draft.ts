/** A workspace while it is being made up: its modules, packages and targets, and who uses which. */
import { posix } from "node:path";
import type { Random } from "../random";

export type Major = 7 | 9;

/** The values are Starlark text. An undefined one is left out. */
export type Attributes = Readonly<Record<string, string | undefined>>;

export interface Module {
  readonly name: string;
  readonly folder: string;
  /** What this module calls each one that it depends on. */
  readonly apparentNames: Map<Module, string>;
  /** The statements of its MODULE.bazel. */
  readonly statements: string[];
  readonly packages: Package[];
}

export interface Package {
  readonly module: Module;
  readonly path: string;
  readonly isPublic: boolean;
  readonly loads: Set<string>;
  readonly statements: (string | Target)[];
}

export interface Target {
  readonly home: Package;
  readonly name: string;
  readonly callee: string;
  readonly attributes: Attributes;
  /** The packages that it must be visible to. */
  readonly users: Set<Package>;
}

/** The nth place at which a kind of mistake can be made. */
export interface Slip {
  readonly kind: string;
  readonly occurrence: number;
}

const WORDS = ["core", "util", "net", "docs", "data", "api", "store", "view", "log", "auth"];

export const quoted = (text: string): string => JSON.stringify(text);
export const listOf = (texts: readonly string[]): string => `[${texts.map(quoted).join(", ")}]`;

export function callOf(callee: string, attributes: Attributes): string {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : `${key} = ${value}`,
  );
  return `${callee}(${given.join(", ")})`;
}

export class Draft {
  readonly files: Record<string, string> = {};
  /** Each depends only on earlier ones. The last is the root. */
  readonly modules: Module[] = [];
  /** Each has at least one file, and any later target may depend on it. */
  readonly targets: Target[] = [];
  /** What these depend on is decided by a transition, a toolchain or an aspect, so queries start from them. */
  readonly starts: Target[] = [];
  /** How often each kind of mistake could have been made. */
  readonly chances = new Map<string, number>();
  private names = 0;

  constructor(
    readonly major: Major,
    readonly random: Random,
    private readonly planted: Slip | undefined,
  ) {}

  /** Marks a place for a mistake. It draws no random number, so that a seed gives the same workspace up to the mistake. */
  slip<T>(kind: string, right: T, wrong: T): T {
    const occurrence = this.chances.get(kind) ?? 0;
    this.chances.set(kind, occurrence + 1);
    return this.planted?.kind === kind && this.planted.occurrence === occurrence ? wrong : right;
  }

  /** Marks a place for several kinds of mistake. */
  slips<T>(right: T, wrong: Readonly<Record<string, T>>): T {
    return Object.entries(wrong).reduce((chosen, [kind, value]) => this.slip(kind, chosen, value), right);
  }

  freshName(): string {
    return `${this.random.pick(WORDS)}${++this.names}`;
  }

  canonicalName(module: Module): string {
    return isRoot(module) ? "" : `${module.name}${this.major === 7 ? "~" : "+"}`;
  }

  /** A label as a flag or a query may write it, even if the root module does not depend on its module. */
  labelInFlags({ module, path }: Package, name: string): string {
    return `${isRoot(module) ? "" : `@@${this.canonicalName(module)}`}//${path}:${name}`;
  }

  write(home: Package, name: string, text = ""): string {
    this.files[posix.join(home.module.folder, home.path, name)] = text;
    return name;
  }

  append(path: string, line: string): void {
    this.files[path] = `${this.files[path] ?? ""}${line}\n`;
  }

  source(home: Package, ending = ".txt"): string {
    return this.write(home, this.freshName() + ending);
  }

  /** A package of `user`'s module, or of one that it depends on. */
  packageSeenFrom(user: Package): Package {
    const { module } = user;
    return this.random.pick(this.random.pick([module, ...module.apparentNames.keys()]).packages);
  }

  /** Writes a new .bzl file in `home`, and has `user` load symbols from it. */
  define(home: Package, user: Package, symbols: readonly string[], text: string): void {
    const file = this.write(home, `${this.freshName()}.bzl`, text);
    user.loads.add(loadOf(labelOf(home, file, user), symbols));
  }

  declare(home: Package, callee: string, attributes: Attributes, name = this.freshName()): Target {
    const target = { home, name, callee, attributes, users: new Set<Package>() };
    home.statements.push(target);
    this.targets.push(target);
    return target;
  }

  /** Declares a filegroup of a new file and of these labels. */
  group(home: Package, labels: readonly string[] = []): Target {
    return this.declare(home, "filegroup", { srcs: listOf([this.source(home), ...labels]) });
  }

  /** The label by which `user` depends on a target, which becomes visible to it. */
  use(target: Target, user: Package): string {
    target.users.add(user);
    const isShort = target.home === user && this.random.chance(0.8);
    return isShort ? `:${target.name}` : labelOf(target.home, target.name, user);
  }

  /** The labels of some different targets that `user` can name. */
  dependencies(user: Package, least: number, most: number): string[] {
    const { module } = user;
    const seen = this.targets.filter(
      ({ home }) => home.module === module || module.apparentNames.has(home.module),
    );
    const chosen = this.random.shuffled(seen).slice(0, least + this.random.below(most - least + 1));
    while (chosen.length < least) chosen.push(this.group(user));
    return chosen.map((target) => this.use(target, user));
  }
}

/** Adds one feature to a package, with the places at which it can go wrong. */
export type Feature = (draft: Draft, here: Package) => void;

export function isRoot(module: Module): boolean {
  return module.folder === "";
}

export function addPackage(module: Module, path: string, isPublic = false): Package {
  const added = { module, path, isPublic, loads: new Set<string>(), statements: [] };
  module.packages.push(added);
  return added;
}

export function labelOf(home: Package, name: string, user: Package): string {
  const repository = user.module.apparentNames.get(home.module);
  return `${repository === undefined ? "" : `@${repository}`}//${home.path}:${name}`;
}

export function loadOf(label: string, symbols: readonly string[]): string {
  return `load(${[label, ...symbols].map(quoted).join(", ")})`;
}

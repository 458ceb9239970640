/** Gives the names in types their meanings, through aliases and loads. A name in any doubt becomes `Any`. */
import { asDocstringMeans, builtInTypeName } from "../../bazel/rules/type-names";
import { ANY, mapNames, type DeclaredType, type NamedType } from "../../syntax/types/type-model";
import type { Analysis } from "../analysis";
import { MOST_STEPS, surelyLoaded } from "../names/definitions";
import type { Global, Outline } from "../names/outline";
import type { TypeOutline } from "./type-outline";

export interface Definition {
  readonly file: Outline;
  readonly name: string;
  /** This is undefined when the file leaves the name to mean a built-in. */
  readonly global: Exclude<Global, { kind: "loaded" | "alias" }> | undefined;
}

/** What these functions give is a type of its own. */
const TYPE_MAKERS = ["provider", "record", "enum", "transitive_set"];
const MOST_NESTED_ALIASES = 6;

export class TypeResolver {
  private readonly aliases = new Map<DeclaredType, DeclaredType>();
  private aliasDepth = 0;

  constructor(private readonly analysis: Analysis) {}

  /** Works like `surelyLoaded`, but it also knows Buck's labels. */
  loaded(label: string, from?: Outline): Outline | null {
    const { location } = this.analysis;
    if (!location?.workspace.isBuck) return surelyLoaded(this.analysis, label, from);
    return location.workspace.outlineOfBuckLoad(label, (from?.place ?? location).path);
  }

  /** Follows a top-level name, or a chain of fields on one, to where it is defined. */
  define(start: Outline | null, [first, ...fields]: readonly string[]): Definition | undefined {
    let file = start;
    let name = first;
    for (let step = 0; file && name !== undefined && step < MOST_STEPS && !file.redefined.has(name); step++) {
      const global: Global | undefined = file.globals.get(name);
      if (global?.kind === "loaded") {
        file = this.loaded(global.module, file);
        name = file?.globals.has(global.name) ? global.name : undefined;
      } else if (global?.kind === "alias") name = global.name;
      else if (fields.length === 0) return { file, name, global };
      else name = global?.kind === "value" ? global.members?.get(fields.shift() ?? "") : undefined;
    }
    return undefined;
  }

  resolve(type: DeclaredType, file: Outline): DeclaredType {
    return mapNames(type, (each) => this.resolveName(each, file));
  }

  /** What a declaration accepts. */
  accepted(written: TypeOutline | undefined, file: Outline, isMacro: boolean): DeclaredType {
    if (!written) return ANY;
    const type = this.resolve(written.type, file);
    return written.form === "docstring" ? asDocstringMeans(type, isMacro) : type;
  }

  private resolveName({ name, args }: NamedType, from: Outline): DeclaredType {
    const dot = name.indexOf(".");
    if (!from.globals.has(dot < 0 ? name : name.slice(0, dot))) return builtIn(name, args);
    const definition = this.define(from, dot < 0 ? [name] : name.split("."));
    if (!definition) return ANY;
    const { file, global } = definition;
    if (global?.kind === "value" && global.means) return this.expand(global.means, file);
    return global ? (instanceOf(definition) ?? ANY) : builtIn(definition.name, args);
  }

  private expand(alias: DeclaredType, file: Outline): DeclaredType {
    const known = this.aliases.get(alias);
    if (known) return known;
    // Aliases can double in size at each step, so only a few steps are followed.
    if (this.aliasDepth >= MOST_NESTED_ALIASES) return ANY;
    // An alias that mentions itself finds `Any` there.
    this.aliases.set(alias, ANY);
    this.aliasDepth++;
    const type = this.resolve(alias, file);
    this.aliasDepth--;
    this.aliases.set(alias, type);
    return type;
  }
}

function builtIn(name: string, args: readonly DeclaredType[]): DeclaredType {
  const usual = builtInTypeName(name) ?? "Any";
  if (usual === "Callable") return { kind: "callable", parameters: null, result: ANY };
  return usual === "Any" ? ANY : { kind: "named", name: usual, args };
}

/** The type of a provider's or a record's instances, or undefined for any other definition. */
export function instanceOf({ file, name, global }: Definition): DeclaredType | undefined {
  const isType = global?.kind === "value" && TYPE_MAKERS.includes(global.madeBy);
  return isType ? { kind: "named", name, args: [], origin: file.place.path } : undefined;
}

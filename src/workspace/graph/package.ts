/** A loaded package and its targets. */
import { MANUAL_RULES } from "../../bazel/rules/rule-schemas";
import type { Source } from "../../text/source";
import type { Inputs } from "../inputs";
import type { BzlModule } from "../loading/modules";
import type { RuleClass } from "../loading/rule-class";
import type { Definition } from "../loading/values/definition";
import { callsOf, outermost, type Problem, type Site } from "../problem";
import type { AttributeValue } from "./attribute";
import type { Label, PackageId } from "./labels";
import { Openings } from "./openings";

export type Target = Rule | SourceFile | GeneratedFile | PackageGroup | UnseenTarget;

/** One call of a symbolic macro. */
export interface MacroCall {
  readonly name: string;
  readonly definition: Definition;
  /** The package of the file that exports the macro. */
  readonly definedIn: PackageId;
  readonly isFinalizer: boolean;
  readonly parent: MacroCall | null;
  readonly site: Site;
  /** The labels in its public attributes, which its caller answers for. */
  readonly given: ReadonlySet<Label>;
  /** Whether the types of some attributes are unknown, so that it may have been given more labels. */
  readonly isOpen: boolean;
}

interface Declared {
  readonly label: Label;
  readonly owner: Package;
  /** This is the call that declared it. It is null only for a BUILD or .bzl file. */
  readonly site: Site | null;
}

export interface Rule extends Declared {
  readonly kind: "rule";
  readonly site: Site;
  readonly ruleClass: RuleClass;
  /** The attributes that were set. */
  readonly attributes: Map<string, AttributeValue>;
  /** The defaults that depend on the target. */
  implied: Map<string, AttributeValue> | null;
  /** Each output comes with the attribute or the key that declares it. */
  outputs: readonly (readonly [key: string, label: Label])[];
  readonly macro: MacroCall | null;
  /** The name that the outermost macro was given. */
  readonly generatorName: string | null;
  /** Whether an unknown decided something in the call that declared it. */
  readonly isGuessed: boolean;
}

export interface SourceFile extends Declared {
  readonly kind: "source";
  readonly isExported: boolean;
  /** The symbolic macro that exports it. */
  readonly macro?: MacroCall | null;
  /** It is null where the package's default holds. */
  readonly visibility: readonly Label[] | null;
}

export interface GeneratedFile extends Declared {
  readonly kind: "generated";
  readonly rule: Rule;
}

export interface PackageGroup extends Declared {
  readonly kind: "group";
  readonly macro: MacroCall | null;
  readonly packages: readonly string[];
  readonly includes: readonly Label[];
  /** Whether some of its members are unknown. */
  readonly isOpen: boolean;
}

/** A label in a repository that is not on disk, or one that a partial package may have. */
export interface UnseenTarget {
  readonly kind: "unseen";
  readonly label: Label;
  readonly owner: null;
  readonly site: null;
}

export class Package {
  readonly targets = new Map<string, Target>();
  /** The defaults of `package`, by the attribute that each stands in for. */
  readonly defaults = new Map<string, AttributeValue>();
  /** The files that its BUILD file loads itself. */
  readonly loads: BzlModule[] = [];
  readonly problems: Problem[] = [];
  /** What is likely to be wrong, but followed a guess. */
  readonly doubts: Problem[] = [];
  /** What keeps it from being known in full. It may have more targets than those listed. */
  readonly blindSpots = new Set<string>();
  readonly openings = new Openings();
  /** Whether an error stopped its BUILD file. */
  isAborted = false;
  /** The call of `package`. */
  site: Site | null = null;

  constructor(
    readonly id: PackageId,
    readonly buildFile: Label,
    readonly source: Source,
    readonly inputs: Inputs,
    /** Whether a `config_setting` has the default visibility, like other rules, rather than being public. */
    readonly hidesSettings: boolean,
  ) {}

  /** The path of its BUILD file, as messages show it. */
  get path(): string {
    return this.source.path;
  }

  get isPartial(): boolean {
    return this.blindSpots.size > 0;
  }

  /** Whether it may have a target of that name, although none was seen. */
  mayHave(name: string): boolean {
    return this.isAborted || this.openings.mayHave(name);
  }

  /** Notes that something which is not known may have declared any name. */
  noteUnbounded(origin: string): void {
    this.blindSpots.add(origin);
    this.openings.isUnbounded = true;
  }

  get rules(): Rule[] {
    return [...this.targets.values()].filter((target) => target.kind === "rule");
  }

  /** All the files that it loads, directly or not. */
  get modules(): Set<BzlModule> {
    const modules = new Set(this.loads);
    for (const { loads } of modules) for (const loaded of loads) modules.add(loaded);
    return modules;
  }
}

const TIMEOUTS: ReadonlyMap<AttributeValue, string> = new Map(
  Object.entries({ small: "short", medium: "moderate", large: "long", enormous: "eternal" }),
);

/** Gives what was set, or else the default. That is null for an attribute that the rule lacks. */
export function valueOf(rule: Rule, name: string): AttributeValue {
  const { ruleClass, owner, site } = rule;
  const given = rule.attributes.get(name) ?? rule.implied?.get(name);
  if (given !== undefined) return given;
  const usual = ruleClass.attributes.get(name)?.default ?? null;
  switch (name) {
    case "generator_name":
      return rule.generatorName ?? "";
    case "generator_function":
      return generatorFunctionOf(rule);
    case "applicable_licenses":
    case "package_metadata":
      return usual && (metadataIn(rule.attributes) ?? metadataIn(owner.defaults) ?? usual);
    case "generator_location":
      return site.caller ? locationOfGenerator(rule) : "";
    case "timeout":
      return ruleClass.traits.isTest ? (TIMEOUTS.get(valueOf(rule, "size")) ?? usual) : usual;
    case "tags":
      return ruleClass.traits.origin === "native" && MANUAL_RULES.has(ruleClass.name) ? ["manual"] : usual;
    case "testonly":
      return usual === true || (owner.defaults.get(name) ?? usual);
    case "visibility":
      if (ruleClass.name === "config_setting" && !owner.hidesSettings)
        return [owner.id.parse("//visibility:public")];
      return (rule.macro ? undefined : owner.defaults.get(name)) ?? [owner.id.parse("//visibility:private")];
    default:
      return name === "features" || usual === null ? usual : (owner.defaults.get(name) ?? usual);
  }
}

/** The attribute has two names. */
function metadataIn(values: ReadonlyMap<string, AttributeValue>): AttributeValue | undefined {
  return values.get("package_metadata") ?? values.get("applicable_licenses");
}

/** Names what the BUILD file called. A symbolic macro goes by its own name, and not by its implementation's. */
function generatorFunctionOf({ macro, site }: Rule): string {
  const outer = macroCallsFrom(macro).at(-1);
  return outer && !outer.site.caller ? outer.definition.name : (callsOf(site)[1]?.within ?? "");
}

/** Lists the call of a symbolic macro, and those of the macros around it. */
export function macroCallsFrom(innermost: MacroCall | null): MacroCall[] {
  const calls: MacroCall[] = [];
  for (let macro = innermost; macro; macro = macro.parent) calls.push(macro);
  return calls;
}

/** Gives the innermost symbolic macro that declares the target. */
export function macroOf(target: Target): MacroCall | null {
  const declared = ruleOrSelf(target);
  return declared.kind === "unseen" ? null : (declared.macro ?? null);
}

function locationOfGenerator({ owner, site }: Rule): string {
  const { source, start } = outermost(site);
  const { line, column } = source.position(source.text.indexOf("(", start));
  return `${owner.buildFile.path}:${line}:${column}`;
}

/** A target's kind, as `kind()` and `--output=label_kind` spell it. */
export function kindOf(target: Target): string {
  if (target.kind === "rule") return `${target.ruleClass.name} rule`;
  return {
    source: "source file",
    generated: "generated file",
    group: "package group",
    unseen: "unknown target",
  }[target.kind];
}

/** A generated file's rule, which speaks for it. Any other target speaks for itself. */
export function ruleOrSelf(target: Target): Exclude<Target, GeneratedFile> {
  return target.kind === "generated" ? target.rule : target;
}

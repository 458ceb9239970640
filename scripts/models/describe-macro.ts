/** Describes a macro by calling it: which rule gets its name, which arguments it takes, and which of them are labels. */
import { StarlarkFunction } from "../../src/starlark/values/function";
import { List } from "../../src/starlark/values/sequences";
import { Dict } from "../../src/starlark/values/tables";
import type { Value } from "../../src/starlark/values/value";
import { labelsIn, stringsIn, type Attribute } from "../../src/workspace/graph/attribute";
import type { Package, Rule } from "../../src/workspace/graph/package";
import type { SymbolicMacro } from "../../src/workspace/loading/globals/symbolic-macro";
import { commonAttributes, type RuleClass } from "../../src/workspace/loading/rule-class";
import { INPUTS } from "../../src/workspace/loading/unknown-calls";
import { Unknown } from "../../src/workspace/loading/values/unknown";
import type {
  AttributeDescription,
  Description,
  RuleDescription,
} from "../../src/workspace/models/descriptions";
import { ModelledRule } from "../../src/workspace/models/modelled-rule";
import { modelOfMoved } from "../../src/workspace/models/moved-rules";
import { isName, ownAttributes, traitsOf, withoutEmpty } from "./describe-rule";
import { MacroCode } from "./macro-code";
import { PROBE_NAME, templatesOf, type Probe, type Prober } from "./prober";

const STRAY = "zqstray";
const FILE = "zqfile.txt";

export function describeMacro(
  macro: StarlarkFunction | SymbolicMacro,
  name: string,
  prober: Prober,
): Description {
  const written = macro instanceof StarlarkFunction ? macro : macro.argument("implementation");
  if (!(written instanceof StarlarkFunction)) return { is: "unknown" };
  const code = new MacroCode(written);
  const { parameters, kwargsSlot } = written.unit;
  if (!code.mayDeclare || /^_?(r?ctx|env|go)$/.test(parameters[0] ?? "")) return { is: "function" };
  if (
    !parameters.includes("name") &&
    (kwargsSlot < 0 || (parameters.length > 0 && written === macro && !takesName(macro, prober)))
  )
    return { is: "unknown" };
  return new MacroStudy(macro, written, code, prober).describe(name);
}

function takesName(macro: Value, prober: Prober): boolean {
  const { failure } = prober.call(macro, new Map());
  return !failure?.message.includes("`name`");
}

function shownName(rule: RuleClass): string {
  return rule instanceof ModelledRule ? rule.symbol : rule.name;
}

class MacroStudy {
  private readonly parameters: readonly string[];
  private readonly required: readonly string[];
  /** These arguments make a call go through. */
  private base = new Map<string, () => Value>();
  private derives: boolean;

  constructor(
    private readonly macro: StarlarkFunction | SymbolicMacro,
    private readonly written: StarlarkFunction,
    private readonly code: MacroCode,
    private readonly prober: Prober,
  ) {
    const defaults = written.freeze();
    const isOwn = (name: string): boolean => name !== "name" && !name.startsWith("_");
    const isLegacy = macro instanceof StarlarkFunction;
    this.parameters = (isLegacy ? written.unit.parameters : [...macro.attributes.keys()]).filter(isOwn);
    this.required = (
      isLegacy ? written.unit.parameters.filter((_, at) => defaults[at] === undefined) : macro.mandatory
    ).filter(isOwn);
    this.derives = code.mayDerive;
  }

  describe(symbol: string): RuleDescription {
    const first = this.firstSoundCall();
    const main = first?.main;
    const traits = main
      ? traitsOf(main.ruleClass)
      : { kind: symbol, test: symbol.endsWith("_test") || undefined };
    const stray = this.probe(STRAY, () => "x");
    const receivers = this.receiversIn(stray);
    const hasKwargs = this.macro === this.written && this.written.unit.kwargsSlot >= 0;
    const isStrict = receivers.length > 0 || (first !== undefined && stray.failure !== undefined);
    const isRefusing =
      receivers.length > 0 ? !stray.failure : stray.failure?.message.includes("no parameter");
    const isAsked = (name: string): boolean =>
      this.code.keys.has(name) || (isRefusing === true && this.accepts(name));
    const asked = hasKwargs ? this.candidates.filter(isAsked) : [];
    const attributes = this.attributesOf(main, receivers, asked);
    const common = commonAttributes(traits.test === true, main?.ruleClass.traits.isExecutable === true);
    const isListed = (name: string): boolean => Object.hasOwn(attributes, name) || common.has(name);
    const others = this.code.rules.filter(({ traits }) => traits.origin !== "native" || !isStrict);
    const ofOthers = hasKwargs ? [...receivers, ...others].flatMap((rule) => this.namesOf(rule)) : [];
    if (first && this.addsMore(first)) this.derives = true;
    return withoutEmpty({
      is: "macro",
      ...traits,
      open: (hasKwargs && (!isStrict || this.code.popsComputedKeys)) || undefined,
      derives: this.derives || !main || this.written.unit.argsSlot >= 0 || undefined,
      positional:
        this.macro === this.written
          ? this.written.unit.parameters.slice(0, this.written.unit.mostPositional)
          : [],
      presets: this.presetsOf(main),
      outputs: templatesOf(main),
      accepts: [...new Set([...this.parameters, ...asked, ...ofOthers])]
        .filter((name) => !isListed(name))
        .sort(),
      attributes: Object.fromEntries(Object.entries(attributes).filter(([name]) => !common.has(name))),
    });
  }

  private get candidates(): string[] {
    // A macro may make the name of an argument from a title, such as `protocol_buffer` from `Protocol Buffer`.
    const words = [...this.code.words].flatMap((word) => [word, word.toLowerCase().replace(/[ -]/g, "_")]);
    return [...new Set(words)].filter((word) => /^[a-zA-Z]\w{0,50}$/.test(word) && word !== "name");
  }

  /** Tries values for the required parameters, and then one further argument, until the macro declares its rule. */
  private firstSoundCall(): Probe | undefined {
    const unknown = (): Value => new Unknown(this.prober.workspace.session, "@probe", "");
    const asText = (name: string) => (): Value => `zq_${name}.txt`;
    const asList = (name: string) => (): Value => new List([`zq_${name}.txt`]);
    const asDict = (name: string) => (): Value => new Dict([`zq_${name}.txt`], ["zq_value.txt"]);
    const byName = (name: string): (() => Value) => (name.endsWith("s") ? asList(name) : asText(name));
    const bases = [byName, asText, asList, asDict, () => unknown].map((make) =>
      this.required.map((name) => [name, make(name)] as const),
    );
    const optional = [...this.parameters, ...this.candidates].filter((name) => !this.required.includes(name));
    const extended = optional.flatMap((name) =>
      [asList, asText].map((make) => [...(bases[0] ?? []), [name, make(name)] as const]),
    );
    for (const base of [...bases, ...extended]) {
      this.base = new Map(base);
      const probe = this.probe();
      if (!probe.failure && probe.main) return probe;
    }
    this.base = new Map(bases[0]);
    return undefined;
  }

  private probe(name?: string, value?: () => Value): Probe {
    const makers = name === undefined || !value ? this.base : new Map([...this.base, [name, value]]);
    const probe = this.prober.call(this.macro, new Map(Array.from(makers, ([key, make]) => [key, make()])));
    if (probe.loaded.rules.length > 1 || probe.loaded.isPartial) this.derives = true;
    return probe;
  }

  /** The rules that were given an argument which the macro does not know. */
  private receiversIn({ loaded, problems }: Probe): RuleClass[] {
    const classes = loaded.rules.map(({ ruleClass }) => ruleClass);
    const refusals = problems.filter(({ attribute }) => attribute === STRAY).map(({ message }) => message);
    const got = (rule: Rule): boolean =>
      rule.ruleClass.traits.origin === "native" && rule.attributes.has(STRAY);
    const lenient = loaded.rules.filter(got).map(({ ruleClass }) => ruleClass);
    return [
      ...lenient,
      ...classes.filter((each) => refusals.some((message) => message.startsWith(`\`${shownName(each)}\``))),
    ];
  }

  private namesOf(rule: RuleClass): string[] {
    const { models } = this.prober.workspace.repositories;
    const moved =
      rule.traits.origin === "native" ? modelOfMoved(rule.name, models)?.rulesOfKind(rule.name) : [];
    const added = (moved ?? []).flatMap(({ attributes, accepts = [] }) => [
      ...Object.keys(attributes),
      ...accepts,
    ]);
    return [...rule.attributes.keys(), ...(rule.traits.accepts ?? []), ...added].filter((name) =>
      /^[a-zA-Z]/.test(name),
    );
  }

  private accepts(name: string): boolean {
    const { problems, failure } = this.probe(name, () => new List([]));
    const isRefused = problems.some(
      ({ rule, attribute }) => rule === "unknown-attribute" && attribute === name,
    );
    return !isRefused && failure?.message.includes(`no parameter \`${name}\``) !== true;
  }

  /** What reaches the main rule untouched keeps its schema. What the macro looks at has the type that a call shows. */
  private attributesOf(
    main: Rule | undefined,
    receivers: readonly RuleClass[],
    asked: readonly string[],
  ): Record<string, AttributeDescription> {
    if (!(this.macro instanceof StarlarkFunction)) return ownAttributes(this.macro);
    const ofMain = main && main.ruleClass.traits.origin !== "unknown" ? ownAttributes(main.ruleClass) : {};
    const passed = Object.assign({}, ...receivers.map(ownAttributes)) as Record<string, AttributeDescription>;
    const isPassedToMain = main !== undefined && receivers.includes(main.ruleClass);
    const attributes: Record<string, AttributeDescription> = {};
    for (const name of new Set([...this.parameters, ...Object.keys(passed), ...asked])) {
      const usual = ofMain[name] ?? passed[name];
      const isUntouched = isPassedToMain && !this.code.words.has(name) && !main.attributes.has(name);
      const found = usual && isUntouched ? usual : this.typeOf(name, usual);
      if (found) attributes[name] = this.required.includes(name) ? { ...found, mandatory: true } : found;
    }
    return attributes;
  }

  private typeOf(name: string, usual: AttributeDescription | undefined): AttributeDescription | undefined {
    const tolerant = (type: AttributeDescription["type"], cfg = usual?.cfg): AttributeDescription =>
      withoutEmpty<AttributeDescription>({
        type,
        files: type.includes("label") || undefined,
        cfg,
        tolerant: true,
      });
    const shapes = [
      ["_list", (): Value => new List([FILE])],
      ["", (): Value => FILE],
    ] as const;
    if (usual?.type.includes("label") && usual.type.endsWith("_dict")) return this.typeOfDict(name, usual);
    let hasFailed = false;
    for (const [suffix, make] of usual?.type === "label" || usual?.type === "output"
      ? shapes.toReversed()
      : shapes) {
      const { loaded, failure } = this.probe(name, make);
      hasFailed ||= failure !== undefined;
      if (loaded.targets.get(FILE)?.kind === "generated") return tolerant(`output${suffix}`);
      const landing = landingOfFile(loaded);
      if (landing)
        return tolerant(
          `label${suffix}`,
          landing.configuration === "target" ? undefined : landing.configuration,
        );
    }
    if (!usual) return undefined;
    const isPlainLabel = /^(label|output)(_list)?$/.test(usual.type);
    return !isPlainLabel || (hasFailed && INPUTS.has(name)) ? tolerant(usual.type) : undefined;
  }

  /** A macro may turn a dict around. */
  private typeOfDict(name: string, usual: AttributeDescription): AttributeDescription | undefined {
    const shapes = [
      ["string_keyed_label_dict", (): Value => new Dict(["zqkey"], [FILE])],
      ["label_keyed_string_dict", (): Value => new Dict([FILE], ["zqvalue"])],
    ] as const;
    const [type] = shapes.find(([, make]) => landingOfFile(this.probe(name, make).loaded)) ?? [];
    return type && withoutEmpty<AttributeDescription>({ type, files: true, cfg: usual.cfg, tolerant: true });
  }

  /** Whether the rule got outputs or neighbours as dependencies that no argument named. */
  private addsMore({ main, loaded }: Probe): boolean {
    const named = [...(main?.attributes.values() ?? [])].flatMap(labelsIn);
    return named.some(
      ({ package: home, name }) => home === loaded.id && !/^(zq_\w+\.txt|__\w+__)$/.test(name),
    );
  }

  private presetsOf(main: Rule | undefined): RuleDescription["presets"] {
    const tags = stringsIn(main?.attributes.get("tags") ?? null).filter(
      (tag) => isName(tag) && !tag.includes(PROBE_NAME),
    );
    const isPublic = labelsIn(main?.attributes.get("visibility") ?? null).some(
      ({ name }) => name === "public",
    );
    const name = this.written.freeze()[this.written.unit.parameters.indexOf("name")];
    const presets = withoutEmpty<NonNullable<RuleDescription["presets"]>>({
      name: typeof name === "string" && name !== "" ? name : undefined,
      testonly: main?.attributes.get("testonly") === true || undefined,
      tags,
      visibility: isPublic ? ["//visibility:public"] : undefined,
    });
    return Object.keys(presets).length > 0 ? presets : undefined;
  }
}

/** Gives the attribute in which the probe's file has become a dependency. */
function landingOfFile({ rules, id }: Package): Attribute | undefined {
  for (const { ruleClass, attributes } of rules.filter(
    ({ ruleClass }) => ruleClass.traits.origin !== "unknown",
  ))
    for (const [name, value] of attributes) {
      const schema = ruleClass.attributes.get(name);
      if (schema?.isDependency && labelsIn(value).includes(id.label(FILE))) return schema;
    }
  return undefined;
}

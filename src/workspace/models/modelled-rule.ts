/** A rule that a model describes, or the rule that a described macro declares under its own name. */
import { compareVersions } from "../../bazel/module-names";
import { fail } from "../../starlark/error";
import type { Thread } from "../../starlark/thread";
import { List } from "../../starlark/values/sequences";
import { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import { plural } from "../../text/spelling";
import { emptyValueOf, type Attribute } from "../graph/attribute";
import { builderOf } from "../loading/evaluation";
import { commonAttributes, RuleClass } from "../loading/rule-class";
import { Definition } from "../loading/values/definition";
import type { Unknown } from "../loading/values/unknown";
import type { AttributeDescription, RuleDescription } from "./descriptions";
import type { Place } from "./taken-values";

/** An older release of a macro may derive targets that the newest does not. */
const FORMER_NAMES = ["%{name}.*", "%{name}_*", "%{name}-*", "_%{name}*"];

export class ModelledRule extends RuleClass {
  /** This is the name under which it was loaded. */
  readonly symbol: string;
  /** Further targets may have these names. */
  private readonly patterns: readonly string[];

  constructor(
    readonly description: RuleDescription,
    { file, name, isCompleted = false }: Place,
    private readonly unknown: Unknown,
  ) {
    const { kind, test: isTest = false, executable = false, outputs = [] } = description;
    const isExecutable = isTest || executable;
    const own = Object.entries(description.attributes).map(
      ([key, each]) => [key, attributeFrom(each)] as const,
    );
    super(
      {
        origin: "model",
        attributes: new Map([...commonAttributes(isTest, isExecutable), ...own]),
        isTest,
        isExecutable,
        isOpen: description.open === true,
        outputs: outputs.length > 0 ? new Dict([...outputs], [...outputs]) : null,
        accepts: new Set(description.accepts),
        isOfMacro: description.is === "macro",
        derives: description.derives === true && !isCompleted,
      },
      argumentsOf(description, unknown),
    );
    this.symbol = name;
    const { derivedUntil, mayDeclare = [] } = description;
    const { model } = file.package.repository.facts;
    const asked =
      derivedUntil && model ? unknown.session.workspace.repositories.models.versionOf(model) : undefined;
    const isOlder =
      derivedUntil !== undefined && asked !== undefined && compareVersions(asked, derivedUntil) <= 0;
    this.patterns = isOlder && !isCompleted ? [...mayDeclare, ...FORMER_NAMES] : mayDeclare;
    this.exportAs(kind, file);
  }

  override call(thread: Thread, given: Value[], givenNames: readonly string[]): Value {
    const builder = builderOf(thread, this.symbol);
    const { positional = [], presets = {} } = this.description;
    const count = given.length - givenNames.length;
    if (count > positional.length && !this.traits.derives)
      fail(`\`${this.symbol}\` takes at most ${plural(positional.length, "positional argument")}`);
    const names = [...positional.slice(0, count), ...givenNames];
    const args = given.slice(0, Math.min(count, positional.length)).concat(given.slice(count));
    for (const [key, preset] of Object.entries(presets)) {
      const at = names.includes(key) ? names.indexOf(key) : names.push(key) - 1;
      args[at] ??= typeof preset === "object" ? new List([...preset]) : preset;
    }
    const name = args[names.indexOf("name")];
    // A macro that derives names may need none of its own.
    if ((name ?? null) !== null || !this.traits.derives) super.call(thread, args, names);
    if (this.traits.derives)
      builder.noteUnknownCall(
        this.unknown.origin,
        [...given.slice(positional.length, count), ...args],
        names,
      );
    if (typeof name === "string")
      builder.loaded.openings.addPatterns(
        name,
        this.patterns.map((pattern) => pattern.replaceAll("%{name}", () => name)),
      );
    return null;
  }
}

/** These stand for the arguments of `rule` that other code asks for. */
function argumentsOf({ kind, transition, setting }: RuleDescription, unknown: Unknown): Dict {
  const entries: [string, Value][] = [["model", kind]];
  if (transition) entries.push(["cfg", unknown]);
  if (setting) {
    const given = new Dict(Object.keys(setting), Object.values(setting));
    entries.push(["build_setting", new Definition("BuildSetting", given)]);
  }
  return new Dict(
    entries.map(([key]) => key),
    entries.map(([, value]) => value),
  );
}

export function attributeFrom(description: AttributeDescription): Attribute {
  const { type } = description;
  return {
    type,
    isMandatory: description.mandatory === true,
    isConfigurable: !type.startsWith("output"),
    default: description.default ?? emptyValueOf(type),
    allowedValues: description.values,
    isDependency: type.includes("label") || type === "any",
    files: description.files ?? [],
    isSingleFile: description.single === true,
    configuration: description.cfg ?? "target",
    isTolerant: description.tolerant === true,
  };
}

/** The chosen rules for one kind of file, indexed by what they look at, so that one walk serves them all. */
import type { FileKind } from "../bazel/file-kinds";
import type { Call, Identifier, Node, StringLiteral } from "../syntax/nodes";
import type { Severity } from "../text/diagnostic";
import { remember } from "../text/remember";
import type { GivenKeyword, Handler, IdleSuppression, Options, Rule } from "./rule";
import { presetsOf, type RuleChoice, type RuleSetting } from "./settings";

export interface ActiveRule {
  readonly rule: Rule;
  readonly severity: Severity;
  readonly options: Options;
}

export interface Listener<Subject> {
  readonly active: ActiveRule;
  readonly handle: Handler<Subject>;
}

export interface StringListener extends Listener<StringLiteral> {
  readonly part: string;
}

class Listeners<Subject> extends Map<string, Listener<Subject>[]> {
  add(key: string, active: ActiveRule, handle: Handler<Subject>): void {
    this.set(key, [...(this.get(key) ?? []), { active, handle }]);
  }
}

export class RuleSet {
  readonly nodes = new Listeners<Node>();
  readonly globals = new Listeners<Identifier>();
  readonly functions = new Listeners<Call>();
  readonly keywords = new Listeners<GivenKeyword>();
  readonly strings: StringListener[] = [];
  /** Listeners are found by the owner's name or `*`, and then by the method's name or `*`. */
  readonly methods = new Map<string, Listeners<Call>>();
  /** The listeners in `nodes` for strings, which are too many to look up one by one. */
  readonly anyString: readonly Listener<Node>[] | undefined;
  readonly reviewers: Listener<IdleSuppression>[] = [];
  /** The chosen rules include those that do not apply to this kind of file. */
  readonly chosen: readonly ActiveRule[];

  constructor(
    readonly known: readonly Rule[],
    choice: RuleChoice,
    kind: FileKind,
  ) {
    this.chosen = chooseRules(known, choice);
    for (const active of this.chosen) {
      const { kinds, nodes = {}, globals = {}, calls = {}, keywords = {}, strings = {} } = active.rule;
      if (active.rule.idleSuppression) this.reviewers.push({ active, handle: active.rule.idleSuppression });
      if (kinds && !kinds.includes(kind)) continue;
      for (const [key, handle] of Object.entries(nodes)) this.nodes.add(key, active, handle as Handler<Node>);
      for (const [key, handle] of Object.entries(globals)) this.globals.add(key, active, handle);
      for (const [key, handle] of Object.entries(keywords)) this.keywords.add(key, active, handle);
      for (const [part, handle] of Object.entries(strings)) this.strings.push({ active, handle, part });
      for (const [key, handle] of Object.entries(calls)) {
        const [owner = "", method] = key.split(".");
        if (method === undefined) this.functions.add(owner, active, handle);
        else remember(this.methods, owner, () => new Listeners<Call>()).add(method, active, handle);
      }
    }
    this.anyString = this.nodes.get("String");
  }
}

export function chooseRules(known: readonly Rule[], choice: RuleChoice): ActiveRule[] {
  return known
    .filter((rule) => isChosen(rule, choice))
    .map((rule) => activate(rule, choice.rules.get(rule.name)));
}

function isChosen(rule: Rule, { presets, exceptPreset, rules, select, ignore }: RuleChoice): boolean {
  if (ignore?.includes(rule.name)) return false;
  if (select) return select.includes(rule.name);
  const setting = rules.get(rule.name);
  if (setting) return setting.severity !== "off";
  return rule.preset !== exceptPreset && presetsOf(rule).some((preset) => presets.includes(preset));
}

function activate(rule: Rule, setting: RuleSetting | undefined): ActiveRule {
  const given = setting?.severity === "off" ? undefined : setting?.severity;
  const defaults = Object.entries(rule.options ?? {}).map(
    ([name, option]) => [name, option.default] as const,
  );
  const options = { ...Object.fromEntries(defaults), ...setting?.options };
  return { rule, severity: given ?? rule.severity ?? "warning", options };
}

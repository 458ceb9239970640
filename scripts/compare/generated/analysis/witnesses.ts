/** Targets whose dependencies show in which configuration they are, and the options that they look at. */
import { callOf, labelOf, listOf, quoted, type Attributes, type Draft, type Package } from "../draft";

export const NATIVE = "//command_line_option:";

/** Declares a public target that no pattern and no other feature reaches. Gives its name. */
export function hidden(
  draft: Draft,
  home: Package,
  callee: string,
  attributes: Attributes,
  name = draft.freshName(),
): string {
  const rest = { tags: '["manual"]', visibility: '["//visibility:public"]' };
  home.statements.push(callOf(callee, { name: quoted(name), ...attributes, ...rest }));
  return name;
}

/** Gives the label of a hidden target as any file of its module may write it. */
export const inModule = (home: Package, name: string): string => `//${home.path}:${name}`;

/** Gives the label of a group that has another file for each condition. If none holds, a strict one is broken. */
export function witness(draft: Draft, here: Package, conditions: readonly string[], isStrict = true): string {
  const branches = conditions.map((condition) => `"${condition}": ${listOf([draft.source(here)])}`);
  const isBroken = isStrict && draft.random.chance(0.5);
  if (isBroken) branches.push('"//conditions:default": ["//gone:away"]');
  if (!isStrict) branches.push(`"//conditions:default": ${listOf([draft.source(here)])}`);
  return `:${hidden(draft, here, "filegroup", { srcs: `select({${branches.join(", ")}})` })}`;
}

/** Declares a constraint setting, and gives the names of its values. */
export function constraintValues(draft: Draft, home: Package, count: number): string[] {
  const setting = quoted(`:${hidden(draft, home, "constraint_setting", {})}`);
  return Array.from({ length: count }, () =>
    hidden(draft, home, "constraint_value", { constraint_setting: setting }),
  );
}

export function platformWith(draft: Draft, home: Package, values: readonly string[]): string {
  const own = { constraint_values: listOf(values.map((value) => `:${value}`)) };
  const attributes = draft.random.chance(0.3)
    ? { parents: listOf([`:${hidden(draft, home, "platform", own)}`]) }
    : own;
  return hidden(draft, home, "platform", attributes);
}

/** Declares a build setting, whose `DefaultInfo` is empty. Gives its name. */
export function buildSetting(draft: Draft, home: Package, type: string, usual: string): string {
  const rule = draft.freshName();
  const text = `${rule} = rule(implementation = lambda ctx: [], build_setting = config.${type}(flag = True))\n`;
  draft.define(home, home, [rule], text);
  return hidden(draft, home, rule, { build_setting_default: usual });
}

/** A value in Starlark, and the condition that holds once an option has it. */
export interface Position {
  readonly value: string;
  readonly condition: string;
}

/** An option that a transition can set. */
export interface Knob {
  /** This is how the `inputs` and `outputs` name it. */
  readonly option: string;
  readonly first: Position;
  readonly second: Position;
  /** Bazel refuses this value. */
  readonly refused: string;
  /** The type of attribute that can hold its values. */
  readonly type: string;
}

/** The transition lies in `home`, and the conditions are for `user`. */
type KnobMaker = (draft: Draft, home: Package, user: Package) => Knob;

function knobOf(option: string, type: string, refused: string, positionAt: (at: 0 | 1) => Position): Knob {
  return { option, type, refused, first: positionAt(0), second: positionAt(1) };
}

function condition(draft: Draft, home: Package, user: Package, attributes: Attributes): string {
  return labelOf(home, hidden(draft, home, "config_setting", attributes), user);
}

const SETTINGS = [
  { type: "string", usual: '"low"', values: ['"high"', '"top"'], texts: ["high", "top"], refused: "3" },
  { type: "bool", usual: "False", values: ["True", "False"], texts: ["true", "False"], refused: '"yes"' },
  { type: "int", usual: "0", values: ["4", "-2"], texts: ["4", "-2"], refused: '"4"' },
  { type: "string_list", usual: "[]", values: ['["a", "b"]', '["c"]'], texts: ["b", "c"], refused: '"a"' },
] as const;

export const settingKnob: KnobMaker = (draft, home, user) => {
  const { type, usual, values, texts, refused } = draft.random.pick(SETTINGS);
  const name = buildSetting(draft, home, type, usual);
  const named = draft.random.chance(0.15) ? hidden(draft, home, "alias", { actual: `":${name}"` }) : name;
  const option = draft.slips(inModule(home, named), {
    "transition-on-a-missing-setting": inModule(home, `${name}_gone`),
    "transition-on-no-setting": inModule(home, hidden(draft, home, "filegroup", {})),
  });
  return knobOf(option, type, refused, (at) => ({
    value: values[at],
    condition: condition(draft, home, user, { flag_values: `{":${name}": "${texts[at]}"}` }),
  }));
};

const FLAGS = [
  { name: "compilation_mode", type: "string", texts: ["dbg", "opt"], refused: '"debug"' },
  { name: "strip", type: "string", texts: ["always", "never"], refused: '"yes"' },
  { name: "copt", type: "string_list", texts: ["-O1", "-g"], refused: "True" },
  { name: "features", type: "string_list", texts: ["tidy", "lto"], refused: "[1]" },
  { name: "force_pic", type: "bool", texts: ["True", "False"], refused: '"maybe"' },
] as const;

export const flagKnob: KnobMaker = (draft, home, user) => {
  const { name, type, texts, refused } = draft.random.pick(FLAGS);
  const option = draft.slips(NATIVE + name, {
    "transition-on-an-unknown-flag": NATIVE + name.slice(0, -1),
    "flag-without-its-prefix": `--${name}`,
  });
  return knobOf(option, type, refused, (at) => ({
    value: { string: quoted(texts[at]), string_list: listOf([texts[at]]), bool: texts[at] }[type],
    condition: condition(draft, home, user, { values: `{"${name}": "${texts[at]}"}` }),
  }));
};

/** An attribute would hold the label as the user's module writes it, so a value names its own repository. */
const absolute = (draft: Draft, home: Package, name: string): string =>
  `@@${draft.canonicalName(home.module)}${inModule(home, name)}`;

const platformKnob: KnobMaker = (draft, home, user) => {
  const values = constraintValues(draft, home, 2);
  const [isList, isAbsolute] = [draft.random.chance(0.5), draft.random.chance(0.3)];
  const refused = inModule(home, draft.random.chance(0.5) ? "no_such_platform" : (values[0] ?? ""));
  return knobOf(`${NATIVE}platforms`, isList ? "string_list" : "string", quoted(refused), (at) => {
    const value = values[at] ?? "";
    const platform = platformWith(draft, home, [value]);
    const label = isAbsolute ? absolute(draft, home, platform) : inModule(home, platform);
    return {
      value: isList ? listOf([label]) : quoted(label),
      condition: draft.random.chance(0.5)
        ? labelOf(home, value, user)
        : condition(draft, home, user, { constraint_values: listOf([`:${value}`]) }),
    };
  });
};

const platformFlagsKnob: KnobMaker = (draft, home, user) => {
  const setting = buildSetting(draft, home, "string", '"none"');
  return knobOf(`${NATIVE}platforms`, "string", '"//gone:platform"', (at) => {
    const flags = listOf([`--${inModule(home, setting)}=board${at}`]);
    const parent = hidden(draft, home, "platform", { flags });
    const platform = at === 0 ? parent : hidden(draft, home, "platform", { parents: `[":${parent}"]` });
    return {
      value: quoted(inModule(home, platform)),
      condition: condition(draft, home, user, { flag_values: `{":${setting}": "board${at}"}` }),
    };
  });
};

const labelFlagKnob: KnobMaker = (draft, home, user) => {
  const group = (): string => hidden(draft, home, "filegroup", { srcs: listOf([draft.source(home)]) });
  const flag = hidden(draft, home, "label_flag", { build_setting_default: `":${group()}"` });
  return knobOf(inModule(home, flag), "string", "7", () => {
    const label = inModule(home, group());
    return {
      value: quoted(label),
      condition: condition(draft, home, user, { flag_values: `{":${flag}": "${label}"}` }),
    };
  });
};

export function someKnob(draft: Draft, home: Package, user: Package): Knob {
  const makers = [settingKnob, settingKnob, settingKnob, flagKnob, flagKnob, platformKnob, labelFlagKnob];
  if (draft.major === 9) makers.push(platformFlagsKnob);
  return draft.random.pick([...makers, platformKnob])(draft, home, user);
}

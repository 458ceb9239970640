/** Reads flags into the options of a configuration: those of a command, which it checks, and those of a platform. */
import { rejectWord } from "../../bazel/flags/bazelrc";
import type { Flag, Flags } from "../../bazel/flags/flags";
import { kindOfFlag } from "../../bazel/flags/known-flags";
import { labelProblem } from "../../bazel/label-syntax";
import { remember } from "../../text/remember";
import { listOf } from "../../text/spelling";
import type { AttributeValue } from "../graph/attribute";
import type { Label, PackageId } from "../graph/labels";
import type { LoadedWorkspace } from "../workspace";
import { BOOLEAN, traitOfSetting, valueOfUses } from "./build-settings";
import type { Options } from "./configuration";
import { actualRule, HOST_PLATFORMS, type Platform } from "./platforms";

export const COMPILATION_MODES = ["fastbuild", "dbg", "opt"];
export const WHOLE_NUMBER = /^[-+]?(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;

interface Use {
  readonly key: string | Label;
  readonly value: string;
  readonly home: PackageId;
}

/** Throws a `FlagError` for a wrong flag, or a `SourceError` if that is in a file. */
export function optionsOfCommand(workspace: LoadedWorkspace, flags: Flags): Options {
  const home = workspace.main.package("");
  const uses = flags.all.map((flag): Use => {
    const { name, value, word } = flag;
    if (name === "compilation_mode" && !COMPILATION_MODES.includes(value.toLowerCase()))
      rejectWord(word, `the compilation mode is ${listOf(COMPILATION_MODES, "or")}, not \`${value}\``);
    if (name === "define" && !value.includes("="))
      rejectWord(word, `\`--define\` takes NAME=VALUE, not \`${value}\``);
    return { key: isSetting(name) ? checkedSetting(workspace, flag) : name, value, home };
  });
  return optionsOf(workspace, uses);
}

/** These take the place of all earlier values, also of a flag that may be repeated. */
export function optionsOfPlatform(workspace: LoadedWorkspace, { flags }: Platform): Options {
  const uses = flags.flatMap(({ text, from }): Use[] => {
    const [, no, name = "", written] = /^--(no(?=[/@:])|no(?=[^=]*$))?([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
    const home = from.owner.id;
    if (name === "" || (isSetting(name) && labelProblem(name) !== undefined)) return [];
    return [{ key: isSetting(name) ? home.parse(name) : name, value: written ?? String(!no), home }];
  });
  return optionsOf(workspace, uses);
}

/** Gives the label of the platform that a flag names, after a check. */
export function platformNamedBy(workspace: LoadedWorkspace, flag: Flag | undefined): Label | undefined {
  return flag?.value ? named(workspace, flag, flag.value.replace(/,.*/, ""), "platform") : undefined;
}

function optionsOf(workspace: LoadedWorkspace, uses: readonly Use[]): Options {
  const values = new Map<string | Label, string[]>();
  const options = new Map<string | Label, AttributeValue | undefined>();
  for (const { key: written, value, home } of uses) {
    const rule = typeof written === "string" ? undefined : actualRule(workspace, written);
    const key = rule?.label ?? written;
    const all = remember(values, key, () => []);
    all.push(key === "compilation_mode" ? value.toLowerCase() : value);
    if (typeof key === "string") options.set(key, kindOfFlag(key) === "list" ? all : all.slice(-1));
    else options.set(key, rule && valueOfUses(rule, all, home));
  }
  return options;
}

function checkedSetting(workspace: LoadedWorkspace, flag: Flag): Label {
  const { word, value, name } = flag;
  const label = named(workspace, flag, name, "build setting");
  const rule = actualRule(workspace, label);
  const type = rule && traitOfSetting(rule, "type");
  if (!rule || type === undefined) return label;
  if (traitOfSetting(rule, "flag") !== true)
    rejectWord(word, `${label.text} is a setting and no flag, so only a transition can set it`);
  if (type === "bool" && !BOOLEAN.test(value))
    rejectWord(word, `${label.text} takes true or false, not \`${value}\``);
  if (type === "int" && !WHOLE_NUMBER.test(value))
    rejectWord(word, `${label.text} takes a whole number, not \`${value}\``);
  if (type !== "bool" && !word.text.includes("="))
    rejectWord(word, `write \`${word.text}=VALUE\`, with an equals sign`);
  return label;
}

function named(
  workspace: LoadedWorkspace,
  { word }: Flag,
  text: string,
  what: "platform" | "build setting",
): Label {
  const problem = labelProblem(text);
  if (problem !== undefined) rejectWord(word, `\`${text}\` is not a label: ${problem}`);
  const label = workspace.main.package("").parse(text);
  if (!workspace.find(label) && !HOST_PLATFORMS.test(label.text))
    rejectWord(word, workspace.whyAbsent(label).message);
  const ruleClass = actualRule(workspace, label)?.ruleClass;
  const isRight =
    what === "platform"
      ? ruleClass?.name === what || ruleClass?.traits.origin === "starlark"
      : ruleClass?.attributes.has("build_setting_default");
  if (ruleClass && ruleClass.traits.origin !== "unknown" && !ruleClass.traits.isOfMacro && !isRight)
    rejectWord(word, `${label.text} is a ${ruleClass.name}, and no ${what}`);
  return label;
}

function isSetting(flagName: string): boolean {
  return /^(\/\/|@|:)/.test(flagName);
}

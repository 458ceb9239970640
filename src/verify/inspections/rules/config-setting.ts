/** https://bazel.build/reference/be/general#config_setting */
import { kindOfFlag, rowOfFlag } from "../../../bazel/flags/known-flags";
import { labelProblem } from "../../../bazel/label-syntax";
import { nameSet } from "../../../bazel/name-lists";
import { listOf } from "../../../text/spelling";
import { BOOLEAN, traitOfSetting, typeOfSetting } from "../../../workspace/configured/build-settings";
import { COMPILATION_MODES, WHOLE_NUMBER } from "../../../workspace/configured/command-line";
import { whyNoFlag } from "../../../workspace/configured/native-options";
import { isMap, type AttributeValue } from "../../../workspace/graph/attribute";
import type { Rule } from "../../../workspace/graph/package";
import { UNKNOWN_TEXT } from "../../../workspace/loading/values/unknown";
import { throughAliases, type Edge } from "../../graph/node";
import { isStandIn, providesBuiltIn } from "../kinds";
import type { Inspection } from "./inspection";
import { checkOneValueEach } from "./platforms";

const DEMANDS = ["values", "define_values", "flag_values", "constraint_values"];

/** Bazel reads these words in any case. */
const CHOICES: ReadonlyMap<string, readonly string[]> = new Map([
  ["compilation_mode", COMPILATION_MODES],
  ["host_compilation_mode", COMPILATION_MODES],
  ["strip", ["always", "sometimes", "never"]],
  ["dynamic_mode", ["off", "default", "fully"]],
]);
/** The table of flags does not tell these from the switches that also take a word. */
const BOOLEANS = nameSet("collect_code_coverage force_pic stamp");
/** These steer the command, and no configuration has them. */
const OF_COMMANDS = nameSet("jobs keep_going verbose_failures test_output remote_executor remote_cache");

export function checkConfigSetting(rule: Inspection): void {
  const { node } = rule;
  if (DEMANDS.every((name) => rule.isEmpty(name)))
    rule.report("invalid-condition", "a `config_setting` must ask for some value or constraint");
  for (const [name, value] of textsOf(node.value("values"))) {
    const ofName = whyNoOption(name, rule);
    const problem = ofName ?? whyNoValue(name, value);
    if (problem !== undefined) rule.report("invalid-condition", problem, "values", ofName ? name : value);
  }
  if (textsOf(node.value("define_values")).some(([name]) => name === ""))
    rule.report("invalid-condition", "a name in `define_values` cannot be empty", "define_values");
  const wanted = node.value("flag_values");
  for (const edge of isMap(wanted) ? node.edgesOf("flag_values") : []) {
    const problem = whyNoMatch(edge, isMap(wanted) ? wanted.get(edge.label) : undefined, rule);
    if (problem !== undefined) rule.report("invalid-condition", problem, "flag_values", edge.label);
  }
  checkOneValueEach(rule, "constraint_values", "invalid-condition");
}

function textsOf(value: AttributeValue): (readonly [string, string])[] {
  return (isMap(value) ? [...value] : []).filter((entry): entry is [string, string] => entry.every(isText));
}

function isText(value: AttributeValue | undefined): value is string {
  return typeof value === "string" && !value.includes(UNKNOWN_TEXT);
}

function whyNoOption(name: string, { node, workspace }: Inspection): string | undefined {
  if (/^(\/\/|@|:)/.test(name)) return `\`${name}\` is a label, which belongs in \`flag_values\``;
  if (name.startsWith("-")) return `write \`${name.replace(/^-+/, "")}\`, without dashes`;
  if (name === "c") return "write `compilation_mode` in full";
  if (node.configuration.usesOf("flag_alias")?.length !== 0) return undefined;
  const row = rowOfFlag(name);
  if (!row && name.startsWith("no") && kindOfFlag(name.slice(2)) === "switch")
    return `write \`"${name.slice(2)}": "false"\`, without \`no\``;
  const isOfAllCommands = [row?.inBazel7, row?.inBazel9].every((flag) => flag?.commands.includes("version"));
  if (isOfAllCommands || OF_COMMANDS.has(name))
    return `\`--${name}\` is no part of a configuration, so a condition cannot ask for it`;
  return whyNoFlag(name, workspace.versions);
}

function whyNoValue(name: string, value: string): string | undefined {
  const choices = CHOICES.get(name);
  if (choices && !choices.includes(value.toLowerCase()))
    return `the ${name.replaceAll("_", " ")} is ${listOf(choices, "or")}, not \`${value}\``;
  if (name === "define" && value.indexOf("=") < 1) return `\`define\` takes NAME=VALUE, not \`${value}\``;
  if (BOOLEANS.has(name) && !BOOLEAN.test(value) && value !== "null")
    return `\`${name}\` takes true or false, not \`${value}\``;
  return undefined;
}

/** Says why an entry of `flag_values` can never be compared. */
function whyNoMatch(edge: Edge, wanted: AttributeValue | undefined, rule: Inspection): string | undefined {
  const { workspace } = rule;
  const { text } = edge.label;
  const direct = edge.target.kind === "rule" ? edge.target : undefined;
  // A label flag is compared by its own value, and does not stand for the target that it names.
  if (direct && edge.node?.nativeKind.startsWith("label_"))
    return isText(wanted) && wanted !== "" && labelProblem(wanted) !== undefined
      ? `${text} takes a label, not \`${wanted}\``
      : undefined;
  let last = edge;
  while (last.node?.nativeKind === "alias") {
    const [actual] = last.node.edgesOf("actual");
    if (!actual || last.node.hasError) return undefined;
    last = actual;
  }
  const { target, node } = last;
  if (target.kind === "unseen" || throughAliases(last) !== last) return undefined;
  if (target.kind !== "rule") return `${text} is no build setting, which \`flag_values\` takes`;
  if (typeOfSetting(target) === undefined) {
    const isNone = !isStandIn(target, workspace) && providesBuiltIn(node, "FeatureFlagInfo") === false;
    return isNone
      ? `${text} is a ${target.ruleClass.name}, and \`flag_values\` takes a build setting`
      : undefined;
  }
  const isComputed =
    target.ruleClass.traits.origin === "starlark" && providesBuiltIn(node, "FeatureFlagInfo") !== false;
  const taken = isText(wanted) && !isComputed ? whatIsTakenInstead(target, wanted) : undefined;
  return taken && `${text} takes ${taken}, not \`${wanted as string}\``;
}

function whatIsTakenInstead(setting: Rule, wanted: string): string | undefined {
  const type = traitOfSetting(setting, "type");
  if (type === "bool" && !BOOLEAN.test(wanted)) return "true or false";
  if (type === "int" && !WHOLE_NUMBER.test(wanted)) return "a whole number";
  const isSplit =
    type === "string_list" &&
    !["repeatable", "isSet"].some((trait) => traitOfSetting(setting, trait) === true);
  return isSplit && (wanted === "" || wanted.includes(",")) ? "one item of its list here" : undefined;
}

/** The outputs that are made of `Target` messages, in binary or as JSON. */
import { delimited, messageField } from "../../text/wire-format";
import { stringsIn } from "../../workspace/graph/attribute";
import type { Label } from "../../workspace/graph/labels";
import type { Rule, Target } from "../../workspace/graph/package";
import { isGroupLabel, visibilityOf } from "../../workspace/graph/visibility";
import { callsOf, type Site } from "../../workspace/problem";
import { loadedBy } from "../loaded-files";
import type { Search } from "../search";
import { attributeMessage } from "./attribute-messages";
import { fieldsOf, jsonOf, TARGET, type Message } from "./messages";
import {
  attributeNamesOf,
  inputsOf,
  locationOf,
  placeOf,
  shownName,
  type BinaryOutput,
  type Output,
  type OutputOptions,
} from "./output";

/** A `QueryResult` is its targets, each as its first field. So is a `CqueryResult`, with each wrapped once more. */
function resultField(target: Target, search: Search, options: OutputOptions): Uint8Array {
  const field = messageField(1, fieldsOf(messageOf(target, search, options), TARGET));
  return search.options.configurer ? messageField(1, [field]) : field;
}

export const proto: BinaryOutput = function* ({ targets, search }, options) {
  for (const target of targets) yield resultField(target, search, options);
};

/** `query` streams its targets, and `cquery` results of one target each. */
export const streamedProto: BinaryOutput = function* ({ targets, search }, options) {
  for (const target of targets)
    yield delimited(
      search.options.configurer
        ? [resultField(target, search, options)]
        : fieldsOf(messageOf(target, search, options), TARGET),
    );
};

export const streamedJsonproto: Output = function* ({ targets, search }, options) {
  for (const target of targets) yield jsonOf(messageOf(target, search, options));
};

export const jsonproto: Output = function* ({ targets, search }, options) {
  const isConfigured = search.options.configurer !== undefined;
  yield isConfigured ? '{"results": [' : '{"target": [';
  for (const [at, target] of targets.entries()) {
    const message = messageOf(target, search, options);
    yield jsonOf(isConfigured ? { target: message } : message) + (at < targets.length - 1 ? "," : "");
  }
  yield "]}";
};

function messageOf(target: Target, search: Search, options: OutputOptions): Message {
  const { show, workspace } = search;
  const name = show(target.label);
  const location = workspace.flags.isOn("proto:locations", true) ? locationOf(target, options) : undefined;
  switch (target.kind) {
    case "rule":
      return {
        type: "RULE",
        rule: { name, ruleClass: target.ruleClass.name, location, ...ruleFields(target, search, options) },
      };
    case "generated":
      return {
        type: "GENERATED_FILE",
        generatedFile: { name, generatingRule: show(target.rule.label), location },
      };
    case "group": {
      const includedPackageGroup = target.includes.map(show);
      return {
        type: "PACKAGE_GROUP",
        packageGroup: { name, containedPackage: target.packages, includedPackageGroup },
      };
    }
    case "source":
    case "unseen":
      return { type: "SOURCE_FILE", sourceFile: { name, location, ...fileFields(target, search) } };
  }
}

function ruleFields(rule: Rule, { workspace, filter, show }: Search, options: OutputOptions): Message {
  const { flags } = workspace;
  const set = attributeNamesOf(rule);
  const wanted = flags.last("proto:output_rule_attrs")?.value.split(",") ?? ["all"];
  const keepsSelects = !flags.isOn("proto:flatten_selects", true);
  const attribute = (flags.isOn("proto:default_values", true) ? attributeNamesOf(rule, true) : set)
    .filter((name) => name !== "applicable_licenses" || set.includes(name))
    .filter((name) => wanted.join() === "all" || wanted.includes(shownName(name)))
    .toSorted((a, b) => (shownName(a) < shownName(b) ? -1 : 1))
    .map((name) => attributeMessage(rule, name, { isSet: set.includes(name), keepsSelects, show }));
  const stack = (flag: string, site: Site | null): string[] =>
    site && flags.isOn(flag) ? callsOf(site).map((call) => `${placeOf(call, options)}: ${call.within}`) : [];
  const withFiles = flags.isOn("proto:rule_inputs_and_outputs", true);
  return {
    attribute,
    ruleInput: withFiles ? inputsOf(rule, filter).map(show) : [],
    ruleOutput: withFiles ? rule.outputs.map(([, label]) => show(label)) : [],
    defaultSetting: stringsIn(rule.owner.defaults.get("features") ?? []),
    instantiationStack: stack("proto:instantiation_stack", rule.site),
    definitionStack: stack("proto:definition_stack", rule.ruleClass.site),
  };
}

function fileFields(file: Target, { workspace, show }: Search): Message {
  const { label, owner } = file;
  const written = visibilityOf(file, workspace);
  const visibility: readonly Label[] =
    written?.length === 0 ? [label.package.parse("//visibility:private")] : (written ?? []);
  const access = {
    packageGroup: visibility.filter(isGroupLabel).map(show),
    visibilityLabel: visibility.map(show),
  };
  if (label !== owner?.buildFile) return access;
  return {
    subinclude: loadedBy([owner]).map(show),
    ...access,
    feature: stringsIn(owner.defaults.get("features") ?? []),
    packageContainsErrors: owner.problems.length > 0,
  };
}

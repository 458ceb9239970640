/** The members of `ctx` that expand text, and those that give features and settings. */
import { LOCATION_FUNCTION } from "../../../bazel/rules/location-functions";
import { wordsOfOption } from "../../../bazel/rules/option-words";
import { fail } from "../../../starlark/error";
import { call, NO_NAMES } from "../../../starlark/operations";
import type { Thread } from "../../../starlark/thread";
import { methodsOf } from "../../../starlark/values/builtin";
import { List, Tuple } from "../../../starlark/values/sequences";
import { ValueSet } from "../../../starlark/values/tables";
import type { Value } from "../../../starlark/values/value";
import { traitOfSetting } from "../../../workspace/configured/build-settings";
import { toStarlark } from "../../../workspace/loading/convert";
import { Unknown } from "../../../workspace/loading/values/unknown";
import { Gap } from "../../gaps";
import { throughAliases } from "../../graph/node";
import { filesIn } from "../../graph/products";
import {
  expandLocation,
  prerequisitesOf,
  USUAL_PREREQUISITES,
  type Prerequisites,
} from "../../inspections/expansion";
import { featuresOf } from "../../inspections/features";
import { expectType, filesOf, itemsOf } from "../arguments";
import type { Context } from "./context";
import { members, notModelled, notModelledFields } from "../modelled";
import { Target } from "../target";

const LOCATIONS = new RegExp(String.raw`\$\((${LOCATION_FUNCTION}) +([^)]*)\)`, "g");
const UNKNOWN_SHELL = "its shell is not known";
const UNKNOWN_FEATURES = "its features are not known";
const NOT_MODELLED = `resolve_tools created_actions new_file experimental_new_directory
  check_placeholders expand action file_action template_action empty_action`;

const method = methodsOf<Context>();

export const EXPANSION_MEMBERS = members<Context>(
  [
    method("expand_location(input: string, targets?, short_paths?)", (_, self, text, targets, isShort) =>
      withLocations(text, self, prerequisitesWith(targets, self), isShort === true),
    ),
    method(
      "resolve_command(*, command?: string, attribute?: string|None, expand_locations?: bool, make_variables?: dict|None, tools?, label_dict?: dict, execution_requirements?: dict)",
      (thread, self, command = "", attribute, expands, variables, tools, labels) => {
        if (self.node.configuration.all.workspace.options.host === "windows") notModelled(UNKNOWN_SHELL);
        const ofTools = prerequisitesWith(tools, self);
        const prerequisites: Prerequisites = (text) => {
          const files = labels?.get(self.node.rule.owner.id.parse(text), thread);
          if (files === undefined) return ofTools(text);
          const known = filesOf("label_dict", files);
          return files instanceof List && known.length === files.items.length ? known : null;
        };
        let text: Value = expands ? withLocations(command, self, prerequisites, false) : command;
        if (variables) {
          const expand = self.attribute("expand_make_variables", thread) ?? null;
          text = call(expand, [attribute ?? "command", text, variables], NO_NAMES, thread);
        }
        if (self.node.configuration.usesOf("shell_executable")?.length !== 0) notModelled(UNKNOWN_SHELL);
        return new Tuple([inputsOf(tools, self), new List(["/bin/bash", "-c", text]), new List([])]);
      },
    ),
    method("tokenize(option: string)", (_, __, text) => {
      const words = wordsOfOption(text);
      return Array.isArray(words) ? new List(words) : fail(`\`${text}\` ${words.problem}`);
    }),
  ],
  {
    ...notModelledFields("ctx", NOT_MODELLED),
    build_setting_value: ({ node }, thread: Thread) => {
      if (!node.rule.ruleClass.attributes.has("build_setting_default"))
        fail("only a build setting has a `build_setting_value`");
      const value = toStarlark(
        node.configuration.setting(node.rule) ?? notModelled("the value of a flag is not known"),
        thread,
      );
      return value instanceof List && traitOfSetting(node.rule, "isSet") === true
        ? ValueSet.of(value.items, thread)
        : value;
    },
    features: ({ node }) => new List((featuresOf(node) ?? notModelled(UNKNOWN_FEATURES)).on),
    disabled_features: ({ node }) => new List((featuresOf(node) ?? notModelled(UNKNOWN_FEATURES)).off),
  },
);

/** The targets that are given go before the rule's own dependencies. */
function prerequisitesWith(targets: Value | undefined, { node, products }: Context): Prerequisites {
  const own = prerequisitesOf(node, USUAL_PREREQUISITES, products);
  const items = itemsOf("targets", targets);
  const given = items.filter((item) => item instanceof Target);
  const isOpen = targets instanceof Unknown || items.some((item) => item instanceof Unknown);
  return (written) => {
    const label = node.rule.owner.id.parse(written);
    const edge = node.edges.find((each) => each.label === label);
    const actual = edge ? throughAliases(edge).label : label;
    const product = given.find((target) => target.label === actual)?.product;
    if (!product) return isOpen ? null : own(written);
    return product.executable ? [product.executable] : product.files && filesIn(product.files);
  };
}

function withLocations(
  text: string,
  { products }: Context,
  prerequisites: Prerequisites,
  isShort: boolean,
): string {
  const advice = "the targets that the rule expands with";
  return text.replace(LOCATIONS, (_, written: string, label: string) => {
    const name = isShort ? written.replace(/^location/, "rootpath") : written;
    return expandLocation(name, label.trim(), prerequisites, advice, products) ?? notModelled(Gap.Files);
  });
}

/** A program also brings files for its runfiles, which differ between versions. */
function inputsOf(tools: Value | undefined, context: Context): Value {
  const parts = itemsOf("tools", tools).map((tool) => {
    expectType("tools", tool, "Target");
    if (!(tool instanceof Target)) return null;
    const { files, executable } = tool.product;
    return executable?.root ? null : files;
  });
  if (tools instanceof Unknown || !parts.every((part) => part !== null)) return context.unknown(Gap.Files);
  return new List([...new Set(parts.flatMap(filesIn))]);
}

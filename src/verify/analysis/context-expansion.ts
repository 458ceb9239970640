/** The members of `ctx` that expand text, and those that give features and settings. */
import { LOCATION_FUNCTION } from "../../bazel/rules/location-functions";
import { wordsOfOption } from "../../bazel/rules/option-words";
import { fail } from "../../starlark/error";
import type { Thread } from "../../starlark/thread";
import { methodsOf } from "../../starlark/values/builtin";
import { List } from "../../starlark/values/sequences";
import { ValueSet } from "../../starlark/values/tables";
import { traitOfSetting } from "../../workspace/configured/build-settings";
import { toStarlark } from "../../workspace/loading/convert";
import { Unknown } from "../../workspace/loading/values/unknown";
import { Gap } from "../gaps";
import { throughAliases } from "../graph/node";
import { filesIn } from "../graph/products";
import { expandLocation, prerequisitesOf, USUAL_PREREQUISITES } from "../inspections/expansion";
import { featuresOf } from "../inspections/features";
import { itemsOf } from "./arguments";
import type { Context } from "./context";
import { members, notModelled, notModelledFields } from "./modelled";
import { Target } from "./target";

const LOCATIONS = new RegExp(String.raw`\$\((${LOCATION_FUNCTION}) +([^)]*)\)`, "g");
const UNKNOWN_FEATURES = "its features are not known";
const NOT_MODELLED = `resolve_command resolve_tools created_actions new_file experimental_new_directory
  check_placeholders expand action file_action template_action empty_action`;

const method = methodsOf<Context>();

export const EXPANSION_MEMBERS = members<Context>(
  [
    method("expand_location(input: string, targets?, short_paths?)", (_, self, text, targets, isShort) => {
      const own = prerequisitesOf(self.node, USUAL_PREREQUISITES, self.products);
      const given = itemsOf("targets", targets).filter((item) => item instanceof Target);
      const prerequisites: typeof own = (written) => {
        const label = self.node.rule.owner.id.parse(written);
        const edge = self.node.edges.find((each) => each.label === label);
        const product = given.find(
          (target) => target.label === (edge ? throughAliases(edge).label : label),
        )?.product;
        if (!product) return targets instanceof Unknown ? null : own(written);
        return product.executable ? [product.executable] : product.files && filesIn(product.files);
      };
      return text.replace(
        LOCATIONS,
        (_, name: string, label: string) =>
          expandLocation(
            isShort === true ? name.replace(/^location/, "rootpath") : name,
            label.trim(),
            prerequisites,
            "the targets that the rule expands with",
            self.products,
          ) ?? notModelled(Gap.Files),
      );
    }),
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

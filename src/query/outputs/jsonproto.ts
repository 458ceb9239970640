/** `--output=streamed_jsonproto`: one `Target` message of Bazel's `build.proto` on each line. */
import type { AttributeType } from "../../bazel/rules/rule-schemas";
import { isList, isMap, type AttributeValue } from "../../workspace/graph/attribute";
import { Label } from "../../workspace/graph/labels";
import { valueOf, type Rule, type Target } from "../../workspace/graph/package";
import { isGroupLabel, visibilityOf } from "../../workspace/graph/visibility";
import { flattened, textOf } from "../attribute-text";
import type { Search } from "../search";
import { attributeNamesOf, inputsOf, locationOf, shownName, tristateName, type Output } from "./output";

const TYPE_NAMES: Readonly<Partial<Record<AttributeType, string>>> = {
  bool: "BOOLEAN",
  int: "INTEGER",
  int_list: "INTEGER_LIST",
  string_keyed_label_dict: "LABEL_DICT_UNARY",
};

export const streamedJsonproto: Output = function* ({ targets, search }, options) {
  for (const target of targets) {
    const [type, field, more] = describe(target, search);
    const location = target.kind === "group" ? undefined : locationOf(target, options);
    const message = { type, [field]: { name: target.label.text, location, ...more } };
    // Protocol buffers leave out an empty list.
    yield JSON.stringify(message, (_, value: unknown) =>
      Array.isArray(value) && value.length === 0 ? undefined : value,
    );
  }
};

function describe(
  target: Target,
  { workspace, filter }: Search,
): [type: string, field: string, fields: object] {
  const texts = (labels: readonly Label[]): string[] => labels.map(({ text }) => text);
  switch (target.kind) {
    case "rule": {
      const set = attributeNamesOf(target);
      const attribute = attributeNamesOf(target, true)
        .sort()
        .map((name) => attributeMessage(target, name, set.includes(name)));
      const ruleOutput = texts(target.outputs.map(([, label]) => label));
      return [
        "RULE",
        "rule",
        {
          ruleClass: target.ruleClass.name,
          attribute,
          ruleInput: texts(inputsOf(target, filter)),
          ruleOutput,
        },
      ];
    }
    case "generated":
      return ["GENERATED_FILE", "generatedFile", { generatingRule: target.rule.label.text }];
    case "group":
      return [
        "PACKAGE_GROUP",
        "packageGroup",
        { containedPackage: target.packages, includedPackageGroup: texts(target.includes) },
      ];
    case "source":
    case "unseen": {
      const visibility = visibilityOf(target, workspace);
      const modules = target.label === target.owner?.buildFile ? [...target.owner.modules] : [];
      const visibilityLabel = visibility?.length === 0 ? ["//visibility:private"] : texts(visibility ?? []);
      const packageGroup = texts(visibility?.filter(isGroupLabel) ?? []);
      return [
        "SOURCE_FILE",
        "sourceFile",
        { subinclude: modules.map(({ label }) => label.text), packageGroup, visibilityLabel },
      ];
    }
  }
}

function attributeMessage(rule: Rule, name: string, explicitlySpecified: boolean): object {
  const value = flattened(valueOf(rule, name));
  const schema = rule.ruleClass.attributes.get(name);
  const isNodep = schema !== undefined && schema.type.includes("label") && !schema.isDependency;
  const type = isNodep ? nodepType(value) : typeOf(schema?.type, value);
  const nodep = /^(string|label|output)(_list)?$/.test(type) ? isNodep : undefined;
  const typeName = TYPE_NAMES[type] ?? type.toUpperCase();
  return {
    name: shownName(name),
    type: typeName,
    ...valueFields(value, type, typeName),
    explicitlySpecified,
    nodep,
  };
}

function valueFields(value: AttributeValue, type: AttributeType, typeName: string): object {
  if (value === null) return {};
  if (isList(value))
    return type === "int_list" ? { intListValue: value } : { stringListValue: value.map(textOf) };
  if (isMap(value)) {
    const field = `${typeName.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())}Value`;
    const hasLists = type.endsWith("list_dict");
    return {
      [field]: Array.from(value, ([key, item]) => ({
        key: textOf(key),
        value: hasLists && isList(item) ? item.map(textOf) : textOf(item),
      })),
    };
  }
  if (typeof value === "boolean")
    return { intValue: Number(value), stringValue: String(value), booleanValue: value };
  if (typeof value !== "number") return { stringValue: textOf(value) };
  const state = tristateName(value);
  return type === "tristate"
    ? { intValue: value, stringValue: state.toLowerCase(), tristateValue: state }
    : { intValue: value };
}

/** Bazel shows a label that is no dependency as a string. */
function nodepType(value: AttributeValue): AttributeType {
  return isList(value) ? "string_list" : "string";
}

/** Where the schema gives no type, the value decides. */
function typeOf(type: AttributeType | undefined, value: AttributeValue): AttributeType {
  if (type !== undefined && type !== "any") return type;
  if (isList(value))
    return value.length > 0 && value.every((item) => item instanceof Label) ? "label_list" : "string_list";
  if (isMap(value)) return "string_dict";
  if (value instanceof Label) return "label";
  if (typeof value === "boolean") return "bool";
  return typeof value === "number" ? "int" : "string";
}

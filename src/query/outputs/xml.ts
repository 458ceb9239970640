/** `--output=xml`, in version 2 of Bazel's form. */
import { isList, isMap, type AttributeValue } from "../../workspace/graph/attribute";
import { Label } from "../../workspace/graph/labels";
import { valueOf, type Target } from "../../workspace/graph/package";
import { isGroupLabel, visibilityOf } from "../../workspace/graph/visibility";
import { flattened, textOf, type ShowLabel } from "../attribute-text";
import { loadedBy } from "../loaded-files";
import type { Search } from "../search";
import {
  attributeNamesOf,
  inputsOf,
  locationOf,
  shownName,
  tristateName,
  type Output,
  type OutputOptions,
} from "./output";

const ENTITIES = new Map(Object.entries({ "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" }));

export const xml: Output = function* ({ targets, search }, options) {
  yield '<?xml version="1.1" encoding="UTF-8" standalone="no"?>';
  yield '<query version="2">';
  for (const target of targets) for (const line of describe(target, search, options)) yield `    ${line}`;
  yield "</query>";
};

function element(
  tag: string,
  attributes: Readonly<Record<string, string | undefined>>,
  children: readonly string[] = [],
): string[] {
  const escape = (text: string): string =>
    text
      .replace(/[\0\p{Cs}]/gu, "\uFFFD")
      .replace(/[&<>"\p{Cc}]/gu, (sign) => ENTITIES.get(sign) ?? `&#${sign.charCodeAt(0)};`);
  const head =
    tag +
    Object.entries(attributes)
      .map(([name, value]) => (value === undefined ? "" : ` ${name}="${escape(value)}"`))
      .join("");
  return children.length === 0
    ? [`<${head}/>`]
    : [`<${head}>`, ...children.map((line) => `    ${line}`), `</${tag}>`];
}

function valueElement(value: AttributeValue, type: string, show: ShowLabel, name?: string): string[] {
  if (isList(value))
    return element(
      "list",
      { name },
      value.flatMap((item) => valueElement(item, type, show)),
    );
  if (isMap(value))
    return element(
      "dict",
      { name },
      [...value].flatMap((pair) =>
        element(
          "pair",
          {},
          pair.flatMap((part) => valueElement(part, type, show)),
        ),
      ),
    );
  if (value === null) return element(type === "bool" ? "boolean" : type.replace(/_.*/, ""), { name });
  if (value instanceof Label)
    return element(type.startsWith("output") ? "output" : "label", { name, value: show(value) });
  if (typeof value === "boolean") return element("boolean", { name, value: String(value) });
  if (type === "tristate") return element(type, { name, value: tristateName(value) });
  return element(typeof value === "number" ? "int" : "string", { name, value: textOf(value, show) });
}

function describe(target: Target, { workspace, filter, show }: Search, options: OutputOptions): string[] {
  const common = { location: locationOf(target, options), name: show(target.label) };
  const named = (tag: string, labels: readonly Label[]): string[] =>
    labels.flatMap((label) => element(tag, { name: show(label) }));
  switch (target.kind) {
    case "rule":
      return element("rule", { class: target.ruleClass.name, ...common }, [
        ...attributeNamesOf(target, workspace.flags.isOn("xml:default_values")).flatMap((name) =>
          valueElement(
            flattened(valueOf(target, name)),
            target.ruleClass.attributes.get(name)?.type ?? "string",
            show,
            shownName(name),
          ),
        ),
        ...named("rule-input", inputsOf(target, filter)),
        ...named(
          "rule-output",
          target.outputs.map(([, label]) => label),
        ),
      ]);
    case "generated":
      return element("generated-file", { "generating-rule": show(target.rule.label), ...common });
    case "group":
      return element("package-group", common, [
        ...valueElement(target.includes, "label", show, "includes"),
        ...valueElement(target.packages, "string", show, "packages"),
      ]);
    case "source": {
      const { owner, label } = target;
      const isBuildFile = label === owner.buildFile;
      const visibility = visibilityOf(target, workspace) ?? [];
      return element(
        "source-file",
        { ...common, package_contains_errors: isBuildFile ? String(owner.problems.length > 0) : undefined },
        [
          ...named("load", isBuildFile ? loadedBy([owner]) : []),
          ...named("package-group", visibility.filter(isGroupLabel)),
          ...named(
            "visibility-label",
            visibility.length > 0 ? visibility : [label.package.parse("//visibility:private")],
          ),
        ],
      );
    }
    case "unseen":
      return element("unknown-target", { name: common.name });
  }
}

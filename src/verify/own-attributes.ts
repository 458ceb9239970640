/** What is wrong with a rule's own attributes, once its selects are resolved. */
import { LOCATION_FUNCTION } from "../bazel/rules/location-functions";
import { isList, isMap, stringsIn } from "../workspace/graph/attribute";
import { UNKNOWN_TEXT } from "../workspace/loading/values/unknown";
import { checkVariables } from "./expansion";
import type { Finding } from "./findings";
import type { Node } from "./node";
import type { Products } from "./products";

const HAS_LOCATION = new RegExp(String.raw`\$\(${LOCATION_FUNCTION}`);
const COMMANDS = ["cmd", "cmd_bash", "cmd_bat", "cmd_ps"];
const DEMANDS = ["values", "define_values", "flag_values", "constraint_values"];

export function checkOwnAttributes(node: Node, products: Products): Finding[] {
  const { rule, nativeKind } = node;
  const found: Finding[] = [];
  const isEmpty = (name: string): boolean => {
    const value = node.value(name);
    return isList(value) ? value.length === 0 : isMap(value) && value.size === 0;
  };
  const wrong = (attribute: string | undefined, message: string, id = "attribute-value"): number =>
    found.push({ rule: id, message, attribute });
  const expand = (attribute: string, text: string): void => {
    if (!text.includes("$") || text.includes(UNKNOWN_TEXT)) return;
    for (const [fragment, { rule: id, message, hint }] of checkVariables(node, text, products))
      found.push({ rule: id, message, hint, attribute, literal: text, fragment });
  };

  if (rule.ruleClass.traits.isExecutable && rule.attributes.has("args"))
    for (const text of stringsIn(node.value("args"))) expand("args", text);
  const env = nativeKind && rule.attributes.has("env") ? node.value("env") : null;
  for (const text of isMap(env) ? stringsIn([...env.values()]) : [])
    if (HAS_LOCATION.test(text)) expand("env", text);
  if (nativeKind === "") {
    for (const [name, { mustBeFilled }] of rule.ruleClass.attributes)
      if (mustBeFilled && isEmpty(name))
        wrong(name, `\`${name}\` of \`${rule.ruleClass.name}\` cannot be empty`);
  } else if (nativeKind === "genrule") {
    // Bazel expands only the command that it will run.
    const attribute = rule.attributes.has("cmd_bash") ? "cmd_bash" : "cmd";
    const command = node.value(attribute);
    if (typeof command === "string") expand(attribute, command);
    if (!COMMANDS.some((name) => rule.attributes.has(name)))
      wrong(undefined, "`genrule` needs the attribute `cmd`", "missing-attribute");
    if (rule.attributes.has("outs") && isEmpty("outs")) wrong("outs", "a genrule must have an output");
    if (node.value("executable") === true && rule.outputs.length > 1)
      wrong("executable", "an executable genrule must have exactly one output", "single-file");
  } else if (nativeKind === "config_setting") {
    if (DEMANDS.every(isEmpty))
      wrong(undefined, "a `config_setting` must ask for some value or constraint", "invalid-condition");
    const values = node.value("values");
    const mode = isMap(values) ? values.get("compilation_mode") : undefined;
    if (typeof mode === "string" && !["fastbuild", "dbg", "opt"].includes(mode))
      found.push({
        rule: "invalid-condition",
        message: `the compilation mode is fastbuild, dbg or opt, not \`${mode}\``,
        attribute: "values",
        literal: mode,
      });
  } else if (
    (nativeKind === "py_binary" || nativeKind === "py_test") &&
    !rule.attributes.has("main_module") &&
    node.hasAllEdges("main")
  ) {
    const [main] = node.edgesOf("main");
    const wanted = main
      ? main.target.kind === "rule"
        ? undefined
        : main.label.name
      : `${rule.label.name}.py`;
    const files = products.filesOf(node, "srcs");
    if (wanted !== undefined && files && !files.some(({ label }) => `/${label.path}`.endsWith(`/${wanted}`)))
      wrong(
        main ? "main" : "srcs",
        `\`srcs\` lacks \`${wanted}\`, ${main ? "which is the `main`" : "and no other `main` is set"}`,
      );
  } else if (nativeKind === "sh_binary" || nativeKind === "sh_test") {
    const files = products.filesOf(node, "srcs");
    if (files && files.length !== 1)
      wrong("srcs", `\`srcs\` of \`${nativeKind}\` takes exactly one file`, "single-file");
  }
  for (const [attribute, { name }] of rule.outputs) {
    for (let slash = name.indexOf("/"); slash > 0; slash = name.indexOf("/", slash + 1))
      if (rule.owner.targets.get(name.slice(0, slash))?.kind === "generated")
        found.push({
          rule: "output-clash",
          message: `the output \`${name}\` lies below the output \`${name.slice(0, slash)}\``,
          attribute,
          literal: name,
        });
  }
  return found;
}

/** What is wrong with a rule's own attributes, once its selects are resolved. */
import { LOCATION_FUNCTION } from "../../bazel/rules/location-functions";
import { isList, isMap, stringsIn } from "../../workspace/graph/attribute";
import { Label } from "../../workspace/graph/labels";
import { UNKNOWN_TEXT } from "../../workspace/loading/values/unknown";
import type { Finding } from "../findings";
import type { Node } from "../graph/node";
import type { Products } from "../graph/products";
import { checkVariables } from "./expansion";

const HAS_LOCATION = new RegExp(String.raw`\$\(${LOCATION_FUNCTION}`);
const COMMANDS = ["cmd", "cmd_bash", "cmd_bat", "cmd_ps"];
const DEMANDS = ["values", "define_values", "flag_values", "constraint_values"];

export function checkOwnAttributes(node: Node, products: Products): Finding[] {
  return new OwnAttributes(node, products).check();
}

class OwnAttributes {
  private readonly found: Finding[] = [];

  constructor(
    private readonly node: Node,
    private readonly products: Products,
  ) {}

  check(): Finding[] {
    const kind = this.node.nativeKind;
    this.checkArgsAndEnv();
    if (kind === "") this.checkStarlarkRule();
    else if (kind === "genrule") this.checkGenrule();
    else if (kind === "config_setting") this.checkConfigSetting();
    else if (kind === "py_binary" || kind === "py_test") this.checkPythonMain();
    else if (kind === "sh_binary" || kind === "sh_test") this.checkShellScript();
    this.checkOutputs();
    return this.found;
  }

  private checkArgsAndEnv(): void {
    const { node } = this;
    const { ruleClass, attributes } = node.rule;
    if (ruleClass.traits.isExecutable && !ruleClass.traits.isOfMacro && attributes.has("args"))
      for (const text of stringsIn(node.value("args"))) this.expand("args", text);
    const env = node.nativeKind && attributes.has("env") ? node.value("env") : null;
    if (!isMap(env)) return;
    for (const text of stringsIn([...env.values()])) if (HAS_LOCATION.test(text)) this.expand("env", text);
  }

  private checkStarlarkRule(): void {
    const { ruleClass } = this.node.rule;
    for (const [name, { mustBeFilled }] of ruleClass.attributes)
      if (mustBeFilled && this.isEmpty(name))
        this.report("attribute-value", `\`${name}\` of \`${ruleClass.name}\` cannot be empty`, name);
  }

  private checkGenrule(): void {
    const { node } = this;
    const { attributes, outputs } = node.rule;
    // Bazel expands only the command that it will run.
    const attribute = attributes.has("cmd_bash") ? "cmd_bash" : "cmd";
    const command = node.value(attribute);
    if (typeof command === "string") this.expand(attribute, command);
    if (!COMMANDS.some((name) => attributes.has(name)))
      this.report("missing-attribute", "`genrule` needs the attribute `cmd`");
    if (attributes.has("outs") && this.isEmpty("outs"))
      this.report("attribute-value", "a genrule must have an output", "outs");
    if (node.value("executable") === true && outputs.length > 1)
      this.report("single-file", "an executable genrule must have exactly one output", "executable");
  }

  private checkConfigSetting(): void {
    if (DEMANDS.every((name) => this.isEmpty(name)))
      this.report("invalid-condition", "a `config_setting` must ask for some value or constraint");
    const values = this.node.value("values");
    const mode = isMap(values) ? values.get("compilation_mode") : undefined;
    if (typeof mode === "string" && !["fastbuild", "dbg", "opt"].includes(mode))
      this.found.push({
        rule: "invalid-condition",
        message: `the compilation mode is fastbuild, dbg or opt, not \`${mode}\``,
        attribute: "values",
        literal: mode,
      });
  }

  private checkPythonMain(): void {
    const { node } = this;
    const main = node.value("main");
    if (node.rule.attributes.has("main_module") || (main !== null && !(main instanceof Label))) return;
    const [edge] = node.edgesOf("main");
    if (edge && edge.target.kind !== "source" && edge.target.kind !== "generated") return;
    const wanted = main?.name ?? `${node.rule.label.name}.py`;
    const files = this.products.filesOf(node, "srcs");
    if (!files || files.some(({ label }) => `/${label.path}`.endsWith(`/${wanted}`))) return;
    const reason = main ? "which is the `main`" : "and no other `main` is set";
    this.report("attribute-value", `\`srcs\` lacks \`${wanted}\`, ${reason}`, main ? "main" : "srcs");
  }

  private checkShellScript(): void {
    const files = this.products.filesOf(this.node, "srcs");
    if (files && files.length !== 1)
      this.report("single-file", `\`srcs\` of \`${this.node.nativeKind}\` takes exactly one file`, "srcs");
  }

  private checkOutputs(): void {
    const { outputs, owner } = this.node.rule;
    for (const [attribute, { name }] of outputs) {
      for (let slash = name.indexOf("/"); slash > 0; slash = name.indexOf("/", slash + 1)) {
        const folder = name.slice(0, slash);
        if (owner.targets.get(folder)?.kind !== "generated") continue;
        const message = `the output \`${name}\` lies below the output \`${folder}\``;
        this.found.push({ rule: "output-clash", message, attribute, literal: name });
      }
    }
  }

  private expand(attribute: string, text: string): void {
    if (!text.includes("$") || text.includes(UNKNOWN_TEXT)) return;
    for (const [fragment, { rule, message, hint }] of checkVariables(this.node, text, this.products))
      this.found.push({ rule, message, hint, attribute, literal: text, fragment });
  }

  private isEmpty(attribute: string): boolean {
    const value = this.node.value(attribute);
    return isList(value) ? value.length === 0 : isMap(value) && value.size === 0;
  }

  private report(rule: string, message: string, attribute?: string): void {
    this.found.push({ rule, message, attribute });
  }
}

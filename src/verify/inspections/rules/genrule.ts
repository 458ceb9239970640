/** https://bazel.build/reference/be/general#genrule */
import type { Expansion } from "../expansion";
import type { Inspection } from "./inspection";

const COMMANDS = ["cmd", "cmd_bash", "cmd_bat", "cmd_ps"];
const OF_COMMANDS: Expansion = {
  syntax: "make",
  prerequisites: ["srcs", "tools", "exec_tools", "toolchains"],
  advice: "`srcs` or `tools`",
};

export function checkGenrule(rule: Inspection): void {
  const { node } = rule;
  const { attributes, outputs } = node.rule;
  // Bazel expands only the command that it will run.
  rule.expand(attributes.has("cmd_bash") ? "cmd_bash" : "cmd", OF_COMMANDS);
  if (!COMMANDS.some((name) => attributes.has(name)))
    rule.report("missing-attribute", "`genrule` needs the attribute `cmd`");
  if (attributes.has("outs") && rule.isEmpty("outs"))
    rule.report("attribute-value", "a genrule must have an output", "outs");
  if (node.value("executable") === true && outputs.length > 1)
    rule.report("single-file", "an executable genrule must have exactly one output", "executable");
}

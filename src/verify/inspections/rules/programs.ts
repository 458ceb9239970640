/** What programs and tests of any language have, and the rules of Python and the shell. */
import { resolvePath } from "../../../files/file-tree";
import { Label } from "../../../workspace/graph/labels";
import { AT_RUN_TIME } from "../expansion";
import type { Inspection } from "./inspection";

const MOST_SHARDS = 50;

export function checkProgram(rule: Inspection): void {
  const { nativeKind, rule: declared } = rule.node;
  rule.expand("args", AT_RUN_TIME);
  rule.checkQuotes("args");
  if (nativeKind !== "")
    rule.expand("env", /^(py|sh)_/.test(nativeKind) ? AT_RUN_TIME : { ...AT_RUN_TIME, syntax: "brackets" });
  const shards = declared.ruleClass.traits.isTest ? declared.attributes.get("shard_count") : undefined;
  if (typeof shards === "number" && (shards < 0 || shards > MOST_SHARDS))
    rule.report("attribute-value", `\`shard_count\` is 0 to ${MOST_SHARDS}, not ${shards}`, "shard_count");
}

export function checkShellProgram(rule: Inspection): void {
  const files = rule.products.filesOf(rule.node, "srcs");
  if (files && files.length !== 1)
    rule.report("single-file", `\`srcs\` of \`${rule.node.nativeKind}\` takes exactly one file`, "srcs");
}

export function checkPythonImports(rule: Inspection): void {
  rule.expand("imports", AT_RUN_TIME);
  for (const text of rule.texts("imports")) {
    // The runfiles have a folder for each repository, and a path may lead from one to another.
    const folder = resolvePath(`repository/${rule.node.rule.owner.id.path}`, text);
    if (!text.includes("$") && `${folder}/`.startsWith("../"))
      rule.report("attribute-value", `\`${text}\` in \`imports\` leaves the runfiles`, "imports", text);
  }
}

export function checkPythonProgram(rule: Inspection): void {
  const { node } = rule;
  checkPythonImports(rule);
  const main = node.value("main");
  if (node.rule.attributes.has("main_module") || (main !== null && !(main instanceof Label))) return;
  const [edge] = node.edgesOf("main");
  if (edge && edge.target.kind !== "source" && edge.target.kind !== "generated") return;
  const wanted = main?.name ?? `${node.rule.label.name}.py`;
  const files = rule.products.filesOf(node, "srcs");
  if (!files || files.some(({ label }) => `/${label.path}`.endsWith(`/${wanted}`))) return;
  const reason = main ? "which is the `main`" : "and no other `main` is set";
  rule.report("attribute-value", `\`srcs\` lacks \`${wanted}\`, ${reason}`, main ? "main" : "srcs");
}

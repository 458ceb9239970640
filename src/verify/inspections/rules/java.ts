/** https://bazel.build/reference/be/java */
import { AT_RUN_TIME, type Expansion } from "../expansion";
import { isStandIn } from "../kinds";
import type { Inspection } from "./inspection";

const COMPILING: Expansion = {
  syntax: "locations",
  prerequisites: [...AT_RUN_TIME.prerequisites, "plugins", "resources", "runtime_deps", "exports"],
  advice: "`data`",
};

export function checkJava(rule: Inspection): void {
  const { node } = rule;
  rule.expand("javacopts", COMPILING);
  rule.expand("jvm_flags", { ...COMPILING, syntax: "make" });
  if (isStandIn(node.rule, rule.workspace)) return;
  const hasNoSources = rule.isEmpty("srcs");
  if (hasNoSources && node.edgesOf("deps").length > 0) {
    const message = `a \`${node.nativeKind}\` without \`srcs\` cannot have \`deps\``;
    rule.report("attribute-value", message, "deps", undefined, "move them to `runtime_deps`, or `exports`");
  }
  const needsMain =
    node.nativeKind === "java_binary" &&
    node.value("create_executable") === true &&
    node.value("use_testrunner") === false;
  if (needsMain && hasNoSources && node.value("main_class") === "")
    rule.report("missing-attribute", "a `java_binary` without `srcs` needs the attribute `main_class`");
}

/** What is wrong with a rule's own attributes, once its selects are resolved. */
import type { Finding } from "../findings";
import type { Node } from "../graph/node";
import type { Products } from "../graph/products";
import { checkCc, checkCcImport } from "./rules/cc";
import { checkConfigSetting } from "./rules/config-setting";
import { checkGenquery } from "./rules/genquery";
import { checkGenrule } from "./rules/genrule";
import { Inspection } from "./rules/inspection";
import { checkJava } from "./rules/java";
import { checkConstraintSetting, checkPlatform, checkToolchain } from "./rules/platforms";
import { checkProgram, checkPythonImports, checkPythonProgram, checkShellProgram } from "./rules/programs";
import { checkProtoLibrary } from "./rules/proto";

/** The key is a node's `nativeKind`. */
const BY_KIND: ReadonlyMap<string, (rule: Inspection) => void> = new Map(
  Object.entries({
    "": checkStarlarkRule,
    cc_binary: checkCc,
    cc_import: checkCcImport,
    cc_library: checkCc,
    cc_test: checkCc,
    config_setting: checkConfigSetting,
    constraint_setting: checkConstraintSetting,
    genquery: checkGenquery,
    genrule: checkGenrule,
    java_binary: checkJava,
    java_library: checkJava,
    java_test: checkJava,
    platform: checkPlatform,
    proto_library: checkProtoLibrary,
    py_binary: checkPythonProgram,
    py_library: checkPythonImports,
    py_test: checkPythonProgram,
    sh_binary: checkShellProgram,
    sh_test: checkShellProgram,
    toolchain: checkToolchain,
  }),
);

export function checkOwnAttributes(node: Node, products: Products): Finding[] {
  const rule = new Inspection(node, products);
  const { isExecutable, isOfMacro } = node.rule.ruleClass.traits;
  if (isExecutable && !isOfMacro) checkProgram(rule);
  BY_KIND.get(node.nativeKind)?.(rule);
  checkOutputs(rule);
  return rule.found;
}

function checkStarlarkRule(rule: Inspection): void {
  const { ruleClass } = rule.node.rule;
  for (const [name, { mustBeFilled }] of ruleClass.attributes)
    if (mustBeFilled && rule.isEmpty(name))
      rule.report("attribute-value", `\`${name}\` of \`${ruleClass.name}\` cannot be empty`, name);
}

function checkOutputs(rule: Inspection): void {
  const { outputs, owner } = rule.node.rule;
  for (const [attribute, { name }] of outputs) {
    for (let slash = name.indexOf("/"); slash > 0; slash = name.indexOf("/", slash + 1)) {
      const folder = name.slice(0, slash);
      if (owner.targets.get(folder)?.kind === "generated")
        rule.report(
          "output-clash",
          `the output \`${name}\` lies below the output \`${folder}\``,
          attribute,
          name,
        );
    }
  }
}

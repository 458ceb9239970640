/** https://bazel.build/reference/be/c-cpp */
import { isWithin, resolvePath } from "../../../files/file-tree";
import { plural } from "../../../text/spelling";
import type { Label } from "../../../workspace/graph/labels";
import type { File } from "../../analysis/file";
import { throughAliases } from "../../graph/node";
import { filesIn } from "../../graph/products";
import { USUAL_PREREQUISITES, type Expansion } from "../expansion";
import { featuresOf } from "../features";
import { mayHaveOwnCcToolchain } from "../variables";
import type { Inspection } from "./inspection";

const COMPILING: Expansion = {
  syntax: "brackets",
  prerequisites: [...USUAL_PREREQUISITES, "additional_compiler_inputs"],
  advice: "`additional_compiler_inputs`",
};
const LINKING: Expansion = {
  syntax: "brackets",
  prerequisites: [...USUAL_PREREQUISITES, "additional_linker_inputs"],
  advice: "`additional_linker_inputs`",
};
/** Bazel passes over such files among the headers. */
const LINKED = /\.(a|lib|lo|o|obj|so(\.\w+)*|dylib|dll|pyd|wasm|xll|ifso|tbd)$/;
const COMPILED = /\.(c|cc|cpp|cxx|c\+\+|C|m|mm)$/;

export function checkCc(rule: Inspection): void {
  for (const attribute of ["copts", "conlyopts", "cxxopts"]) {
    rule.expand(attribute, COMPILING);
    if (rule.node.rule.attributes.has(attribute) && splitsCopts(rule)) rule.checkQuotes(attribute);
  }
  rule.expand("linkopts", LINKING);
  rule.checkQuotes("linkopts");
  checkDefines(rule, "defines");
  checkDefines(rule, "local_defines");
  checkIncludes(rule);
  checkPrefixes(rule);
  checkRepeatedSources(rule);
}

export function checkCcImport(rule: Inspection): void {
  const { node } = rule;
  const isProvided = node.value("system_provided");
  const isShared = node.edgesOf("shared_library").length > 0;
  if (isProvided === true && isShared) {
    const message = "a library that the system provides has no `shared_library`";
    rule.report("attribute-value", message, "shared_library", undefined, "name it as `interface_library`");
  }
  const isAlone = node.edgesOf("interface_library").length > 0 && node.value("shared_library") === null;
  if (isProvided === false && isAlone) {
    const message = "an `interface_library` needs a `shared_library`, or `system_provided = True`";
    rule.report("attribute-value", message, "interface_library");
  }
  checkPrefixes(rule);
}

function splitsCopts({ node }: Inspection): boolean {
  const isSplit = featuresOf(node)?.on.includes("no_copts_tokenization") === false;
  return isSplit && !mayHaveOwnCcToolchain(node.configuration);
}

function checkDefines(rule: Inspection, attribute: string): void {
  rule.expand(attribute, COMPILING);
  for (const text of rule.texts(attribute)) {
    const count = rule.split(attribute, text)?.length ?? 1;
    if (count === 1) continue;
    const message = `\`${text}\` in \`${attribute}\` has ${plural(count, "word")}, and a definition is one`;
    const hint = count > 1 ? "put a value with spaces in single quotes" : "remove it";
    rule.report("attribute-value", message, attribute, text, hint);
  }
}

function checkIncludes(rule: Inspection): void {
  const { node, workspace } = rule;
  const { repository, path } = node.rule.owner.id;
  rule.expand("includes", COMPILING);
  // Other repositories lie deeper, and by how much depends on a flag.
  if (!repository.isMain) return;
  for (const text of rule.texts("includes")) {
    if (text.includes("$") || text.includes("\\") || isAbsolute(text)) continue;
    const folder = resolvePath(path, text);
    if (goesUp(folder) && !node.configuration.all.flags.isOn("experimental_sibling_repository_layout"))
      rule.report("attribute-value", `\`${text}\` in \`includes\` leaves the workspace`, "includes", text);
    if (folder !== "") continue;
    // From Bazel 8, that depends on the release of rules_cc.
    if (!workspace.versions.surelyHas("withinNativesOf7")) node.gap ??= "it includes the workspace's root";
    else {
      const message = `\`${text}\` in \`includes\` is the root of the workspace`;
      rule.report("attribute-value", message, "includes", text, "remove it, and include with quotes");
    }
  }
}

function checkPrefixes(rule: Inspection): void {
  const { node } = rule;
  const [added = ""] = rule.texts("include_prefix");
  const [stripped = ""] = rule.texts("strip_include_prefix");
  if (added === "" && stripped === "") return;
  const problems = rule.found.length;
  if (isAbsolute(added))
    rule.report("attribute-value", "`include_prefix` must be a relative path", "include_prefix");
  if (goesUp(added)) rule.report("attribute-value", "`include_prefix` cannot have `..`", "include_prefix");
  if (goesUp(stripped)) {
    const hint = "start it with `/` for a path from the repository's root";
    const message = "`strip_include_prefix` cannot have `..`";
    rule.report("attribute-value", message, "strip_include_prefix", undefined, hint);
  }
  if (rule.found.length > problems || node.value("strip_include_prefix") !== stripped) return;
  const folder = resolvePath(node.rule.owner.id.path, stripped).replace(/^\//, "");
  const outside = rule
    .files("hdrs")
    .find(([{ label }]) => !isWithin(folder, label.path) && !LINKED.test(label.name));
  if (!outside) return;
  const [{ label }, by] = outside;
  const message = `the header ${label.path} is not below ${folder}, the prefix that is stripped`;
  rule.report("attribute-value", message, "hdrs", by, "move the header, or change `strip_include_prefix`");
}

function checkRepeatedSources(rule: Inspection): void {
  const edges = rule.node.edgesOf("srcs");
  if (edges.length < 2 || !edges.some(({ target }) => target.kind === "rule")) return;
  const seen = new Map<File, Label>();
  for (const edge of edges) {
    const { files } = rule.products.of(edge);
    const { label } = throughAliases(edge);
    for (const file of files ? filesIn(files) : []) {
      const other = seen.get(file) ?? label;
      seen.set(file, label);
      if (other === label || !COMPILED.test(file.label.name)) continue;
      const message = `${file.label.path} is in \`srcs\` twice, through ${other.text} and ${label.text}`;
      return rule.report("repeated-label", message, "srcs", edge.label, "remove one");
    }
  }
}

function isAbsolute(path: string): boolean {
  return /^(\/|[A-Za-z]:)/.test(path);
}

function goesUp(path: string): boolean {
  return path.split("/").includes("..");
}

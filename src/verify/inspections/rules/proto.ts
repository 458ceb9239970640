/** https://bazel.build/reference/be/protocol-buffer#proto_library */
import { isWithin, resolvePath } from "../../../files/file-tree";
import { throughAliases } from "../../graph/node";
import type { Inspection } from "./inspection";

export function checkProtoLibrary(rule: Inspection): void {
  const { node } = rule;
  for (const edge of node.edgesOf("srcs")) {
    const { label, target, node: actual } = throughAliases(edge);
    const isSure = target.kind !== "unseen" && actual?.nativeKind !== "alias";
    const home = node.rule.owner.id.path;
    if (!isSure || label.package.path === home) continue;
    const message = `${label.text} is in another package, and a \`proto_library\` takes only its own sources`;
    rule.report(
      "attribute-value",
      message,
      "srcs",
      edge.label,
      "depend on a `proto_library` of that package",
    );
  }
  checkPrefixes(rule);
}

function checkPrefixes(rule: Inspection): void {
  const [added = ""] = rule.texts("import_prefix");
  const [stripped = ""] = rule.texts("strip_import_prefix");
  if (added.startsWith("/"))
    rule.report("attribute-value", "`import_prefix` must be a relative path", "import_prefix");
  if (hasDots(added))
    rule.report("attribute-value", "`import_prefix` cannot have `.` or `..`", "import_prefix");
  if (hasDots(stripped)) {
    const message = "`strip_import_prefix` cannot have `.` or `..`";
    const hint = 'write "" for the package, or start it with `/` for a path from the repository\'s root';
    return rule.report("attribute-value", message, "strip_import_prefix", undefined, hint);
  }
  if (stripped === "") return;
  const folder = resolvePath(rule.node.rule.owner.id.path, stripped).replace(/^\//, "");
  const outside = rule
    .files("srcs")
    .find(([{ label }]) => label.name.endsWith(".proto") && !isWithin(folder, label.path));
  if (!outside) return;
  const [{ label }, by] = outside;
  const message = `${label.path} is not below ${folder}, the prefix that is stripped`;
  rule.report("attribute-value", message, "srcs", by, "move the file, or change `strip_import_prefix`");
}

function hasDots(path: string): boolean {
  return path.split("/").some((part) => part === "." || part === "..");
}

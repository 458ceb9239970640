/** https://bazel.build/rules/lib/providers/ProtoInfo */
import { joinPath } from "../../files/file-tree";
import { Depset } from "../../workspace/loading/values/depset";
import { binFolderOf, type File } from "../analysis/file";
import type { NativeTarget } from "./native-target";
import { listOf, Shape, union, type Recipe } from "./record";

export const PROTO_INFO = new Shape("ProtoInfo", {
  depsets: `transitive_sources transitive_imports transitive_descriptor_sets transitive_proto_path
    check_deps_sources`,
  plain: "direct_sources direct_descriptor_set proto_source_root",
  others: `allow_exports transitive_extension_declarations direct_proto_sources transitive_proto_sources
    exported_sources public_import_sources strict_importable_sources`,
});

export function descriptorSetOf(target: NativeTarget): File {
  return target.output(`${target.name}-descriptor-set.proto.bin`);
}

export function protoRecipe(target: NativeTarget): Recipe {
  const deps = target.recordsIn(PROTO_INFO, "deps");
  const inDeps = (name: string): Depset[] => deps.map((each) => each.depset(name));
  return {
    needs: () => deps,
    make() {
      const { sources, root } = sourcesOf(target);
      const own = target.depset(sources, "ProtoInfo.direct_sources");
      const all = union([], [own, ...inDeps("transitive_sources")]);
      const roots = target.depset(root === undefined ? undefined : [root], "ProtoInfo.proto_source_root");
      const descriptorSet = descriptorSetOf(target);
      return {
        direct_sources: listOf(sources),
        direct_descriptor_set: descriptorSet,
        proto_source_root: root,
        transitive_sources: all,
        transitive_imports: all,
        transitive_descriptor_sets: new Depset([descriptorSet], inDeps("transitive_descriptor_sets")),
        transitive_proto_path: union([], [...inDeps("transitive_proto_path"), roots]),
        check_deps_sources: sources?.length === 0 ? union([], inDeps("check_deps_sources")) : own,
      };
    },
  };
}

/** Gives the files that others import, and the folder that their import paths start from. */
function sourcesOf(target: NativeTarget): { sources?: File[]; root?: string } {
  const files = target.files("srcs");
  const strip = target.text("strip_import_prefix");
  const prefix = target.text("import_prefix");
  if (!files || strip === undefined || prefix === undefined) return {};
  const { configuration, rule } = target.node;
  const isUnstripped = strip === "/" || !rule.attributes.has("strip_import_prefix");
  if (isUnstripped && prefix === "") {
    // The versions differ in what they make of generated sources.
    if (files.some(({ root }) => root !== "")) return {};
    return { sources: files, root: files.length > 0 ? target.repositoryFolder || "." : undefined };
  }
  const folder = `_virtual_imports/${target.name}`;
  const parts = [binFolderOf(configuration), target.repositoryFolder, rule.owner.id.path, folder];
  return {
    sources: target.virtualFiles(files, folder, isUnstripped ? "/" : strip || ".", prefix),
    root: files.length > 0 ? parts.reduce((path, part) => joinPath(path, part)) : undefined,
  };
}

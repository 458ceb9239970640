/** The `CcInfo` of the native C++ rules. */
import { joinPath, resolvePath } from "../../../files/file-tree";
import { Depset } from "../../../workspace/loading/values/depset";
import { binFolderOf, type File } from "../../analysis/file";
import type { NativeTarget } from "../native-target";
import { listOf, union, type Recipe, type TypedRecord } from "../record";
import { compilationContext, linkingContext, type Own } from "./contexts";
import { CC_INFO, LIBRARY, LINKER_INPUT } from "./shapes";

const HEADER = /\.(h|hh|hpp|ipp|hxx|h\+\+|inc|inl|tlh|tli|H|tcc)$/;
export const SOURCE = /\.(c|cc|cpp|cxx|c\+\+|C|S|s)$/;

export function ccRecipe(target: NativeTarget): Recipe {
  const { session, node } = target;
  const deps = target.recordsIn(CC_INFO, "deps");
  const hidden = target.recordsIn(CC_INFO, "implementation_deps");
  return {
    needs: () => [...deps, ...hidden],
    make() {
      const compiled = deps.map((each) => each.record("compilation_context"));
      const linked = [...deps, ...hidden].map((each) => each.record("linking_context"));
      const isLibrary = node.nativeKind === "cc_library";
      return {
        compilation_context: compilationContext(session, ownOf(target), compiled),
        linking_context: isLibrary
          ? linkingContext(session, new Depset([linkerInputOf(target)]), linked)
          : undefined,
      };
    },
  };
}

function ownOf(target: NativeTarget): Own {
  const { node, repositoryFolder } = target;
  const bin = binFolderOf(node.configuration);
  const home = joinPath(repositoryFolder, node.rule.owner.id.path);
  const virtual = `_virtual_includes/${target.name}`;
  const hasPrefix = target.text("strip_include_prefix") !== "" || target.text("include_prefix") !== "";
  const exposed = hasPrefix ? withLinks(target, virtual) : target.files("hdrs");
  const textual = target.files("textual_hdrs");
  const internal = target.files("srcs")?.filter(({ label }) => HEADER.test(label.name));
  const depset = (name: string, items: readonly (File | string)[] | undefined): Depset =>
    target.depset(items, `CompilationContext.${name}`);
  const folders = target
    .texts("includes")
    ?.map((each) => resolvePath(home, each))
    .flatMap((each) => [each || ".", joinPath(bin, each)]);
  // Bazel's own rules make `includes` system folders, and the rules that Bazel 9 loads make them plain ones.
  const { versions } = target.session.workspace;
  const ifIn = (isSure: boolean, isExcluded: boolean): string[] | undefined => {
    if (isSure || folders?.length === 0) return folders;
    return isExcluded ? [] : undefined;
  };
  const [isOld, isNew] = [versions.surelyHas("withinNativesOf7"), !versions.mayHave("unloadedRules")];
  const linked = hasPrefix && exposed?.length !== 0 ? [joinPath(joinPath(bin, home), virtual)] : [];
  const quoted = [repositoryFolder || ".", joinPath(bin, repositoryFolder)];
  return {
    depsets: {
      headers: union(
        [],
        [exposed, textual, internal].map((files) => depset("headers", files)),
      ),
      defines: depset("defines", target.texts("defines")),
      local_defines: depset("local_defines", target.texts("local_defines")),
      includes: union(
        [],
        [
          depset("includes", ifIn(isNew, isOld)),
          depset("includes", hasPrefix && !exposed ? undefined : linked),
        ],
      ),
      system_includes: depset("system_includes", ifIn(isOld, isNew)),
      // A program also has the folders of its implicit dependencies.
      quote_includes: depset("quote_includes", node.rule.ruleClass.traits.isExecutable ? undefined : quoted),
    },
    lists: {
      direct_public_headers: listOf(exposed),
      direct_private_headers: listOf(internal),
      direct_textual_headers: listOf(textual),
    },
  };
}

/** Gives the headers of a library that changes their paths, after the links that have the new paths. */
function withLinks(target: NativeTarget, folder: string): File[] | undefined {
  const headers = target.files("hdrs");
  const strip = target.text("strip_include_prefix");
  const prefix = target.text("include_prefix");
  if (!headers || strip === undefined || prefix === undefined) return undefined;
  const links = target.virtualFiles(headers, folder, strip || ".", prefix);
  return links && [...links, ...headers];
}

function linkerInputOf(target: NativeTarget): TypedRecord {
  const sources = target.files("srcs")?.filter(({ label }) => !HEADER.test(label.name));
  const isCompiled = sources?.every(({ label }) => SOURCE.test(label.name)) === true;
  const alwayslink = target.node.value("alwayslink");
  const library = target.make(LIBRARY, {
    alwayslink: typeof alwayslink === "boolean" ? alwayslink : undefined,
  });
  return target.make(LINKER_INPUT, {
    owner: target.node.rule.label,
    libraries: isCompiled ? listOf(sources.length > 0 ? [library] : []) : undefined,
    user_link_flags: listOf(target.texts("linkopts")),
  });
}

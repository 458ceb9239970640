/** The files and the providers of the languages' native rules. */
import { NATIVE_PROVIDERS } from "../../bazel/rules/rule-schemas";
import type { BazelVersions } from "../../bazel/versions";
import { Depset } from "../../workspace/loading/values/depset";
import type { Info, Provider } from "../../workspace/loading/values/provider";
import type { File } from "../analysis/file";
import { ccRecipe } from "./cc/native";
import { CC_INFO } from "./cc/shapes";
import { JAVA_INFO, javaRecipe } from "./java";
import { libraryPath, type NativeTarget } from "./native-target";
import { descriptorSetOf, PROTO_INFO, protoRecipe } from "./proto";
import { PY_INFO, pythonRecipe } from "./python";
import { RecordInfo, TypedRecord, type Recipe, type Shape } from "./record";

type Maker = readonly [Shape, (target: NativeTarget) => Recipe];

const MAKERS: ReadonlyMap<string, Maker> = new Map(
  Object.entries<Maker>({
    cc_library: [CC_INFO, ccRecipe],
    cc_import: [CC_INFO, ccRecipe],
    cc_binary: [CC_INFO, ccRecipe],
    cc_test: [CC_INFO, ccRecipe],
    java_library: [JAVA_INFO, javaRecipe],
    java_import: [JAVA_INFO, javaRecipe],
    py_library: [PY_INFO, pythonRecipe],
    py_binary: [PY_INFO, pythonRecipe],
    py_test: [PY_INFO, pythonRecipe],
    proto_library: [PROTO_INFO, protoRecipe],
  }),
);

const LANGUAGE_PROVIDERS = new Set([...NATIVE_PROVIDERS.values()].flat());
const NO_INFOS = new Map<Provider, Info>();

/** Whether a kind of rule has one of Bazel's own providers, if that is known. */
export function nativeHas(kind: string, name: string, versions: BazelVersions): boolean | undefined {
  if (MAKERS.get(kind)?.[0].name === name) return true;
  if (!LANGUAGE_PROVIDERS.has(name)) return undefined;
  if (kind.startsWith("py_") && name === "CcInfo")
    return versions.mayHave("unloadedRules") ? undefined : false;
  const family = NATIVE_PROVIDERS.get(kind) ?? NATIVE_PROVIDERS.get(kind.replace(/_.*/, "_*"));
  return family?.includes(name) ?? (MAKERS.has(kind) && name !== "CcInfo" ? false : undefined);
}

/** Nothing of a provider is worked out until a field of it is read. */
export function nativeInfos(target: NativeTarget): ReadonlyMap<Provider, Info> {
  const maker = MAKERS.get(target.node.nativeKind);
  if (!maker) return NO_INFOS;
  const [shape, recipeOf] = maker;
  const { session } = target;
  const info = new RecordInfo(
    shape,
    session,
    () =>
      new TypedRecord(
        shape,
        session,
        {},
        deferred(() => recipeOf(target)),
      ),
  );
  return new Map<Provider, Info>().set(info.provider, info);
}

/** A recipe asks for the records of its dependencies, so making it at once would recurse over the graph. */
function deferred(make: () => Recipe): Recipe {
  let recipe: Recipe | undefined;
  return { needs: () => (recipe ??= make()).needs(), make: () => (recipe ??= make()).make() };
}

const PASSED_ON: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    sh_library: ["srcs", "deps", "data"],
    sh_binary: ["srcs"],
    sh_test: ["srcs"],
    py_library: ["srcs"],
    py_binary: ["srcs"],
    py_test: ["srcs"],
  }),
);

/** Gives the attributes whose files are also the rule's own. */
export function attributesWithFiles(kind: string): readonly string[] {
  return PASSED_ON.get(kind) ?? [];
}

/** Gives null where the files depend on a toolchain, or are not known for another reason. */
export function nativeFiles(target: NativeTarget, executable: File | null): Depset | null {
  const { node, products } = target;
  const kind = node.nativeKind;
  if (kind === "cc_library") return target.isEmpty("srcs") ? new Depset([]) : null;
  if (kind === "proto_library") return new Depset([descriptorSetOf(target)]);
  if (kind === "java_library") return new Depset([target.output(libraryPath(target.name, ".jar"))]);
  if (kind.startsWith("cc_"))
    return executable && node.value("linkshared") === false ? new Depset([executable]) : null;
  if (!PASSED_ON.has(kind) || node.rule.attributes.has("precompile")) return null;
  const own = executable ? [executable] : [];
  if (kind.startsWith("py_")) {
    const sources = target.files("srcs");
    return sources?.every(({ label }) => label.name.endsWith(".py"))
      ? new Depset([...own, ...sources])
      : null;
  }
  const parts = attributesWithFiles(kind).map((name) => products.partsOf(node, name));
  return parts.every((each) => each !== null) ? new Depset(own, parts.flat()) : null;
}

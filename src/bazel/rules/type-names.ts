/** The names of types that need no definition: the language's, Bazel's and Buck's. */
import type { Def } from "../../syntax/nodes";
import { ANY, mapNames, named, unionOf, type DeclaredType } from "../../syntax/types/type-model";
import { BAZEL_GLOBALS } from "../globals";
import { nameSet } from "../name-lists";

/** The types of literals, and their like. No value of the build tool's own is one of these. */
export const PLAIN_TYPES = nameSet(`None bool bytes dict float int list range set str tuple`);

/** These stand for several types of container. */
export const ABSTRACT_TYPES = nameSet(`Collection Iterable Mapping Sequence`);

/** No value is of two of these types, or of one of them and of a provider's. */
export const DISTINCT_TYPES = nameSet(`
  AnalysisActions AnalysisContext Args Artifact Dependency File Label Target actions cmd_args ctx depset
  module_ctx repository_ctx runfiles`);

const BAZEL_TYPES = `
  Action Aspect Attribute CcCompilationOutputs CcLinkingOutputs CcToolchainInfo CompilationContext
  ConstraintSettingInfo ConstraintValueInfo FeatureConfiguration FilesToRunProvider LibraryToLink LinkerInput
  LinkingContext PlatformInfo Provider TemplateVariableInfo ToolchainContext ToolchainInfo configuration path
  root rule select struct`;

const BUCK_TYPES = `
  ActionErrorCtx ArtifactTag ArtifactValue Attr CellPath CellRoot CommandExecutorConfig ConfigurationInfo
  ConfiguredProvidersLabel ConfiguredTargetLabel DynamicValue ExecutionPlatformInfo ExternalRunnerTestInfo
  InstallInfo LocalResourceInfo OutputArtifact Promise ProviderCollection ProvidersLabel ResolvedDynamicValue
  ResolvedStringWithMacros RunInfo Select TargetLabel TemplatePlaceholderInfo TransitiveSet
  TransitiveSetArgsProjection TransitiveSetDefinition TransitiveSetIterator TransitiveSetJsonProjection
  ValidationInfo ValidationSpec WorkerInfo WorkerRunInfo regex`;

/** In a docstring, these are more likely a remark than a type. */
const MORE_OFTEN_WORDS = nameSet(`configuration range regex root select`);

const SPELLINGS: Readonly<Record<string, string>> = {
  Any: "any object unknown Never NoReturn Type type",
  Callable: "callable function Function",
  File: "file",
  Iterable: "iterable",
  Label: "label",
  Mapping: "mapping MutableMapping",
  None: "NoneType",
  Sequence: "sequence MutableSequence",
  Target: "target",
  bool: "Bool Boolean boolean",
  depset: "Depset",
  dict: "Dict dictionary",
  float: "Float",
  int: "Int Integer integer",
  list: "List",
  set: "Set",
  str: "Str String Text string",
  struct: "Struct",
  tuple: "Tuple",
};

/** The usual spelling of a type, for each of its spellings. */
export const TYPE_NAMES: ReadonlyMap<string, string> = new Map([
  ...[
    ...PLAIN_TYPES,
    ...ABSTRACT_TYPES,
    ...DISTINCT_TYPES,
    ...nameSet(`Callable ${BAZEL_TYPES} ${BUCK_TYPES}`),
  ]
    .concat([...BAZEL_GLOBALS.bzl].filter((name) => /(Info|Provider)$/.test(name)))
    .map((name) => [name, name] as const),
  ...Object.entries(SPELLINGS).flatMap(([usual, others]) =>
    [usual, ...others.split(" ")].map((other) => [other, usual] as const),
  ),
]);

/** How many type arguments each built-in generic takes. */
export const TYPE_ARITIES: ReadonlyMap<string, number> = new Map([
  ...[...nameSet(`None bool bytes float int str`)].map((name) => [name, 0] as const),
  ...[...nameSet(`Collection Iterable Sequence depset list set`)].map((name) => [name, 1] as const),
  ["Mapping", 2],
  ["dict", 2],
]);

/** The usual spelling of a built-in type. Buck's extension language keeps its many types under `bxl`. */
export function builtInTypeName(name: string): string | undefined {
  return /^bxl\.[A-Z]\w*$/.test(name) ? name : TYPE_NAMES.get(name);
}

export function looksLikeMacro({ parameters }: Def): boolean {
  return parameters.find(({ name }) => name)?.name?.name === "name";
}

/** A docstring says `Label` or `path` where a string will do, and a macro's also says `Target` or `File`. */
export function asDocstringMeans(type: DeclaredType, isMacro: boolean): DeclaredType {
  return mapNames(type, (each) => {
    if (each.origin !== undefined) return each;
    if (MORE_OFTEN_WORDS.has(each.name)) return ANY;
    if (isMacro && ["Target", "File", "rule"].includes(each.name))
      return unionOf([each, named("Label"), named("str")]);
    return each.name === "Label" || each.name === "path" ? unionOf([each, named("str")]) : each;
  });
}

/** https://bazel.build/rules/lib/providers/JavaInfo */
import { List } from "../../starlark/values/sequences";
import type { Value } from "../../starlark/values/value";
import { Depset } from "../../workspace/loading/values/depset";
import type { File } from "../analysis/file";
import { modelledFunction } from "./call";
import { libraryPath, type NativeTarget } from "./native-target";
import {
  joined,
  listOf,
  RecordInfo,
  Shape,
  union,
  type Fields,
  type Recipe,
  type TypedRecord,
} from "./record";

const DEPSETS = [
  "compile_jars",
  "full_compile_jars",
  "transitive_compile_time_jars",
  "transitive_runtime_jars",
  "transitive_source_jars",
];

export const JAVA_INFO = new Shape("JavaInfo", {
  depsets: `${DEPSETS.join(" ")} transitive_native_libraries`,
  plain: `source_jars runtime_output_jars java_outputs outputs annotation_processing compilation_info plugins
    api_generating_plugins module_flags_info`,
  others: `cc_link_params_info header_compilation_direct_deps transitive_deps transitive_runtime_deps
    transitive_exports transitive_full_compile_time_jars compile_time_java_dependencies`,
});

const JAVA_OUTPUT = new Shape("JavaOutput", {
  plain: `class_jar compile_jar ijar compile_jdeps generated_class_jar generated_source_jar native_headers_jar
    manifest_proto jdeps source_jar source_jars`,
  others: "header_compilation_jar",
});

/** What a library adds to its dependencies. */
interface Library {
  readonly jars: Depset;
  readonly compileJars: Depset;
  readonly sourceJars: Depset;
  readonly isNeverLinked: boolean;
  readonly deps: readonly TypedRecord[];
  readonly runtimeDeps: readonly TypedRecord[];
  readonly exports: readonly TypedRecord[];
}

function depsetsOf({
  jars,
  compileJars,
  sourceJars,
  isNeverLinked,
  deps,
  runtimeDeps,
  exports,
}: Library): Fields {
  const merged = (name: string, own: Depset, from: readonly TypedRecord[]): [string, Depset] => [
    name,
    union([], [own, ...from.map((each) => each.depset(name))]),
  ];
  const all = [...exports, ...deps, ...runtimeDeps];
  return Object.fromEntries([
    merged("compile_jars", compileJars, exports),
    merged("full_compile_jars", jars, exports),
    merged("transitive_compile_time_jars", compileJars, [...exports, ...deps]),
    merged("transitive_source_jars", sourceJars, all),
    // The versions differ in what a library that is never linked passes on.
    ...(isNeverLinked ? [] : [merged("transitive_runtime_jars", jars, all)]),
  ]);
}

export const JAVA_INFO_CONSTRUCTOR = modelledFunction(
  "JavaInfo",
  {
    names: `output_jar! compile_jar! source_jar compile_jdeps generated_class_jar generated_source_jar
      native_headers_jar manifest_proto neverlink deps runtime_deps exports exported_plugins jdeps
      native_libraries add_exports add_opens header_compilation_jar`,
    positional: 18,
    strict: "output_jar",
  },
  (call) => {
    const [jar = null, compileJar = null, sourceJar = null] = ["output_jar", "compile_jar", "source_jar"].map(
      (key) => call.typed(key, "File"),
    );
    const alone = (file: Value): Value[] => (file === null ? [] : [file]);
    const depsets = depsetsOf({
      jars: new Depset(alone(jar)),
      compileJars: new Depset(alone(compileJar)),
      sourceJars: new Depset(alone(sourceJar)),
      isNeverLinked: (call.get("neverlink") ?? false) !== false,
      deps: call.records("deps", JAVA_INFO),
      runtimeDeps: call.records("runtime_deps", JAVA_INFO),
      exports: call.records("exports", JAVA_INFO),
    });
    const output = { class_jar: jar, compile_jar: compileJar, ijar: compileJar, source_jar: sourceJar };
    const lists = {
      source_jars: listOf(alone(sourceJar)),
      runtime_output_jars: listOf([jar]),
      java_outputs: listOf([call.make(JAVA_OUTPUT, output)]),
    };
    return RecordInfo.of(call.make(JAVA_INFO, { ...depsets, ...lists }));
  },
);

export const JAVA_FUNCTIONS = [
  modelledFunction(
    "merge",
    { names: "providers!", positional: 1, others: "merge_java_outputs merge_source_jars" },
    (call) => {
      const infos = call.records("providers", JAVA_INFO);
      const fields: Record<string, Value | undefined> = {};
      for (const name of DEPSETS)
        fields[name] = union(
          [],
          infos.map((each) => each.depset(name)),
        );
      for (const name of ["source_jars", "runtime_output_jars", "java_outputs"])
        fields[name] = joined(infos.map((each) => each.get(name)));
      return RecordInfo.of(call.make(JAVA_INFO, fields));
    },
  ),
];

/** The toolchain decides which jars others compile against, so those are not known. */
export function javaRecipe(target: NativeTarget): Recipe {
  const [deps = [], runtimeDeps = [], exports = []] = ["deps", "runtime_deps", "exports"].map((name) =>
    target.recordsIn(JAVA_INFO, name),
  );
  return {
    needs: () => [...deps, ...runtimeDeps, ...exports],
    make() {
      const hasCode = target.node.nativeKind === "java_library" && (target.files("srcs")?.length ?? 0) > 0;
      const own = (ending: string): File[] | undefined =>
        hasCode ? [target.output(libraryPath(target.name, ending))] : undefined;
      const jars = target.node.nativeKind === "java_import" ? target.files("jars") : own(".jar");
      const outputs = jars?.map((jar) => target.make(JAVA_OUTPUT, { class_jar: jar }));
      return {
        ...depsetsOf({
          jars: target.depset(jars, "JavaInfo.runtime_output_jars"),
          compileJars: target.depset(undefined, "JavaInfo.compile_jars"),
          sourceJars: target.depset(own("-src.jar"), "JavaInfo.source_jars"),
          isNeverLinked: target.node.value("neverlink") !== false,
          deps,
          runtimeDeps,
          exports,
        }),
        source_jars: listOf(own("-src.jar")),
        runtime_output_jars: listOf(jars),
        java_outputs: outputs && new List(outputs),
      };
    },
  };
}

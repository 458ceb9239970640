/** Rules and providers that were built into Bazel, and now have to be loaded. */

export interface MovedSymbols {
  /** buildifier's name for the warning. */
  readonly category: string;
  readonly names: readonly string[];
  readonly module: string;
  /** A `rule` is called, also as `native.name`; a `symbol` is a provider or a module. */
  readonly form: "rule" | "repository rule" | "symbol";
}

/** A WORKSPACE file knows these modules by other names. */
export const LEGACY_REPOSITORY_NAMES: ReadonlyMap<string, string> = new Map([
  ["protobuf", "com_google_protobuf"],
]);

/** Categories of one name each, which the file of that name in snake case defines. */
function inPackage(
  packageLabel: string,
  form: MovedSymbols["form"],
  names: Record<string, string>,
): MovedSymbols[] {
  return Object.entries(names).map(([category, name]) => {
    const file = name.replace(/(?<!^)(?=[A-Z])/g, "_").toLowerCase();
    return { category: `native-${category}`, names: [name], module: `${packageLabel}:${file}.bzl`, form };
  });
}

export const MOVED_SYMBOLS: readonly MovedSymbols[] = [
  ...inPackage("@rules_cc//cc", "rule", {
    "cc-binary": "cc_binary",
    "cc-import": "cc_import",
    "cc-library": "cc_library",
    "cc-objc-import": "objc_import",
    "cc-objc-library": "objc_library",
    "cc-shared-library": "cc_shared_library",
    "cc-test": "cc_test",
  }),
  ...inPackage("@rules_cc//cc/toolchains", "rule", {
    "cc-fdo-prefetch-hints": "fdo_prefetch_hints",
    "cc-fdo-profile": "fdo_profile",
    "cc-memprof-profile": "memprof_profile",
    "cc-propeller-optimize": "propeller_optimize",
    "cc-toolchain": "cc_toolchain",
    "cc-toolchain-suite": "cc_toolchain_suite",
  }),
  ...inPackage("@rules_cc//cc/common", "symbol", {
    "cc-common": "cc_common",
    "cc-debug-package-info": "DebugPackageInfo",
    "cc-info": "CcInfo",
    "cc-shared-library-hint-info": "CcSharedLibraryHintInfo",
    "cc-shared-library-info": "CcSharedLibraryInfo",
  }),
  ...inPackage("@rules_java//java", "rule", {
    "java-binary": "java_binary",
    "java-import": "java_import",
    "java-library": "java_library",
    "java-plugin": "java_plugin",
    "java-test": "java_test",
  }),
  ...inPackage("@rules_java//java/toolchains", "rule", {
    "java-package-config": "java_package_configuration",
    "java-runtime": "java_runtime",
    "java-toolchain": "java_toolchain",
  }),
  ...inPackage("@rules_java//java/common", "symbol", {
    "java-common": "java_common",
    "java-info": "JavaInfo",
    "java-plugin-info": "JavaPluginInfo",
  }),
  ...inPackage("@protobuf//bazel", "rule", {
    "cc-proto": "cc_proto_library",
    "java-lite-proto": "java_lite_proto_library",
    "java-proto": "java_proto_library",
    proto: "proto_library",
  }),
  ...inPackage("@protobuf//bazel/toolchains", "rule", { "proto-lang-toolchain": "proto_lang_toolchain" }),
  ...inPackage("@protobuf//bazel/common", "symbol", {
    "proto-common": "proto_common",
    "proto-info": "ProtoInfo",
    "proto-lang-toolchain-info": "ProtoLangToolchainInfo",
  }),
  ...inPackage("@rules_shell//shell", "rule", {
    "sh-binary": "sh_binary",
    "sh-library": "sh_library",
    "sh-test": "sh_test",
  }),
  {
    category: "native-android",
    names: [
      "android_library",
      "aar_import",
      "android_binary",
      "android_device",
      "android_instrumentation_test",
      "android_local_test",
      "android_sdk_repository",
    ],
    module: "@rules_android//android:rules.bzl",
    form: "rule",
  },
  {
    category: "native-py",
    names: ["py_library", "py_binary", "py_runtime", "py_test"],
    module: "@rules_python//python:defs.bzl",
    form: "rule",
  },
  {
    category: "git-repository",
    names: ["git_repository", "new_git_repository"],
    module: "@bazel_tools//tools/build_defs/repo:git.bzl",
    form: "repository rule",
  },
  {
    category: "http-archive",
    names: ["http_archive"],
    module: "@bazel_tools//tools/build_defs/repo:http.bzl",
    form: "repository rule",
  },
];

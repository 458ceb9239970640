/** Rules and providers that were built into Bazel, and now have to be loaded. */

/** The file from which some of them are loaded. */
export interface Home {
  readonly names: readonly string[];
  readonly module: string;
  /** A `rule` is called, also as `native.name`; a `symbol` is a provider or a module. */
  readonly form: "rule" | "repository rule" | "symbol";
  /** The file gives the symbol this name, where that is not the one that it had in Bazel. */
  readonly newName?: string;
}

export interface MovedSymbols extends Home {
  /** buildifier's name for the warning. */
  readonly category: string;
}

/** Bazel 9.0.0 itself depends on these versions, so a `bazel_dep` on one of them changes no version in a build. */
export const MODULE_VERSIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    apple_support: "1.24.2",
    platforms: "1.0.0",
    protobuf: "33.4",
    rules_cc: "0.2.14",
    rules_java: "9.0.3",
    rules_license: "1.0.0",
    rules_python: "1.7.0",
    rules_shell: "0.6.1",
  }),
);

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

function inOwnFile(module: string, form: Home["form"], name: string, newName = name): Home {
  return { names: [name], module, form, newName };
}

/** These have moved too, and buildifier has no warning for them, or one that names a file which the rule set has dropped. */
const FURTHER_HOMES: readonly Home[] = [
  inOwnFile("@rules_cc//cc:cc_static_library.bzl", "rule", "cc_static_library"),
  inOwnFile("@rules_cc//cc/toolchains:cc_toolchain_alias.bzl", "rule", "cc_toolchain_alias"),
  inOwnFile("@rules_cc//cc/toolchains:cc_toolchain_config_info.bzl", "symbol", "CcToolchainConfigInfo"),
  inOwnFile(
    "@rules_java//java/common:proguard_spec_info.bzl",
    "symbol",
    "ProguardSpecProvider",
    "ProguardSpecInfo",
  ),
  inOwnFile(
    "@rules_python//python:py_cc_link_params_info.bzl",
    "symbol",
    "PyCcLinkParamsProvider",
    "PyCcLinkParamsInfo",
  ),
  { names: ["PyInfo", "PyRuntimeInfo"], module: "@rules_python//python:defs.bzl", form: "symbol" },
  ...["available_xcodes", "xcode_config", "xcode_version"].map((name) =>
    inOwnFile(`@apple_support//xcode:${name}.bzl`, "rule", name),
  ),
  {
    names: [
      "aar_import",
      "android_binary",
      "android_library",
      "android_local_test",
      "android_sdk",
      "android_tools_defaults_jar",
    ],
    module: "@rules_android//rules:rules.bzl",
    form: "rule",
  },
  inOwnFile("@rules_android//providers:providers.bzl", "symbol", "AndroidIdeInfo"),
];

const HOMES: ReadonlyMap<string, Home> = new Map(
  [...MOVED_SYMBOLS, ...FURTHER_HOMES].flatMap((home) => home.names.map((name) => [name, home] as const)),
);

export function homeOf(name: string): Home | undefined {
  return HOMES.get(name);
}

/** Splits the label of a home into the name of its module, and the rest. */
export function splitHome({ module }: Home): { moduleName: string; file: string } {
  const slashes = module.indexOf("//");
  return { moduleName: module.slice(1, slashes), file: module.slice(slashes) };
}

/** Whether an entry of `--incompatible_autoload_externally`, such as `+@rules_cc` or `sh_test`, brings the name back. */
export function isAutoloadedBy(entry: string, name: string): boolean {
  const home = homeOf(name);
  if (!home) return false;
  const { moduleName } = splitHome(home);
  const spellings = [name, `@${moduleName}`, `@${LEGACY_REPOSITORY_NAMES.get(moduleName) ?? moduleName}`];
  return spellings.includes(entry.replace(/^\+/, ""));
}

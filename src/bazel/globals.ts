/** The names that a file can use without defining them, in any version from Bazel 4 to Bazel 9. */
import type { FileRole } from "./file-roles";
import { nameSet } from "./name-lists";

const UNIVERSE = `
  False None True abs all any bool dict dir enumerate fail float getattr hasattr hash int len list max min
  print range repr reversed set sorted str tuple type zip`;

const DATA = `depset json proto select`;

const RULES = `
  action_listener alias config_feature_flag config_setting constraint_setting constraint_value environment
  extra_action filegroup genquery genrule label_flag label_setting ninja_build ninja_graph platform
  starlark_doc_extract test_suite toolchain toolchain_type

  aar_import android_binary android_device android_device_script_fixture android_host_service_fixture
  android_instrumentation_test android_library android_local_test android_sdk android_tools_defaults_jar

  apple_binary apple_cc_toolchain apple_static_library available_xcodes j2objc_library objc_import
  objc_library xcode_config xcode_config_alias xcode_version

  cc_binary cc_host_toolchain_alias cc_import cc_libc_top_alias cc_library cc_proto_library cc_shared_library
  cc_shared_library_permissions cc_static_library cc_test cc_toolchain cc_toolchain_alias cc_toolchain_suite
  fdo_prefetch_hints fdo_profile memprof_profile propeller_optimize

  java_binary java_import java_library java_lite_proto_library java_package_configuration java_plugin
  java_plugins_flag_alias java_proto_library java_runtime java_runtime_alias java_test java_toolchain
  java_toolchain_alias

  proto_lang_toolchain proto_library py_binary py_library py_runtime py_test sh_binary sh_library sh_test`;

const PACKAGE_FUNCTIONS = `
  existing_rule existing_rules exports_files glob module_name module_version package
  package_default_visibility package_group package_name package_relative_label repo_name repository_name
  subpackages`;

const BUILD = `${DATA} ${RULES} ${PACKAGE_FUNCTIONS} distribs environment_group licenses`;

const BZL = `${DATA}
  Label analysis_test_transition aspect attr config configuration_field exec_group exec_transition macro
  materializer_rule module_extension native provider repository_rule rule struct subrule tag_class transition
  visibility _builtins

  android_common apple_common cc_common cc_proto_aspect cmd_helper config_common coverage_common
  go_wrap_cc_helper_do_not_use java_common java_proto_common platform_common proto_common
  proto_common_do_not_use py_internal py_transitions py_wrap_cc_helper_do_not_use testing

  Actions AnalysisFailureInfo AnalysisTestResultInfo DefaultInfo IncompatiblePlatformProvider
  InstrumentedFilesInfo MaterializedDepsInfo OutputGroupInfo PackageSpecificationInfo RunEnvironmentInfo

  CcInfo CcSharedLibraryHintInfo CcSharedLibraryInfo CcToolchainConfigInfo DebugPackageInfo
  JavaCcLinkParamsInfo JavaInfo JavaPluginInfo ProguardSpecProvider ProtoInfo ProtoLangToolchainInfo
  ProtoRegistryAspect ProtoRegistryProvider PyCcLinkParamsProvider PyInfo PyRuntimeInfo PyWrapCcInfo

  AndroidApplicationResourceInfo AndroidAssetsInfo AndroidBinaryData AndroidBinaryNativeLibsInfo
  AndroidCcLinkParamsInfo AndroidDeviceBrokerInfo AndroidDexInfo AndroidFeatureFlagSet AndroidIdeInfo
  AndroidIdlInfo AndroidInstrumentationInfo AndroidLibraryAarInfo AndroidLibraryResourceClassJarProvider
  AndroidManifestInfo AndroidNativeLibsInfo AndroidNeverLinkLibrariesProvider AndroidOptimizationInfo
  AndroidOptimizedJarInfo AndroidPlatformsTransition AndroidPreDexJarInfo AndroidProguardInfo
  AndroidResourcesInfo AndroidSdkInfo ApkInfo BaselineProfileProvider DataBindingV2Info ProguardMappingInfo`;

const WORKSPACE = `${DATA}
  DEFAULT_SYSTEM_JAVABASE __embedded_dir__ __workspace_dir__ android_ndk_repository android_sdk_repository
  bind local_config_platform local_repository native new_local_repository register_execution_platforms
  register_toolchains toplevel_output_directories workspace`;

const MODULE = `
  archive_override bazel_dep flag_alias git_override include inject_repo local_path_override module
  multiple_version_override override_repo register_execution_platforms register_toolchains
  single_version_override use_extension use_repo use_repo_rule`;

export const NATIVE_RULES = nameSet(RULES);

/** What a .bzl file reaches as `native.name`. */
export const NATIVE_MEMBERS = nameSet(`${RULES} ${PACKAGE_FUNCTIONS}
  bind legacy_globals local_repository new_local_repository register_execution_platforms register_toolchains`);

/** The language's own names, with those that only implementations other than Bazel's have. */
export const STARLARK_GLOBALS = nameSet(`${UNIVERSE} bytes chr ord`);

/** The further names of a file for `cquery --starlark:file`. */
export const CQUERY_GLOBALS = nameSet(`build_options providers`);

export const BAZEL_GLOBALS: Readonly<Record<FileRole, ReadonlySet<string>>> = {
  build: nameSet(`${UNIVERSE} ${BUILD}`),
  bzl: nameSet(`${UNIVERSE} ${BZL}`),
  workspace: nameSet(`${UNIVERSE} ${WORKSPACE}`),
  module: nameSet(`${UNIVERSE} ${MODULE}`),
  repo: nameSet(`${UNIVERSE} ignore_directories repo`),
  vendor: nameSet(`${UNIVERSE} ignore pin`),
  scl: nameSet(`${UNIVERSE} struct visibility`),
  prelude: nameSet(`${UNIVERSE} ${BUILD} ${BZL}`),
};

/** The types of the built-in rules' attributes, by name alone, as buildozer 8.2.1 knows them. */
import { nameSet } from "../name-lists";
import type { Tables } from "../tables";

const LABEL_LISTS = nameSet(`
  additional_linker_inputs applicable_licenses archives assets avoid_deps blacklisted_protos bootclasspath
  classpath_resources compatible_with constraint_values cpu_constraints data debug_signing_keys
  default_applicable_licenses default_package_metadata deploy_env deps dylibs dynamic_deps exec_compatible_with
  exec_tools exported_plugins exports extclasspath extra_actions extra_srcs files fixtures fulfills genclass
  hdrs header_compiler header_compiler_direct idl_parcelables idl_preprocessed idl_srcs ijar jars javabuilder
  javac jre_deps main_dex_proguard_specs ninja_srcs non_arc_srcs os_constraints package_configuration
  package_metadata packages parents platform_apks plugins proguard_specs pytype_deps reexport_deps
  resource_files resource_jars resourcejar resources restricted_to runtime_deps scope singlejar srcs
  support_apks target_compatible_with tests textual_hdrs toolchains tools versions`);

const LABELS = nameSet(`
  aapt aapt2 aar actual adb aidl aidl_lib all_files android_jar annotations_jar apkbuilder apksigner
  application_resources ar_files as_files bootstrap_template build_setting_default bundle_loader
  compiler_files compiler_files_without_includes constraint_setting coverage_files coverage_tool debug_key
  debug_signing_lineage_file default default_properties dwp_files dx dynamic_runtime_lib framework_aidl
  instruments interface_library interpreter jacocorunner java launcher libc_top linker_files linkstamp
  local_versions main main_dex_classes main_dex_list main_dex_list_creator malloc manifest module_map
  ninja_graph objcopy_files oneversion oneversion_whitelist pch plugin profile proguard
  proguard_apply_dictionary proguard_apply_mapping proto_profile remote_versions runtime script
  shared_library shrinked_android_jar source_properties srcjar static_library static_runtime_lib strip_files
  system_image target_device test_app timezone_data toolchain_config toolchain_type win_def_file zipalign`);

const TEXT_LISTS = nameSet(`
  aliases allowed_values args constraints copts default_copts default_visibility defines densities
  deploy_manifest_lines dexopts distribs entry_classes features header_compiler_builtin_processors imports
  includes javabuilder_jvm_opts javacopts jvm_flags jvm_opts licenses linkopts local_defines
  main_dex_list_opts misc mnemonics nocompress_extensions opts out_templates output_licenses
  output_root_inputs output_root_symlinks outs paropts reduced_classpath_incompatible_processors
  reduced_classpath_incompatible_targets resource_configuration_filters sdk_dylibs sdk_frameworks
  sdk_includes service_names tags transitive_configs turbine_incompatible_processors turbine_jvm_opts
  visibility weak_sdk_frameworks xlint`);

const TEXTS = nameSet(`
  absolute_path_profile assets_dir binary_type build_file build_file_content build_tools_version cmd
  cmd_bash cmd_bat cmd_ps command_line compiler cpu custom_package default_constraint_value
  default_deprecation default_hdrs_check default_ios_sdk_version default_macos_sdk_version
  default_tvos_sdk_version default_value default_watchos_sdk_version deprecation expression
  generator_function generator_location generator_name idl_import_root import_prefix include_prefix
  interpreter_path java_home main_class message minimum_os_version module_name multidex name nocopts out
  output_group output_root path platform_type processor_class python_version remote_execution_properties
  resource_strip_prefix size source_version srcs_version strip_import_prefix strip_include_prefix
  stub_shebang target_version test_class timeout toolchain toolchain_identifier version working_directory
  workspace_file workspace_file_content`);

/** The text attributes of `bazel_dep`, the overrides and the repository rules, which buildozer does not know. */
const MODULE_TEXTS = nameSet("branch commit integrity registry remote repo_name sha256 strip_prefix tag url");

/** These attributes are typed as text, though what they hold are labels. */
const LABELS_AS_TEXT = nameSet(`
  build_file compiler constraints default_constraint_value default_visibility out outs toolchain
  transitive_configs visibility workspace_file`);

/** Names of other rules' attributes that plainly hold no labels. */
const TEXT_BY_NAME = /(^|_)(args|arguments|cmd|command|content|doc|env|flags|prefix|tags|urls?)$|opts$/;

/** These attributes are sets in effect, though the formatter does not sort them. */
const UNORDERED = nameSet(`
  compatible_with constraint_values crate_features exec_compatible_with features restricted_to
  target_compatible_with textual_hdrs`);

/** Gives undefined for numbers, booleans, dicts and attributes that are not known. */
export function attributeType(name: string, tables: Tables): "list" | "string" | undefined {
  const isList =
    tables.listAttributes.get(name) ??
    (tables.sortedAttributes.has(name) || LABEL_LISTS.has(name) || TEXT_LISTS.has(name));
  if (isList) return "list";
  return LABELS.has(name) || TEXTS.has(name) || MODULE_TEXTS.has(name) ? "string" : undefined;
}

/** Gives undefined where the name does not tell. */
export function holdsLabels(kind: string, name: string, tables: Tables): boolean | undefined {
  if ((kind === "package_group" && name === "packages") || name === "build_setting_default") return false;
  if (LABEL_LISTS.has(name) || LABELS.has(name) || LABELS_AS_TEXT.has(name)) return true;
  if (tables.labelAttributes.has(name)) return true;
  return TEXT_LISTS.has(name) || TEXTS.has(name) || TEXT_BY_NAME.test(name) ? false : undefined;
}

/** The order is taken to matter unless the formatter would sort the list, or the attribute is known to be a set. */
export function orderMatters(kind: string, name: string, tables: Tables): boolean {
  const ofRule = `${kind}.${name}`;
  if (tables.neverSorted.has(ofRule)) return true;
  return !tables.sortedAttributes.has(name) && !tables.alsoSorted.has(ofRule) && !UNORDERED.has(name);
}

/** Whether Bazel itself declares the attribute as a label, or a list of them. */
export function isDeclaredAsLabel(name: string): boolean {
  return LABEL_LISTS.has(name) || LABELS.has(name);
}

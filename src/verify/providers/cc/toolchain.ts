/** A stand-in for the C++ toolchain, and the functions of `cc_common` that ask it. No tool or flag of it is known. */
import { fail } from "../../../starlark/error";
import type { Builtin } from "../../../starlark/values/builtin";
import { typeOf, type Value } from "../../../starlark/values/value";
import { Unknown } from "../../../workspace/loading/values/unknown";
import type { Context } from "../../analysis/ctx/context";
import { notModelled } from "../../analysis/modelled";
import { modelledFunction, type Call } from "../call";
import { checkDeclared, declared } from "../fragments";
import { asDepset, RecordInfo, Shape, TypedRecord } from "../record";
import { FEATURES, VARIABLES } from "./shapes";

export const TOOLCHAIN = new Shape("CcToolchainInfo", {
  depsets: "all_files",
  plain: `ar_executable built_in_include_directories compiler compiler_executable cpu dynamic_runtime_solib_dir
    gcov_executable ld_executable libc nm_executable objcopy_executable objdump_executable
    preprocessor_executable strip_executable sysroot target_gnu_system_name toolchain_id dynamic_runtime_lib
    static_runtime_lib needs_pic_for_dynamic_libraries`,
  others: `generate_modmap ar_files as_files build_info_files compiler_files coverage_files dwp_files fdo_context
    get_abi get_abi_glibc_version get_additional_make_variables get_all_files_including_libc
    get_artifact_name_for_category get_build_variables get_crosstool_top_path legacy_cc_flags_make_variable
    linker_files objcopy_files runtime_sysroot solib_dir strip_files tool_path all_files_including_libc
    grep_includes`,
});

/** The methods of the toolchain take the features alone. */
function asking(name: string, answer: (call: Call) => Value): [string, Value] {
  return [
    name,
    modelledFunction(name, { names: "feature_configuration!", positional: 1 }, (call) => {
      call.record("feature_configuration", FEATURES);
      return answer(call);
    }),
  ];
}

const METHODS = Object.fromEntries([
  asking("dynamic_runtime_lib", (call) => asDepset(call.unknown())),
  asking("static_runtime_lib", (call) => asDepset(call.unknown())),
  asking("needs_pic_for_dynamic_libraries", (call) => call.unknown()),
]);

function contextIn(call: Call): Context {
  const value = call.get("ctx");
  if (value instanceof Unknown || typeOf(value) === "subrule_ctx") notModelled("it uses C++ in a subrule");
  return typeOf(value) === "ctx" ? (value as Context) : call.reject("ctx", value, "ctx");
}

/** The models' `find_cc_toolchain` and `find_cpp_toolchain` call this. */
export const FIND_CC_TOOLCHAIN = modelledFunction(
  "find_cc_toolchain",
  { names: "ctx! mandatory", positional: 2 },
  (call) => {
    const { items, isOpen } = declared(contextIn(call), "toolchains");
    if (items.length === 0) {
      if (isOpen) notModelled("its toolchains are not known");
      // Before Bazel 7, a rule could get the toolchain from an attribute alone.
      if (call.session.workspace.versions.mayHave("olderNatives"))
        notModelled("it uses the C++ toolchain without resolving it");
      fail("the rule does not ask for the C++ toolchain", "give it `toolchains = use_cc_toolchain()`");
    }
    return call.get("mandatory") === true ? RecordInfo.of(call.make(TOOLCHAIN, METHODS)) : call.unknown();
  },
);

/** The features of a build on Linux for the same machine. Other toolchains name their outputs in their own ways. */
class UsualFeatures extends TypedRecord {}

export function hasUsualNames(call: Call): boolean {
  return call.get("feature_configuration") instanceof UsualFeatures;
}

/** Checks the two arguments that most functions take. */
export function checkToolchain(call: Call): void {
  call.record("cc_toolchain", TOOLCHAIN);
  call.record("feature_configuration", FEATURES);
}

function question(name: string, names: string): Builtin {
  return modelledFunction(
    name,
    { names: `feature_configuration! ${names}`, strict: "feature_configuration" },
    (call) => {
      call.record("feature_configuration", FEATURES);
      call.record("variables", VARIABLES);
      for (const key of ["action_name", "feature_name"]) call.typed(key, "string");
      return call.unknown();
    },
  );
}

function variables(name: string, names: string, others: string): Builtin {
  return modelledFunction(
    name,
    { names: `cc_toolchain! feature_configuration! ${names}`, others },
    (call) => {
      checkToolchain(call);
      for (const key of call.given.keys())
        if (/_directories$|^preprocessor_defines$/.test(key)) call.depset(key, "string");
      return call.make(VARIABLES);
    },
  );
}

export const TOOLCHAIN_FUNCTIONS = [
  modelledFunction(
    "configure_features",
    { names: "ctx! cc_toolchain! language requested_features unsupported_features" },
    (call) => {
      call.record("cc_toolchain", TOOLCHAIN);
      for (const key of ["requested_features", "unsupported_features"]) call.items(key, "string");
      const context = contextIn(call);
      checkDeclared(context, "cpp");
      const { platform, all } = context.node.configuration;
      const isUsual =
        platform === all.platforms.machine && (all.workspace.options.host ?? "linux") === "linux";
      return isUsual ? new UsualFeatures(FEATURES, call.session) : call.make(FEATURES);
    },
  ),
  question("is_enabled", "feature_name!"),
  question("action_is_enabled", "action_name!"),
  question("get_tool_for_action", "action_name!"),
  question("get_execution_requirements", "action_name!"),
  question("get_memory_inefficient_command_line", "action_name! variables!"),
  question("get_environment_variables", "action_name! variables!"),
  modelledFunction("empty_variables", { names: "" }, (call) => call.make(VARIABLES)),
  variables(
    "create_compile_variables",
    `source_file output_file user_compile_flags include_directories quote_include_directories
      system_include_directories framework_include_directories preprocessor_defines thinlto_index
      thinlto_input_bitcode_file thinlto_output_object_file use_pic add_legacy_cxx_options variables_extension`,
    "strip_opts input_file",
  ),
  variables(
    "create_link_variables",
    `library_search_directories runtime_library_search_directories user_link_flags output_file param_file
      is_using_linker is_linking_dynamic_library must_keep_debug use_test_only_flags is_static_linking_mode`,
    "def_file",
  ),
];

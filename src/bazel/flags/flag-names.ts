/** What must be known of Bazel's commands and flags to read a command line. */
import { nameSet } from "../name-lists";

/** Each command, and the one whose flags it also takes. All take those of `common`. */
export const COMMAND_PARENTS: ReadonlyMap<string, string | null> = new Map([
  ...[...nameSet("build query fetch sync vendor mod help version shutdown dump analyze-profile license")].map(
    (command) => [command, null] as const,
  ),
  ...[...nameSet("test run clean mobile-install info print_action config aquery canonicalize-flags")].map(
    (command) => [command, "build"] as const,
  ),
  ["cquery", "test"],
  ["coverage", "test"],
]);

export const SHORT_FLAGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    c: "compilation_mode",
    j: "jobs",
    k: "keep_going",
    s: "subcommands",
    t: "cache_test_results",
  }),
);

/** Each use of these flags adds a value, rather than replacing the last. */
export const REPEATED_FLAGS = nameSet(`
  action_env aspects conlyopt copt cxxopt define deleted_packages extra_toolchains features flag_alias
  host_action_env host_conlyopt host_copt host_cxxopt host_features host_javacopt host_linkopt inject_repository
  javacopt jvmopt linkopt objccopt output_groups override_module override_repository per_file_copt protocopt
  registry remote_header bes_header build_metadata repo_env strategy test_arg test_env modify_execution_info
  sandbox_add_mount_pair sandbox_writable_path remote_default_exec_properties credential_helper`);

/** The value of these flags may be the next word. */
export const VALUED_FLAGS: ReadonlySet<string> = new Set([
  ...REPEATED_FLAGS,
  ...nameSet(`
    android_platforms apple_platform_type bes_backend build_tag_filters color compilation_mode compiler config cpu
    crosstool_top curses disk_cache dynamic_mode extra_execution_platforms fission host_compilation_mode host_cpu
    host_crosstool_top host_platform java_language_version java_runtime_version jobs lockfile_mode output
    order_output output_file query_file universe_scope
    platform_suffix platforms python_version remote_cache remote_executor repository_cache run_under
    runs_per_test spawn_strategy strip symlink_prefix test_filter test_output test_size_filters test_summary
    test_tag_filters test_timeout tool_java_language_version tool_java_runtime_version vendor_dir
    workspace_status_command`),
]);

/** The names of these flags start with `no` without being a negation. */
export const NOT_NEGATIONS = nameSet("nodep_deps");

/** The defaults that are the same in every version. A condition on another flag that is not set cannot be decided. */
export const FLAG_DEFAULTS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    collect_code_coverage: "false",
    compilation_mode: "fastbuild",
    compiler: "",
    dynamic_mode: "default",
    force_pic: "false",
    host_compilation_mode: "opt",
    stamp: "false",
    strip: "sometimes",
  }),
);

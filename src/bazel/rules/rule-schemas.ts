/** The attributes of Bazel's own rules, and of the rule sets that took them over: all that Bazel 4 to 9 accept. */
import { nameSet } from "../name-lists";

/** The names are those of `attr.*`. A `tristate` is a bool or -1, and `any` takes every value. */
export type AttributeType =
  | "bool"
  | "int"
  | "tristate"
  | "string"
  | "label"
  | "output"
  | "int_list"
  | "string_list"
  | "label_list"
  | "output_list"
  | "string_dict"
  | "string_list_dict"
  | "label_keyed_string_dict"
  | "string_keyed_label_dict"
  | "label_list_dict"
  | "any";

/** The names of attributes, by their type. `name!` is mandatory, and `name=value` has that default. */
export type AttributeTable = Readonly<Partial<Record<AttributeType, string>>>;

export interface RuleSchema {
  /** Later tables win. */
  readonly attributes: readonly AttributeTable[];
  /** The attributes that it lacks, although most rules have them. */
  readonly lacks?: string;
  /** Templates of its implicit outputs. */
  readonly outputs?: string;
  /** The endings of the source files that an attribute takes, where not every file will do. */
  readonly files?: Readonly<Record<string, string>>;
  /** Its rule set adds attributes often, so only a likely misspelling is reported. */
  readonly isOpen?: boolean;
}

export const COMMON_ATTRIBUTES: AttributeTable = {
  string: "name! deprecation generator_name generator_function generator_location expect_failure",
  bool: "testonly",
  string_list: "tags features",
  string_dict: "exec_properties",
  label_list: `visibility compatible_with restricted_to target_compatible_with exec_compatible_with toolchains
    applicable_licenses package_metadata aspect_hints transitive_configs`,
  label_list_dict: "exec_group_compatible_with",
};

export const EXECUTABLE_ATTRIBUTES: AttributeTable = { string_list: "args output_licenses" };

export const TEST_ATTRIBUTES: AttributeTable = {
  string: "size=medium timeout",
  bool: "testonly=1 flaky local",
  int: "shard_count=-1",
  string_list: "args",
};

export const NATIVE_ATTRIBUTES: AttributeTable = { string_list: "licenses distribs" };

export const NOT_CONFIGURABLE =
  nameSet(`name visibility tags testonly deprecation compatible_with restricted_to
  exec_compatible_with exec_group_compatible_with applicable_licenses package_metadata licenses size timeout flaky tests values
  define_values flag_values constraint_values constraint_setting parents executable output_to_bindir`);

/** The targets of these attributes are built to run during the build. */
export const TOOL_ATTRIBUTES = nameSet("tools exec_tools plugins exported_plugins");

/** These attributes name targets without depending on them. */
export const NOT_DEPENDENCIES = nameSet(
  "visibility transitive_configs toolchain default_constraint_value allowed_toolchain_types",
);

export const ALLOWED_VALUES: ReadonlyMap<string, readonly string[]> = new Map([
  ["size", ["small", "medium", "large", "enormous"]],
  ["timeout", ["short", "moderate", "long", "eternal"]],
]);

const SOURCES: AttributeTable = { label_list: "srcs deps data" };
const BINARY: AttributeTable = { string_dict: "env", string_list: "env_inherit", tristate: "stamp=-1" };

const CC: AttributeTable = {
  label_list:
    "srcs deps data additional_linker_inputs additional_compiler_inputs reexport_deps module_interfaces",
  label: "win_def_file",
  string_list: "copts conlyopts cxxopts defines local_defines includes local_includes linkopts",
  string: "nocopts hdrs_check",
  bool: "linkstatic",
};
const CC_BINARY: AttributeTable = {
  label_list: "dynamic_deps",
  label: "malloc link_extra_lib",
  bool: "linkshared",
};
const CC_FILES = {
  srcs: `.c .cc .cpp .cxx .c++ .C .cu .cl .h .hh .hpp .ipp .hxx .h++ .inc .inl .tlh .tli .H .tcc .S .s .asm .a .lib
    .lo .o .obj .so .dylib .dll .pyd .wasm .tgt .vpi .rlib .m .mm .i .ii`,
  deps: ".ld .lds .ldscript",
};

const JAVA: AttributeTable = {
  label_list: "srcs deps data resources resource_jars plugins runtime_deps",
  label: "bootclasspath",
  string_list: "javacopts add_exports add_opens",
  string: "resource_strip_prefix",
  bool: "neverlink",
};
const JAVA_LIBRARY: AttributeTable = {
  label_list: "exports exported_plugins proguard_specs",
  string_list: "javabuilder_jvm_flags",
};
const JAVA_BINARY: AttributeTable = {
  label_list: "classpath_resources deploy_env",
  label: "launcher",
  string_list: "deploy_manifest_lines jvm_flags",
  string: "main_class",
  bool: "create_executable=1 use_launcher=1 use_testrunner",
};
const JAVA_FILES = { srcs: ".java .srcjar .properties", deps: ".jar", runtime_deps: ".jar" };
const JAVA_LIBRARY_OUTPUTS = "lib%{name}.jar lib%{name}-src.jar";
const JAVA_BINARY_OUTPUTS =
  "%{name}.jar %{name}-src.jar %{name}_deploy.jar %{name}_deploy.jar.unstripped %{name}_deploy-src.jar";

const PYTHON: AttributeTable = {
  label_list: "srcs deps data pyi_srcs pyi_deps",
  string_list: "imports",
  string: "srcs_version=PY2AND3 precompile",
};
const PYTHON_BINARY: AttributeTable = {
  label: "main",
  string: "python_version main_module",
  string_list: "interpreter_args",
  tristate: "legacy_create_init=-1",
};
const PYTHON_FILES = { srcs: ".py .py3 .pyc", deps: "" };

const SHELL_PROGRAM: RuleSchema = {
  attributes: [SOURCES, BINARY, { label_list: "srcs!", bool: "use_bash_launcher" }],
  files: { deps: "" },
};

const FROM_PROTO: RuleSchema = {
  attributes: [{ label_list: "deps data" }],
  files: { deps: "" },
  isOpen: true,
};
const LICENSING = "licenses distribs";
const LABEL_SETTING: RuleSchema = {
  attributes: [{ label: "build_setting_default!", string: "scope help" }],
  lacks: LICENSING,
};

/** A rule that is not here is taken for an unknown one. */
export const RULE_SCHEMAS: Readonly<Record<string, RuleSchema>> = {
  alias: { attributes: [{ label: "actual!" }], lacks: LICENSING },
  config_setting: {
    attributes: [
      {
        string_dict: "values define_values",
        label_keyed_string_dict: "flag_values",
        label_list: "constraint_values",
      },
    ],
  },
  constraint_setting: { attributes: [{ label: "default_constraint_value refines_constraint_value" }] },
  constraint_value: { attributes: [{ label: "constraint_setting!" }] },
  environment: { attributes: [{ label_list: "fulfills" }] },
  filegroup: {
    attributes: [{ label_list: "srcs data", string: "output_group path", string_list: "output_licenses" }],
  },
  genquery: {
    attributes: [
      {
        label_list: "scope! deps data",
        string: "expression!",
        string_list: "opts",
        bool: "strict=1 compressed_output",
      },
    ],
  },
  genrule: {
    attributes: [
      {
        label_list: "srcs tools exec_tools",
        output_list: "outs!",
        string: "cmd cmd_bash cmd_bat cmd_ps message",
        string_list: "output_licenses",
        bool: "executable local output_to_bindir heuristic_label_expansion",
        tristate: "stamp",
      },
    ],
  },
  label_flag: LABEL_SETTING,
  label_setting: LABEL_SETTING,
  platform: {
    attributes: [
      {
        label_list: "constraint_values parents required_settings allowed_toolchain_types",
        string_list: "flags",
        string: "remote_execution_properties missing_toolchain_error",
        bool: "check_toolchain_types",
      },
    ],
  },
  starlark_doc_extract: {
    attributes: [{ label: "src!", label_list: "deps data", string_list: "symbol_names" }],
    outputs: "%{name}.binaryproto %{name}.textproto",
    isOpen: true,
  },
  test_suite: { attributes: [{ label_list: "tests", bool: "testonly=1" }], files: { tests: "" } },
  toolchain: {
    attributes: [
      {
        label: "toolchain! toolchain_type!",
        label_list: "target_settings",
        bool: "use_target_platform_constraints",
      },
    ],
  },
  toolchain_type: { attributes: [{ string: "no_match_error" }], lacks: LICENSING },

  cc_library: {
    attributes: [
      CC,
      {
        label_list: "hdrs textual_hdrs implementation_deps interface_deps",
        label: "linkstamp",
        string: "include_prefix strip_include_prefix",
        bool: "alwayslink",
      },
    ],
    files: CC_FILES,
  },
  cc_binary: {
    attributes: [CC, CC_BINARY, BINARY, { bool: "linkstatic=1" }],
    outputs: "%{name}.stripped %{name}.dwp",
    files: CC_FILES,
  },
  cc_test: {
    attributes: [CC, CC_BINARY, BINARY, { tristate: "stamp" }],
    outputs: "%{name}.stripped %{name}.dwp",
    files: CC_FILES,
  },
  cc_import: {
    attributes: [
      {
        label_list: "hdrs data deps objects pic_objects",
        label: "interface_library shared_library static_library pic_static_library",
        string_list: "includes linkopts defines",
        string: "strip_include_prefix",
        bool: "alwayslink system_provided",
      },
    ],
    files: { static_library: ".a .lib", interface_library: ".ifso .tbd .lib .so .dylib .dll.a" },
    isOpen: true,
  },
  cc_shared_library: {
    attributes: [
      {
        label_list: "deps dynamic_deps roots additional_linker_inputs data",
        label: "win_def_file",
        string_list: "exports_filter user_link_flags static_deps",
        string: "shared_lib_name",
      },
    ],
    isOpen: true,
  },
  cc_static_library: { attributes: [{ label_list: "deps data" }], isOpen: true },
  cc_toolchain: {
    attributes: [
      {
        label: `all_files compiler_files dwp_files linker_files objcopy_files strip_files toolchain_config
          ar_files as_files compiler_files_without_includes coverage_files dynamic_runtime_lib static_runtime_lib
          libc_top module_map tool_map`,
        label_list: "args artifact_name_patterns enabled_features known_features legacy_tools make_variables",
        string: "toolchain_identifier compiler cpu",
        bool: "supports_header_parsing supports_param_files=1",
      },
    ],
    isOpen: true,
  },
  cc_toolchain_suite: { attributes: [{ string_keyed_label_dict: "toolchains" }] },
  objc_library: {
    attributes: [
      CC,
      {
        label_list: "hdrs textual_hdrs non_arc_srcs implementation_deps runtime_deps",
        label: "pch module_map",
        string_list: "sdk_dylibs sdk_frameworks sdk_includes weak_sdk_frameworks",
        string: "module_name",
        bool: "alwayslink enable_modules",
      },
    ],
    isOpen: true,
  },

  java_library: { attributes: [JAVA, JAVA_LIBRARY], outputs: JAVA_LIBRARY_OUTPUTS, files: JAVA_FILES },
  java_plugin: {
    attributes: [
      JAVA,
      JAVA_LIBRARY,
      { string: "processor_class", bool: "generates_api", string_list: "output_licenses" },
    ],
    outputs: JAVA_LIBRARY_OUTPUTS,
    files: JAVA_FILES,
  },
  java_binary: { attributes: [JAVA, JAVA_BINARY, BINARY], outputs: JAVA_BINARY_OUTPUTS, files: JAVA_FILES },
  java_test: {
    attributes: [
      JAVA,
      JAVA_BINARY,
      BINARY,
      { string: "test_class", bool: "use_testrunner=1", tristate: "stamp" },
    ],
    outputs: JAVA_BINARY_OUTPUTS,
    files: JAVA_FILES,
  },
  java_import: {
    attributes: [
      {
        label_list: "jars! deps data exports runtime_deps proguard_specs",
        label: "srcjar",
        string_list: "constraints add_exports add_opens",
        bool: "neverlink",
      },
    ],
    files: { jars: ".jar" },
    isOpen: true,
  },

  proto_library: {
    attributes: [SOURCES, { label_list: "exports option_deps", string: "import_prefix strip_import_prefix" }],
    files: { srcs: ".proto .protodevel", deps: "" },
    isOpen: true,
  },
  proto_lang_toolchain: {
    attributes: [
      {
        label_list: "blacklisted_protos denylisted_protos",
        label: "plugin runtime toolchain_type",
        string: "command_line!",
      },
    ],
    isOpen: true,
  },
  cc_proto_library: FROM_PROTO,
  java_proto_library: FROM_PROTO,
  java_lite_proto_library: FROM_PROTO,
  py_proto_library: FROM_PROTO,

  py_library: { attributes: [PYTHON], files: PYTHON_FILES, isOpen: true },
  py_binary: { attributes: [PYTHON, PYTHON_BINARY, BINARY], files: PYTHON_FILES, isOpen: true },
  py_test: {
    attributes: [PYTHON, PYTHON_BINARY, BINARY, { tristate: "stamp" }],
    files: PYTHON_FILES,
    isOpen: true,
  },
  py_runtime: {
    attributes: [
      { label_list: "files", label: "interpreter", string: "interpreter_path python_version stub_shebang" },
    ],
    isOpen: true,
  },

  sh_library: { attributes: [SOURCES], files: { deps: "" } },
  sh_binary: SHELL_PROGRAM,
  sh_test: SHELL_PROGRAM,
};

/** Wildcards leave these out of a build, as if they were tagged `manual`. */
export const MANUAL_RULES = nameSet(
  "config_setting constraint_setting constraint_value environment platform toolchain",
);

/** Which of the languages' providers a rule has, by its name or the start of it. Of other rules, that is not known. */
export const NATIVE_PROVIDERS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    filegroup: [],
    genrule: [],
    "sh_*": [],
    cc_library: ["CcInfo"],
    cc_import: ["CcInfo"],
    java_library: ["JavaInfo"],
    proto_library: ["ProtoInfo"],
    py_library: ["PyInfo", "CcInfo"],
  }),
);

export interface Requirement {
  /** Each dependency must have one of these. */
  readonly providers: readonly string[];
  /** A rule of these kinds needs none. */
  readonly rules?: readonly string[];
}

/** The pattern is matched against a rule's name, a space and an attribute's name. */
export const NATIVE_REQUIREMENTS: readonly (readonly [RegExp, Requirement])[] = [
  [/^(proto_library (deps|exports)|\w+_proto_library deps)$/, { providers: ["ProtoInfo"] }],
  [
    /^cc_(library|binary|test|import|shared_library) (deps|implementation_deps|malloc)$/,
    { providers: ["CcInfo"] },
  ],
  [
    /^java_(library|binary|test) (deps|runtime_deps|exports)$/,
    {
      providers: ["JavaInfo", "CcInfo"],
      rules: ["cc_binary", "genrule", "proto_library", "sh_binary", "sh_library"],
    },
  ],
  [/^py_(library|binary|test) deps$/, { providers: ["PyInfo", "CcInfo"] }],
];

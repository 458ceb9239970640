/** https://bazel.build/rules/lib/providers/CcInfo, and the objects around it. */
import { Shape } from "../record";

export const INCLUDES = ["includes", "quote_includes", "system_includes", "framework_includes"];
export const DIRECT_HEADERS = ["direct_public_headers", "direct_private_headers", "direct_textual_headers"];

export const COMPILATION_CONTEXT = new Shape("CompilationContext", {
  depsets: `headers defines local_defines external_includes validation_artifacts ${INCLUDES.join(" ")}`,
  plain: `direct_headers ${DIRECT_HEADERS.join(" ")}`,
  others: `additional_inputs exporting_module_maps module_map transitive_compilation_prerequisites
    transitive_modules virtual_to_original_headers`,
});

export const LINKING_CONTEXT = new Shape("LinkingContext", {
  depsets: "linker_inputs",
  others: `extra_link_time_libraries linkstamps libraries_to_link user_link_flags additional_inputs
    go_link_c_archive`,
});

export const CC_INFO = new Shape("CcInfo", {
  records: { compilation_context: COMPILATION_CONTEXT, linking_context: LINKING_CONTEXT },
  others: "debug_context transitive_native_libraries",
});

export const LINKER_INPUT = new Shape("LinkerInput", {
  plain: "owner libraries user_link_flags additional_inputs linkstamps",
});

export const LIBRARY_FILES = ["static_library", "pic_static_library", "dynamic_library", "interface_library"];

export const LIBRARY = new Shape("LibraryToLink", {
  plain: `${LIBRARY_FILES.join(" ")} alwayslink objects pic_objects lto_bitcode_files pic_lto_bitcode_files
    resolved_symlink_dynamic_library resolved_symlink_interface_library`,
  others: `must_keep_debug shared_non_lto_backends pic_shared_non_lto_backends library_identifier
    objects_private pic_objects_private lto_compilation_context pic_lto_compilation_context
    disable_whole_archive`,
});

export const COMPILATION_OUTPUTS = new Shape("CcCompilationOutputs", {
  plain: "objects pic_objects",
  others: `dwo_files pic_dwo_files gcno_files pic_gcno_files files_to_compile header_tokens module_files temps
    lto_compilation_context cpp_module_files pic_cpp_module_files cpp_modules_info_file
    pic_cpp_modules_info_file`,
});

export const LINKING_OUTPUTS = new Shape("CcLinkingOutputs", {
  plain: "executable library_to_link",
  others: "all_lto_artifacts",
});

export const FEATURES = new Shape("FeatureConfiguration", { others: "is_enabled is_requested" });
export const VARIABLES = new Shape("Variables", {});

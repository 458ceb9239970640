/** The functions of `cc_common` that compile and link. They declare outputs, and make no command line. */
import { splitPath } from "../../../files/file-tree";
import { fail } from "../../../starlark/error";
import { List, Tuple } from "../../../starlark/values/sequences";
import type { Value } from "../../../starlark/values/value";
import { Depset } from "../../../workspace/loading/values/depset";
import { Unknown } from "../../../workspace/loading/values/unknown";
import { File } from "../../analysis/file";
import { notModelled } from "../../analysis/modelled";
import { modelledFunction, type Call } from "../call";
import { libraryPath } from "../native-target";
import { asDepset, joined, listOf, TypedRecord, union } from "../record";
import { compilationContext, linkingContext } from "./contexts";
import { SOURCE } from "./native";
import {
  COMPILATION_CONTEXT,
  COMPILATION_OUTPUTS,
  INCLUDES,
  LIBRARY,
  LINKER_INPUT,
  LINKING_CONTEXT,
  LINKING_OUTPUTS,
} from "./shapes";
import { checkToolchain, hasUsualNames } from "./toolchain";

const COMMON =
  "actions! name! feature_configuration! cc_toolchain! language variables_extension additional_inputs";
const OBJECT = /\.(o|obj|opb|bc)$/;
const OF_LINKS = `${COMMON} linking_contexts user_link_flags`;

/** The outputs of a compilation that surely has an object, though the toolchain decides in which list. */
class SomeObjects extends TypedRecord {}

/** Checks what all these functions take, and gives the name. */
function begin(call: Call): string {
  call.actions();
  checkToolchain(call);
  const name = call.get("name");
  if (name instanceof Unknown) name.truth();
  return typeof name === "string" ? name : call.reject("name", name, "string");
}

function isUnset(value: Value): boolean {
  return value === null || value === "" || (value instanceof List && value.items.length === 0);
}

/** Declares a file, and the action that makes it. */
function make(call: Call, path: string, more: readonly Value[] = []): File {
  const actions = call.actions();
  const file = actions.declare(path, null, call.thread);
  const given = [...call.given].filter(([key, value]) => key !== "actions" && !isUnset(value)).flat();
  actions.register(new List([file, ...more]), given, call.thread);
  return file;
}

/** A file may also come in a tuple with its label, which is not modelled. */
function filesIn(call: Call, key: string): readonly File[] | undefined {
  const items = call.items(key);
  if (items?.some((item) => item instanceof Tuple)) return undefined;
  return items?.map((item) => (item instanceof File ? item : call.reject(key, item, "a list of File")));
}

function compile(call: Call): Value {
  const name = begin(call);
  const [sources, exposed, internal, textual] = ["srcs", "public_hdrs", "private_hdrs", "textual_hdrs"].map(
    (key) => filesIn(call, key),
  );
  call.items("user_compile_flags", "string");
  const unknown = asDepset(call.unknown());
  const hasPrefix = ["include_prefix", "strip_include_prefix"].some(
    (key) => (call.typed(key, "string") ?? "") !== "",
  );
  const depsets: Record<string, Depset> = {};
  for (const key of ["defines", "local_defines", ...INCLUDES]) {
    const isWhole = key !== "quote_includes" && !(hasPrefix && key === "includes");
    if (key.endsWith("defines")) call.items(key, "string");
    depsets[key] = union([], [call.collected(key, "string"), ...(isWhole ? [] : [unknown])]);
  }
  const headers = [exposed, textual, internal].map((files) => (files ? new Depset(files) : unknown));
  depsets.headers = union([], hasPrefix ? [...headers, unknown] : headers);
  const lists = {
    direct_public_headers: hasPrefix ? undefined : listOf(exposed),
    direct_private_headers: listOf(internal),
    direct_textual_headers: listOf(textual),
  };
  const deps = call.records("compilation_contexts", COMPILATION_CONTEXT);
  return new Tuple([
    compilationContext(call.session, { depsets, lists }, deps),
    objectsOf(call, name, sources),
  ]);
}

function objectsOf(call: Call, name: string, sources: readonly File[] | undefined): TypedRecord {
  if (sources?.length === 0)
    return call.make(COMPILATION_OUTPUTS, { objects: new List([]), pic_objects: new List([]) });
  const compiled = sources?.filter(({ label }) => SOURCE.test(label.name)) ?? [];
  if (compiled.length === 0) return call.make(COMPILATION_OUTPUTS);
  const stems = new Set(compiled.map(({ label }) => splitPath(label.name)[1].replace(SOURCE, "")));
  const isUsual = !call.given.has("disallow_pic_outputs") && !call.given.has("disallow_nopic_outputs");
  if (isUsual && hasUsualNames(call) && stems.size === compiled.length && /^\w[\w.+-]*$/.test(name))
    for (const stem of stems) make(call, `_objs/${name}/${stem}.pic.o`);
  return new SomeObjects(COMPILATION_OUTPUTS, call.session);
}

function checkLink(call: Call): { name: string; objects: TypedRecord | undefined; deps: TypedRecord[] } {
  const name = begin(call);
  call.items("user_link_flags", "string");
  return {
    name,
    objects: call.record("compilation_outputs", COMPILATION_OUTPUTS),
    deps: call.records("linking_contexts", LINKING_CONTEXT),
  };
}

function link(call: Call): Value {
  const { name } = checkLink(call);
  const type = call.typed("output_type", "string") ?? "executable";
  if (type instanceof Unknown) type.truth();
  if (type === "archive") notModelled("it links an archive");
  if (type !== "executable" && type !== "dynamic_library")
    fail("`output_type` must be `executable` or `dynamic_library`");
  const more =
    call.items("additional_outputs", "File") ?? notModelled("the outputs of an action are not known");
  if (!hasUsualNames(call)) {
    if (more.length > 0) call.actions().register(new List([...more]), ["link", name], call.thread);
    return call.make(
      LINKING_OUTPUTS,
      type === "executable" ? { library_to_link: null } : { executable: null },
    );
  }
  if (type === "executable")
    return call.make(LINKING_OUTPUTS, { executable: make(call, name, more), library_to_link: null });
  make(call, libraryPath(name, ".so"), more);
  const library = call.make(LIBRARY, { static_library: null, pic_static_library: null });
  return call.make(LINKING_OUTPUTS, { executable: null, library_to_link: library });
}

function createLibraries(call: Call): Value {
  const { name, objects, deps } = checkLink(call);
  const alwayslink = call.get("alwayslink") ?? false;
  const isArchived =
    objects instanceof SomeObjects && (call.get("disallow_static_libraries") ?? false) === false;
  if (isArchived && alwayslink === false && hasUsualNames(call)) make(call, libraryPath(name, ".a"));
  const library = isArchived ? call.make(LIBRARY, { alwayslink }) : undefined;
  const input = call.make(LINKER_INPUT, {
    libraries: library && listOf([library]),
    user_link_flags: listOf(call.items("user_link_flags")),
  });
  const own = library ? new Depset([input]) : asDepset(call.unknown());
  return new Tuple([
    linkingContext(call.session, own, deps),
    call.make(LINKING_OUTPUTS, { executable: null, library_to_link: library }),
  ]);
}

export const BUILD_FUNCTIONS = [
  modelledFunction(
    "compile",
    {
      names: `${COMMON} srcs public_hdrs private_hdrs textual_hdrs ${INCLUDES.join(" ")} defines local_defines
        include_prefix strip_include_prefix user_compile_flags conly_flags cxx_flags compilation_contexts
        disallow_pic_outputs disallow_nopic_outputs`,
      strict: "user_compile_flags srcs defines",
      others: `additional_exported_hdrs implementation_compilation_contexts additional_include_scanning_roots
        module_map additional_module_maps propagate_module_map_to_compile_action do_not_generate_module_map
        code_coverage_enabled hdrs_checking_mode purpose copts_filter separate_module_headers module_interfaces
        non_compilation_additional_inputs loose_includes grep_includes local_includes`,
    },
    compile,
  ),
  modelledFunction(
    "link",
    {
      names: `${OF_LINKS} compilation_outputs output_type link_deps_statically stamp additional_outputs`,
      strict: "compilation_outputs",
      others: `use_test_only_flags never_link test_only_target native_deps whole_archive always_link main_output
        additional_linkstamp_defines link_artifact_name_suffix use_shareable_artifact_factory build_config
        emit_interface_shared_library grep_includes linked_dll_name_suffix win_def_file pdb_file
        only_for_dynamic_libs`,
    },
    link,
  ),
  modelledFunction(
    "create_linking_context_from_compilation_outputs",
    {
      names: `${OF_LINKS} compilation_outputs! alwayslink disallow_static_libraries disallow_dynamic_library`,
      others: "stamp linked_dll_name_suffix test_only_target grep_includes win_def_file",
    },
    createLibraries,
  ),
  modelledFunction(
    "create_compilation_outputs",
    {
      names: "objects pic_objects",
      strict: "objects pic_objects",
      others: "lto_compilation_context dwo_objects pic_dwo_objects",
    },
    (call) => {
      const listed = (key: string): List | undefined => {
        const files = call.depset(key, "File");
        const stray = files.direct.find(
          (each) => each instanceof File && !each.isDirectory && !OBJECT.test(each.label.name),
        );
        if (stray instanceof File) fail(`${stray.label.name} in \`${key}\` is not an object file`);
        return files.unknown ? undefined : new List(files.toList(call.thread));
      };
      return call.make(COMPILATION_OUTPUTS, {
        objects: listed("objects"),
        pic_objects: listed("pic_objects"),
      });
    },
  ),
  modelledFunction("merge_compilation_outputs", { names: "compilation_outputs" }, (call) => {
    const parts = call.records("compilation_outputs", COMPILATION_OUTPUTS);
    if (parts.some((each) => each instanceof SomeObjects))
      return new SomeObjects(COMPILATION_OUTPUTS, call.session);
    const all = (name: string): List | undefined => joined(parts.map((each) => each.get(name)));
    return call.make(COMPILATION_OUTPUTS, { objects: all("objects"), pic_objects: all("pic_objects") });
  }),
];

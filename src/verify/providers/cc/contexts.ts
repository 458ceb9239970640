/** The functions of `cc_common` that make and merge contexts. https://bazel.build/rules/lib/toplevel/cc_common */
import { fail } from "../../../starlark/error";
import { List } from "../../../starlark/values/sequences";
import type { Value } from "../../../starlark/values/value";
import type { Session } from "../../../workspace/loading/evaluation";
import { Depset } from "../../../workspace/loading/values/depset";
import { Unknown } from "../../../workspace/loading/values/unknown";
import { File } from "../../analysis/file";
import { modelledFunction, recordIn, type Call } from "../call";
import { EMPTY, joined, listOf, RecordInfo, TypedRecord, union, type Fields, type Shape } from "../record";
import {
  CC_INFO,
  COMPILATION_CONTEXT,
  DIRECT_HEADERS,
  INCLUDES,
  LIBRARY,
  LIBRARY_FILES,
  LINKER_INPUT,
  LINKING_CONTEXT,
} from "./shapes";

/** What a target adds to the contexts of its dependencies. A depset that is left out is empty. */
export interface Own {
  readonly depsets: Readonly<Record<string, Depset>>;
  /** A list that is left out is not known. */
  readonly lists: Fields;
}

const NOTHING: Own = {
  depsets: {},
  lists: Object.fromEntries(DIRECT_HEADERS.map((name) => [name, new List([])])),
};

/** The direct headers of the `exported` contexts stay direct. */
export function compilationContext(
  session: Session,
  { depsets, lists }: Own,
  deps: readonly TypedRecord[],
  exported: readonly TypedRecord[] = [],
): TypedRecord {
  const fields: Record<string, Value | undefined> = { local_defines: depsets.local_defines ?? EMPTY };
  for (const name of ["headers", "defines", "external_includes", ...INCLUDES]) {
    const own = depsets[name] ?? EMPTY;
    const inherited = [...exported, ...deps].map((each) => each.depset(name));
    fields[name] = union([], INCLUDES.includes(name) ? [own, ...inherited] : [...inherited, own]);
  }
  for (const name of DIRECT_HEADERS)
    fields[name] = joined([lists[name], ...exported.map((each) => each.get(name))]);
  fields.direct_headers = joined([fields.direct_public_headers, fields.direct_private_headers]);
  return new TypedRecord(COMPILATION_CONTEXT, session, fields);
}

export function linkingContext(session: Session, own: Depset, deps: readonly TypedRecord[]): TypedRecord {
  const inherited = deps.map((each) => each.depset("linker_inputs"));
  const inputs = union(own.direct, [...own.transitive, ...inherited, incompletePart(own)], "topological");
  return new TypedRecord(LINKING_CONTEXT, session, { linker_inputs: inputs });
}

function incompletePart({ unknown }: Depset): Depset {
  return new Depset([], [], "default", unknown);
}

export const CC_INFO_CONSTRUCTOR = modelledFunction(
  "CcInfo",
  { names: "compilation_context linking_context", others: "debug_context cc_native_library_info" },
  (call) =>
    ccInfo(
      call,
      call.record("compilation_context", COMPILATION_CONTEXT) ??
        compilationContext(call.session, NOTHING, []),
      call.record("linking_context", LINKING_CONTEXT) ?? linkingContext(call.session, EMPTY, []),
    ),
);

function ccInfo(call: Call, compilation: TypedRecord, linking: TypedRecord): Value {
  return RecordInfo.of(call.make(CC_INFO, { compilation_context: compilation, linking_context: linking }));
}

/** Gives a depset of records. Versions differ in the type of those, so only one that is surely of another kind is wrong. */
function depsetOf(call: Call, key: string, shape: Shape): Depset {
  const value = call.get(key);
  if (value instanceof List && shape === LIBRARY) call.reject(key, value, `a depset of ${shape.name}`);
  const depset = call.depset(key);
  const stray = depset.direct.find((item) => !(item instanceof Unknown) && recordIn(item)?.shape !== shape);
  if (stray !== undefined) call.distrust(key, stray, `a depset of ${shape.name}`);
  return depset;
}

function listed(call: Call, depset: Depset): List | undefined {
  return depset.unknown ? undefined : new List(depset.toList(call.thread));
}

const ENDINGS: Readonly<Record<string, RegExp>> = {
  static_library: /\.(a|lib|rlib|lo)$/,
  pic_static_library: /\.(a|lib|rlib|lo)$/,
  dynamic_library: /\.(so|dylib|dll|pyd|wasm|tgt|vpi)(\.\w+)*$/,
  interface_library: /\.(ifso|tbd|lib|a|so|dylib)(\.\w+)*$/,
};

function createLibrary(call: Call): Value {
  call.actions();
  const files = LIBRARY_FILES.map((key) => [key, call.typed(key, "File")] as const);
  if (files.every(([, file]) => file === null)) fail("it needs at least one library");
  for (const [key, file] of files)
    if (file instanceof File && !file.isDirectory && !ENDINGS[key]?.test(file.label.name))
      call.distrust(key, file, `a library of that kind, not ${file.label.name}`);
  const isShared = files.some(([key, file]) => file instanceof File && !key.includes("static"));
  const missing = ["feature_configuration", "cc_toolchain"].find((key) => call.get(key) === null);
  if (isShared && missing) fail(`a shared library needs \`${missing}\` too`);
  // A shared library is replaced by a link to it, whose place the toolchain decides.
  const known = files.filter(([key, file]) => file === null || key.includes("static"));
  return call.make(LIBRARY, { ...Object.fromEntries(known), alwayslink: call.get("alwayslink") ?? false });
}

export const CONTEXT_FUNCTIONS = [
  modelledFunction(
    "merge_cc_infos",
    { names: "direct_cc_infos cc_infos", strict: "direct_cc_infos cc_infos" },
    (call) => {
      const direct = call.records("direct_cc_infos", CC_INFO);
      const others = call.records("cc_infos", CC_INFO);
      const compilations = (infos: TypedRecord[]): TypedRecord[] =>
        infos.map((each) => each.record("compilation_context"));
      const linkings = [...direct, ...others].map((each) => each.record("linking_context"));
      return ccInfo(
        call,
        compilationContext(call.session, NOTHING, compilations(others), compilations(direct)),
        linkingContext(call.session, EMPTY, linkings),
      );
    },
  ),
  modelledFunction(
    "merge_compilation_contexts",
    { names: "compilation_contexts", others: "non_exported_compilation_contexts" },
    (call) =>
      compilationContext(
        call.session,
        NOTHING,
        [],
        call.records("compilation_contexts", COMPILATION_CONTEXT),
      ),
  ),
  modelledFunction("merge_linking_contexts", { names: "linking_contexts" }, (call) =>
    linkingContext(call.session, EMPTY, call.records("linking_contexts", LINKING_CONTEXT)),
  ),
  modelledFunction(
    "create_compilation_context",
    {
      names: `headers defines local_defines ${INCLUDES.join(" ")} ${DIRECT_HEADERS.join(" ")}`,
      strict: `headers defines ${INCLUDES.join(" ")}`,
      others: `purpose module_map actions label external_includes virtual_to_original_headers non_code_inputs
        dependent_cc_compilation_contexts exported_dependent_cc_compilation_contexts headers_checking_mode
        propagate_module_map_to_compile_action pic_header_module header_module separate_module_headers
        separate_module separate_pic_module add_public_headers_to_modular_headers`,
    },
    (call) => {
      const depsets: Record<string, Depset> = { headers: call.depset("headers", "File") };
      for (const key of ["defines", "local_defines", ...INCLUDES]) depsets[key] = call.depset(key, "string");
      // Some versions count `headers` among the direct ones, and others do not.
      const isDirectKnown = depsets.headers?.isEmpty === true && !depsets.headers.unknown;
      const lists = DIRECT_HEADERS.map((key) => [key, listOf(call.items(key, "File"))] as const);
      return compilationContext(
        call.session,
        { depsets, lists: isDirectKnown ? Object.fromEntries(lists) : {} },
        [],
      );
    },
  ),
  modelledFunction(
    "create_linking_context",
    {
      names: "linker_inputs!",
      others:
        "libraries_to_link user_link_flags additional_inputs extra_link_time_library owner go_link_c_archive",
    },
    (call) => {
      return call.make(LINKING_CONTEXT, { linker_inputs: depsetOf(call, "linker_inputs", LINKER_INPUT) });
    },
  ),
  modelledFunction(
    "create_linker_input",
    {
      names: "owner! libraries user_link_flags additional_inputs",
      others: "linkstamps",
      strict: "additional_inputs",
    },
    (call) => {
      const flags = call.get("user_link_flags");
      const isNested = flags instanceof List && flags.items.some((item) => item instanceof List);
      return call.make(LINKER_INPUT, {
        owner: call.typed("owner", "Label"),
        libraries: listed(call, depsetOf(call, "libraries", LIBRARY)),
        user_link_flags: isNested ? undefined : listed(call, call.collected("user_link_flags", "string")),
        additional_inputs: listed(call, call.depset("additional_inputs", "File")),
        linkstamps: new List([]),
      });
    },
  ),
  modelledFunction(
    "create_library_to_link",
    {
      names: `actions! feature_configuration cc_toolchain ${LIBRARY_FILES.join(" ")} pic_objects objects
        alwayslink dynamic_library_symlink_path interface_library_symlink_path`,
      strict: LIBRARY_FILES.join(" "),
      others: "must_keep_debug lto_compilation_context pic_lto_compilation_context",
    },
    createLibrary,
  ),
];

/** What Bazel has dropped without moving it to a rule set, with what to do in its place. */

const IN_MODULE_FILE = "call it in MODULE.bazel";
const LOCAL_RULE =
  "load it from `@bazel_tools//tools/build_defs/repo:local.bzl`, and call it in a module extension";

/** This has globals, members of `native`, methods of structs, and attributes. */
export const RETIRED: ReadonlyMap<string, string> = new Map(
  Object.entries({
    exec_tools: "list those targets in `tools`",
    distribs: "remove it; it had no effect on a build",
    to_json: "write `json.encode(value)`",
    to_proto: "write `proto.encode_text(value)`",
    bind: "use an `alias`, or name the target itself",
    local_repository: LOCAL_RULE,
    new_local_repository: LOCAL_RULE,
    register_execution_platforms: IN_MODULE_FILE,
    register_toolchains: IN_MODULE_FILE,
    cc_proto_aspect: "depend on a `cc_proto_library`",
  }),
);

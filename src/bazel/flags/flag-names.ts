/** What must be known of Bazel's commands and flags to read a command line. */
import { nameSet } from "../name-lists";

/** Each command, and the one whose flags it also takes. All take those of `common`. */
export const COMMAND_PARENTS: ReadonlyMap<string, string | null> = new Map([
  ...[...nameSet("build query sync mod help version shutdown dump analyze-profile license")].map(
    (command) => [command, null] as const,
  ),
  ...[...nameSet("test run clean mobile-install info print_action config aquery canonicalize-flags")].map(
    (command) => [command, "build"] as const,
  ),
  ...[...nameSet("cquery coverage fetch vendor")].map((command) => [command, "test"] as const),
]);

export const SHORT_FLAGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    c: "compilation_mode",
    j: "jobs",
    k: "keep_going",
    l: "long",
    s: "subcommands",
    t: "cache_test_results",
  }),
);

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

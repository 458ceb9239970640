import { originOf } from "../../semantics/names/origins";
import { defineRule } from "../rule";

/**
 * `exec` or `exec_test`, in a Kleaf workspace.
 *
 * Their script finds programs on the host's `PATH`. `hermetic_exec` and `hermetic_exec_test` offer only the
 * programs of the hermetic toolchain.
 *
 * @bad BUILD
 * load("//build/bazel_common_rules/exec:exec.bzl", "exec")
 *
 * exec(name = "list", script = "ls")
 * @good
 * load("//build/kernel/kleaf:hermetic_tools.bzl", "hermetic_exec")
 *
 * hermetic_exec(name = "list", script = "ls")
 */
export default defineRule({
  name: "non-hermetic-exec",
  preset: "kleaf",
  kinds: ["build", "bzl"],
  keywords: {
    script({ call }, context) {
      const origin = originOf(context.analysis, call.callee);
      if (origin?.kind !== "loaded" || !/^exec(_test)?$/.test(origin.name)) return;
      if (!origin.module.endsWith(":exec.bzl")) return;
      context.report(
        call.callee,
        `\`${origin.name}\` can run any program of the host; use \`hermetic_${origin.name}\``,
      );
    },
  },
});

import { showGaps } from "../../semantics/shell/texts";
import { inspectScripts } from "../handlers/scripts";
import { defineRule } from "../rule";

/**
 * An action that runs a program by its absolute path.
 *
 * That program belongs to the host. Another machine has another version or none, and Bazel does not rebuild when
 * it changes. The rule reads genrules, `hermetic_exec`, `run_shell`, and the `executable` of `ctx.actions.run`.
 *
 * @bad BUILD
 * genrule(name = "sorted", srcs = ["words"], outs = ["words.txt"], cmd = "/usr/bin/sort $< > $@")
 * @good
 * genrule(name = "sorted", srcs = ["words"], outs = ["words.txt"], cmd = "sort $< > $@")
 */
export default defineRule<{ allow: readonly string[] }>({
  name: "absolute-tool-path",
  preset: "hermetic",
  options: {
    allow: { default: [], description: "programs that every host is trusted to have, such as `/bin/bash`." },
  },
  keywords: inspectScripts(({ commands }, { options }) =>
    commands
      .filter(({ program }) => /^\/[\w.]/.test(program) && !options.allow.includes(program))
      .map(({ program }) => ({
        message: `\`${showGaps(program)}\` is a program of the host machine`,
        hint: "take it from a toolchain, or list a target for it in `tools`",
      })),
  ),
});

import { pathOfLabel } from "../../bazel/labels";
import { findKeyword } from "../../syntax/calls";
import type { Call } from "../../syntax/nodes";
import { ingredientsOf } from "../../semantics/names/origins";
import { defineRule, forEachOf, type RuleContext } from "../rule";

type Given = { allow: readonly string[] };

/**
 * A script of an `sh_*` rule whose `#!` line names a shell other than `bash` or `sh`.
 *
 * That line picks a program of the host. Kleaf needs those two shells there anyway; any other is one more thing
 * that each machine must have. Scripts that a `glob` finds are not read.
 *
 * @bad BUILD
 * sh_binary(name = "flash", srcs = ["flash.zsh"])
 * @good
 * sh_binary(name = "flash", srcs = ["flash.sh"])
 * @given flash.zsh
 * #!/bin/zsh
 * @given flash.sh
 * #!/bin/bash
 */
export default defineRule<Given>({
  name: "host-shell",
  preset: "kleaf",
  kinds: ["build"],
  options: {
    allow: {
      default: ["/bin/bash", "/bin/sh", "bash", "sh"],
      description: "the shells that a script may name. One without a path is for `#!/usr/bin/env NAME`.",
    },
  },
  calls: forEachOf(["sh_binary", "sh_library", "sh_test"], (call: Call, context: RuleContext<Given>) => {
    const { analysis, options } = context;
    const srcs = findKeyword(call, "srcs");
    if (!srcs || !analysis.location || analysis.bazelFile?.isTemplate !== false) return;
    for (const label of ingredientsOf(analysis, srcs.value)) {
      if (label.kind !== "String" || label.value.startsWith("@")) continue;
      const place = pathOfLabel(label.value, analysis.location.package);
      const text = (place && analysis.location.workspace.files.read(place.path)?.text) ?? "";
      const shell = /^#! *(?:\S*\/env +(?:-\S+ +)*)?(\S+)/.exec(text)?.[1];
      if (!shell?.endsWith("sh") || options.allow.includes(shell)) continue;
      context.report(
        srcs,
        `\`${label.value}\` needs the host's \`${shell}\`; write it for \`/bin/bash\` or \`/bin/sh\``,
      );
    }
  }),
});

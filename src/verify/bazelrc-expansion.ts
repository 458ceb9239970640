import type { RcFiles } from "../bazel/flags/bazelrc";
import { diagnose, type Diagnostic } from "../text/diagnostic";

/** The flags whose values are run by a shell, or are patterns. */
const READ_LATER = /^--(run_under|workspace_status_command|\w*filter\w*)(=|$)/;

export function checkRcFiles({ lines }: RcFiles): Diagnostic[] {
  return lines.flatMap(({ words }) =>
    words.flatMap(({ text, place }, at) => {
      const flag = text.startsWith("--") ? text : (words[at - 1]?.text ?? "");
      const [written] = /\$(?:\([^)]*\)?|\{\w+\}|(?!ORIGIN\b)[A-Za-z_]\w*)/.exec(text) ?? [];
      if (written === undefined || !place || READ_LATER.test(flag)) return [];
      return diagnose(place.source, place.span, {
        rule: "bazelrc-expansion",
        severity: "warning",
        message: `Bazel does not expand \`${written}\` in a .bazelrc file`,
        hint: "write the value out, or pass the flag on the command line; `--action_env=NAME` passes on a variable",
      });
    }),
  );
}

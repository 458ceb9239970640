import { defineCommand } from "../command";
import { LINT_OPTIONS, runLint } from "../linting";
import { limitsFrom } from "../options/limits";

export default defineCommand({
  operands: "[PATH...]",
  description: "For CI: does `fmt --check` and `lint` in one pass, with one report. It changes no file.",
  options: { verify: { help: "Also do `verify` on the packages below the paths" }, ...LINT_OPTIONS },
  examples: [
    ["larkit check", "Check everything below this folder"],
    ["larkit check --baseline lint.json --format github", "Annotate what is new in a pull request"],
  ],
  async run(paths, flags, terminal, project) {
    const verifying = flags.verify && (await import("../../project/verify"));
    const verify = verifying && (() => verifying.verifyPaths(project, paths, limitsFrom(flags)));
    return runLint(
      project,
      paths,
      flags,
      { fixes: "none", formatting: "report", previews: false, verify },
      terminal,
    );
  },
});

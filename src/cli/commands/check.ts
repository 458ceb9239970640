import { Failure } from "../../host/failure";
import type { Project } from "../../project/project";
import { defineCommand, type Status } from "../command";
import { LINT_OPTIONS, runLint } from "../linting";
import { limitsFrom } from "../options/limits";

export default defineCommand({
  operands: "[PATH...]",
  description: "For CI: does `fmt --check` and `lint` in one pass, with one report. It changes no file.",
  options: {
    verify: { help: "Also do `verify` on the packages below the paths" },
    watch: { help: "Check again whenever a file changes" },
    ...LINT_OPTIONS,
  },
  examples: [
    ["larkit check", "Check everything below this folder"],
    ["larkit check --baseline lint.json --format github", "Annotate what is new in a pull request"],
  ],
  async run(paths, flags, terminal, first) {
    const verifying = flags.verify && (await import("../../project/verify"));
    const check = (project: Project): Promise<Status> => {
      const verify = verifying && (() => verifying.verifyPaths(project, paths, limitsFrom(flags)));
      return runLint(
        project,
        paths,
        flags,
        { fixes: "none", formatting: "report", previews: false, verify },
        terminal,
      );
    };
    if (!flags.watch) return check(first);
    if (paths.includes("-")) throw new Failure("`--watch` needs files on disk, and not standard input");
    if (flags["update-baseline"])
      throw new Failure("`--watch` cannot update a baseline, which would accept each new finding");
    return (await import("../watching")).runOnEachChange(first, terminal, check);
  },
});

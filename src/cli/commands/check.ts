import { defineCommand } from "../command";
import { LINT_OPTIONS, runLint } from "../linting";

export default defineCommand({
  operands: "[PATH...]",
  description: "For CI: does `fmt --check` and `lint` in one pass, with one report. It changes no file.",
  options: LINT_OPTIONS,
  examples: [
    ["larkit check", "Check everything below this folder"],
    ["larkit check --baseline lint.json --format github", "Annotate what is new in a pull request"],
  ],
  run: (paths, flags, terminal) =>
    runLint(paths, flags, { fixes: "none", formatting: "report", previews: false }, terminal),
});

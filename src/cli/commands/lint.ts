import { defineCommand } from "../command";
import { LINT_OPTIONS, runLint } from "../linting";

export default defineCommand({
  operands: "[PATH...]",
  description: `Reports mistakes and outdated code. A folder is searched for Bazel and Starlark files; with no path,
the current folder is. The exit status is 1 if anything is found, or is left after the fixes.`,
  options: {
    fix: { help: "Apply the fixes that are sure to keep the meaning" },
    "unsafe-fixes": { help: "Apply the other fixes too" },
    diff: { help: "Change nothing; show what the fixes would change" },
    ...LINT_OPTIONS,
  },
  examples: [
    ["larkit lint --fix", "Mend what is safe to mend, and report the rest"],
    ["larkit lint --select load --diff", "Preview the fixes of one rule"],
    ["larkit lint --baseline lint.json --update-baseline", "Accept today's findings"],
    ["larkit lint --since origin/main --format github", "Annotate a pull request"],
  ],
  run(paths, flags, terminal, project) {
    const safeFixes = (flags.fix ?? flags.diff) ? "safe" : "none";
    const fixes = flags["unsafe-fixes"] ? "all" : safeFixes;
    return runLint(
      project,
      paths,
      flags,
      { fixes, formatting: "ignore", previews: flags.diff === true },
      terminal,
    );
  },
});

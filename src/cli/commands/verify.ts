import { existsSync } from "node:fs";
import { posix } from "node:path";
import { Failure } from "../../host/failure";
import { Baseline } from "../../project/baseline";
import { buildsOf } from "../../project/builds";
import type { Opened } from "../../project/load-workspace";
import { patternsToVerify } from "../../project/patterns-to-verify";
import { mendTargets } from "../../project/refactor/mend";
import { verifyTargets } from "../../project/verify";
import { verifyBuilds } from "../../project/verify-builds";
import { LimitError } from "../../starlark/limits";
import { SourceError } from "../../text/diagnostic";
import { plural } from "../../text/spelling";
import { blindSpotsOf } from "../../workspace/blind-spots";
import { defineCommand, Status, type Values } from "../command";
import { wholeNumber } from "../options/arguments";
import { LOADING_FLAGS, rejectOtherFlags } from "../options/bazel-flags";
import { NO_CACHE_OPTION } from "../options/caching";
import { baselineFrom, REPORT_OPTIONS } from "../options/report-options";
import { openWorkspace, WORKSPACE_OPTIONS } from "../options/workspace";
import { writeReport } from "../reporters/formats";
import { reportBlindSpots } from "../reporters/loading";
import { applyChanges } from "../reporters/plans";
import { renderCoverage, renderSummary, summarize } from "../reporters/summary";
import { printable, type Terminal } from "../terminal";

const OPTIONS = {
  "all-branches": { help: "Check the labels in every branch of each `select`" },
  "each-config": { help: "Check each `--config` by itself: those that are given, or else all of .bazelrc" },
  "list-unchecked": { help: "Name each target that was not fully checked, and why" },
  fix: { help: "Mend what has one clear remedy, such as a missing load or export" },
  "unsafe-fixes": { help: "Also widen visibility" },
  diff: { help: "Change nothing; show what the fixes would change" },
  ...REPORT_OPTIONS,
  ...WORKSPACE_OPTIONS,
  ...NO_CACHE_OPTION,
} as const;

const FLAGS = [
  ["-c MODE, --cpu=CPU, --define=NAME=VALUE", "Decide conditions, as any other flag of a build does"],
  ["--platforms=LABEL,...", "Build for each of these platforms, and not for the host"],
  ["--//package:flag=VALUE", "Set a Starlark flag"],
  ["--target_pattern_file=FILE", "Read the patterns from a file, one on each line"],
  ["--build_tests_only", "Check only the tests, and what they need"],
  ...LOADING_FLAGS,
] as const;

export default defineCommand({
  operands: "[PATTERN...]",
  description: `Finds what \`bazel build --nobuild\` would, with no Bazel and no network, and reports all of it at once.
With no pattern, it takes \`//...\`. What cannot be known offline is counted as not checked.`,
  options: OPTIONS,
  bazelFlags: FLAGS,
  examples: [
    ["larkit verify", "Is anything broken?"],
    ["larkit verify //app/... --config=release", "With the flags of a config"],
    ["larkit verify --each-config", "Every config of .bazelrc, on one load"],
    ["larkit verify --bazel-version 9.0.0", "What would an upgrade break?"],
    ["larkit verify --all-branches --format github", "Annotate a pull request, for every platform"],
  ],
  async run(words, values, terminal, project) {
    const maxWarnings = wholeNumber("--max-warnings", values["max-warnings"], 0) ?? Infinity;
    const baseline = new Baseline(project, baselineFrom(values));
    try {
      const opened = openWorkspace(project, "build", words, values);
      rejectOtherFlags(opened.workspace.flags, FLAGS, OPTIONS, true);
      if (!values.quiet) for (const note of opened.operands.flatMap(adviceOnPath)) terminal.note(note);
      return await verifyAndReport(opened, values, { baseline, maxWarnings }, terminal);
    } catch (error) {
      // A wrong .bazelrc, or a limit, is a finding like any other, so that every report format shows it.
      if (!(error instanceof SourceError || error instanceof LimitError) || !error.diagnostic) throw error;
      const diagnostics = [error.diagnostic];
      const summary = summarize(diagnostics, { files: 1, fixed: 0, baselined: 0 });
      writeReport(project, { diagnostics, summary }, values, terminal.out, terminal.err);
      return Status.Found;
    }
  },
});

async function verifyAndReport(
  original: Opened,
  values: Values<typeof OPTIONS>,
  { baseline, maxWarnings }: { readonly baseline: Baseline; readonly maxWarnings: number },
  terminal: Terminal,
): Promise<Status> {
  const { out, err } = terminal;
  const { project } = original;
  const { "all-branches": allBranches, diff, quiet, strict } = values;
  const patterns = patternsToVerify(original);
  if (patterns.length === 0) terminal.note("the file of `--target_pattern_file` lists no pattern");
  const builds = buildsOf(original, values["each-config"] === true);
  if (builds.length > 0 && (values.fix ?? diff ?? values["unsafe-fixes"]))
    throw new Failure(
      "fixes are made for one configuration at a time; name one platform, and leave out `--each-config`",
    );
  const widens = values["unsafe-fixes"] === true;
  const mended =
    (values.fix ?? diff ?? widens) ? mendTargets(original, patterns, { allBranches, widens }) : undefined;
  if (mended) await applyChanges(original.files, mended.changes, diff, terminal);
  const opened = mended?.opened ?? original;
  const fixed = mended?.count ?? 0;

  const {
    coverage,
    gaps,
    files,
    isRenewed,
    diagnostics: found,
  } = builds.length > 0
    ? verifyBuilds(opened, builds, { allBranches })
    : verifyTargets(opened, patterns, { allBranches });
  const { diagnostics, baselined } = baseline.apply(found, isRenewed);
  const summary = {
    ...summarize(diagnostics, { files, fixed, baselined }),
    ...coverage,
    unseen: blindSpotsOf(opened.workspace),
  };
  writeReport(project, { diagnostics, summary }, values, diff ? err : out, err);
  if (values["list-unchecked"])
    err.write(Array.from(gaps, ([{ label }, gap]) => `${printable(`${label.text}: ${gap}`)}\n`).join(""));
  if (!quiet && files > 0) err.write(renderSummary(summary, diff === true, "package"));
  if (!quiet && builds.length > 0)
    terminal.note(
      `a target counts once for each of ${plural(builds.length, "configuration")}: ${builds.map(({ name }) => name).join(", ")}`,
    );
  if (!quiet)
    err.write(renderCoverage(coverage, values["list-unchecked"] ?? values["list-unseen"] ?? strict));

  const status = quiet && !strict ? Status.Fine : reportBlindSpots(opened.workspace, values, terminal);
  const fails =
    summary.errors > 0 || summary.warnings > maxWarnings || (diff && fixed > 0) || (strict && gaps.size > 0);
  return fails ? Status.Found : status;
}

/** Those who have just run `fmt` or `lint` expect a folder to stand for all in it, but Bazel reads it as one target. */
function adviceOnPath(operand: string): string[] {
  if (/^[/@-]|:|\.\.\.$/.test(operand)) return [];
  const lead = `\`${operand}\` is read as one label, as in Bazel`;
  if (/(^|\/)BUILD(\.bazel)?$/.test(operand))
    return [`${lead}; \`${posix.dirname(operand).replace(/^\.$/, "")}:all\` is every rule of that file`];
  const isFolder = operand !== "" && existsSync(`${operand}/`);
  return isFolder ? [`${lead}; \`${posix.join(operand, "...")}\` is every rule below that folder`] : [];
}

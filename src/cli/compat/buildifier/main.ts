/** `larkit-buildifier`: buildifier's flags, output and exit codes, on larkit's formatter and linter. */
import { version } from "../../../../package.json";
import { BUILDTOOLS_RELEASES, DEFAULT_BUILDTOOLS, type BuildtoolsRelease } from "../../../bazel/buildtools";
import type { Checkout } from "../../../host/disk/checkout";
import { readStandardInput, type Input } from "../../../host/disk/read";
import { replaceFile, writeEach } from "../../../host/disk/write";
import { Failure } from "../../../host/failure";
import { attempt, type Outcome } from "../../../host/threads/tasks";
import type { LintResult } from "../../../project/lint/lint-task";
import type { Problem } from "../../../project/listener";
import { Project } from "../../../project/project";
import { SourceError } from "../../../text/diagnostic";
import { releaseFromEnvironment } from "../../options/buildtools-variable";
import { mayReuse } from "../../options/caching";
import { describeGoFlags, parseGoFlags, type GoValues } from "../../options/go-flags";
import { describePassedOver } from "../../reporters/passed-over";
import { fullMessage } from "../../reporters/summary";
import { printable, Terminal } from "../../terminal";
import { Differ } from "./differ";
import { processAll } from "./jobs";
import { configPath, FLAGS, makePlan, type Plan } from "./options";
import { jsonReport, textReport, type FileReport } from "./report";
import { searchAsBuildifier } from "./search";

enum Exit {
  Fine = 0,
  SyntaxError = 1,
  Usage = 2,
  Failed = 3,
  NeedsWork = 4,
}

const HELP = `usage: larkit-buildifier [FLAGS] [FILE...]

Formats and lints Starlark files, in place of buildifier. With no file, it reads standard input.
Flags override the nearest .buildifier.json, or the one that BUILDIFIER_CONFIG names.
LARKIT_BUILDTOOLS chooses the release of buildifier: ${BUILDTOOLS_RELEASES.join(" or ")} (by default ${DEFAULT_BUILDTOOLS}).

Flags:
${describeGoFlags(FLAGS)}

Examples:
  larkit-buildifier -r .                           Format everything below this folder
  larkit-buildifier -mode=check -lint=warn -r .    Check formatting and lint, for CI

Exit status: 0 all is well; 1 a syntax error; 2 wrong usage; 3 an I/O error;
4 a file is not formatted, or has warnings.
`;

export async function main(args: readonly string[]): Promise<Exit> {
  const terminal = new Terminal();
  let failureMeans = Exit.Usage;
  try {
    const { values: flags, operands } = parseGoFlags(args, FLAGS);
    const release = releaseFromEnvironment();
    const information = await informationFor(flags, release);
    terminal.out.write(information);
    if (information !== "") return Exit.Fine;
    const project = new Project({ usesCache: mayReuse(flags["no-cache"] === true) });
    const plan = makePlan(flags, operands.length, release, project.checkout);

    // buildifier gives 1 for an unknown warning, and 3 for a path that it cannot search.
    failureMeans = Exit.SyntaxError;
    const complaint =
      plan.lint === "off" ? undefined : (await import("./warnings")).complaintAbout(plan.warnings);
    if (complaint !== undefined) throw new Failure(complaint);
    failureMeans = Exit.Failed;
    const inputs = await inputsOf(project.checkout, operands, plan);
    const notes = describePassedOver(project.checkout);
    for (const note of notes) terminal.err.write(`buildifier: ${printable(note)}\n`);
    if (inputs.length === 0 && notes.length > 0) throw new Failure("no file was looked at");
    return await new Run(project, plan, terminal).all(inputs, operands);
  } catch (error) {
    if (error instanceof Failure || error instanceof SourceError)
      terminal.err.write(`buildifier: ${printable(error.message)}\n`);
    else terminal.bug((error as Error).stack ?? String(error));
    return error instanceof Failure ? failureMeans : Exit.Failed;
  }
}

/** Gives what the flags ask to have printed in place of a run. It is empty if they ask for nothing. */
async function informationFor(flags: GoValues<typeof FLAGS>, release: BuildtoolsRelease): Promise<string> {
  if (flags.help || flags.h) return HELP;
  if (flags.version) return versionText(release);
  return configPath(flags) === "example" ? exampleConfig(release) : "";
}

/** Plug-ins read the first line to learn which flags they may use. */
function versionText(release: BuildtoolsRelease): string {
  return `buildifier version: ${release} \nbuildifier scm revision: larkit ${version} \n`;
}

async function exampleConfig(release: BuildtoolsRelease): Promise<string> {
  const { allWarnings } = await import("./warnings");
  return `${JSON.stringify({ type: "auto", mode: "fix", lint: "fix", warningsList: allWarnings(release) }, null, 2)}\n`;
}

async function inputsOf(
  checkout: Checkout,
  operands: readonly string[],
  { config, release }: Plan,
): Promise<Input[]> {
  if (operands.length === 0 || (operands.length === 1 && operands[0] === "-")) {
    const { path, text } = await readStandardInput("<stdin>");
    return [{ path, text }];
  }
  const paths = operands.map((path) => checkout.takeArgument(path));
  return (config.recursive ? searchAsBuildifier(checkout, paths, release) : paths).map((path) => ({ path }));
}

class Run {
  private readonly reports: FileReport[] = [];
  private readonly differ: Differ;
  /** As in buildifier, the last file that has a status decides. */
  private exit = Exit.Fine;

  constructor(
    private readonly project: Project,
    private readonly plan: Plan,
    private readonly terminal: Terminal,
  ) {
    this.differ = new Differ(plan.config);
  }

  async all(inputs: readonly Input[], operands: readonly string[]): Promise<Exit> {
    const { plan, differ } = this;
    if (plan.mode === "diff" && differ.isFromEnvironment) {
      this.say(
        "buildifier: choosing the diff program by environment variables is deprecated; use -diff_command and -multi_diff",
      );
    }
    const outcomes = await processAll(this.project, inputs, plan, operands);
    await writeEach([...inputs.entries()], ([index, input]) => {
      const outcome = outcomes[index];
      this.exit = (outcome && this.one(input, outcome, inputs.length > 1)) || this.exit;
    });

    const report =
      plan.format === "json"
        ? jsonReport(this.reports, plan.config.verbose === true)
        : textReport(this.reports);
    (plan.format ? this.terminal.out : this.terminal.err).write(report);
    const complaint = differ.finish();
    if (complaint !== undefined) {
      this.say(complaint);
      return Exit.Usage;
    }
    // With -format, the report is the answer, and a status of 0 says that it can be read.
    return plan.format ? Exit.Fine : this.exit;
  }

  private one(input: Input, outcome: Outcome<LintResult>, isOneOfMany: boolean): Exit {
    const { mode, lint, config } = this.plan;
    const filename = config.path ?? input.path;
    if (outcome.status !== "done") return this.failed(filename, outcome);
    const { diagnostics, change, caveats } = outcome.result;
    const warnings = lint === "warn" ? diagnostics : [];
    for (const caveat of caveats) this.say(`${filename}: ${caveat}`);
    if (lint === "fix" && config.verbose)
      this.say(`${filename}: applied fixes, ${diagnostics.length} warnings left`);
    this.reports.push({ filename, formatted: mode !== "check" || !change, valid: true, warnings });
    const exit = warnings.length > 0 ? Exit.NeedsWork : Exit.Fine;

    if (mode === "fix" && input.text !== undefined) this.terminal.out.write(change?.output ?? input.text);
    if (!change || (mode === "fix" && input.text !== undefined)) return exit;
    switch (mode) {
      case "check":
        return Exit.NeedsWork;
      case "print_if_changed":
        this.terminal.out.write(change.output);
        return exit;
      case "diff": {
        if (isOneOfMany) this.say(`${filename}:`);
        const complaint = this.differ.show(
          input.text === undefined ? input.path : this.differ.save(input.text),
          this.differ.save(change.output),
        );
        if (complaint !== undefined) this.say(complaint);
        return complaint === undefined ? exit : Exit.NeedsWork;
      }
      case "fix": {
        const written = attempt(() => replaceFile(input.path, change.output, change.version));
        if (written.status !== "done") return this.failed(filename, written);
        if (config.verbose) this.say(`fixed ${filename}`);
        return exit;
      }
    }
  }

  private failed(filename: string, outcome: Problem): Exit {
    if (outcome.status === "crashed") this.terminal.bug(outcome.stack, filename);
    if (outcome.status === "failed") this.say(`buildifier: ${outcome.message}`);
    if (outcome.status !== "invalid") return Exit.Failed;
    const { line, column, rule } = outcome.diagnostic;
    this.say(
      `${filename}:${line}:${column}: ${rule === "syntax" ? "syntax error: " : ""}${fullMessage(outcome.diagnostic)}`,
    );
    this.reports.push({ filename, formatted: false, valid: false, warnings: [] });
    return Exit.SyntaxError;
  }

  private say(line: string): void {
    this.terminal.err.write(`${printable(line)}\n`);
  }
}

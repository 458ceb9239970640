/** `larkit-buildozer`: buildozer's flags, output and exit codes, on larkit's editor. */
import { version } from "../../../../package.json";
import { BUILDTOOLS_RELEASES, follows, type BuildtoolsRelease } from "../../../bazel/buildtools";
import { fileKindOf } from "../../../bazel/file-kinds";
import { DEFAULT_TABLES } from "../../../bazel/tables";
import type { PrintedRecord } from "../../../edit/records";
import { readStandardInput } from "../../../host/disk/read";
import { replaceAll, type Replacement } from "../../../host/disk/write";
import { formatWith } from "../../../host/external-formatter";
import { Failure } from "../../../host/failure";
import { runAll } from "../../../host/threads/pool";
import { attempt, type Outcome } from "../../../host/threads/tasks";
import { planEdits, type EditRequest } from "../../../project/edit/edit-plan";
import { tablesFrom } from "../../../project/edit/edit-tables";
import { EDIT_TASK, type EditJob, type EditOutcome } from "../../../project/edit/edit-task";
import { Project } from "../../../project/project";
import { SourceError } from "../../../text/diagnostic";
import { describeEditCommands, describeMessage, kindList } from "../../editing";
import { wholeNumber } from "../../options/arguments";
import { releaseFromEnvironment } from "../../options/buildtools-variable";
import { describeGoFlags, parseGoFlags, type GoValues } from "../../options/go-flags";
import { describePassedOver } from "../../reporters/passed-over";
import { recordsAsProto, recordsAsProtoJson, recordsAsText } from "../../reporters/records";
import { fullMessage } from "../../reporters/summary";
import { printable, Terminal } from "../../terminal";
import { BUILDOZER_FLAGS } from "./flags";

enum Exit {
  Fine = 0,
  Usage = 1,
  Failed = 2,
  Unchanged = 3,
}

type Flags = GoValues<typeof BUILDOZER_FLAGS>;

function help(): string {
  return `usage: larkit-buildozer [FLAGS] 'COMMAND'... TARGET...

Edits BUILD files and formats them, in place of buildozer.

Commands:
${describeEditCommands()}

Flags:
${describeGoFlags(BUILDOZER_FLAGS)}

Example:
  larkit-buildozer 'add deps //base' //app:server //lib/...:%cc_library

LARKIT_BUILDTOOLS chooses the release to stand in for: ${BUILDTOOLS_RELEASES.join(" or ")}.

Exit status: 0 all is well; 1 wrong usage; 2 a command failed; 3 nothing changed.
`;
}

export async function main(args: readonly string[]): Promise<Exit> {
  const terminal = new Terminal();
  try {
    const { values: flags, operands } = parseGoFlags(args, BUILDOZER_FLAGS);
    const release = releaseFromEnvironment();
    if (flags.version)
      terminal.out.write(`buildozer version: ${release} \nbuildozer scm revision: larkit ${version} \n`);
    else if (flags.help || flags.h || args.length === 0) terminal.err.write(help());
    else return await new Run(flags, release, terminal).all(operands);
    return Exit.Fine;
  } catch (error) {
    if (error instanceof Failure || error instanceof SourceError)
      terminal.err.write(`buildozer: ${printable(error.message)}\n`);
    else terminal.bug((error as Error).stack ?? String(error));
    return Exit.Failed;
  }
}

class Run {
  private readonly records: (readonly PrintedRecord[])[] = [];
  private log = "";
  private hasFailed = false;
  private hasWritten = false;

  constructor(
    private readonly flags: Flags,
    private readonly release: BuildtoolsRelease,
    private readonly terminal: Terminal,
  ) {}

  async all(operands: readonly string[]): Promise<Exit> {
    const { flags, terminal } = this;
    const threads = wholeNumber("-P", flags.P, 0) || undefined;
    if (wholeNumber("-numio", flags.numio, 0) === 0) {
      terminal.err.write("buildozer: `-numio` must be at least 1\n");
      return Exit.Usage;
    }
    const project = new Project();
    const { jobs, complaints, writes } = await planEdits(project, this.request(operands));
    for (const note of describePassedOver(project.checkout)) this.log += `buildozer: ${printable(note)}\n`;
    for (const { text } of complaints) this.fail(`buildozer: ${text}`);
    const outcomes = await runAll(EDIT_TASK, jobs, { threads });
    const pending = jobs.map((job, index) => {
      const outcome = outcomes[index];
      const result = outcome && this.resultOf(outcome, job.path);
      const change =
        result &&
        this.resultOf(
          attempt(() => this.finish(job, result)),
          job.path,
        );
      return { change, log: this.takeLog() };
    });
    const written = (await replaceAll(pending.flatMap(({ change }) => change ?? []))).values();
    for (const { change, log } of pending) {
      this.log += log;
      if (change) this.noteWrite(change.path, written.next().value);
    }
    terminal.err.write(this.log);

    if (complaints.some(({ about }) => about === "usage")) return Exit.Usage;
    const records = this.records.flat();
    if (flags.output_proto) terminal.out.writeBytes(recordsAsProto(records));
    else terminal.out.write(flags.output_json ? recordsAsProtoJson(records) : recordsAsText(records));
    if (this.hasFailed) return Exit.Failed;
    return this.hasWritten || flags.stdout || !writes || jobs.length === 0 ? Exit.Fine : Exit.Unchanged;
  }

  private request(operands: readonly string[]): EditRequest {
    const { flags } = this;
    const tables = tablesFrom(flags.tables, flags.add_tables)(DEFAULT_TABLES);
    const shortenLabels = flags.shorten_labels ?? true;
    const shared = {
      tables,
      lineEndings: "auto",
      packagePath: "",
      buildtools: this.release,
      disabledRewrites: shortenLabels ? [] : ["labels"],
    } as const;
    return {
      operands,
      commandFiles: flags.f ?? [],
      start: flags.root_dir ?? "",
      ignoresAs: flags.respect_bazelignore === false ? null : "buildozer",
      skips: () => false,
      wanted: "text",
      readInput: readStandardInput,
      formatOf: ({ name }) => ({ ...shared, kind: fileKindOf(name, this.release) }),
      options: {
        keepGoing: flags.k ?? false,
        types: kindList(flags.types),
        eolComments: flags["eol-comments"] ?? true,
        editVariables: flags["edit-variables"] ?? false,
        shortenLabels,
        deleteWithComments: flags.delete_with_comments ?? true,
        asBuildozer: true,
      },
    };
  }

  /** Gives what is left to write. */
  private finish(
    { path, text, file }: EditJob,
    { change, messages, records }: EditOutcome,
  ): Replacement | undefined {
    const { flags } = this;
    this.records.push(records);
    for (const message of messages) {
      this.log += `${printable(describeMessage(path, message))}\n`;
      this.hasFailed ||= message.severity === "error";
    }
    if (!change) return undefined;
    const output = flags.buildifier
      ? formatWith(flags.buildifier, change.output, path, file.format.kind)
      : change.output;
    const differs = change.differs || output !== change.output;
    if (!flags.stdout && text === undefined)
      return differs ? { path, output, version: change.version } : undefined;
    this.terminal.out.write(output);
    if (differs && follows(this.release, "fixedWithStdout")) this.noteFixed(file.path);
    return undefined;
  }

  private noteWrite(path: string, outcome: Outcome<unknown> | undefined): void {
    if (outcome) this.resultOf(outcome, path);
    if (outcome?.status === "done") this.noteFixed(path);
  }

  private noteFixed(path: string): void {
    this.hasWritten = true;
    if (!this.flags.quiet) this.log += `fixed ${printable(path)}\n`;
  }

  private takeLog(): string {
    const { log } = this;
    this.log = "";
    return log;
  }

  private resultOf<Result>(outcome: Outcome<Result>, path: string): Result | undefined {
    if (outcome.status === "done") return outcome.result;
    if (outcome.status === "crashed") this.terminal.bug(outcome.stack, path);
    else if (outcome.status === "failed") this.fail(`buildozer: ${outcome.message}`);
    else
      this.fail(
        `${path}:${outcome.diagnostic.line}:${outcome.diagnostic.column}: ${fullMessage(outcome.diagnostic)}`,
      );
    this.hasFailed = true;
    return undefined;
  }

  private fail(line: string): void {
    this.log += `${printable(line)}\n`;
    this.hasFailed = true;
  }
}

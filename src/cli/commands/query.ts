import { writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { Flags } from "../../bazel/flags/flags";
import type { Checkout } from "../../host/disk/checkout";
import { readSource } from "../../host/disk/read";
import { Failure, ioFailure } from "../../host/failure";
import { Configurer } from "../../query/configured";
import { topologically } from "../../query/outputs/graphs";
import { BINARY_OUTPUTS, FORMS_WITH_CONFIGURATIONS, OUTPUTS } from "../../query/outputs/outputs";
import { QuerySyntaxError } from "../../query/parse";
import { runQuery, type Answer } from "../../query/query";
import { searchOptionsOf } from "../../query/search";
import { encode } from "../../text/encoding";
import { Source } from "../../text/source";
import { listOf, plural } from "../../text/spelling";
import { joinBytes } from "../../text/wire-format";
import { defineCommand, Status } from "../command";
import { rejectChoice } from "../options/arguments";
import { LOADING_FLAGS, rejectOtherFlags } from "../options/bazel-flags";
import { NO_CACHE_OPTION } from "../options/caching";
import { openWorkspace, WORKSPACE_OPTIONS } from "../options/workspace";
import { reportBlindSpots, reportErrors } from "../reporters/loading";
import { renderDiagnostic } from "../reporters/text";

const OPTIONS = {
  configured: {
    help: "Follow transitions and resolve each `select` under the build's flags, as `cquery` does",
  },
  "show-configurations": {
    help: "With --configured: name each target's configuration, as is done on a terminal",
  },
  ...WORKSPACE_OPTIONS,
  ...NO_CACHE_OPTION,
} as const;

const FORMS = [...OUTPUTS.keys(), ...BINARY_OUTPUTS.keys()];

const FLAGS = [
  ["--output=FORM", `One of ${FORMS.join(", ")}`, FORMS],
  ["--query_file=FILE", "Read the query from a file"],
  ["--output_file=FILE", "Write the answer to a file"],
  ["-k, --keep_going", "Answer from what is sound, in spite of errors"],
  ["--noimplicit_deps", "Follow only the attributes that a target sets"],
  ["--notool_deps, --nohost_deps", "Do not follow attributes whose targets run during the build"],
  ["--nonodep_deps", "Do not follow visibility to package groups"],
  ["--universe_scope=PATTERN,...", "Where `allrdeps` and `rbuildfiles` look; `//...` by default"],
  ["--infer_universe_scope", "Let them look among the query's own patterns"],
  ["--strict_test_suite", "Fail if `tests` meets a member of a suite that is no test"],
  ["--consistent_labels", "Spell each label with its repository's canonical name"],
  ["--order_output=ORDER", "`deps` or `full` put each target before its dependencies"],
  ["--relative_locations", "Show paths from the workspace's root"],
  ["--null, --line_terminator_null", "End each line with a NUL byte"],
  ["--nograph:factored", "In a graph, give each target its own node"],
  ["--graph:conditional_edges_limit=N", "Show at most so many conditions on an edge; 4 by default"],
  ["--noproto:flatten_selects", "In a protocol buffer, keep each `select`"],
  ["--xml:default_values", "In XML, also list the attributes that are not set"],
  ...LOADING_FLAGS,
] as const;

export default defineCommand({
  operands: "EXPR",
  description: `Answers a query in Bazel's language, with no Bazel and no network. What it could not see, such as
repositories that are not on disk, it says on standard error.`,
  options: OPTIONS,
  bazelFlags: FLAGS,
  examples: [
    ["larkit query 'rdeps(//..., //lib:core)'", "What depends on a library"],
    ["larkit query 'somepath(//app, //lib:core)'", "Why one target depends on another"],
    ["larkit query //app:all --output=build", "What the macros of a package come to"],
  ],
  async run(words, values, terminal, project) {
    const { workspace, operands, folder, files } = openWorkspace(
      project,
      values.configured ? "cquery" : "query",
      words,
      values,
    );
    const { flags } = workspace;
    rejectOtherFlags(flags, FLAGS, OPTIONS, values.configured);
    const configurer = values.configured && new Configurer(workspace);
    const form = flags.last("output")?.value ?? "label";
    if (!FORMS.includes(form)) rejectChoice("--output", form, FORMS);
    const canShow = configurer !== undefined && FORMS_WITH_CONFIGURATIONS.includes(form);
    if (values["show-configurations"] && !canShow)
      throw new Failure(
        `\`--show-configurations\` needs \`--configured\`, and ${listOf(FORMS_WITH_CONFIGURATIONS, "or")} as the output`,
      );
    // A program that reads the output gets bare labels unless it asks, as it always has.
    const isForPerson = terminal.out.isTerminal && namedFile(flags, "output_file") === undefined;
    const showsConfigurations = canShow && (values["show-configurations"] ?? isForPerson);
    let answer: Answer;
    try {
      answer = runQuery(workspace, queryOf(operands, flags, project.checkout), {
        ...searchOptionsOf(flags, folder),
        configurer,
        showsConfigurations,
      });
    } catch (error) {
      if (!(error instanceof QuerySyntaxError)) throw error;
      terminal.err.write(renderDiagnostic(error.diagnostic, terminal.err));
      return Status.Failed;
    }
    if (!reportErrors(answer.errors, workspace, terminal)) return Status.Found;
    if (!answer.isPath && ["deps", "full"].includes(flags.last("order_output")?.value ?? ""))
      answer = { ...answer, targets: topologically(answer) };
    const isRelative = flags.isOn("relative_locations");
    const onDisk = (path: string): string => (isRelative ? relative(files.root, path) : resolve(path));
    const showPath = (path: string): string => (path.startsWith("@") ? path : onDisk(path));
    const lines = OUTPUTS.get(form)?.(answer, { showPath }) ?? [];
    const pieces = BINARY_OUTPUTS.get(form)?.(answer, { showPath });
    const bytes = pieces && joinBytes([...pieces]);
    const ending = flags.isOn("null") || flags.isOn("line_terminator_null") ? "\0" : "\n";
    const file = namedFile(flags, "output_file");
    if (file) project.checkout.demandIfLinked(file, "write");
    if (file) writeOutput(file, bytes ?? encode(Array.from(lines, (line) => line + ending).join("")));
    else if (!bytes) await terminal.out.writeLines(lines, ending);
    else if (!terminal.out.isTerminal) terminal.out.writeBytes(bytes);
    else throw new Failure(`\`--output=${form}\` is binary; send it to a file or a pipe`);
    for (const doubt of answer.search.doubts) terminal.note(doubt);
    if (answer.targets.length === 0) terminal.err.write("no targets match\n");
    const undecided = answer.targets.filter((target) => configurer?.undecided.has(target)).length;
    if (undecided > 0)
      terminal.note(
        `all branches count for ${plural(undecided, "target")} with a condition that cannot be decided`,
      );
    const status = reportBlindSpots(workspace, values, terminal);
    return answer.errors.length > 0 || (values.strict && undecided > 0) ? Status.Found : status;
  },
});

/** Only the command line may name a file to read or write, since a workspace's .bazelrc may be a stranger's. */
function namedFile(flags: Flags, name: string): string | undefined {
  return flags.every(name).findLast(({ word }) => !word.place)?.value;
}

function queryOf(operands: readonly string[], flags: Flags, checkout: Checkout): Source {
  const path = namedFile(flags, "query_file");
  if (path !== undefined) checkout.demandIfLinked(path, "read");
  if ((path === undefined) === (operands.length === 0))
    throw new Failure("`query` takes an expression, or `--query_file=FILE`");
  return path === undefined ? new Source("<query>", operands.join(" ")) : readSource(path).source;
}

function writeOutput(path: string, bytes: Uint8Array): void {
  try {
    writeFileSync(path, bytes);
  } catch (error) {
    throw ioFailure("write", path, error);
  }
}

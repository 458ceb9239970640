import { FlagError } from "../../bazel/flags/bazelrc";
import { readStandardInput } from "../../host/disk/read";
import { Failure } from "../../host/failure";
import { affectedTargets, type Affected } from "../../project/affected";
import type { Baseline } from "../../project/files-as-of";
import type { Opened } from "../../project/load-workspace";
import type { Project } from "../../project/project";
import type { Cause } from "../../query/affected/affected";
import { plural } from "../../text/spelling";
import { kindOf, type Target } from "../../workspace/graph/package";
import { defineCommand, Status, type Values } from "../command";
import { LOADING_FLAGS, rejectOtherFlags } from "../options/bazel-flags";
import { NO_CACHE_OPTION } from "../options/caching";
import { openWorkspace, WORKSPACE_OPTIONS } from "../options/workspace";
import { reportBlindSpots, reportErrors } from "../reporters/loading";

const OPTIONS = {
  since: { value: "REV", help: "The git revision to compare the working tree with" },
  "merge-base": { value: "REV", help: "Compare with the commit where the branch parted from this revision" },
  files: {
    value: "PATH,...",
    collects: true,
    help: "Take these paths as the change; `-` reads them from standard input",
  },
  tests: { help: "List only the tests that `bazel test` would run" },
  "with-manual": { help: "With --tests, also list those tagged `manual`" },
  "with-incompatible": { help: "With --tests, also list those that the platform cannot build" },
  explain: { help: "Say what changed for each, and along which path" },
  format: { value: "FORMAT", choices: ["text", "json"], help: "How to print the targets" },
  ...WORKSPACE_OPTIONS,
  ...NO_CACHE_OPTION,
} as const;

const FLAGS = [
  ["-k, --keep_going", "Answer from what is sound, in spite of errors"],
  ["--platforms=LABEL", "The platform that the tests must be compatible with"],
  ...LOADING_FLAGS,
] as const;
const MOST_STEPS_SHOWN = 12;

export default defineCommand({
  operands: "(--since REV | --merge-base REV | --files PATH,...) [PATTERN...]",
  description: `Lists the targets whose definition, sources or dependencies differ between a git revision and the
working tree. With no pattern, it looks at \`//...\`.`,
  options: OPTIONS,
  respell,
  bazelFlags: FLAGS,
  examples: [
    ["larkit affected --merge-base origin/main --tests", "The tests that this branch affects"],
    ["larkit affected --since HEAD --explain", "What the uncommitted work touches, and why"],
    ["larkit affected --files lib/a.cc --format json", "What a change to one file would touch"],
  ],
  async run(words, values, terminal, project) {
    const baseline = await baselineFrom(values);
    const [withManual, withIncompatible] = [
      values["with-manual"] === true,
      values["with-incompatible"] === true,
    ];
    if ((withManual || withIncompatible) && !values.tests)
      throw new Failure(`\`--with-${withManual ? "manual" : "incompatible"}\` needs \`--tests\``);
    const opened = open(project, words, values);
    const { workspace, operands } = opened;
    rejectOtherFlags(workspace.flags, FLAGS, OPTIONS);
    // As a pattern, a path that was meant for `--files` would silently narrow the answer.
    const stray = values.files && operands.find((text) => !/^-?(\/\/|@)|:|\.\.\.$/.test(text));
    if (stray !== undefined)
      throw new Failure(
        `\`${stray}\` may be a path or a pattern; join paths with commas, or start a pattern with \`//\``,
      );
    const affected = affectedTargets(opened, {
      baseline,
      patterns: operands.length > 0 ? operands : ["//..."],
      tests: values.tests && { withManual, withIncompatible },
    });
    const { targets, causes, errors, changedFiles, incompatible } = affected;
    if (!reportErrors(errors, workspace, terminal)) return Status.Found;

    const linesOf = (target: Target): string[] => [
      target.label.text,
      ...(values.explain ? explain(target, causes) : []),
    ];
    await terminal.out.writeLines(
      values.format === "json" ? asJson(affected).split("\n") : targets.flatMap(linesOf),
    );
    const leftOut =
      incompatible.length > 0 ? `; ${plural(incompatible.length, "incompatible test")} left out` : "";
    terminal.err.write(
      `${plural(targets.length, values.tests ? "test" : "target")} affected by ${plural(changedFiles, "changed file")}${leftOut}\n`,
    );
    const status = reportBlindSpots(workspace, values, terminal);
    return errors.length > 0 ? Status.Found : status;
  },
});

/** Beside `--since REV`, `--merge-base` is a switch, as it is for `git diff`. */
function respell(args: readonly string[]): readonly string[] {
  if (!args.includes("--merge-base") || !args.some((word) => /^--since(=|$)/.test(word))) return args;
  return args
    .filter((word) => word !== "--merge-base")
    .map((word) => word.replace(/^--since(?==|$)/, "--merge-base"));
}

async function baselineFrom({ since, "merge-base": base, files }: Values<typeof OPTIONS>): Promise<Baseline> {
  if ([since, base, files].filter((value) => value !== undefined).length !== 1)
    throw new Failure(
      "`affected` needs `--since REV`, `--merge-base REV` or `--files PATH,...`, and only one",
    );
  if (!files) return { revision: since ?? base ?? "", fromMergeBase: base !== undefined };
  const paths = files.filter((value) => value !== "-").flatMap((value) => value.split(","));
  if (paths.includes(""))
    throw new Failure("`--files` was given an empty path; the command that was to give it may have failed");
  const { text } = files.includes("-") ? await readStandardInput("<stdin>") : { text: "" };
  const piped = text.split(text.includes("\0") ? "\0" : /\r?\n/).filter(Boolean);
  const quoted = piped.find((path) => /^".*\\.*"$/.test(path));
  if (quoted !== undefined) throw new Failure(`the path ${quoted} is quoted; give git the option \`-z\``);
  return { paths: [...paths, ...piped] };
}

/** A config that a CI job passes is often defined only for `build` or `test`. */
function open(project: Project, words: readonly string[], values: Values<typeof OPTIONS>): Opened {
  try {
    return openWorkspace(project, "query", words, values);
  } catch (error) {
    if (!(error instanceof FlagError)) throw error;
    return openWorkspace(project, "test", words, values);
  }
}

function asJson({ targets, causes, changedFiles, incompatible }: Affected): string {
  const listed = targets.map((target) => {
    const { origin = target, change = "", through, distance = 0 } = causes.get(target) ?? {};
    return {
      label: target.label.text,
      kind: kindOf(target),
      reason: change,
      distance,
      origin: origin.label.text,
      through: through?.label.text ?? null,
    };
  });
  const summary = { targets: targets.length, changedFiles, incompatible: incompatible.length };
  return JSON.stringify({ version: 1, targets: listed, summary }, null, 2);
}

function explain(target: Target, causes: ReadonlyMap<Target, Cause>): string[] {
  const steps: string[] = [];
  let cause = causes.get(target);
  const { origin, change } = cause ?? { origin: target, change: "" };
  for (; cause?.through && steps.length < MOST_STEPS_SHOWN; cause = causes.get(cause.through))
    steps.push(cause.through.label.text);
  if (cause?.through) steps.push("...", origin.label.text);
  return [...(steps.length > 0 ? [`  depends on ${steps.join(" -> ")}`] : []), `  ${change}`];
}

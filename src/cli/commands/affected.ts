import { Failure } from "../../host/failure";
import { affectedTargets } from "../../project/affected";
import type { Cause } from "../../query/affected";
import { plural } from "../../text/spelling";
import type { Target } from "../../workspace/graph/package";
import { defineCommand, Status } from "../command";
import { LOADING_FLAGS, rejectOtherFlags } from "../options/bazel-flags";
import { openWorkspace, WORKSPACE_OPTIONS } from "../options/workspace";
import { reportBlindSpots, reportErrors } from "../reporters/loading";

const OPTIONS = {
  since: { value: "REV", help: "The git revision to compare the working tree with" },
  tests: { help: "List only tests" },
  explain: { help: "Say what changed for each, and along which path" },
  ...WORKSPACE_OPTIONS,
} as const;

const FLAGS = [
  ["-k, --keep_going", "Answer from what is sound, in spite of errors"],
  ...LOADING_FLAGS,
] as const;
const MOST_STEPS_SHOWN = 12;

export default defineCommand({
  operands: "--since REV [PATTERN...]",
  description: `Lists the targets whose definition, sources or dependencies differ between a git revision and the
working tree. With no pattern, it looks at \`//...\`.`,
  options: OPTIONS,
  bazelFlags: FLAGS,
  examples: [
    ["larkit affected --since origin/main --tests", "The tests that differ from those of main"],
    ["larkit affected --since HEAD --explain", "What the uncommitted work touches, and why"],
  ],
  async run(words, values, terminal, project) {
    if (values.since === undefined) throw new Failure("`affected` needs `--since REV`");
    const opened = openWorkspace(project, "query", words, values);
    const { workspace, operands } = opened;
    rejectOtherFlags(workspace.flags, FLAGS, OPTIONS);
    const { targets, causes, errors, changedFiles } = affectedTargets(opened, {
      since: values.since,
      patterns: operands.length > 0 ? operands : ["//..."],
      onlyTests: values.tests === true,
    });
    if (!reportErrors(errors, workspace, terminal)) return Status.Found;

    const lines = targets.flatMap((target) => [
      target.label.text,
      ...(values.explain ? explain(target, causes) : []),
    ]);
    await terminal.out.writeLines(lines);
    terminal.err.write(
      `${plural(targets.length, values.tests ? "test" : "target")} affected by ${plural(changedFiles, "changed file")}\n`,
    );
    const status = reportBlindSpots(workspace, values, terminal);
    return errors.length > 0 ? Status.Found : status;
  },
});

function explain(target: Target, causes: ReadonlyMap<Target, Cause>): string[] {
  const steps: string[] = [];
  let cause = causes.get(target);
  const { origin, change } = cause ?? { origin: target, change: "" };
  for (; cause?.through && steps.length < MOST_STEPS_SHOWN; cause = causes.get(cause.through))
    steps.push(cause.through.label.text);
  if (cause?.through) steps.push("...", origin.label.text);
  return [...(steps.length > 0 ? [`  depends on ${steps.join(" -> ")}`] : []), `  ${change}`];
}

import { Overlay } from "../../files/overlay";
import { Failure } from "../../host/failure";
import { filesAsOf } from "../../project/files-as-of";
import { findAffected, type Cause } from "../../query/affected";
import { sorted } from "../../query/functions";
import { Search } from "../../query/search";
import { Source } from "../../text/source";
import { plural } from "../../text/spelling";
import type { Target } from "../../workspace/graph/package";
import { testsIn } from "../../workspace/graph/suites";
import { LoadedWorkspace } from "../../workspace/workspace";
import { defineCommand, Status } from "../command";
import { LOADING_FLAGS, rejectOtherFlags } from "../options/bazel-flags";
import { reportBlindSpots, reportErrors } from "../reporters/loading";
import { openWorkspace, WORKSPACE_OPTIONS } from "../workspaces";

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
    const { workspace, operands, folder, files, options } = openWorkspace(project, "query", words, values);
    rejectOtherFlags(workspace.flags, FLAGS, OPTIONS);
    const changes = filesAsOf(values.since, files);
    // If the flags' files differ, everything is affected; so today's stand in for them, and are known to be sound.
    const earlier = new Map([...changes].filter(([path]) => !workspace.rcFiles.paths.includes(path)));
    const before = new LoadedWorkspace(new Overlay(files, earlier), options);

    const patterns = operands.length > 0 ? operands : ["//..."];
    const source = new Source("<patterns>", patterns.join(" "));
    const search = new Search(workspace, source, { folder });
    const matched = search.matchAll(patterns, { start: 0, end: source.text.length });
    // An unknown macro with such a name is likely to declare tests.
    const mayBeTests = [...matched].filter(
      (target) =>
        target.kind === "rule" &&
        target.ruleClass.traits.origin === "unknown" &&
        target.ruleClass.name.includes("test"),
    );
    const follow = search.follow.bind(search);
    const roots = values.tests ? new Set([...testsIn(matched, follow), ...mayBeTests]) : matched;
    const causes = findAffected(before, search, roots, new Set(changes.keys()));
    if ([...project.checkout.passedOver.values()].includes("sparse"))
      throw new Failure(
        "what is affected cannot be known in this sparse checkout; widen it, or name patterns within it",
      );
    const { errors } = search;
    if (!reportErrors(errors, workspace, terminal)) return Status.Found;

    const targets = sorted([...roots].filter((target) => causes.has(target)));
    const lines = targets.flatMap((target) => [
      target.label.text,
      ...(values.explain ? explain(target, causes) : []),
    ]);
    await terminal.out.writeLines(lines);
    terminal.err.write(
      `${plural(targets.length, values.tests ? "test" : "target")} affected by ${plural(changes.size, "changed file")}\n`,
    );
    const status = reportBlindSpots(workspace, values.strict, terminal);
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

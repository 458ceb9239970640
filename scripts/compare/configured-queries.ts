/** Compares the answers of `query --configured` with those of Bazel's `cquery`. */
import { join } from "node:path";
import { treeOfTexts } from "../../src/files/overlay";
import { BUILT_IN_MODELS } from "../../src/host/built-in-models";
import { Configurer } from "../../src/query/configured";
import { OUTPUTS } from "../../src/query/outputs/outputs";
import { runQuery } from "../../src/query/query";
import { searchOptionsOf } from "../../src/query/search";
import { SourceError } from "../../src/text/diagnostic";
import { Source } from "../../src/text/source";
import { LoadedWorkspace } from "../../src/workspace/workspace";
import { writeFiles } from "../testing/scratch";
import { QUERY_FLAGS, type Judge } from "./judge";
import type { Trial } from "./trials";

export interface QueryAgreement {
  readonly workspaces: number;
  readonly asked: number;
  /** `cquery` fails on these, though the workspace passes. */
  readonly unanswered: readonly string[];
  readonly otherLabels: readonly string[];
  /** These have Bazel's labels, and some of them in another number of configurations. */
  readonly otherCounts: readonly string[];
}

const MOST_SHOWN = 4;

/** Each workspace with a difference is saved below `keep`. */
export function queryAgreementOn(
  trials: readonly Trial[],
  judge: Judge,
  keep: string | undefined,
): QueryAgreement {
  const [unanswered, otherLabels, otherCounts]: [string[], string[], string[]] = [[], [], []];
  let [workspaces, asked] = [0, 0];
  for (const trial of trials) {
    const answers = judge.verdictOn(trial.major, trial)?.answers ?? {};
    const starts = trial.starts?.filter((start) => start in answers) ?? [];
    if (starts.length > 0) workspaces++;
    for (const start of starts) {
      const [query, lines] = [`deps(${start})`, answers[start]];
      const title = `${trial.name} ${query.replace(/set\(.*?\)/, "set(...)")}`;
      if (!lines) {
        unanswered.push(`Bazel gives no answer: ${title}`);
        continue;
      }
      asked++;
      const [ours, theirs] = [countsOf(larkitsAnswer(trial, query)), countsOf(lines)];
      const differing = [...new Set([...ours.keys(), ...theirs.keys()])].filter(
        (label) => ours.get(label) !== theirs.get(label),
      );
      if (differing.length === 0) continue;
      const oneSided = differing.filter((label) => !ours.has(label) || !theirs.has(label));
      const show = (labels: readonly string[]): string =>
        labels
          .slice(0, MOST_SHOWN)
          .map((label) => `${label} ${ours.get(label) ?? 0} for Bazel's ${theirs.get(label) ?? 0}`)
          .join(", ");
      if (oneSided.length > 0) otherLabels.push(`other labels: ${title}: ${show(oneSided)}`);
      else otherCounts.push(`other counts: ${title}: ${show(differing)}`);
      if (keep !== undefined) writeFiles(join(keep, `bazel-${trial.major}`, trial.name), trial.files);
    }
  }
  return { workspaces, asked, unanswered, otherLabels, otherCounts };
}

/** Does what `larkit query --configured --show-configurations` does. An error takes the place of the answer. */
function larkitsAnswer({ files, args = [] }: Trial, query: string): string[] {
  try {
    const workspace = new LoadedWorkspace(treeOfTexts(files), {
      command: "cquery",
      flags: [...QUERY_FLAGS, ...args],
      builtInModels: BUILT_IN_MODELS,
    });
    const answer = runQuery(workspace, new Source("<query>", query), {
      ...searchOptionsOf(workspace.flags, ""),
      configurer: new Configurer(workspace),
      showsConfigurations: true,
    });
    if (answer.errors.length > 0) return answer.errors.map(({ message }) => `error: ${message}`);
    return [...(OUTPUTS.get("label")?.(answer, { showPath: (path) => path }) ?? [])];
  } catch (error) {
    if (error instanceof SourceError) return [`error: ${error.diagnostic.message}`];
    throw error;
  }
}

/** Gives the number of configurations of each label. Bazel may print a line twice. */
function countsOf(lines: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of new Set(lines)) {
    const label = line.replace(/ \(\w+\)$/, "");
    counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  return counts;
}

/** Changes a copy of a workspace, and checks that `affected` lists each target whose actions differ in Bazel. */
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { decode } from "../../src/text/encoding";
import { parseCases } from "../testing/cases";
import { readFixture } from "../testing/fixtures";
import { inScratchFolder, writeFiles } from "../testing/scratch";
import { digestsOf, type ActionGraph } from "./action-graph";
import { runBazel, runLarkit, type Result } from "./bazel";
import type { Random } from "./random";
import { KINDS, type Files, type SeededChange } from "./seeded-changes";

export interface Judging {
  readonly wrapper: string;
  /** These go to Bazel alone, to supply what it cannot fetch. */
  readonly flags: readonly string[];
  readonly count: number;
  readonly random: Random;
}

interface JudgedChange {
  readonly kind: string;
  readonly description: string;
  /** The number of targets whose actions or inputs differ. */
  readonly differing: number;
  readonly missed: readonly string[];
  /** The number of other targets that were listed, among those that have actions and those that have none. */
  readonly extra: number;
  readonly withoutActions: number;
}

/** With no root, it takes the workspace of the fixtures. */
function* judgeChanges(root: string | undefined, copy: string, judging: Judging): Generator<JudgedChange> {
  const { wrapper, flags, count, random } = judging;
  const files = lay(root, copy);
  const bazel = (...args: string[]): Result => runBazel(wrapper, copy, [...args, ...flags], { WARM: "1" });
  const actions = (): Result =>
    bazel("aquery", "deps(//...)", "--keep_going", "--output=jsonproto", "--noinclude_commandline");
  const outputBase = bazel("info", "output_base").stdout.trim();
  const digestsIn = ({ stdout }: Result): Map<string, string> =>
    digestsOf(JSON.parse(stdout || "{}") as ActionGraph, copy, outputBase);
  const first = actions();
  const before = digestsIn(first);
  if (before.size === 0) throw new Error(`Bazel found no actions:\n${first.stderr}`);
  const kinds = Object.entries(KINDS).filter(([, make]) => make(files, random));
  for (let at = 0, done = 0; done < count && at < 2 * count; at++) {
    const [kind = "", make] = kinds[at % kinds.length] ?? [];
    const change = make?.(files, random);
    if (!change) continue;
    const undo = (): void => apply(copy, { path: change.path, text: files.get(change.path) ?? null });
    apply(copy, change);
    const after = digestsIn(actions());
    // Bazel gives no graph at all when a package fails to load, so such a change cannot be judged.
    if (after.size === 0) {
      console.log(`  not judged, since Bazel gives no actions: ${change.path}: ${change.description}`);
      undo();
      continue;
    }
    done++;
    const listed = new Set(
      runLarkit(copy, ["affected", "--since=HEAD", "--keep_going", "--bazel-version=9.0.0"])
        .stdout.split("\n")
        .filter(Boolean),
    );
    const judged = new Set([...before.keys(), ...after.keys()]);
    const differing = [...judged].filter((label) => before.get(label) !== after.get(label));
    const missed = differing.filter((label) => !listed.has(label));
    const withoutActions = [...listed].filter((label) => !judged.has(label)).length;
    yield {
      kind,
      description: `${change.path}: ${change.description}`,
      differing: differing.length,
      missed,
      extra: listed.size - withoutActions - (differing.length - missed.length),
      withoutActions,
    };
    undo();
  }
}

/** Prints each change as it is judged, and then the sums by kind. Gives whether nothing was missed. */
export function reportChanges(root: string | undefined, judging: Judging): boolean {
  const all: JudgedChange[] = [];
  inScratchFolder((scratch) => {
    for (const change of judgeChanges(root, join(scratch, "workspace"), judging)) {
      all.push(change);
      console.error(`${all.length}. ${change.description}: ${summaryOf([change])}`);
      if (change.missed.length > 0)
        console.log(`  MISSED after ${change.description}: ${change.missed.join(" ")}`);
    }
  });
  console.log(`Affected in ${root === undefined ? "the fixture" : basename(root)}: ${summaryOf(all)}`);
  for (const kind of new Set(all.map((change) => change.kind)))
    console.log(`          ${kind}: ${summaryOf(all.filter((change) => change.kind === kind))}`);
  return all.length > 0 && all.every(({ missed }) => missed.length === 0);
}

function summaryOf(changes: readonly JudgedChange[]): string {
  const sum = (part: (change: JudgedChange) => number): number =>
    changes.reduce((total, change) => total + part(change), 0);
  return [
    `${changes.length} changes, ${sum(({ differing }) => Math.sign(differing))} with an effect;`,
    `${sum(({ differing }) => differing)} targets differ, ${sum(({ missed }) => missed.length)} missed;`,
    `${sum(({ extra }) => extra)} more listed, and ${sum(({ withoutActions }) => withoutActions)} that have no actions`,
  ].join(" ");
}

/** Commits a copy of the workspace, and gives its files. */
function lay(root: string | undefined, copy: string): Files {
  if (root === undefined) writeFiles(copy, parseCases(readFixture("affected/workspace.txt"))[0]?.files ?? {});
  else
    cpSync(root, copy, {
      recursive: true,
      filter: (path) => !/^(\.git|bazel-.*)$/.test(basename(path)) || path === root,
    });
  const git = (...args: string[]): string =>
    execFileSync("git", ["-c", "user.name=judge", "-c", "user.email=judge@example.invalid", ...args], {
      cwd: copy,
      encoding: "utf8",
    });
  git("init", "-q");
  git("add", "-Af");
  git("commit", "-qm", "Before");
  const paths = git("ls-files", "-z").split("\0").filter(Boolean);
  return new Map(paths.map((path) => [path, decode(readFileSync(join(copy, path)))]));
}

function apply(copy: string, { path, text }: Pick<SeededChange, "path" | "text">): void {
  if (text === null) rmSync(join(copy, path));
  else writeFiles(copy, { [path]: text });
}

/** Times queries on a generated workspace, beside Bazel from cold, and with both servers warm. */
import { appendFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { runBazel, runLarkit } from "../compare/bazel";
import { LARKIT } from "../reference";
import { comparable } from "../testing/query-cases";
import { inScratchFolder, writeFiles } from "../testing/scratch";
import { largeModule, packagePath } from "./large-workspace";
import { race, type Contender } from "./measure";

const PACKAGES = 5000;
/** Both servers compile their own code over their first requests. */
const WARM_UP_ROUNDS = 5;

export function benchQueries(wrapper: string | undefined, runs: number): void {
  inScratchFolder((cwd) => {
    writeFiles(cwd, largeModule(PACKAGES));
    const larkit = (...args: string[]): Contender => ({
      name: `larkit ${args[0] ?? ""}`,
      command: [process.execPath, LARKIT, ...args],
      statuses: [0],
      cwd,
    });
    race(
      "verify //..., beside query //...",
      larkit("verify"),
      larkit("query", "//..."),
      runs,
      (ratio) => `verify takes ${(1 / ratio).toFixed(2)} times as long`,
    );
    race(
      "A rename, beside query //...",
      larkit("refactor", "move", `//${packagePath(7)}:assets`, "renamed", "--diff"),
      larkit("query", "//..."),
      runs,
      (ratio) => `the rename takes ${(1 / ratio).toFixed(2)} times as long`,
    );
    if (wrapper === undefined) return console.log("No --bazel is given, so queries are not timed");
    for (const query of ["//...", `rdeps(//..., //${packagePath(7)}:core)`]) {
      const args = queryOf(query);
      const { length } = agreedAnswer(wrapper, cwd, args);
      const title = `query ${query}, beside a cold Bazel: ${length} targets, of ${PACKAGES} packages`;
      race(title, larkit(...args), bazel(wrapper, cwd, args), runs);
    }
    raceWarm(wrapper, cwd, larkit(...queryOf("//...")), runs);
  });
}

/** Before each run, one BUILD file gets a new target. */
function raceWarm(wrapper: string, cwd: string, larkit: Contender, runs: number): void {
  const args = queryOf("//...");
  const env = { WARM: "1" };
  const added: string[] = [];
  const prepare = (): void => {
    const [path, name] = [packagePath(PACKAGES / 2), `added_${added.length}`];
    appendFileSync(join(cwd, path, "BUILD"), `\nfilegroup(name = "${name}")\n`);
    added.push(`//${path}:${name}`);
  };
  const check = (): void => {
    prepare();
    const answer = agreedAnswer(wrapper, cwd, args, env);
    if (!added.every((label) => answer.includes(label))) throw new Error("a warm answer lacks a new target");
  };
  const started = runLarkit(cwd, ["server", "start"]);
  if (started.status !== 0) throw new Error(started.stderr);
  try {
    for (let round = 0; round < WARM_UP_ROUNDS; round++) check();
    const title =
      "query //... after one BUILD file has changed, beside a warm Bazel (memory is the client's)";
    race(title, { ...larkit, prepare }, { ...bazel(wrapper, cwd, args), env, prepare }, runs);
    check();
    const answered = /requests answered: (\d+)/.exec(runLarkit(cwd, ["server", "status"]).stdout)?.[1];
    if (!(Number(answered) > WARM_UP_ROUNDS + runs))
      throw new Error("larkit's server did not answer each run");
  } finally {
    runLarkit(cwd, ["server", "stop"]);
  }
}

/** Bazel cannot fetch the tools that tests depend on, and says so with status 3. */
function queryOf(expression: string): string[] {
  return ["query", expression, "--noimplicit_deps", "--keep_going"];
}

function bazel(wrapper: string, cwd: string, args: readonly string[]): Contender {
  return { name: "Bazel", command: [resolve(wrapper), ...args], statuses: [0, 3], cwd };
}

function agreedAnswer(wrapper: string, cwd: string, args: string[], env?: Contender["env"]): string[] {
  const [ours = [], theirs = []] = [runLarkit(cwd, args), runBazel(wrapper, cwd, args, env)].map(
    ({ stdout }) => comparable(Buffer.from(stdout), args),
  );
  if (ours.join() !== theirs.join()) throw new Error(`the answers to ${args.join(" ")} differ`);
  return ours;
}

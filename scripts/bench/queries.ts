/** Times queries on a generated workspace, beside Bazel from cold. */
import { resolve } from "node:path";
import { runBazel, runLarkit } from "../compare/bazel";
import { LARKIT } from "../reference";
import { comparable } from "../testing/query-cases";
import { inScratchFolder, writeFiles } from "../testing/scratch";
import { largeWorkspace, packagePath } from "./large-workspace";
import { race, type Contender } from "./measure";

const PACKAGES = 5000;

export function benchQueries(wrapper: string | undefined, runs: number): void {
  inScratchFolder((cwd) => {
    writeFiles(cwd, largeWorkspace(PACKAGES));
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
      // Bazel cannot fetch the tools that tests depend on, and says so with status 3.
      const args = ["query", query, "--noimplicit_deps", "--keep_going"];
      const answer = comparable(Buffer.from(runLarkit(cwd, args).stdout), args);
      if (answer.join() !== comparable(Buffer.from(runBazel(wrapper, cwd, args).stdout), args).join())
        throw new Error(`the answers to ${query} differ`);
      const bazel = { name: "Bazel", command: [resolve(wrapper), ...args], statuses: [0, 3], cwd };
      race(`query ${query}: ${answer.length} targets, of ${PACKAGES} packages`, larkit(...args), bazel, runs);
    }
  });
}

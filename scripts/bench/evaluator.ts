/** Times the evaluator beside CPython on the programs of `fixtures/workloads/`, which are valid in both languages. */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { LARKIT, PROJECT_ROOT } from "../reference";
import { race } from "./measure";

export function benchEvaluator(runs: number): void {
  const output = (program: string, ...args: string[]): string | null =>
    spawnSync(program, args, { encoding: "utf8" }).stdout;
  // The interpreter itself, since a version manager's wrapper would add to its time.
  const [python, version] =
    output("python3", "-c", "import sys; print(sys.executable); print(sys.version.split()[0])")?.split(
      "\n",
    ) ?? [];
  if (!python) return console.log("There is no python3, so the evaluator is not timed");
  const folder = join(PROJECT_ROOT, "fixtures", "workloads");
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    if (output(process.execPath, LARKIT, "eval", path) !== output(python, path))
      throw new Error(`the results of ${name} differ`);
    const ours = { name: "larkit eval", command: [process.execPath, LARKIT, "eval", path], statuses: [0] };
    race(
      `Evaluating ${name}`,
      ours,
      { name: `CPython ${version ?? ""}`, command: [python, path], statuses: [0] },
      runs,
    );
  }
}

/** Times what a hook runs on one file, beside buildifier as npm installs it. */
import { join } from "node:path";
import { LARKIT, LARKIT_BUILDIFIER, PROJECT_ROOT } from "../reference";
import { inScratchFolder, writeFiles } from "../testing/scratch";
import { buildFile } from "./build-file";
import { race, type Contender } from "./measure";

const LAUNCHER = join(PROJECT_ROOT, "node_modules", "@bazel", "buildifier", "buildifier.js");
/** Each rule takes ten lines. */
const RULES = 50;
/** A run is so short that it takes many to see past the noise. */
const RUNS_FACTOR = 10;

export function benchHook(runs: number): void {
  inScratchFolder((cwd) => {
    writeFiles(cwd, { "MODULE.bazel": "", BUILD: buildFile(RULES) });
    const node = (name: string, ...args: string[]): Contender => {
      return { name, command: [process.execPath, ...args, "BUILD"], statuses: [0], cwd };
    };
    const formats = node("buildifier's launcher", LAUNCHER);
    const pairs = [
      [node("larkit fmt", LARKIT, "fmt"), formats],
      [node("larkit-buildifier", LARKIT_BUILDIFIER), formats],
      [node("larkit lint --fix", LARKIT, "lint", "--fix"), node(formats.name, LAUNCHER, "-lint=fix")],
    ] as const;
    const verdict = (ratio: number): string => `larkit takes ${(1 / ratio).toFixed(2)} times as long`;
    for (const [ours, peer] of pairs) race("One file of 500 lines", ours, peer, RUNS_FACTOR * runs, verdict);
  });
}

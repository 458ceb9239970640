/** Times larkit at the usual sizes and at ten times those. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { LARKIT } from "../reference";
import { inScratchFolder, writeFiles } from "../testing/scratch";
import { buildFile } from "./build-file";
import { largeWorkspace } from "./large-workspace";
import { race, type Contender } from "./measure";

const FILE_COMMANDS = [["fmt", "--check"], ["lint"]];
const QUERY = ["query", "//..."];

export function benchScale(folders: readonly string[], runs: number): void {
  const compare = (title: string, commands: string[][], make: (root: string, times: number) => void): void =>
    inScratchFolder((root) => {
      const at = (times: number, args: readonly string[]): Contender => ({
        name: `${times} times the size`,
        command: [process.execPath, LARKIT, ...args],
        statuses: [0, 1],
        cwd: join(root, String(times)),
      });
      for (const times of [1, 10]) make(join(root, String(times)), times);
      const verdict = (ratio: number): string => `ten times the size takes ${ratio.toFixed(1)} times as long`;
      for (const args of commands)
        race(`${args.join(" ")}, ${title}`, at(1, args), at(10, args), runs, verdict);
    });

  if (folders.length > 0) {
    compare("the corpus", FILE_COMMANDS, (root, times) => {
      for (let copy = 0; copy < times; copy++)
        folders.forEach((folder, index) =>
          cpSync(folder, join(root, `${copy}-${index}`), { recursive: true, verbatimSymlinks: true }),
        );
    });
  }
  compare("one file of 10,000 rules", [...FILE_COMMANDS, QUERY], (root, times) =>
    writeFiles(root, { "MODULE.bazel": "", BUILD: buildFile(10_000 * times) }),
  );
  compare("50,000 targets", [QUERY], (root, times) => writeFiles(root, largeWorkspace(5000 * times)));
}

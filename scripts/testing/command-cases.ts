/**
 * Runs the cases of `fixtures/refactor/commands/`: `=== NAME ARGUMENTS`, where single quotes join words. Afterwards,
 * `after/PATH` is each file that changed, `after/(gone)` lists those removed, and `after/(says)` is the status and output.
 */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { LARKIT } from "../reference";
import { wordsOf, type Case } from "./cases";
import { inScratchFolder, writeFiles } from "./scratch";

export function outcomeOf({ rest, files }: Case): Record<string, string> {
  const examples = JSON.stringify([rest, files]).match(/examples\/[\w/]+\.star/g) ?? [];
  const given: Record<string, string> = {
    WORKSPACE: "",
    ...Object.fromEntries(examples.map((path) => [path, readFileSync(resolve(path), "utf8")])),
    ...files,
  };
  return inScratchFolder((cwd) => {
    writeFiles(cwd, given);
    const args = wordsOf(rest);
    const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, NODE_EXTRA_CA_CERTS: undefined };
    const { status, stdout, stderr } = spawnSync(process.execPath, [LARKIT, ...args], {
      cwd,
      env,
      encoding: "utf8",
    });
    const paths = readdirSync(cwd, { recursive: true, encoding: "utf8" })
      .filter((path) => statSync(join(cwd, path)).isFile())
      .sort();
    const gone = Object.keys(given).filter((path) => !paths.includes(path));
    return Object.fromEntries([
      ...paths
        .map((path) => [path, readFileSync(join(cwd, path), "utf8")] as const)
        .filter(([path, text]) => text !== given[path]),
      ...(gone.length > 0 ? [["(gone)", `${gone.join("\n")}\n`] as const] : []),
      ["(says)", `${`status ${status}\n${stdout}${stderr}`.replace(/^--- /gm, "-- ").trimEnd()}\n`],
    ]);
  });
}

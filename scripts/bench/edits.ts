/** Times batch edits on generated workspaces: one command over many packages, and many commands on one file. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LARKIT, LARKIT_BUILDOZER, nativeBinary } from "../reference";
import { buildFile } from "./build-file";
import { race, type Contender } from "./measure";

const PACKAGES = 5000;
const PRINTED_PACKAGES = 500;
const RULES_PER_PACKAGE = 10;
const RULES_IN_LARGE_FILE = 20_000;

export function benchEdits(runs: number): void {
  const root = mkdtempSync(join(tmpdir(), "larkit-bench-"));
  try {
    writeFileSync(join(root, "MODULE.bazel"), "");
    printedPackages(root, runs);
    manyPackages(root, runs);
    manyCommands(root, runs);
  } finally {
    rmSync(root, { recursive: true });
  }
}

/** Makes the packages' folders, and gives the function that writes their files. */
function packagesIn(folder: string, count: number): () => void {
  const folders = Array.from({ length: count }, (_, index) =>
    join(folder, `group${index % 50}`, `pkg${index}`),
  );
  for (const each of folders) mkdirSync(each, { recursive: true });
  const text = buildFile(RULES_PER_PACKAGE);
  return () => folders.forEach((each) => writeFileSync(join(each, "BUILD"), text));
}

function printedPackages(root: string, runs: number): void {
  packagesIn(join(root, "few"), PRINTED_PACKAGES)();
  const contender = (name: string, ...program: string[]): Contender => {
    const command = [...program, "-stdout", "add deps //base:log", "//few/...:%cc_library"];
    return { name, command, statuses: [0], cwd: root };
  };
  race(
    `One command over ${PRINTED_PACKAGES} packages of ${RULES_PER_PACKAGE} rules, to standard output`,
    contender("larkit edit", process.execPath, LARKIT, "edit"),
    contender("buildozer", nativeBinary("buildozer")),
    runs,
  );
}

function manyPackages(root: string, runs: number): void {
  const prepare = packagesIn(join(root, "many"), PACKAGES);
  const contender = (name: string, ...program: string[]): Contender => {
    const command = [...program, "add deps //base:log", "//many/...:%cc_library"];
    return { name, command, statuses: [0], cwd: root, prepare };
  };
  const title = `One command over ${PACKAGES} packages of ${RULES_PER_PACKAGE} rules`;
  const peer = contender("buildozer", nativeBinary("buildozer"));
  race(title, contender("larkit edit", process.execPath, LARKIT, "edit"), peer, runs);
  race(title, contender("larkit-buildozer", process.execPath, LARKIT_BUILDOZER), peer, runs);
}

function manyCommands(root: string, runs: number): void {
  const text = buildFile(RULES_IN_LARGE_FILE);
  const contender = (count: number): Contender => {
    const step = RULES_IN_LARGE_FILE / count;
    const lines = Array.from({ length: count }, (_, index) => `add deps //base:log|//:lib${index * step}\n`);
    writeFileSync(join(root, `commands${count}`), lines.join(""));
    return {
      name: `${count} commands`,
      command: [process.execPath, LARKIT, "edit", "-f", `commands${count}`],
      statuses: [0],
      cwd: root,
      prepare: () => writeFileSync(join(root, "BUILD"), text),
    };
  };
  const verdict = (ratio: number): string => `ten times the commands take ${ratio.toFixed(2)} times as long`;
  race(
    `larkit edit on one file of ${RULES_IN_LARGE_FILE} rules`,
    contender(2000),
    contender(20_000),
    runs,
    verdict,
  );
}

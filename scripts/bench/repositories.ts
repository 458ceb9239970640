/** Times formatting and linting on one repository at a time, as users run them: first, and after one file has changed. */
import { appendFileSync, cpSync, lstatSync, readdirSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { Folders } from "../../src/host/disk/folders";
import { LONGEST_TICK_MS } from "../../src/host/disk/stamp";
import { pause } from "../../src/host/pause";
import { Random } from "../compare/random";
import { starlarkFilesIn } from "../corpus";
import { LARKIT, nativeBinary } from "../reference";
import { inScratchFolder } from "../testing/scratch";
import { SAME_WARNINGS } from "./corpus";
import { medianTimes, type Contender } from "./measure";

const FEWEST_FILES = 100;
const WORK = [
  { title: "Format check", ours: ["fmt", "--check"], theirs: ["-mode=check"] },
  { title: "Lint", ours: ["lint", ...SAME_WARNINGS], theirs: ["-mode=check", "-lint=warn"] },
];

/** Each folder is a repository, or holds some. Of two with one name, the later is taken. */
export function benchRepositories(folders: readonly string[], runs: number): void {
  const byName = new Map(folders.flatMap(repositoriesIn).map((path) => [basename(path), path]));
  const ratios: number[][] = [];
  console.log(`One repository at a time (medians of ${runs} runs; ms, and times as fast as buildifier)`);
  const headings = WORK.flatMap(({ title }) => [`${title}: peer`, "first run", "later run"]);
  printRow("", "files", headings);
  for (const [name, path] of [...byName].sort()) {
    const count = starlarkFilesIn([path]).length;
    if (count < FEWEST_FILES) continue;
    const rows = inScratchFolder((scratch) => timeCopy(path, scratch, runs));
    ratios.push(rows.flatMap(([first = 0, later = 0, peer = 0]) => [peer / first, peer / later]));
    const cells = rows.flatMap(([first = 0, later = 0, peer = 0]) => [
      (1000 * peer).toFixed(0),
      ...[first, later].map((time) => `${(1000 * time).toFixed(0)} (${(peer / time).toFixed(2)})`),
    ]);
    printRow(name, String(count), cells);
  }
  const mean = (column: number): string =>
    Math.exp(ratios.reduce((sum, row) => sum + Math.log(row[column] ?? NaN), 0) / ratios.length).toFixed(2);
  printRow("Geometric mean", "", ["", mean(0), mean(1), "", mean(2), mean(3)]);
}

function repositoriesIn(folder: string): string[] {
  const { path, isWorkspaceRoot, isRepositoryRoot } = new Folders().at(resolve(folder));
  if (isWorkspaceRoot || isRepositoryRoot) return [path];
  const entries = readdirSync(path, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(path, name));
}

/** Gives for each kind of work the times of a first run, of a later one, and of buildifier. */
function timeCopy(original: string, scratch: string, runs: number): number[][] {
  const cwd = join(scratch, "repository");
  cpSync(original, cwd, { recursive: true, verbatimSymlinks: true });
  // Files that were written a moment ago are always read again, which those of a real checkout are not.
  pause(LONGEST_TICK_MS);
  const files = starlarkFilesIn([cwd]).map((path) => relative(cwd, path));
  const editable = files.filter((path) => lstatSync(join(cwd, path)).isFile());
  return WORK.map(({ ours, theirs }) => {
    const random = new Random(1);
    const first: Contender = {
      name: "larkit",
      command: [process.execPath, LARKIT, ...ours],
      statuses: [0, 1],
      cwd,
    };
    const later: Contender = {
      ...first,
      env: { LARKIT_CACHE_DIR: join(scratch, "cache") },
      prepare: () => appendFileSync(join(cwd, random.pick(editable)), "\n# A change.\n"),
    };
    // larkit searches for the files itself. buildifier is handed the same ones, since its own search takes others.
    const command = [nativeBinary("buildifier"), ...theirs, ...files];
    return medianTimes([first, later, { name: "buildifier", command, statuses: [0, 1, 4], cwd }], runs);
  });
}

function printRow(name: string, files: string, cells: readonly string[]): void {
  console.log(`  ${name.padEnd(18)}${files.padStart(6)}${cells.map((cell) => cell.padStart(20)).join("")}`);
}

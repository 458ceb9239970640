/** Times commands in turn, each from a cold process, and reads their peak memory. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Contender {
  readonly name: string;
  readonly command: readonly string[];
  /** The exit statuses that mean it did the work. */
  readonly statuses: readonly number[];
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
  /** Untimed, before each run. */
  readonly prepare?: () => void;
}

/** Unless a contender names another cache, each of its runs is a first one, and pays for filling this. */
const EMPTY_CACHE = join(tmpdir(), `larkit-bench-cache-${process.pid}`);
const GNU_TIME = "/usr/bin/time";

/** Prints the median time of each, and how many times as fast as its peer larkit is. */
export function race(
  title: string,
  larkit: Contender,
  peer: Contender,
  runs: number,
  verdict = (ratio: number): string => `larkit is ${ratio.toFixed(2)} times as fast`,
): void {
  const contenders = [larkit, peer];
  // This first run also warms the file cache for both.
  const peaks = contenders.map(peakMemory);
  const rounds = Array.from({ length: runs }, () => contenders.map((contender) => seconds(contender, [])));
  console.log(title);
  const [ours = 0, theirs = 0] = contenders.map(({ name }, index) => {
    const times = rounds.map((round) => round[index] ?? 0).sort((a, b) => a - b);
    const spread = `${(times[0] ?? 0).toFixed(3)} to ${(times.at(-1) ?? 0).toFixed(3)}`;
    console.log(
      `  ${name.padEnd(24)} ${median(times).toFixed(3)} s (${spread}), peak memory ${peaks[index] ?? ""}`,
    );
    return median(times);
  });
  console.log(`  ${verdict(theirs / ours)} (median of ${runs} runs each)`);
}

/** Gives each contender's median time in seconds. They take turns, after one round that is not counted. */
export function medianTimes(contenders: readonly Contender[], runs: number): number[] {
  const rounds = Array.from({ length: runs + 1 }, () =>
    contenders.map((contender) => seconds(contender, [])),
  );
  return contenders.map((_, index) => median(rounds.slice(1).map((round) => round[index] ?? NaN)));
}

export function median(times: readonly number[]): number {
  return quantile(times, 0.5);
}

export function quantile(times: readonly number[], share: number): number {
  return times.toSorted((a, b) => a - b)[Math.floor(times.length * share)] ?? NaN;
}

function seconds(contender: Contender, wrapper: readonly string[]): number {
  const { name, command, statuses, cwd, prepare } = contender;
  const [program = "", ...args] = [...wrapper, ...command];
  // Node reads these certificates at every start, which has nothing to do with either tool.
  const env = {
    ...process.env,
    NODE_EXTRA_CA_CERTS: undefined,
    LARKIT_CACHE_DIR: EMPTY_CACHE,
    ...contender.env,
  };
  prepare?.();
  const start = performance.now();
  const { status, stderr, error } = spawnSync(program, args, { cwd, env, maxBuffer: 1 << 30 });
  const elapsed = (performance.now() - start) / 1000;
  rmSync(EMPTY_CACHE, { recursive: true, force: true });
  if (status !== null && statuses.includes(status)) return elapsed;
  throw new Error(
    `${name} failed with status ${status}: ${error?.message ?? stderr.toString().slice(-2000)}`,
  );
}

function peakMemory(contender: Contender): string {
  if (!existsSync(GNU_TIME)) return memoryOfNode(contender);
  return inScratchFile((report) => {
    const darwin = process.platform === "darwin";
    seconds(contender, [GNU_TIME, "-o", report, ...(darwin ? ["-l"] : ["-f", "%M maximum resident"])]);
    return Number(/(\d+) +maximum resident/.exec(readFileSync(report, "utf8"))?.[1]) / (darwin ? 1024 : 1);
  });
}

/** Without the `time` program, only a Node process can tell its own peak. */
function memoryOfNode(contender: Contender): string {
  const [program, ...args] = contender.command;
  if (program !== process.execPath) {
    seconds(contender, []);
    return `unknown (needs ${GNU_TIME})`;
  }
  return inScratchFile((report) => {
    const save = `fs.writeFileSync(${JSON.stringify(report)}, String(process.resourceUsage().maxRSS))`;
    const hook = `data:text/javascript,import fs from "node:fs"; process.on("exit", () => ${save})`;
    seconds({ ...contender, command: [program, "--import", hook, ...args] }, []);
    return Number(readFileSync(report, "utf8"));
  });
}

function inScratchFile(kilobytes: (path: string) => number): string {
  const folder = mkdtempSync(join(tmpdir(), "larkit-bench-"));
  try {
    return `${Math.round(kilobytes(join(folder, "memory")) / 1024)} MB`;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

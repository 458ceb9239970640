/** Runs the real Bazel, through a wrapper that takes `query ARGS...` or `check ARGS...` and keeps it offline. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { LARKIT } from "../reference";

export interface Result {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

const OPTIONS = { encoding: "utf8", maxBuffer: 1 << 30 } as const;

export function runBazel(wrapper: string, cwd: string, args: readonly string[]): Result {
  const { error, ...result } = spawnSync(resolve(wrapper), args, { cwd, ...OPTIONS });
  if (error) throw error;
  return result;
}

export function runLarkit(cwd: string, args: readonly string[]): Result {
  return spawnSync(process.execPath, [LARKIT, ...args], { cwd, ...OPTIONS });
}

export function writeFiles(root: string, files: Readonly<Record<string, string>>): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

export function inScratchFolder<T>(work: (root: string) => T): T {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "larkit-")));
  try {
    return work(root);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

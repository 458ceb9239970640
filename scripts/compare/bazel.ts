/** Runs the real Bazel, through a wrapper that takes `query ARGS...` or `check ARGS...` and keeps it offline. */
import { execFile, spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { LARKIT } from "../reference";

export interface Result {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

const OPTIONS = { encoding: "utf8", maxBuffer: 1 << 30 } as const;

export function runBazel(
  wrapper: string,
  cwd: string,
  args: readonly string[],
  variables: Readonly<Record<string, string>> = {},
): Result {
  const env = { ...process.env, ...variables };
  const { error, ...result } = spawnSync(resolve(wrapper), args, { cwd, env, ...OPTIONS });
  if (error) throw error;
  return result;
}

/** Does what `runBazel` does, while other work goes on. */
export function startBazel(
  wrapper: string,
  cwd: string,
  args: readonly string[],
  variables: Readonly<Record<string, string>>,
): Promise<Result> {
  const options = { cwd, env: { ...process.env, ...variables }, ...OPTIONS };
  return new Promise((done, failed) => {
    const child = execFile(resolve(wrapper), args, options, (error, stdout, stderr) => {
      if (error && typeof error.code === "string") failed(new Error(error.message));
      else done({ status: child.exitCode, stdout, stderr });
    });
  });
}

export function runLarkit(cwd: string, args: readonly string[]): Result {
  return spawnSync(process.execPath, [LARKIT, ...args], { cwd, ...OPTIONS });
}

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { decode, encode } from "../../src";
import { BUILDTOOLS_RELEASES, DEFAULT_BUILDTOOLS, type BuildtoolsRelease } from "../../src/bazel/buildtools";
import { nativeBinary } from "../reference";
import { inScratchFolder } from "../testing/scratch";

export interface Sample {
  /** Its last part decides the file's kind. */
  readonly path: string;
  readonly text: string;
}

/** A native buildifier, and the release that larkit follows beside it. */
export interface Buildifier {
  readonly path: string;
  readonly release: BuildtoolsRelease;
}

/** The one among the development dependencies. */
export function installedBuildifier(): Buildifier {
  return { path: nativeBinary("buildifier"), release: DEFAULT_BUILDTOOLS };
}

/** Asks the program which release it is. */
export function buildifierAt(given: string): Buildifier {
  const path = resolve(given);
  const run = spawnSync(path, ["--version"], { encoding: "utf8" });
  if (run.error) throw new Error(`cannot run ${given}: ${run.error.message}`);
  const version = /^buildifier version: v?(\S+)/.exec(run.stdout)?.[1];
  const release = BUILDTOOLS_RELEASES.find((each) => each === version);
  if (release) return { path, release };
  const wanted = BUILDTOOLS_RELEASES.join(" or ");
  throw new Error(`${given} must be buildifier ${wanted}, but its version is ${version ?? "not given"}`);
}

const FILES_PER_RUN = 1000;

/** What the native buildifier makes of each sample, or null where it rejects one. */
export function buildifierFormat(
  samples: readonly Sample[],
  buildifier = installedBuildifier(),
): (string | null)[] {
  const results: (string | null)[] = [];
  for (let first = 0; first < samples.length; first += FILES_PER_RUN) {
    results.push(...formatBatch(samples.slice(first, first + FILES_PER_RUN), buildifier));
  }
  return results;
}

function formatBatch(samples: readonly Sample[], buildifier: Buildifier): (string | null)[] {
  return inScratchFolder((folder) => {
    const paths = samples.map(({ path, text }, index) => {
      const copy = `${index}/${basename(path)}`;
      mkdirSync(join(folder, String(index)));
      writeFileSync(join(folder, copy), encode(text));
      return copy;
    });
    const run = spawnSync(buildifier.path, ["-config=off", ...paths], {
      cwd: folder,
      encoding: "utf8",
    });
    if (run.status !== 0 && run.status !== 1)
      throw new Error(`buildifier failed: ${run.error?.message ?? run.stderr}`);
    const rejected = new Set(run.stderr.split("\n").map((line) => line.replace(/:\d+:\d+: .*/s, "")));
    return paths.map((path) => (rejected.has(path) ? null : decode(readFileSync(join(folder, path)))));
  });
}

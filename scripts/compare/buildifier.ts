import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { decode, encode } from "../../src";
import { nativeBinary } from "../reference";
import { inScratchFolder } from "../testing/scratch";

export interface Sample {
  /** Its last part decides the file's kind. */
  readonly path: string;
  readonly text: string;
}

const FILES_PER_RUN = 1000;

/** What the native buildifier makes of each sample, or null where it rejects one. */
export function buildifierFormat(samples: readonly Sample[]): (string | null)[] {
  const results: (string | null)[] = [];
  for (let first = 0; first < samples.length; first += FILES_PER_RUN) {
    results.push(...formatBatch(samples.slice(first, first + FILES_PER_RUN)));
  }
  return results;
}

function formatBatch(samples: readonly Sample[]): (string | null)[] {
  return inScratchFolder((folder) => {
    const paths = samples.map(({ path, text }, index) => {
      const copy = `${index}/${basename(path)}`;
      mkdirSync(join(folder, String(index)));
      writeFileSync(join(folder, copy), encode(text));
      return copy;
    });
    const run = spawnSync(nativeBinary("buildifier"), ["-config=off", ...paths], {
      cwd: folder,
      encoding: "utf8",
    });
    if (run.status !== 0 && run.status !== 1)
      throw new Error(`buildifier failed: ${run.error?.message ?? run.stderr}`);
    const rejected = new Set(run.stderr.split("\n").map((line) => line.replace(/:\d+:\d+: .*/s, "")));
    return paths.map((path) => (rejected.has(path) ? null : decode(readFileSync(join(folder, path)))));
  });
}

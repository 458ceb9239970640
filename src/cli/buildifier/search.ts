import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { ioFailure } from "../../host/failure";

const NAMES = /\.(bzl|sky|star)$|^(BUILD|WORKSPACE|MODULE)\.(.*\.)?(bazel|oss)$|^(BUILD|WORKSPACE)$/s;

/** buildifier's `-r`: fewer names than `larkit fmt` takes, and no ignore files. */
export function searchAsBuildifier(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    try {
      return statSync(path).isDirectory() ? filesIn(path) : path;
    } catch (error) {
      throw ioFailure("search", path, error);
    }
  });
}

function filesIn(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    if (entry.isDirectory()) return entry.name === ".git" ? [] : filesIn(join(folder, entry.name));
    return NAMES.test(entry.name) ? join(folder, entry.name) : [];
  });
}

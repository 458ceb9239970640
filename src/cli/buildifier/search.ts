import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { follows, type BuildtoolsRelease } from "../../bazel/buildtools";
import { ioFailure } from "../../host/failure";

const NAMES = /\.(bzl|sky|star)$|^(BUILD|WORKSPACE)(\.(.*\.)?(bazel|oss))?$/s;
const MODULE_BY_PREFIX = /^MODULE\.(.*\.)?(bazel|oss)$/s;
const MODULE_BY_SUFFIX = /MODULE\.bazel$/;

/** A link with one of these errors leads nowhere. Any other error is reported when the file is read. */
const DANGLING = ["ENOENT", "ENOTDIR", "ELOOP"];

/** buildifier's `-r`: fewer names than `larkit fmt` takes, and no ignore files. */
export function searchAsBuildifier(paths: readonly string[], release: BuildtoolsRelease): string[] {
  const modules = follows(release, "searchByModuleSuffix") ? MODULE_BY_SUFFIX : MODULE_BY_PREFIX;
  const takes = (name: string): boolean => NAMES.test(name) || modules.test(name);
  return paths.flatMap((path) => {
    try {
      return statSync(path).isDirectory() ? filesIn(path, takes) : path;
    } catch (error) {
      throw ioFailure("search", path, error);
    }
  });
}

function filesIn(folder: string, takes: (name: string) => boolean): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === ".git" ? [] : filesIn(path, takes);
    if (!takes(entry.name) || (entry.isSymbolicLink() && leadsToNoFile(path))) return [];
    return path;
  });
}

/** In a project whose folder is `x.bzl`, Bazel makes the link `bazel-x.bzl` to a folder, which may be gone. */
function leadsToNoFile(link: string): boolean {
  try {
    return statSync(link).isDirectory();
  } catch (error) {
    return DANGLING.includes((error as NodeJS.ErrnoException).code ?? "");
  }
}

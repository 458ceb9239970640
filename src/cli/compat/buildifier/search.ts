import { join, resolve } from "node:path";
import { follows, type BuildtoolsRelease } from "../../../bazel/buildtools";
import type { Checkout } from "../../../host/disk/checkout";
import type { Folder } from "../../../host/disk/folders";
import { kindBehind, stat } from "../../../host/disk/system";
import { ioFailure } from "../../../host/failure";

const NAMES = /\.(bzl|sky|star)$|^(BUILD|WORKSPACE)(\.(.*\.)?(bazel|oss))?$/s;
const MODULE_BY_PREFIX = /^MODULE\.(.*\.)?(bazel|oss)$/s;
const MODULE_BY_SUFFIX = /MODULE\.bazel$/;

/** Searches as buildifier's `-r` does, which takes fewer names than `larkit fmt`, and reads no ignore file. */
export function searchAsBuildifier(
  checkout: Checkout,
  paths: readonly string[],
  release: BuildtoolsRelease,
): string[] {
  const modules = follows(release, "searchByModuleSuffix") ? MODULE_BY_SUFFIX : MODULE_BY_PREFIX;

  const takes = (folder: Folder, name: string): boolean => {
    if (!NAMES.test(name) && !modules.test(name)) return false;
    if (folder.entry(name) !== "link") return true;
    // In a project whose folder is `x.bzl`, Bazel makes the link `bazel-x.bzl` to a folder, which may be gone.
    const kind = kindBehind(folder.child(name));
    return (
      kind !== undefined && kind !== "folder" && !checkout.passesOver(checkout.hiderOfFile(folder, name))
    );
  };

  const filesIn = (folder: Folder, path: string): string[] =>
    [...folder.entries().keys()].sort().flatMap((name) => {
      if (folder.entry(name) !== "folder") return takes(folder, name) ? join(path, name) : [];
      return name === ".git" ? [] : filesIn(checkout.folders.within(folder, name), join(path, name));
    });

  return paths.flatMap((path) => {
    try {
      return stat(path).isDirectory() ? filesIn(checkout.folders.at(resolve(path)), path) : path;
    } catch (error) {
      throw ioFailure("search", path, error);
    }
  });
}

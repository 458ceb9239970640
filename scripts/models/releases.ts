/** The Starlark files of a rule set's releases. */
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compareVersions } from "../../src/bazel/module-names";

export interface Release {
  readonly version: string;
  readonly read: () => Record<string, string>;
}

const WANTED = /\.bzl$|^(MODULE\.bazel|WORKSPACE(\.bazel)?)$|\.MODULE\.bazel$/;
const BUILD_FILE = /(^|\/)BUILD(\.bazel|\.tools)?$/;
const MOST_RELEASES = 32;

/** Gives an even sample of the releases in a range, the newest first. */
export function releasesOf(
  clones: string,
  repository: string,
  range: { from: string; to: string },
): Release[] {
  const folder = [join(clones, repository.replace("/", "+"), "repo"), join(clones, repository)].find(
    existsSync,
  );
  if (folder === undefined) throw new Error(`${clones} has no clone of ${repository}`);
  const isGit = ["HEAD", ".git"].some((name) => existsSync(join(folder, name)));
  const all = (isGit ? git(folder, ["tag"]).toString().split("\n") : readdirSync(folder))
    .filter((tag) => /^v?\d+\.\d+(\.\d+)?$/.test(tag))
    .filter((tag) => compareVersions(tag, range.from) >= 0 && compareVersions(tag, range.to) <= 0)
    .sort((a, b) => compareVersions(b, a));
  const count = Math.min(all.length, MOST_RELEASES);
  const step = count > 1 ? (all.length - 1) / (count - 1) : 1;
  return Array.from({ length: count }, (_, at) => all[Math.round(at * step)] ?? "").map((tag) => ({
    version: tag.replace(/^v/, ""),
    read: () => (isGit ? filesAt(folder, tag) : filesIn(join(folder, tag))),
  }));
}

function git(folder: string, args: readonly string[], input = ""): Buffer {
  return execFileSync("git", ["-C", folder, ...args], { input, maxBuffer: 1 << 30 });
}

/** A BUILD file matters only in that it makes a package. */
function emptyPackages(paths: readonly string[]): Record<string, string> {
  const buildFiles = paths.filter((path) => BUILD_FILE.test(path));
  return Object.fromEntries(buildFiles.map((path) => [path.replace(/\.tools$/, ""), ""]));
}

function filesAt(folder: string, tag: string): Record<string, string> {
  const paths = git(folder, ["ls-tree", "-rz", "--name-only", tag]).toString().split("\0");
  const wanted = paths.filter((path) => WANTED.test(path));
  const output = git(folder, ["cat-file", "--batch"], wanted.map((path) => `${tag}:${path}\n`).join(""));
  const files = emptyPackages(paths);
  let at = 0;
  for (const path of wanted) {
    const start = output.indexOf("\n", at) + 1;
    const size = / blob (\d+)\n$/.exec(output.toString("utf8", at, start))?.[1];
    if (size !== undefined) files[path] = output.toString("utf8", start, start + Number(size));
    at = size === undefined ? start : start + Number(size) + 1;
  }
  return files;
}

function filesIn(folder: string): Record<string, string> {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const texts = paths
    .filter((path) => WANTED.test(path))
    .map((path) => [path, readFileSync(join(folder, path), "utf8")]);
  return { ...emptyPackages(paths), ...(Object.fromEntries(texts) as Record<string, string>) };
}

/** What a file's name says about its contents. */
import { follows, type BuildtoolsRelease } from "./buildtools";

/** `default` is plain Starlark. The names are those of buildifier's `-type`. */
export type FileKind = "build" | "bzl" | "workspace" | "module" | "default";

export const FILE_KINDS: readonly FileKind[] = ["build", "bzl", "workspace", "module", "default"];

const STARLARK_FILE_NAME = new RegExp(
  [
    /^(BUILD|WORKSPACE|WORKSPACE\.bzlmod|BUCK|Tiltfile|prelude_bazel)$/,
    /^(BUILD|WORKSPACE|MODULE)\.(.*\.)?oss$/,
    /\.(bzl|sky|star|scl|bxl|BUILD|bazel)$/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
);

/** Here `.bazel` says what the file is for, and the name before it says what language it is in. */
const OF_ANOTHER_LANGUAGE = /^(Dockerfile|Containerfile|Jenkinsfile|Makefile|README|\.?bazelrc)\.bazel$/;

/** Files that mark the root of a workspace. */
export const WORKSPACE_MARKERS: readonly string[] = [
  "MODULE.bazel",
  "REPO.bazel",
  "WORKSPACE",
  "WORKSPACE.bazel",
];

/** A folder with one of these is a package. The first wins where it has both. */
export const BUILD_FILE_NAMES: readonly string[] = ["BUILD.bazel", "BUILD"];

export const BUCK_MARKER = ".buckconfig";

/** Whether a search of folders picks up a file of this name. */
export function isStarlarkFileName(name: string): boolean {
  return STARLARK_FILE_NAME.test(name) && !OF_ANOTHER_LANGUAGE.test(name);
}

/** The path may be as a user gave it, with either separator. */
export function fileNameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** The kind that a release of buildifier gives a file. To all of them, `BUCK` is plain Starlark. */
export function fileKindOf(path: string, release?: BuildtoolsRelease): FileKind {
  const name = fileNameOf(path)
    .toLowerCase()
    .replace(/\.oss$/, "");
  if (/(^|\.)module\.bazel$/.test(name)) return "module";
  if (name.endsWith(".bzl")) return "bzl";
  if (name.endsWith(".sky")) return "default";
  if (/^build(\.|$)|\.build$/.test(name)) return "build";
  if (name.endsWith(".build.bazel") && follows(release, "buildBazelSuffix")) return "build";
  return /^workspace(\.|$)|\.workspace$/.test(name) ? "workspace" : "default";
}

/** Whether files of this kind list declarations, rather than hold a program. */
export function isDeclarative(kind: FileKind): boolean {
  return kind === "build" || kind === "workspace" || kind === "module";
}

/** Whether Bazel's `load` takes a file with this name, path or label. */
export function hasLoadableEnding(name: string): boolean {
  return /\.(bzl|scl)$/.test(name);
}

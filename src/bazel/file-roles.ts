/** What Bazel makes of a file. A `FileKind` is buildifier's guess, which is both coarser and bolder. */
import type { BuildtoolsRelease } from "./buildtools";
import { fileKindOf, fileNameOf, type FileKind } from "./file-kinds";

export type FileRole = "build" | "bzl" | "workspace" | "module" | "repo" | "vendor" | "scl" | "prelude";

export interface BazelFile {
  readonly role: FileRole;
  /**
   * Bazel reads only a copy of it, such as the BUILD file of another repository. Its labels may mean that
   * repository, and placeholders may be filled in or text added on the way.
   */
  readonly isTemplate: boolean;
}

export const PRELUDE_LABEL = "//tools/build_rules:prelude_bazel";

/** Bazel itself supplies this file, for `PROJECT.scl` to load. */
export const PROJECT_PROTO = "project_proto.scl";

/** How messages speak of a file. */
export const ROLE_NAMES: Readonly<Record<FileRole, string>> = {
  build: "a BUILD file",
  bzl: "a .bzl file",
  workspace: "a WORKSPACE file",
  module: "MODULE.bazel",
  repo: "REPO.bazel",
  vendor: "VENDOR.bazel",
  scl: "a .scl file",
  prelude: "the prelude",
};

const READ_IN_PLACE: readonly (readonly [RegExp, FileRole])[] = [
  [/^BUILD(\.bazel)?$/, "build"],
  [/\.bzl$/, "bzl"],
  [/^WORKSPACE(\.bazel|\.bzlmod)?$/, "workspace"],
  [/(^|\.)MODULE\.bazel$/, "module"],
  [/^REPO\.bazel$/, "repo"],
  [/^VENDOR\.bazel$/, "vendor"],
  [/\.scl$/, "scl"],
  [/^prelude_bazel$/, "prelude"],
];
const TEMPLATE_NAME = /(^|[._-])(tpl|tmpl)[._-]|(^|\.)(template|in|BUILD)\..*bzl$/;
const OF_ANOTHER_TOOL = /\.(star|sky|bxl|gn|plz|pants)$/;

/** Gives null for a file that is not Bazel's. `kind` wins where it is not the one that the name implies. */
export function bazelFileOf(path: string, kind: FileKind, release?: BuildtoolsRelease): BazelFile | null {
  const name = fileNameOf(path);
  if (kind !== fileKindOf(name, release))
    return kind === "default" ? null : { role: kind, isTemplate: false };
  const role = READ_IN_PLACE.find(([pattern]) => pattern.test(name))?.[1];
  if (role) return { role, isTemplate: TEMPLATE_NAME.test(name) };
  if (name.endsWith(".BUILD.bazel")) return { role: "build", isTemplate: true };
  return kind === "default" || OF_ANOTHER_TOOL.test(name) ? null : { role: kind, isTemplate: true };
}

/** Splits a target into the files that it names and the part that selects within each. */
import { BUILD_FILE_NAMES } from "../bazel/file-kinds";
import { lastSegment } from "../bazel/labels";

/** The names of Bazel's and Buck's package files, in the order in which they are looked for. */
export const PACKAGE_FILE_NAMES: readonly string[] = [...BUILD_FILE_NAMES, "BUCK"];

export interface Target {
  /** The name is empty for the workspace's own repository. */
  readonly repository: string;
  /** Whether `path` starts at the workspace root, rather than in the current folder. */
  readonly isFromRoot: boolean;
  /** A package's folder or a file; `-` is standard input. */
  readonly path: string;
  /** Whether it ended in `/...`. */
  readonly isRecursive: boolean;
  readonly selector: string;
}

const PARTS = /^(?:@+(?<repository>[^/:]*))?(?<root>\/\/)?(?<path>(?:[A-Za-z]:\\)?[^:]*)(?::(?<name>.*))?$/s;
const WHOLE_FILE = /(^|[\\/])(BUILD|BUILD\.bazel|BUCK|MODULE\.bazel|WORKSPACE(\.bazel|\.bzlmod)?|-)$/;

export function parseTarget(text: string): Target {
  const { repository, root, path = "", name = "" } = PARTS.exec(text)?.groups ?? {};
  const isFromRoot = root !== undefined || repository !== undefined;
  const isRecursive = /(^|[\\/])\.\.\.$/.test(path);
  const place = { repository: repository ?? "", isFromRoot, isRecursive };
  if (isRecursive) return { ...place, path: path.slice(0, -"...".length), selector: name || "*" };
  if (name !== "") return { ...place, path, selector: name };
  if (WHOLE_FILE.test(path)) return { ...place, path, selector: "__pkg__" };
  if (!isFromRoot) return { ...place, path: "", selector: path };
  return { ...place, path, selector: lastSegment(path) || place.repository };
}

/** https://bazel.build/run/build#specifying-build-targets */
import { joinPath } from "../files/file-tree";
import { labelProblem } from "./label-syntax";

export type TargetPattern =
  /** A wildcard, such as `//a/...`, `//a:all` or `//a:*`. Without `withFiles`, it takes only rules. */
  | {
      readonly kind: "below" | "package";
      /** The repository's name with its `@` signs, or the empty string. */
      readonly repository: string;
      readonly path: string;
      readonly withFiles: boolean;
      /** A target of this name takes the place of the wildcard. */
      readonly wildcard: string;
    }
  | { readonly kind: "label"; readonly label: string }
  /** A path such as `a/b/c`. Its package is the longest start of it that is a package. */
  | { readonly kind: "path"; readonly path: string }
  | { readonly kind: "invalid"; readonly problem: string };

const WILDCARDS = ["all", "*", "all-targets"];

/** `folder` is the current one, from the workspace's root. */
export function parseTargetPattern(text: string, folder: string): TargetPattern {
  const [, repository = "", slashes, written = "", name] =
    /^(@[^/:]*)?(\/\/)?([^:]*)(?::(.*))?$/s.exec(text) ?? [];
  const isRelative = repository === "" && slashes === undefined;
  const isRecursive = /(^|\/)\.\.\.$/.test(written);
  let own = written;
  if (isRecursive) own = written.slice(0, -"/...".length);
  else if (isRelative) own = written.replace(/^\.\/|\/$/g, "");
  const path = isRelative ? joinPath(folder, own) : own;
  const isWildcard = name !== undefined && WILDCARDS.includes(name);
  if (isRecursive && name !== undefined && !isWildcard)
    return { kind: "invalid", problem: "only `:all`, `:*` or `:all-targets` can follow `...`" };
  if (isRelative && written.startsWith("/"))
    return { kind: "invalid", problem: "it must start with two slashes, or none" };

  let label = text;
  if (isRelative) label = `//${path}:${name ?? "all"}`;
  else if (isRecursive) label = `${repository}//${path}:all`;
  const problem = text === "" ? "it is empty" : labelProblem(label);
  if (problem !== undefined) return { kind: "invalid", problem };
  if (isRecursive || isWildcard) {
    const wildcard = name ?? "all";
    return {
      kind: isRecursive ? "below" : "package",
      repository,
      path,
      withFiles: wildcard !== "all",
      wildcard,
    };
  }
  return isRelative && name === undefined ? { kind: "path", path } : { kind: "label", label };
}

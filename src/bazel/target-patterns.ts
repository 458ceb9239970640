/** https://bazel.build/run/build#specifying-build-targets */
import { joinPath } from "../files/file-tree";
import { labelProblem } from "./label-syntax";

export type TargetPattern =
  /** `//a/...`, `//a:all` and `//a:*`. Without `withFiles`, only rules. */
  | {
      readonly kind: "below" | "package";
      /** With its `@` signs, or empty. */
      readonly repository: string;
      readonly path: string;
      readonly withFiles: boolean;
      /** A target of this name takes the place of the wildcard. */
      readonly wildcard: string;
    }
  | { readonly kind: "label"; readonly label: string }
  /** `a/b/c`: the package is the longest start of it that is one. */
  | { readonly kind: "path"; readonly path: string }
  | { readonly kind: "invalid"; readonly problem: string };

const WILDCARDS = ["all", "*", "all-targets"];

/** `folder` is the current one, from the workspace's root. */
export function parseTargetPattern(text: string, folder: string): TargetPattern {
  const [, repository = "", slashes, written = "", name] =
    /^(@[^/:]*)?(\/\/)?([^:]*)(?::(.*))?$/s.exec(text) ?? [];
  const isRelative = repository === "" && slashes === undefined;
  const isRecursive = /(^|\/)\.\.\.$/.test(written);
  const own = isRecursive ? written.slice(0, -4) : isRelative ? written.replace(/^\.\/|\/$/g, "") : written;
  const path = isRelative ? joinPath(folder, own) : own;
  const isWildcard = name !== undefined && WILDCARDS.includes(name);
  if (isRecursive && name !== undefined && !isWildcard)
    return { kind: "invalid", problem: "only `:all`, `:*` or `:all-targets` can follow `...`" };
  if (isRelative && written.startsWith("/"))
    return { kind: "invalid", problem: "it must start with two slashes, or none" };

  const label = isRelative ? `//${path}:${name ?? "all"}` : isRecursive ? `${repository}//${path}:all` : text;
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

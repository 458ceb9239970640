/** What sets up the build as a whole, so that a change to it can affect any target. */
import { pathOfLabel } from "../bazel/labels";
import { joinPath, kindOfEntry, resolvePath, splitPath } from "../files/file-tree";
import { lex } from "../syntax/parsing/lexer";
import { Token } from "../syntax/parsing/tokens";
import { literalValue } from "../syntax/strings";
import { SourceError } from "../text/diagnostic";
import type { Source } from "../text/source";
import { reach } from "../workspace/graph/algorithms";
import type { Target } from "../workspace/graph/package";
import { matchPattern } from "../workspace/graph/patterns";
import type { LoadedWorkspace } from "../workspace/workspace";

/** The first such file that changed. */
export function globalChange(
  before: LoadedWorkspace,
  after: LoadedWorkspace,
  changedPaths: ReadonlySet<string>,
): string | undefined {
  return [before, after].flatMap(setupFilesOf).find((path) => changedPaths.has(path));
}

/** Registered toolchains and platforms, and the targets that flags have for their values. */
export function setupTargetsOf(workspace: LoadedWorkspace): Target[] {
  const { repositories, main } = workspace;
  const patterns = [...(repositories.declarationsOf(main)?.registered ?? []), ...labelsInFlags(workspace)];
  return patterns.flatMap((pattern) => matchPattern(workspace, pattern, "").targets);
}

function labelsInFlags({ rcFiles }: LoadedWorkspace): string[] {
  const values = rcFiles.lines.flatMap(({ words }) => words.map(({ text }) => text.replace(/^-[^=]*=?/, "")));
  return values
    .flatMap((value) => value.split(","))
    .flatMap((text) => (/^(@[^/]*)?\/\//.test(text) ? text.replace(/%.*/, "") : []));
}

export function setupFilesOf(workspace: LoadedWorkspace): string[] {
  const { files, rcFiles, repositories, main } = workspace;
  const declarations = repositories.declarationsOf(main);
  const pathsOf = (text: string, from: string): string[] => {
    const label = text.replace(/^@+([^/]*)/, (whole, name: string) =>
      name === "" || declarations?.ownNames.has(name) ? "" : whole,
    );
    const path =
      from.endsWith(".bzl") && !/^(\/\/|:)/.test(label)
        ? undefined
        : pathOfLabel(label, splitPath(from)[0])?.path;
    if (path === undefined || kindOfEntry(files, path) !== "file") return [];
    // Go's tools read the one beside the other.
    return path.endsWith("go.mod") ? [path, path.replace(/mod$/, "sum")] : [path];
  };
  const namedIn = (path: string): string[] => {
    const source = /(^WORKSPACE(\.\w+)?|MODULE\.bazel|\.bzl)$/.test(path) ? files.read(path) : null;
    return source ? stringsOf(source).flatMap((text) => pathsOf(text, path)) : [];
  };
  const ofLocalModules = Array.from(declarations?.local.values() ?? [], ({ path }) =>
    resolvePath("", joinPath(path, "MODULE.bazel")),
  );
  const starts = [
    ...(declarations?.paths ?? []),
    ...labelsInFlags(workspace).flatMap((label) => pathsOf(label, "")),
  ];
  return [
    ".bazelversion",
    "MODULE.bazel.lock",
    "platform_mappings",
    ...rcFiles.paths,
    ...ofLocalModules,
    ...reach(starts, namedIn),
  ];
}

function stringsOf(source: Source): string[] {
  try {
    const { tokens } = lex(source);
    const strings = Array.from({ length: tokens.count }, (_, at) => at).filter(
      (at) => tokens.kind(at) === Token.String,
    );
    return strings.map((at) => literalValue(source.text.slice(tokens.start(at), tokens.end(at))));
  } catch (error) {
    if (error instanceof SourceError) return [];
    throw error;
  }
}

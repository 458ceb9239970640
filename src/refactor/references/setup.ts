/** What sets up the build as a whole, so that a change to it can affect any target. */
import { pathOfLabel } from "../../bazel/labels";
import { kindOfEntry, splitPath } from "../../files/file-tree";
import { lex } from "../../syntax/parsing/lexer";
import { Token } from "../../syntax/parsing/tokens";
import { literalValue } from "../../syntax/strings";
import { SourceError } from "../../text/diagnostic";
import type { Source } from "../../text/source";
import { reach } from "../../workspace/graph/algorithms";
import type { Target } from "../../workspace/graph/package";
import { matchPattern } from "../../workspace/graph/patterns";
import type { LoadedWorkspace } from "../../workspace/workspace";

/** Bazel reads these before any package, and larkit does not. */
const READ_BY_BAZEL_ALONE = ["MODULE.bazel.lock", "platform_mappings"];

/** Registered toolchains and platforms, and the targets that flags have for their values. */
export function setupTargetsOf(workspace: LoadedWorkspace): Target[] {
  const registered = workspace.repositories.own.registrations.map(({ pattern }) => pattern);
  const patterns = [...registered, ...labelsInFlags(workspace)];
  return patterns.flatMap((pattern) => matchPattern(workspace, pattern, "").targets);
}

function labelsInFlags({ rcFiles }: LoadedWorkspace): string[] {
  const values = rcFiles.lines.flatMap(({ words }) => words.map(({ text }) => text.replace(/^-[^=]*=?/, "")));
  return values
    .flatMap((value) => value.split(","))
    .filter((text) => /^(@[^/]*)?\/\//.test(text))
    .map((text) => text.replace(/%.*/, ""));
}

/** The files that the workspace read for its setup, whether they exist or not, and all that those name. */
export function setupFilesOf(workspace: LoadedWorkspace): string[] {
  const { files, repositories } = workspace;
  for (const module of repositories.localModules) repositories.declarationsOf(module);
  // Extensions and repository rules may not have run, so each string in one of their files may name another.
  const namedIn = (path: string): string[] => {
    const source = path.endsWith(".bzl") ? files.read(path) : null;
    const labels = (source ? stringsOf(source) : []).filter((text) => /^(@|\/\/|:)/.test(text));
    return labels.flatMap((label) => filesNamedBy(workspace, label, splitPath(path)[0]));
  };
  const texts = [...repositories.own.strings, ...labelsInFlags(workspace)];
  const named = texts.flatMap((text) => filesNamedBy(workspace, text, ""));
  return [...workspace.setup.files, ...READ_BY_BAZEL_ALONE, ...reach(named, namedIn)];
}

function filesNamedBy({ files, repositories }: LoadedWorkspace, text: string, folder: string): string[] {
  const isOwn = (name: string): boolean => name === "" || repositories.own.ownNames.includes(name);
  const label = text.replace(/^@+([^/]*)/, (whole, name: string) => (isOwn(name) ? "" : whole));
  const path = pathOfLabel(label, folder)?.path;
  if (path === undefined || kindOfEntry(files, path) !== "file") return [];
  // Go's tools read the one beside the other.
  return path.endsWith("go.mod") ? [path, path.replace(/mod$/, "sum")] : [path];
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

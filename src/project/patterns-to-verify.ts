/** Gathers the target patterns of a build: from the .bazelrc files, the command line, and `--target_pattern_file`. */
import { resolve } from "node:path";
import { rejectWord } from "../bazel/flags/bazelrc";
import type { Flag } from "../bazel/flags/flags";
import { readSource } from "../host/disk/read";
import { Failure } from "../host/failure";
import type { Opened } from "./load-workspace";

/** Where neither the user nor a config chooses any targets, all are taken. */
export function patternsToVerify(opened: Opened, flags = opened.workspace.flags): string[] {
  const fromFiles = (ofConfig: boolean): string[] =>
    flags.rcOperands.filter(({ isOfConfig }) => isOfConfig === ofConfig).map(({ word }) => word.text);
  // Bazel expands configs after it has read the command line, so a config's patterns can take targets away.
  const chosen = [...opened.operands, ...fromFiles(true)];
  const written = [...fromFiles(false), ...chosen];
  const file = flags.last("target_pattern_file");
  if (file?.value) {
    if (written.length > 0)
      rejectWord(
        file.word,
        `\`--target_pattern_file\` cannot be given with a pattern, such as \`${written[0] ?? ""}\``,
      );
    return patternsIn(opened, file);
  }
  return chosen.some((text) => !text.startsWith("-")) ? written : ["//...", ...written];
}

/** A .bazelrc file may be a stranger's, so a path that it names must lie in the checkout. */
function patternsIn({ project: { checkout }, files }: Opened, { value: path, word }: Flag): string[] {
  if (word.place) checkout.pathNamedBy(resolve(files.root, word.place.source.path), path);
  else checkout.demandIfLinked(path, "read");
  const { source } = readSource(path);
  if (source.text.includes("\0")) throw new Failure(`${path} is UTF-16 or binary; save it as UTF-8`);
  return source.text
    .split("\n")
    .map((line) => line.replace(/#.*/, "").trim())
    .filter(Boolean);
}

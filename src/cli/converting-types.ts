/** `refactor types`. It works file by file, and needs no workspace. */
import { formatTree, isFormatted } from "../format/format";
import { unifiedDiff } from "../host/diff";
import { readInput } from "../host/disk/read";
import { attempt } from "../host/threads/tasks";
import type { Project } from "../project/project";
import { convertTypes } from "../refactor/refactorings/types";
import { parseSource } from "../syntax/parse";
import { applyEdits } from "../text/edit";
import { Source } from "../text/source";
import { plural } from "../text/spelling";
import { Status } from "./command";
import { selectFiles, writeChanges } from "./files";
import { renderDiff } from "./reporters/diff";
import { Problems } from "./reporters/problems";
import type { Terminal } from "./terminal";

export async function convertTypesIn(
  project: Project,
  paths: readonly string[],
  to: "annotations" | "comments",
  { diff, strict }: { readonly diff?: true; readonly strict?: true },
  terminal: Terminal,
): Promise<Status> {
  const problems = new Problems(terminal);
  const { files, standardInput } = await selectFiles(project, paths, {}, problems);
  const skips: string[] = [];
  const changes = files.flatMap((file) => {
    const { path, folder, name, settings } = file;
    const outcome = attempt(() => {
      const { source, version } = readInput(file);
      const tree = parseSource(source);
      const { edits, skipped } = convertTypes(tree, to);
      for (const { span, reason } of skipped)
        skips.push(`${path}:${source.line(span.start)}: skipped: ${reason}`);
      if (edits.length === 0) return [];
      const format = settings.formatSettings(folder, name);
      const converted = parseSource(new Source(path, applyEdits(source.text, edits)));
      const output = isFormatted(tree, format) ? formatTree(converted, format) : converted.source.text;
      return [{ path, version, output, original: source.text }];
    });
    return problems.resultOf(outcome, path) ?? [];
  });
  for (const skip of skips) terminal.note(skip);
  if (strict && skips.length > 0)
    problems.fail("some types cannot be converted; nothing was written", Status.Found);
  else if (diff)
    for (const { path, original, output } of changes)
      terminal.out.write(renderDiff(unifiedDiff(path, original, output), terminal.out));
  else if (standardInput !== undefined) terminal.out.write(changes[0]?.output ?? standardInput);
  else terminal.err.write(`${plural((await writeChanges(changes, problems)).length, "file")} changed\n`);
  return problems.status;
}

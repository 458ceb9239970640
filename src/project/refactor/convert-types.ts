/** `refactor types`. It works file by file, and needs no workspace. */
import { formatTree, isFormatted } from "../../format/format";
import { readInput } from "../../host/disk/read";
import type { Revision } from "../../host/disk/replace-together";
import { attempt } from "../../host/threads/tasks";
import { convertTypes } from "../../refactor/refactorings/types";
import { parseSource } from "../../syntax/parse";
import { applyEdits } from "../../text/edit";
import { Source } from "../../text/source";
import { selectFiles, type FileRequest } from "../file-jobs";
import { resultOf, type Listener } from "../listener";
import type { Project } from "../project";

export interface Converted {
  readonly changes: readonly Revision[];
  /** Each of these names a place whose types cannot be converted, and says why. */
  readonly skips: readonly string[];
}

/** Gives the new texts, and writes nothing. */
export function convertTypesIn(
  project: Project,
  request: FileRequest & { readonly to: "annotations" | "comments" },
  listener: Listener,
): Converted {
  const changes: Revision[] = [];
  const skips: string[] = [];
  for (const file of selectFiles(project, request, listener).files) {
    const { path, folder, name, settings } = file;
    const outcome = attempt(() => {
      const { source, version } = readInput(file);
      const tree = parseSource(source);
      const { edits, skipped } = convertTypes(tree, request.to);
      for (const { span, reason } of skipped)
        skips.push(`${path}:${source.line(span.start)}: skipped: ${reason}`);
      if (edits.length === 0) return;
      const format = settings.formatSettings(folder, name);
      const converted = parseSource(new Source(path, applyEdits(source.text, edits)));
      const output = isFormatted(tree, format) ? formatTree(converted, format) : converted.source.text;
      changes.push({ path, version, output, before: source.text });
    });
    resultOf(outcome, path, listener);
  }
  return { changes, skips };
}

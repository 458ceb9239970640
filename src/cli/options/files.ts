/** The options of every command that works on files. */
import { FILE_KINDS } from "../../bazel/file-kinds";
import { readStandardInput } from "../../host/disk/read";
import { Failure } from "../../host/failure";
import { UNNAMED_INPUT, type FileRequest } from "../../project/file-jobs";
import type { Values } from "../command";
import { OUTSIDE_OPTION } from "../reporters/passed-over";
import { rejectLabels, wholeNumber } from "./arguments";
import { NO_CACHE_OPTION } from "./caching";

export const FILE_OPTIONS = {
  type: { value: "KIND", choices: ["auto", ...FILE_KINDS], help: "Treat every file as" },
  "stdin-filename": { value: "PATH", help: "Read standard input, and treat it as this file" },
  config: { value: "FILE", help: "Use these settings, not the nearest .starlarkrc.json" },
  threads: { value: "N", help: "Use this many threads, not as many as the work repays" },
  ...NO_CACHE_OPTION,
  ...OUTSIDE_OPTION,
} as const;

type Flags = Values<typeof FILE_OPTIONS>;

/** Reads standard input, if that is the one file. */
export async function fileRequestFrom(paths: readonly string[], flags: Flags): Promise<FileRequest> {
  rejectLabels(paths);
  const kind = flags.type === "auto" ? undefined : flags.type;
  const threads = threadsFrom(flags);
  const path = flags["stdin-filename"];
  if (!paths.includes("-") && path === undefined)
    return { paths: paths.length > 0 ? paths : ["."], kind, threads };
  if (paths.some((each) => each !== "-"))
    throw new Failure("standard input cannot be read together with paths");
  const { text } = await readStandardInput(path ?? UNNAMED_INPUT);
  return { paths: [], unsaved: { text, path }, kind, threads };
}

export function threadsFrom({ threads }: Pick<Flags, "threads">): number | undefined {
  return wholeNumber("--threads", threads, 1);
}

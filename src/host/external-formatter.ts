import type { FileKind } from "../bazel/file-kinds";
import { parseSource } from "../syntax/parse";
import { decode, encode } from "../text/encoding";
import { Source } from "../text/source";
import { Failure, ioFailure } from "./failure";
import { childProcess } from "./on-demand";

/** Pipes a file's text through the program that the user named with `-buildifier`. */
export function formatWith(program: string, text: string, path: string, kind: FileKind): string {
  const type = `--type=${kind === "default" ? "build" : kind}`;
  const { error, status, stdout, stderr } = childProcess().spawnSync(program, [type], {
    input: encode(text),
    maxBuffer: 1 << 30,
  });
  if (error && status === null) throw ioFailure("run", program, error);
  let complaint = decode(stderr).trim();
  if (status !== 0) complaint ||= `exit status ${status ?? "unknown"}`;
  if (stdout.length === 0 && text !== "") complaint ||= "it printed nothing";
  if (complaint !== "") throw new Failure(`${path}: running ${program}: ${complaint}`);
  return parseSource(new Source(path, decode(stdout))).source.text;
}

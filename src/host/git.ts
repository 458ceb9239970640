import { join } from "node:path";
import { decode } from "../text/encoding";
import type { Change } from "../text/overlay";
import { Source } from "../text/source";
import { Failure } from "./failure";
import { childProcess } from "./on-demand";

const NO_REPOSITORY = "`--since` needs a git repository";

/**
 * The real paths of the files that this branch has changed since it parted from `revision`: committed,
 * staged, only saved, or new.
 */
export function filesChangedSince(revision: string, folder: string): Set<string> {
  const root = git(folder, ["rev-parse", "--show-toplevel"], NO_REPOSITORY).replace(/\n$/, "");
  const commit = commitOf(revision, root);
  // A shallow clone may lack the common ancestor; the revision itself then errs towards more files.
  const base = run(root, ["merge-base", commit, "HEAD"]).output.trim() || commit;
  const changed = git(
    root,
    ["diff", "--name-only", "-z", "--no-renames", "--no-ext-diff", base, "--"],
    "git cannot list the changes",
  );
  return new Set([...changed.split("\0"), ...newFiles(root)].map((path) => join(root, path)));
}

/** The files below `root` that were different at a revision, each with what it held then. Paths start at `root`. */
export function filesAsOf(revision: string, root: string): Map<string, Change> {
  git(root, ["rev-parse", "--git-dir"], NO_REPOSITORY);
  const commit = commitOf(revision, root);
  const flags = ["--raw", "-z", "--no-abbrev", "--no-renames", "--no-ext-diff", "--relative"];
  const records = git(root, ["diff", ...flags, commit, "--", "."], "git cannot list the changes");
  const changes = new Map<string, Change>(newFiles(root).map((path) => [path.replace(/\/$/, ""), null]));
  for (const [, mode, blob = "", path = ""] of records.matchAll(/:(\d+) \d+ (\w+) [^\0]*\0([^\0]*)\0/g)) {
    const read = (): Source => {
      // For a link, git gives the file that it led to.
      const request = mode === "120000" ? `${commit}:./${path}\n` : `${blob}\n`;
      const { stdout } = childProcess().spawnSync("git", ["cat-file", "--batch", "--follow-symlinks"], {
        cwd: root,
        input: request,
        maxBuffer: 1 << 30,
      });
      return new Source(`${revision}:${path}`, decode(stdout.subarray(stdout.indexOf("\n") + 1, -1)));
    };
    changes.set(path, mode === "000000" || mode === "160000" ? null : read);
  }
  return changes;
}

function newFiles(folder: string): string[] {
  const args = ["ls-files", "--others", "--exclude-standard", "-z"];
  return git(folder, args, "git cannot list the new files").split("\0").filter(Boolean);
}

function commitOf(revision: string, folder: string): string {
  const unknown = `git knows no revision \`${revision}\`; in CI, it may have to be fetched first`;
  return git(
    folder,
    ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`],
    unknown,
  ).trim();
}

function git(folder: string, args: readonly string[], failure: string): string {
  const { succeeded, output, complaint } = run(folder, args);
  if (succeeded) return output;
  throw new Failure(complaint ? `${failure} (${complaint})` : failure);
}

function run(
  cwd: string,
  args: readonly string[],
): { succeeded: boolean; output: string; complaint: string } {
  const { status, stdout, stderr, error } = childProcess().spawnSync("git", args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  if (error) throw new Failure(`cannot run git: ${error.message}`);
  return { succeeded: status === 0, output: stdout, complaint: stderr.trim().split("\n")[0] ?? "" };
}

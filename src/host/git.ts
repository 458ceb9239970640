import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { Failure } from "./failure";

/**
 * The real paths of the files that this branch has changed since it parted from `revision`: committed,
 * staged, only saved, or new.
 */
export function filesChangedSince(revision: string, folder: string): Set<string> {
  const root = git(folder, ["rev-parse", "--show-toplevel"], "`--since` needs a git repository").replace(
    /\n$/,
    "",
  );
  const unknown = `git knows no revision \`${revision}\`; in CI, it may have to be fetched first`;
  const commit = git(
    root,
    ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`],
    unknown,
  ).trim();
  // A shallow clone may lack the common ancestor; the revision itself then errs towards more files.
  const base = run(root, ["merge-base", commit, "HEAD"]).output.trim() || commit;
  const changed = git(
    root,
    ["diff", "--name-only", "-z", "--no-renames", "--no-ext-diff", base, "--"],
    "git cannot list the changes",
  );
  const added = git(
    root,
    ["ls-files", "--others", "--exclude-standard", "-z"],
    "git cannot list the new files",
  );
  return new Set((changed + added).split("\0").map((path) => join(root, path)));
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
  const { status, stdout, stderr, error } = spawnSync("git", args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  if (error) throw new Failure(`cannot run git: ${error.message}`);
  return { succeeded: status === 0, output: stdout, complaint: stderr.trim().split("\n")[0] ?? "" };
}

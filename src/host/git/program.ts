/** Runs git, so that nothing in a checkout, and nothing in a config, can make it run another program. */
import { dirname, resolve } from "node:path";
import { decode, encode } from "../../text/encoding";
import { Failure } from "../failure";
import { childProcess } from "../on-demand";

/** These switch off each thing that the commands we use would run or fetch. */
const SAFE_CONFIG = [
  "core.fsmonitor=",
  "core.hooksPath=/dev/null",
  "safe.bareRepository=explicit",
  "protocol.allow=never",
  "diff.autoRefreshIndex=true",
];
const SAFE_VARIABLES = {
  GIT_ALLOW_PROTOCOL: "none",
  GIT_NO_LAZY_FETCH: "1",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_TERMINAL_PROMPT: "0",
};
/** Git sets these for a hook, and they would send it to that repository whichever is asked. */
const REPOSITORY_VARIABLES = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"];

export interface Answer {
  readonly succeeded: boolean;
  readonly output: string;
  /** The first line of what git said on standard error. */
  readonly complaint: string;
}

/** Git, for the work tree at one root. */
export class Git {
  private filtersOff: readonly string[] | undefined;

  constructor(
    readonly root: string,
    /** Whether the user's `GIT_DIR` is what says where the repository is. */
    private readonly isNamedByVariables = false,
  ) {}

  /** Gives the output, or throws a `Failure` that starts with `failure`. */
  ask(args: readonly string[], failure: string): string {
    const { succeeded, output, complaint } = this.attempt(args);
    if (succeeded) return output;
    throw new Failure(complaint ? `${failure} (${complaint})` : failure);
  }

  /** Gives what `git diff` prints. It reads the work tree, where `.gitattributes` could send a file through a filter. */
  diff(args: readonly string[]): string {
    this.filtersOff ??= this.filterNames().flatMap((name) => [
      ...["-c", `filter.${name}.clean=`, "-c", `filter.${name}.process=`],
      ...["-c", `filter.${name}.required=false`],
    ]);
    const command = [...this.filtersOff, "diff", "--no-ext-diff", "--no-textconv", ...args];
    return this.ask(command, "git cannot list the changes");
  }

  attempt(args: readonly string[], input = ""): Answer {
    const config = SAFE_CONFIG.flatMap((entry) => ["-c", entry]);
    const { status, stdout, stderr, error } = childProcess().spawnSync(
      "git",
      ["-C", this.root, "--no-pager", ...config, ...args],
      // Windows, and a PATH with `.` in it, look for a program in the current folder, so that is not the checkout.
      { cwd: dirname(process.execPath), env: this.variables(), input: encode(input), maxBuffer: 1 << 30 },
    );
    if (error) throw new Failure(`cannot run git: ${error.message}`);
    const complaint = decode(stderr).trim().split("\n")[0] ?? "";
    return { succeeded: status === 0, output: decode(stdout), complaint };
  }

  private variables(): NodeJS.ProcessEnv {
    const given = Object.entries(process.env);
    const kept = given.filter(([name]) => !REPOSITORY_VARIABLES.includes(name));
    if (this.isNamedByVariables)
      for (const [name, path] of given)
        if (path && REPOSITORY_VARIABLES.includes(name)) kept.push([name, resolve(path)]);
    // If `.git` is broken, git must fail, and not go on to a repository further up.
    return { ...Object.fromEntries(kept), ...SAFE_VARIABLES, GIT_CEILING_DIRECTORIES: dirname(this.root) };
  }

  private filterNames(): string[] {
    const keys = this.attempt(["config", "-z", "--name-only", "--get-regexp", "^filter\\."]).output.split(
      "\0",
    );
    const names = new Set(keys.flatMap((key) => /^filter\.(.*)\.\w+$/s.exec(key)?.[1] ?? []));
    const odd = [...names].find((name) => name.includes("="));
    if (odd !== undefined) throw new Failure(`git's filter \`${odd}\` cannot be switched off; rename it`);
    return [...names];
  }
}

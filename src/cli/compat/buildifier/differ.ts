import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { childProcess } from "../../../host/on-demand";
import type { BuildifierConfig } from "../../../host/settings/buildifier-config";
import { encode } from "../../../text/encoding";

/** Shows diffs with the user's own program, which is chosen as buildifier chooses it. */
export class Differ {
  /** Whether environment variables chose it, which buildifier has deprecated. */
  readonly isFromEnvironment: boolean;
  private readonly command: string;
  private readonly takesAllAtOnce: boolean;
  private readonly queued: string[] = [];
  private folder: string | undefined;
  private saved = 0;

  constructor({ diffCommand, multiDiff }: BuildifierConfig) {
    const { BUILDIFIER_DIFF: command, BUILDIFIER_MULTIDIFF: multi, DISPLAY: display } = process.env;
    const hasScreen = Boolean(display) && process.stdout.isTTY;
    const isMultiSet = multi === "0" || multi === "1";
    const guessedMulti = isMultiSet ? multi === "1" : hasScreen && (!command || /tkdiff/i.test(command));
    this.takesAllAtOnce = diffCommand ? multiDiff === true : guessedMulti;
    const plainDiff = process.platform === "win32" ? "FC" : "diff --unified";
    this.command = diffCommand || command || (guessedMulti ? "tkdiff" : plainDiff);
    this.isFromEnvironment = !diffCommand && (Boolean(command) || isMultiSet || guessedMulti);
  }

  /** Puts text in a temporary file for the program to read. */
  save(text: string): string {
    this.folder ??= mkdtempSync(join(tmpdir(), "larkit-"));
    const path = join(this.folder, `formatted-${++this.saved}`);
    writeFileSync(path, encode(text));
    return path;
  }

  /** Gives the program's complaint, if it has one. `diff` itself has one whenever the files differ. */
  show(before: string, after: string): string | undefined {
    // A name that starts with a dash would be an option to the program.
    const pair = [before.startsWith("-") ? `./${before}` : before, after];
    if (!this.takesAllAtOnce) return this.run(pair);
    this.queued.push(":", ...pair);
    return undefined;
  }

  finish(): string | undefined {
    const complaint = this.queued.length > 0 ? this.run(this.queued) : undefined;
    if (this.folder !== undefined) rmSync(this.folder, { recursive: true, force: true });
    return complaint;
  }

  /** File names go in as arguments, never as part of the shell's text. */
  private run(files: readonly string[]): string | undefined {
    if (this.command === ":") return undefined;
    const [program, args] =
      this.command === "FC" ? ["FC", ["/T"]] : ["bash", ["-c", `${this.command} "$@"`, "--"]];
    const { status, error } = childProcess().spawnSync(program, [...args, ...files], {
      stdio: ["ignore", "inherit", "inherit"],
    });
    if (error) return `cannot run ${this.command}: ${error.message}`;
    return status === 0 ? undefined : `exit status ${status}`;
  }
}

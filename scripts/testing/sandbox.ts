/** A scratch folder in which tests run the built commands. */
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join } from "node:path";
import { decode, encode } from "../../src/text/encoding";
import { LARKIT, LARKIT_BUILDIFIER, LARKIT_BUILDOZER } from "../reference";

export interface Run {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunOptions {
  readonly input?: string;
  /** Relative to the sandbox. */
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
}

declare const afterAll: (cleanUp: () => void) => void;

const parent = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "larkit-test-")));
afterAll(() => fs.rmSync(parent, { recursive: true, force: true }));

const commands = join(parent, "bin");

/** Git sees none of the machine's settings, and has an identity to commit under. */
const GIT_ENVIRONMENT = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.invalid",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.invalid",
};

export class Sandbox {
  readonly root = fs.mkdtempSync(join(parent, "case-"));

  constructor(files: Readonly<Record<string, string>> = {}) {
    for (const [path, text] of Object.entries(files)) this.write(path, text);
  }

  path(relative: string): string {
    return join(this.root, relative);
  }

  write(path: string, text: string): void {
    fs.mkdirSync(dirname(this.path(path)), { recursive: true });
    fs.writeFileSync(this.path(path), encode(text));
  }

  read(path: string): string {
    return decode(fs.readFileSync(this.path(path)));
  }

  larkit(args: readonly string[], options?: RunOptions): Run {
    return this.run(process.execPath, [LARKIT, ...args], options);
  }

  /** Runs a bash script, with git ready to commit and with larkit's three commands on the PATH. */
  shell(script: string, options: RunOptions = {}): Run {
    if (fs.mkdirSync(commands, { recursive: true }) !== undefined)
      for (const program of [LARKIT, LARKIT_BUILDIFIER, LARKIT_BUILDOZER])
        fs.symlinkSync(program, join(commands, basename(program, ".js")));
    const PATH = [commands, dirname(process.execPath), process.env["PATH"]].join(delimiter);
    return this.run("bash", ["-c", script], {
      ...options,
      env: { ...GIT_ENVIRONMENT, PATH, ...options.env },
    });
  }

  run(program: string, args: readonly string[], { input = "", cwd = "", env }: RunOptions = {}): Run {
    const plain = { FORCE_COLOR: undefined, NO_COLOR: undefined, NODE_EXTRA_CA_CERTS: undefined };
    const options = {
      cwd: this.path(cwd),
      input: encode(input),
      env: { ...process.env, ...plain, ...env },
      maxBuffer: 1 << 30,
    };
    const { status, stdout, stderr } = spawnSync(program, args, options);
    return { status, stdout: decode(stdout), stderr: decode(stderr) };
  }
}

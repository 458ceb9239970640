import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { LARKIT } from "../../../scripts/reference";
import { Sandbox } from "../../../scripts/testing/sandbox";
import { decodeAnswer, encodeAnswer } from "../../host/server/messages";

const FILES = {
  "MODULE.bazel": "",
  "a/BUILD": 'filegroup(name = "one")\n',
  "b/BUILD": 'filegroup(name = "b", srcs = ["//a:no"])\n',
};
const ONE = { status: 0, stdout: "//a:one\n", stderr: "" };

const started = new Set();
afterEach(() => {
  for (const pid of started) if (isRunning(pid)) process.kill(pid, "SIGKILL");
  started.clear();
});

/** A process that has ended may stay in the table until something reaps it. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

async function until(condition) {
  while (!condition()) await sleep(20);
}

/** A workspace with a folder for sockets of its own. */
class Served extends Sandbox {
  env = { XDG_RUNTIME_DIR: new Sandbox().root };
  sockets = join(this.env.XDG_RUNTIME_DIR, `larkit-${process.getuid()}`);

  constructor(files = FILES) {
    super(files);
  }

  run(program, args, options) {
    const result = super.run(program, args, { ...options, env: { ...this.env, ...options?.env } });
    for (const [, pid] of result.stderr.matchAll(/with pid (\d+)/g)) started.add(Number(pid));
    return result;
  }

  start(...args) {
    const { status, stderr } = this.larkit(["server", "start", ...args]);
    expect([status, stderr]).toEqual([0, expect.stringContaining(`started a server for ${this.root}`)]);
    return Number(/pid (\d+)/.exec(stderr)[1]);
  }

  get answered() {
    return Number(/requests answered: (\d+)/.exec(this.larkit(["server", "status"]).stdout)?.[1]);
  }

  /** On a crowded machine, a client may rightly give up on the server. */
  warm(args, options) {
    const before = this.answered;
    for (let tries = 0; tries < 5; tries++) {
      const result = this.larkit(args, options);
      if (this.answered > before) return result;
    }
    throw new Error("the server was not used");
  }
}

test("a server starts only when asked, serves every folder of its workspace, and stops", async () => {
  const box = new Served();
  expect(box.larkit(["query", "//a:all"])).toEqual(ONE);
  expect(box.larkit(["server", "status"])).toEqual({
    status: 1,
    stdout: "",
    stderr: "no server runs for this workspace\n",
  });
  expect(fs.existsSync(box.sockets)).toBe(false);

  const pid = box.start();
  expect(box.larkit(["server", "start"], { cwd: "a" }).stderr).toContain(
    `already runs for ${box.root}, with pid ${pid}`,
  );
  expect(box.larkit(["server", "status"]).stdout.replace(/idle: \d+/, "idle: 0")).toBe(
    `pid: ${pid}\nroot: ${box.root}\nidle: 0 of 3600 seconds\nrequests answered: 0\n`,
  );
  expect(fs.statSync(box.sockets).mode & 0o777).toBe(0o700);
  expect(box.warm(["query", ":all"], { cwd: "a" })).toEqual(ONE);
  box.write("a/BUILD", 'filegroup(name = "two")\n');
  expect(box.warm(["query", ":all"], { cwd: "a" }).stdout).toBe("//a:two\n");

  expect(box.larkit(["server", "stop"]).stderr).toBe(`stopped the server with pid ${pid}\n`);
  await until(() => !isRunning(pid));
  expect(fs.readdirSync(box.sockets)).toEqual([]);
  expect(box.larkit(["server", "stop"]).status).toBe(0);
});

test("a warm run has the status, the bytes and the variables of a fresh one", () => {
  const box = new Served();
  box.start();
  for (const [args, env] of [
    [["verify"], { FORCE_COLOR: "1" }],
    [["verify"], {}],
    [["affected", "--files=a/BUILD", "-k"], {}],
    [["query", "//...", "--output=nothing"], {}],
  ])
    expect(box.warm(args, { env })).toEqual(box.larkit([...args, "--no-cache"], { env }));
});

test("what reads the client's input, writes files or asks for no cache stays in the client", () => {
  const box = new Served();
  box.start();
  expect(box.shell("echo //a:all | larkit query --query_file=/dev/stdin")).toEqual(ONE);
  expect(box.larkit(["affected", "--files", "-", "//a:all"], { input: "a/BUILD" }).stdout).toBe(ONE.stdout);
  box.larkit(["query", "//a:all", "--output_file=out.txt"]);
  box.larkit(["verify", "--fix"]);
  box.larkit(["verify", "--baseline=known.json", "--update-baseline"]);
  box.larkit(["query", "//a:all", "--no-cache"]);
  box.larkit(["query", "//a:all"], { env: { LARKIT_NO_CACHE: "1" } });
  expect([box.read("out.txt"), box.answered]).toEqual([ONE.stdout, 0]);
});

test("a command works alone beside a server that hangs or was killed, and the next start takes its place", async () => {
  const box = new Served();
  const pid = box.start();
  process.kill(pid, "SIGSTOP");
  expect(box.larkit(["query", "//a:all"])).toEqual(ONE);
  process.kill(pid, "SIGKILL");
  await until(() => !isRunning(pid));
  expect(box.larkit(["query", "//a:all"])).toEqual(ONE);
  expect(box.larkit(["server", "status"]).status).toBe(1);
  box.start();
  expect(box.warm(["query", "//a:all"])).toEqual(ONE);
});

test("a command works alone if the server dies in the middle of its request", () => {
  const box = new Served({
    ...FILES,
    "bin/git": '#!/bin/sh\n[ "$PPID" != "$SERVER" ] || kill -9 "$SERVER"\nexit 1\n',
  });
  box.shell("git init -q . && chmod +x bin/git");
  const env = { SERVER: String(box.start()), PATH: box.path("bin") };
  const args = ["affected", "--since=HEAD"];
  expect(box.larkit(args, { env })).toEqual(box.larkit([...args, "--no-cache"], { env }));
});

test("an answer that is cut short is no answer", () => {
  const answer = {
    status: 1,
    output: [
      ["stdout", Buffer.from("{\n")],
      ["stderr", Buffer.from([0xff])],
    ],
  };
  const whole = Buffer.concat([Buffer.from("\n\n"), encodeAnswer(answer)]);
  expect(decodeAnswer(whole)).toEqual(answer);
  for (let length = 0; length < whole.length; length++)
    expect(decodeAnswer(whole.subarray(0, length))).toBeUndefined();
});

test("another build does not use the server, and its start replaces it", async () => {
  const box = new Served();
  const pid = box.start();
  const copy = new Sandbox();
  for (const name of ["larkit.js", "command-server.js", "command-query.js"])
    copy.write(`dist/${name}`, fs.readFileSync(join(dirname(LARKIT), name), "utf8"));
  fs.symlinkSync(join(dirname(LARKIT), "../models"), copy.path("models"));
  const other = (...args) => box.run(process.execPath, [copy.path("dist/larkit.js"), ...args]);
  expect(other("query", "//a:all")).toEqual(ONE);
  expect(other("server", "status")).toMatchObject({
    stdout: expect.stringContaining("answered: 0"),
    stderr: expect.stringContaining("another build"),
  });
  expect(other("server", "start").stderr).toContain("started");
  await until(() => !isRunning(pid));
});

test("a server ends when it is idle, and when its workspace or its socket is gone", async () => {
  const [idle, deleted, unplugged] = [new Served(), new Served(), new Served()];
  const pids = [idle.start("--idle-timeout=2"), deleted.start(), unplugged.start()];
  fs.rmSync(deleted.root, { recursive: true });
  fs.rmSync(unplugged.sockets, { recursive: true });
  await until(() => !pids.some(isRunning));
  expect([idle, deleted].flatMap(({ sockets }) => fs.readdirSync(sockets))).toEqual([]);
});

test("starts at the same moment come to one server", async () => {
  const box = new Served();
  const { stderr } = box.shell("for n in 1 2 3; do larkit server start & done; wait");
  expect(stderr.match(/with pid/g)).toHaveLength(3);
  await until(() => [...started].filter(isRunning).length === 1);
  expect(box.warm(["query", "//a:all"])).toEqual(ONE);
});

test("`run` stays in the foreground, and takes its socket along when it is interrupted", async () => {
  const box = new Served();
  const child = spawn(process.execPath, [LARKIT, "server", "run"], {
    cwd: box.root,
    env: box.env,
    stdio: "ignore",
  });
  started.add(child.pid);
  await until(() => box.answered === 0);
  expect(box.larkit(["server", "run"]).stderr).toContain("a server already runs");
  child.kill("SIGINT");
  await until(() => child.exitCode === 0);
  expect(fs.readdirSync(box.sockets)).toEqual([]);
});

test("a folder of sockets that others can enter, or that is a link, is neither used nor served from", () => {
  const box = new Served();
  box.start();
  const refusal = { status: 2, stdout: "", stderr: expect.stringContaining("mode 700, and no link") };
  fs.chmodSync(box.sockets, 0o755);
  expect(box.larkit(["query", "//a:all"])).toEqual(ONE);
  expect(box.larkit(["server", "start"])).toEqual(refusal);
  fs.chmodSync(box.sockets, 0o700);
  expect(box.answered).toBe(0);

  const linked = new Served();
  fs.symlinkSync(box.sockets, linked.sockets);
  expect(linked.larkit(["server", "start"])).toEqual(refusal);
});

test("a folder whose path is too long for a socket is passed over", () => {
  const box = new Served();
  box.env = {
    XDG_RUNTIME_DIR: join(box.env.XDG_RUNTIME_DIR, "x".repeat(80)),
    TMPDIR: box.env.XDG_RUNTIME_DIR,
  };
  box.start();
  expect(fs.readdirSync(box.sockets)).toHaveLength(1);
});

test("start says what stands in its way", () => {
  const box = new Served();
  const complaint = (args, options) => box.larkit(["server", ...args], options).stderr;
  expect(complaint(["start"], { env: { XDG_RUNTIME_DIR: box.path("a") } })).toContain(
    "would lie in the workspace",
  );
  expect(complaint(["strat"])).toContain("did you mean `start`?");
  expect(complaint([])).toContain("takes one word");
  expect(complaint(["start", "--idle-timeout=0"])).toContain("a whole number from 1");
  const asWindows = box.run(process.execPath, [
    "--import",
    `data:text/javascript,Object.defineProperty(process, "platform", { value: "win32" })`,
    LARKIT,
    "server",
    "start",
  ]);
  expect(asWindows.stderr).toContain("does not run on Windows");
  expect(new Served({}).larkit(["server", "start"]).stderr).toContain("is in no Bazel workspace");
});

/** Times the language server after edits, beside a cold `larkit verify` and Node's own start, and reads its memory. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import type { CompletionList } from "vscode-languageserver";
import { loadWorkspace } from "../../src/project/load-workspace";
import { Project } from "../../src/project/project";
import type { Package } from "../../src/workspace/graph/package";
import { matchPattern } from "../../src/workspace/graph/patterns";
import { Random } from "../compare/random";
import { LARKIT } from "../reference";
import { EditorClient, endOf } from "../testing/editor-client";
import { writeFiles } from "../testing/scratch";
import { largeWorkspace } from "./large-workspace";
import { median, quantile } from "./measure";

const FILES = 10;
const EDITS = { early: 100, late: 2000 };
/** On this signal the server collects its garbage, and says how much of its heap is in use. */
const PROBE = `process.on("SIGUSR2", () => { gc(); gc(); console.error(process.memoryUsage().heapUsed); })`;

export async function benchEditor(folders: readonly string[], runs: number): Promise<void> {
  for (const folder of folders) await benchIn(basename(folder), resolve(folder), runs);
  const root = realpathSync(mkdtempSync(join(tmpdir(), "larkit-bench-")));
  try {
    writeFiles(root, largeWorkspace(5000));
    await benchIn("50,000 targets", root, runs);
  } finally {
    rmSync(root, { recursive: true });
  }
}

async function benchIn(title: string, root: string, runs: number): Promise<void> {
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const cold = async (args: string[]): Promise<number> => {
    const times: number[] = [];
    while (times.length < runs)
      times.push(await timed(() => spawnSync(process.execPath, args, { cwd: root, env, stdio: "ignore" })));
    return median(times);
  };
  const { workspace } = loadWorkspace(new Project({ start: root }), { command: "query" });
  const packages = matchPattern(workspace, "//...", "").packages.filter(({ rules }) => rules.length > 0);
  const chosen = new Random(1).shuffled(packages).slice(0, FILES);
  const [verify, start] = [await cold([LARKIT, "verify"]), await cold(["-e", ""])];

  const client = await new EditorClient(root, [
    "--expose-gc",
    "--import",
    `data:text/javascript,${PROBE}`,
  ]).start();
  for (const { buildFile } of chosen) await client.checked(buildFile.path);
  const typist = new Typist(client, chosen);
  const early = await typist.edit(EDITS.early);
  const before = await heapOf(client);
  const late = await typist.edit(EDITS.late - EDITS.early);
  const after = await heapOf(client);
  await client.connection.sendRequest("workspace/symbol", { query: "no such name" });
  const loaded = await typist.edit(EDITS.early);
  await client.stop();

  const spread = (times: number[]): string =>
    `${median(times).toFixed(1)} ms (nine in ten within ${quantile(times, 0.9).toFixed(1)})`;
  const lines = ({ findings, completions }: Times): string =>
    `    all findings: ${spread(findings)}, ${(verify / median(findings)).toFixed(0)} times sooner than a cold verify
    a completion: ${spread(completions)}, ${(median(completions) / start).toFixed(2)} of Node's start`;
  const all = {
    findings: [...early.findings, ...late.findings],
    completions: [...early.completions, ...late.completions],
  };
  console.log(`The language server on ${title}; a cold verify takes ${verify.toFixed(0)} ms, and Node's start ${start.toFixed(1)} ms
  after an edit, with ${chosen.length} files open\n${lines(all)}
  the same, once every package is loaded\n${lines(loaded)}
  heap after ${EDITS.early} and ${EDITS.late} edits: ${(before / 1e6).toFixed(1)} and ${(after / 1e6).toFixed(1)} MB, ${(after / before).toFixed(2)} times as much`);
}

interface Times {
  readonly findings: number[];
  readonly completions: number[];
}

/** In each file in turn, it types half a label, and then a whole one that is wrong. */
class Typist {
  private count = 0;

  constructor(
    private readonly client: EditorClient,
    private readonly packages: readonly Package[],
  ) {}

  async edit(edits: number): Promise<Times> {
    const { client, packages } = this;
    const times: Times = { findings: [], completions: [] };
    for (let done = 0; done < edits; done += 2) {
      const {
        buildFile: { path },
        id,
        source,
      } = packages[this.count++ % packages.length] ?? fail("no package has a rule");
      const text = `${source.text}\nfilegroup(\n    name = "edit_${this.count}",\n    srcs = ["${id.text}:`;
      times.completions.push(
        await timed(async () => {
          client.type(path, text);
          const { items } = await client.ask<CompletionList>("completion", path, { position: endOf(text) });
          if (items.length === 0) fail(`nothing is completed in ${path}`);
        }),
      );
      times.findings.push(
        await timed(async () => {
          const found = await client.checked(path, `${text}missing"],\n)\n`);
          if (!found.some(({ message }) => message.includes("`missing`")))
            fail(`the mistake in ${path} is not found`);
        }),
      );
    }
    return times;
  }
}

function fail(message: string): never {
  throw new Error(message);
}

function heapOf({ process: server }: EditorClient): Promise<number> {
  return new Promise((done) => {
    server.stderr.once("data", (chunk) => done(Number(chunk)));
    server.kill("SIGUSR2");
  });
}

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

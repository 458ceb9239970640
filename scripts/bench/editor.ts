/** Times the language server after edits, beside a cold `larkit verify` and Node's own start, and reads its memory. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { loadWorkspace } from "../../src/project/load-workspace";
import { Project } from "../../src/project/project";
import { matchPattern } from "../../src/workspace/graph/patterns";
import { Random } from "../compare/random";
import { LARKIT } from "../reference";
import { EditorClient } from "../testing/editor-client";
import { writeFiles } from "../testing/scratch";
import { largeWorkspace } from "./large-workspace";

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
  const [findings, completions, heaps] = [[], [], []] as [number[], number[], number[]];
  for (const { buildFile } of chosen) await client.checked(buildFile.path);
  for (let edit = 1; edit <= EDITS.late; edit++) {
    const { buildFile, id } = chosen[edit % chosen.length] ?? chosen[0] ?? fail(root);
    const text = `${readFileSync(join(root, buildFile.path), "utf8")}\nfilegroup(\n    name = "edit_${edit}",\n    srcs = ["${id.text}:`;
    if (edit % 2 === 0)
      completions.push(
        await timed(() => client.askAt("completion", buildFile.path, `${text.replaceAll("|", "+")}|`)),
      );
    else findings.push(await timed(() => client.checked(buildFile.path, `${text}missing"],\n)\n`)));
    if (edit === EDITS.early || edit === EDITS.late) heaps.push(await heapOf(client));
  }
  await client.stop();

  const [early = 0, late = 0] = heaps;
  const spread = (times: number[]): string =>
    `${median(times).toFixed(1)} ms (nine in ten within ${median(times, 0.9).toFixed(1)})`;
  console.log(`The language server on ${title}, with ${chosen.length} files open
  all findings after an edit: ${spread(findings)}; a cold verify: ${verify.toFixed(0)} ms; ${(verify / median(findings)).toFixed(1)} times sooner
  a completion after an edit: ${spread(completions)}; Node's start: ${start.toFixed(1)} ms; ${(median(completions) / start).toFixed(2)} of that
  heap after ${EDITS.early} and ${EDITS.late} edits: ${(early / 1e6).toFixed(1)} and ${(late / 1e6).toFixed(1)} MB; ${(late / early).toFixed(2)} times as much`);
}

function fail(root: string): never {
  throw new Error(`${root} has no package with a rule`);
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

function median(times: readonly number[], share = 0.5): number {
  return times.toSorted((a, b) => a - b)[Math.floor(times.length * share)] ?? NaN;
}

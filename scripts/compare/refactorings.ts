/** Refactors copies of real workspaces through the command line, and checks the results by other means than the proof. */
import { cpSync, existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { WORKSPACE_MARKERS } from "../../src/bazel/file-kinds";
import { PROVED_FIXES } from "../../src/lint/settings";
import { findWorkspace } from "../../src/project/open-workspace";
import { Project } from "../../src/project/project";
import type { Diagnostic } from "../../src/text/diagnostic";
import { inScratchFolder } from "../testing/scratch";
import { runBazel, runLarkit } from "./bazel";
import type { Random } from "./random";
import { declarationsIn } from "./workspaces";

export interface Tally {
  done: number;
  readonly refusals: string[];
  readonly faults: string[];
}

function onCopy<T>(root: string, work: (copy: string) => T): T {
  return inScratchFolder((scratch) => {
    const copy = join(scratch, basename(root));
    cpSync(root, copy, { recursive: true, verbatimSymlinks: true });
    return work(copy);
  });
}

function findings(cwd: string, args: readonly string[]): Diagnostic[] {
  const { stdout, stderr } = runLarkit(cwd, [...args, "--format=json"]);
  if (stdout === "") throw new Error(stderr);
  return (JSON.parse(stdout) as { diagnostics: Diagnostic[] }).diagnostics;
}

function move(cwd: string, old: string, wanted: string, tally: Tally): boolean {
  const { status, stderr } = runLarkit(cwd, ["refactor", "move", old, wanted]);
  if (status === 0) tally.done++;
  else
    (status === 1 ? tally.refusals : tally.faults).push(
      `${old} to ${wanted}: ${stderr.split("\n")[0] ?? ""}`,
    );
  return status === 0;
}

/** Renames calls with a literal name, one after another. `verify` must then find no more errors in any file. */
export function seededRenames(root: string, count: number, random: Random): Tally {
  return onCopy(root, (cwd) => {
    const tally: Tally = { done: 0, refusals: [], faults: [] };
    const errors = (): Diagnostic[] =>
      findings(cwd, ["verify", "--all-branches"]).filter(({ severity }) => severity === "error");
    const known = errors().map(({ path, rule }) => `${path} ${rule}`);
    for (const { label } of random
      .shuffled(declarationsIn(findWorkspace(new Project({ start: cwd }))))
      .slice(0, count))
      move(cwd, label, label.replace(":", ":new_"), tally);
    for (const { path, rule, line, message } of errors()) {
      const at = known.indexOf(`${path} ${rule}`);
      if (at < 0) tally.faults.push(`${path}:${line}: ${message}`);
      else known.splice(at, 1);
    }
    return tally;
  });
}

/** Each rule of `--output=build` by its label, as lines without places. The order within a list does not count. */
function rulesOf(output: string, root: string, rename: (text: string) => string): Map<string, string[]> {
  const rules = output.matchAll(/^# (.*)\/BUILD[^/\n]*\n(\w+\()\n {2}name = "(.*)",\n([^]*?)^\)$/gm);
  const sorted = (line: string): string =>
    line.replace(/\[("[^\]]*")\]/g, (_, items: string) => `[${items.split(", ").sort().join(", ")}]`);
  return new Map(
    Array.from(rules, ([, folder = "", kind = "", name = "", body = ""]) => [
      rename(`"//${folder.slice(root.length + 1)}:${name}"`),
      [
        kind,
        ...rename(body)
          .split("\n")
          .filter((line) => !line.startsWith("  generator_")),
      ].map(sorted),
    ]),
  );
}

/** Renames and moves in turn, then moves a package. After each, Bazel must see just that change, and no new error. */
export function movesBesideBazel(wrapper: string, root: string, count: number, random: Random): Tally {
  return onCopy(root, (cwd) => {
    const tally: Tally = { done: 0, refusals: [], faults: [] };
    const ask = (): { stdout: string; errors: number } => {
      const { stdout, stderr } = runBazel(wrapper, cwd, ["query", "//...", "--output=build", "--keep_going"]);
      return { stdout, errors: stderr.match(/^ERROR: /gm)?.length ?? 0 };
    };
    let before = ask();
    const step = (old: string, wanted: string, rename: (text: string) => string, mayDiffer: RegExp): void => {
      if (!move(cwd, old, wanted, tally)) return;
      const after = ask();
      const [expected, found] = [
        rulesOf(before.stdout, cwd, rename),
        rulesOf(after.stdout, cwd, (text) => text),
      ];
      const textOf = (lines?: readonly string[]): string | undefined =>
        lines?.filter((line) => !mayDiffer.test(line)).join("\n");
      const differing = [...new Set([...expected.keys(), ...found.keys()])].filter(
        (label) => textOf(expected.get(label)) !== textOf(found.get(label)),
      );
      if (expected.size === 0) tally.faults.push("Bazel listed no rules");
      if (differing.length > 0)
        tally.faults.push(`${old} to ${wanted} changed ${differing.slice(0, 5).join(", ")}`);
      if (after.errors > before.errors) tally.faults.push(`${old} to ${wanted} brought an error`);
      before = after;
    };
    const all = random.shuffled(declarationsIn(findWorkspace(new Project({ start: cwd }))));
    all.slice(0, count).forEach(({ label, folder }, at) => {
      const home = at % 2 === 0 ? folder : random.pick(all).folder;
      const wanted = `//${home}:new_${label.replace(/.*:/, "")}`;
      const mayDiffer = home === folder ? /^$/ : /^ {2}(visibility|licenses) =/;
      step(label, wanted, (text) => text.replaceAll(`"${label}"`, `"${wanted}"`), mayDiffer);
    });
    const { folder } = random.pick(all.filter((each) => each.folder.includes("/")));
    const rename = (text: string): string =>
      text
        .replaceAll(`"//${folder}:`, `"//moved/${folder}:`)
        .replaceAll(`"//${folder}/`, `"//moved/${folder}/`);
    step(`//${folder}/...`, `//moved/${folder}/...`, rename, /^ {2}visibility =/);
    return tally;
  });
}

/** How many findings of the rules with proved fixes there are before and after `--fix`, and whose graph changed. */
export function dampFixes(root: string): { before: number; after: number; changed: string[] } {
  return onCopy(root, (cwd) => {
    const lint = ["lint", `--select=${PROVED_FIXES.join()}`];
    const found = findings(cwd, lint);
    const rootOf = (path: string): string =>
      path === cwd || WORKSPACE_MARKERS.some((name) => existsSync(join(path, name)))
        ? path
        : rootOf(dirname(path));
    const roots = [...new Set(found.map(({ path }) => rootOf(dirname(join(cwd, path)))))];
    const graphs = (): string[] =>
      roots.map((each) => {
        const { stdout } = runLarkit(each, ["query", "//...", "--output=build", "--keep_going"]);
        return [...rulesOf(stdout, each, (text) => text)].sort().join("\n");
      });
    const old = graphs();
    const after = findings(cwd, [...lint, "--fix"]).length;
    const now = graphs();
    return {
      before: found.length,
      after,
      changed: roots.filter((_, at) => old[at] !== now[at] || old[at] === ""),
    };
  });
}

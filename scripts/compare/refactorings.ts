/** Refactors copies of real workspaces through the command line, and checks the results by other means than the proof. */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { WORKSPACE_MARKERS } from "../../src/bazel/file-kinds";
import { BAZEL_GLOBALS } from "../../src/bazel/globals";
import { PROVED_FIXES } from "../../src/lint/settings";
import { loadWorkspace } from "../../src/project/load-workspace";
import { findWorkspace } from "../../src/project/open-workspace";
import { Project } from "../../src/project/project";
import type { Diagnostic } from "../../src/text/diagnostic";
import { inScratchFolder } from "../testing/scratch";
import { runBazel, runLarkit } from "./bazel";
import type { Random } from "./random";
import { declarationsIn, type Declaration } from "./workspaces";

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

/** Gives what the run said, or undefined if it was not made. */
function refactor(cwd: string, args: readonly string[], tally: Tally): string | undefined {
  const { status, stderr } = runLarkit(cwd, ["refactor", ...args]);
  if (status === 0) tally.done++;
  else
    (status === 1 ? tally.refusals : tally.faults).push(`${args.join(" ")}: ${stderr.split("\n")[0] ?? ""}`);
  return status === 0 ? stderr : undefined;
}

function move(cwd: string, old: string, wanted: string, tally: Tally): boolean {
  return refactor(cwd, ["move", old, wanted], tally) !== undefined;
}

interface Rename {
  readonly args: readonly string[];
  /** This is an extended regular expression for `grep`. */
  readonly old: string;
}

function targetRename({ label }: Declaration): Rename {
  const escaped = label.replace(/[.+]/g, "\\$&");
  // After a repository's name, a label may be another repository's.
  return {
    args: ["move", label, label.replace(":", ":new_")],
    old: `(^|[^A-Za-z0-9_.-])${escaped}([^A-Za-z0-9_./+-]|$)`,
  };
}

/** A search cannot tell two symbols of one name apart, so this takes the public functions whose name nothing else has. */
function symbolRenames(cwd: string): Rename[] {
  const { workspace } = loadWorkspace(new Project({ start: cwd }), { command: "query" });
  const layout = workspace.layoutOf(workspace.main);
  const all = grep(cwd, "^ *(def +[A-Za-z_]+[A-Za-z0-9_]*\\(|[A-Za-z_]+[A-Za-z0-9_]* = )");
  const nameIn = (line: string): string => /^[^:]*:\d+: *(?:def +)?(\w+)/.exec(line)?.[1] ?? "";
  const counts = new Map<string, number>();
  for (const name of all.map(nameIn)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const others = grep(cwd, '^load\\("@|\\.[a-z]\\w*_|[a-z]_\\w* = |^ *(for|def) ').filter((line) =>
    /^[^:]*(\.bzl|BUILD|\.bazel):/.test(line),
  );
  const bound = /(?<=\.|\bfor |= "|def \w+\(.*)\w+|\w+(?= = )/g;
  const taken = new Set(others.flatMap((line) => line.match(bound) ?? []));
  return all.flatMap((line) => {
    const [, path, name = ""] = /^([^:]*\.bzl):\d+:def ([a-z]\w*_\w+)\(/.exec(line) ?? [];
    if (
      path === undefined ||
      counts.get(name) !== 1 ||
      taken.has(name) ||
      layout?.isIgnored(dirname(path)) ||
      BAZEL_GLOBALS.build.has(name)
    )
      return [];
    return [
      {
        args: ["rename-symbol", path, name, `new_${name}`],
        old: `(^|[^A-Za-z0-9_-])${name}([^A-Za-z0-9_-]|$)`,
      },
    ];
  });
}

/** Gives `path:line:text` for each line of a text file that matches. */
function grep(cwd: string, pattern: string): string[] {
  const { stdout } = spawnSync("grep", ["-rnIE", "--exclude-dir=.git", pattern, "."], {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  return stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => line.slice(2));
}

/**
 * Renames calls with a literal name, and up to a third as many functions, one after another. A search for each old name
 * must find only the lines that the run listed, and in the end `verify` must find no more errors in any file.
 */
export function seededRenames(root: string, count: number, random: Random): Tally {
  return onCopy(root, (cwd) => {
    const tally: Tally = { done: 0, refusals: [], faults: [] };
    const errors = (): Diagnostic[] =>
      findings(cwd, ["verify", "--all-branches"]).filter(({ severity }) => severity === "error");
    const known = errors().map(({ path, rule }) => `${path} ${rule}`);
    const symbols = random.shuffled(symbolRenames(cwd)).slice(0, count / 3);
    const targets = random
      .shuffled(declarationsIn(findWorkspace(new Project({ start: cwd }))))
      .map(targetRename);
    for (const { args, old } of [...symbols, ...targets].slice(0, count)) {
      const said = refactor(cwd, args, tally);
      const found = said === undefined ? [] : grep(cwd, old);
      for (const line of found.filter((each) => !said?.includes(/^[^:]*:\d+:/.exec(each)?.[0] ?? "")))
        tally.faults.push(`${args.join(" ")} did not list ${line.slice(0, 200)}`);
    }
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

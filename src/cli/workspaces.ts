/** What the commands that load a workspace share. */
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { FLAG_DEFAULTS, VALUED_FLAGS } from "../bazel/flag-names";
import type { Flags } from "../bazel/flags";
import { Failure } from "../host/failure";
import { findWorkspace, type WorkspaceOnDisk } from "../host/open-workspace";
import type { Diagnostic } from "../text/diagnostic";
import { didYouMean, plural } from "../text/spelling";
import { blindSpotsOf } from "../workspace/blind-spots";
import { Workspace } from "../workspace/workspace";
import { Status, type Options, type Values } from "./command";
import { renderDiagnostic } from "./reporters/text";
import { printable, type Stream, type Terminal } from "./terminal";

export const RC_OPTIONS = {
  bazelrc: { value: "FILE", collects: true, help: "Also read this file, after the workspace's .bazelrc" },
  home_rc: { help: "Also read .bazelrc in your home folder" },
  system_rc: { help: "Also read the system's bazelrc" },
  noworkspace_rc: { help: "Do not read the workspace's .bazelrc" },
} as const;

export const WORKSPACE_OPTIONS = {
  strict: { help: "Fail if anything could not be seen" },
  ...RC_OPTIONS,
} as const;

export const LOADING_FLAGS = [
  ["--override_repository=NAME=DIR", "Take a repository from this folder"],
  ["--deleted_packages=PATH,...", "Pass over these BUILD files"],
  ["--config=NAME", "Add the flags of a config"],
] as const;

/** They have no bearing here, but scripts pass them to Bazel. */
const IDLE_FLAGS =
  /^(incompatible_|experimental_|enable_|show_|ui_|proto:|graph:|xml:|remote_|bes_|(color|curses|announce_rc|lockfile_mode|logging|tool_tag|registry|repo_env|fetch|loading_phase_threads|repository_cache|infer_universe_scope|order_results|strict_test_suite|include_aspects|aspect_deps|check_bzl_visibility|override_module|inject_repository|vendor_dir)$)/;

export interface Opened extends WorkspaceOnDisk {
  readonly workspace: Workspace;
  /** The words that are no flags. */
  readonly operands: readonly string[];
}

export function openWorkspace(
  command: string,
  words: readonly string[],
  values: Values<typeof RC_OPTIONS>,
): Opened {
  const found = findWorkspace(".");
  const system =
    process.platform === "win32"
      ? join(process.env["ProgramData"] ?? "", "bazel.bazelrc")
      : "/etc/bazel.bazelrc";
  const named = (values.bazelrc ?? [])
    .filter((path) => path !== "/dev/null")
    .map((path) => resolve(path).replaceAll("\\", "/"));
  const missing = named.find((path) => found.files.read(path) === null);
  if (missing !== undefined) throw new Failure(`there is no file ${missing}`);
  const optional = [
    values.system_rc && system,
    !values.noworkspace_rc && ".bazelrc",
    values.home_rc && join(homedir(), ".bazelrc"),
  ];
  const rcFiles = [...optional.flatMap((path) => (path ? path.replaceAll("\\", "/") : [])), ...named];
  const options = { ...found.options, command, flags: words, rcFiles };
  const workspace = new Workspace(found.files, options);
  for (const { word, value } of workspace.flags.every("override_repository")) {
    const [, path = ""] = /=(?:%workspace%\/?)?(.*)/s.exec(value) ?? [];
    if (!word.place && (!value.includes("=") || !found.files.list(path)))
      throw new Failure(
        `\`--override_repository\` takes NAME=DIR, with a folder that exists, and not \`${value}\``,
      );
  }
  return { ...found, options, workspace, operands: workspace.flags.operands.map(({ text }) => text) };
}

/**
 * Those of `.bazelrc` may be for other commands. A command that takes the flags of a build cannot know them all,
 * so it rejects only what looks like a misspelling of its own.
 */
export function rejectOtherFlags(
  { all }: Flags,
  listed: readonly (readonly [string, string])[],
  own: Options,
  takesBuildFlags = false,
): void {
  const known = listed.flatMap(([usage]) =>
    Array.from(usage.matchAll(/--(?:no(?!dep_))?([\w:]+)/g), ([, name = ""]) => name),
  );
  const spellings = [...known, ...known.map((name) => `no${name}`), ...Object.keys(own)].map(
    (name) => `--${name}`,
  );
  for (const { name, word } of all) {
    if (word.place || known.includes(name) || IDLE_FLAGS.test(name)) continue;
    const written = word.text.replace(/=.*/s, "");
    const suggestion = didYouMean(written, spellings);
    const mayBeBazels =
      suggestion === "" || VALUED_FLAGS.has(name) || FLAG_DEFAULTS.has(name) || /^[/@:]/.test(name);
    if (!takesBuildFlags || !mayBeBazels) throw new Failure(`unknown option \`${written}\`${suggestion}`);
  }
}

const LINES_PER_WRITE = 2000;

export async function writeLines(lines: Iterable<string>, out: Stream, ending = "\n"): Promise<void> {
  let chunk: string[] = [];
  const flush = (): Promise<void> =>
    out.writeAndWait(chunk.map((line) => (out.isTerminal ? printable(line) : line) + ending).join(""));
  for (const line of lines) {
    if (chunk.push(line) < LINES_PER_WRITE) continue;
    await flush();
    chunk = [];
  }
  await flush();
}

/** Whether the answer should still be given. */
export function reportErrors(
  errors: readonly Diagnostic[],
  { flags }: Workspace,
  { err }: Terminal,
): boolean {
  for (const error of errors) err.write(`${renderDiagnostic(error, err)}\n`);
  const goesOn = flags.isOn("keep_going");
  if (errors.length > 0)
    err.write(
      `${plural(errors.length, "error")}; ${goesOn ? "the answer may be incomplete" : "`--keep_going` answers from what is sound"}\n`,
    );
  return errors.length === 0 || goesOn;
}

const MOST_NAMED = 8;

export function reportBlindSpots(
  workspace: Workspace,
  isStrict: boolean | undefined,
  { err }: Terminal,
): Status {
  const { repositories, partialPackages } = blindSpotsOf(workspace);
  const some = (names: readonly string[]): string =>
    printable(names.slice(0, MOST_NAMED).join(", ")) +
    (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "");
  const title = isStrict ? err.paint("red", "error") : err.paint("cyan", "note");
  if (repositories.length > 0) {
    err.write(`${title}: not on disk, and so not seen: ${some(repositories)}\n`);
    err.write(
      `  supply one with \`--override_repository=NAME=DIR\` or the setting \`repositories\`, or let Bazel fetch them\n`,
    );
  }
  if (partialPackages.length > 0) {
    const causes = new Set(
      workspace.loadedPackages.flatMap(({ id, blindSpots }) =>
        id.repository.facts.files ? [...blindSpots] : [],
      ),
    );
    err.write(
      `${title}: ${plural(partialPackages.length, "package")} may have more targets than were seen: ${some(partialPackages)}\n`,
    );
    err.write(`  because of what is not known of ${some([...causes].filter(Boolean).sort())}\n`);
  }
  return isStrict && repositories.length + partialPackages.length > 0 ? Status.Found : Status.Fine;
}

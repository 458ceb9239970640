/** Which of Bazel's own flags a command takes. */
import type { Flags } from "../../bazel/flags/flags";
import { flagNames, rowOfFlag } from "../../bazel/flags/known-flags";
import { closestWord, isSlipFor } from "../../text/spelling";
import type { BazelFlag, Options } from "../command";
import { unknownOption } from "./arguments";

export const LOADING_FLAGS = [
  ["--override_repository=NAME=DIR", "Take a repository from this folder"],
  ["--deleted_packages=PATH,...", "Pass over these BUILD files"],
  ["--config=NAME", "Add the flags of a config"],
] as const;

/** These flags have no bearing here, but scripts pass them to Bazel. */
const IDLE_FLAGS =
  /^(incompatible_|experimental_|enable_|show_|ui_|proto:|graph:|xml:|remote_|bes_|(color|curses|announce_rc|lockfile_mode|logging|tool_tag|registry|repo_env|fetch|loading_phase_threads|repository_cache|infer_universe_scope|order_results|strict_test_suite|include_aspects|aspect_deps|check_bzl_visibility|override_module|inject_repository|vendor_dir)$)/;

/**
 * The flags of `.bazelrc` may be for other commands. A command that takes the flags of a build cannot know them all,
 * so it rejects only what looks like a misspelling of its own or of Bazel's.
 */
export function rejectOtherFlags(
  { all }: Flags,
  listed: readonly BazelFlag[],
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
    if (!takesBuildFlags) throw unknownOption(written, spellings);
    if (rowOfFlag(name) || /^[/@:]/.test(name)) continue;
    const meant = flagNames().find((each) => isSlipFor(name, each));
    if (meant !== undefined || closestWord(written, spellings) !== undefined)
      throw unknownOption(written, [...spellings, ...(meant ? [`--${meant}`, `--no${meant}`] : [])]);
  }
}

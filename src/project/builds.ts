/** Splits one command into the builds that `--platforms=A,B` and `--each-config` ask for. */
import { splitFlags } from "../bazel/flags/flag-words";
import { Flags } from "../bazel/flags/flags";
import { LoadedWorkspace } from "../workspace/workspace";
import type { Opened } from "./load-workspace";

export interface Build {
  /** The flags that tell it from the others. */
  readonly name: string;
  /** Throws a `FlagError` for a wrong flag, or a `SourceError` if that is in a file. */
  readonly open: () => { readonly workspace: LoadedWorkspace; readonly flags: Flags };
}

/** A build that differs in one of these cannot share the others' loading. */
const READ_BY_LOADING =
  /^(override_|inject_repository|deleted_packages|vendor_dir|enable_(bzlmod|workspace)|ignore_dev_dependency|check_bzl_visibility|incompatible_|experimental_)/;
/** The lines of these apply to `bazel build`. */
const COMMANDS = ["always", "common", "build"];

/** It gives none if the command asks for just one build. */
export function buildsOf(opened: Opened, eachConfig: boolean): Build[] {
  const { flags: given, operands } = splitFlags(
    (opened.options.flags ?? []).map((text) => ({ text, place: null })),
  );
  const platforms =
    given
      .findLast(({ name }) => name === "platforms")
      ?.value?.split(",")
      .filter(Boolean) ?? [];
  if (!eachConfig && platforms.length < 2) return [];
  const named = given.filter(({ name }) => name === "config").map(({ value }) => `--config=${value ?? ""}`);
  const shared = given
    .filter(({ name }) => !(eachConfig && name === "config"))
    .map(({ name, value, word, isNegated }) =>
      isNegated || /^--[^=]*=/.test(word.text) ? word.text : `--${name}=${value ?? ""}`,
    );
  const ofConfigs =
    named.length > 0
      ? named.map((flag) => [flag])
      : [[], ...configsIn(opened).map((name) => [`--config=${name}`])];
  const ofPlatforms =
    platforms.length < 2 ? [[]] : [...new Set(platforms)].map((label) => [`--platforms=${label}`]);
  return (eachConfig ? ofConfigs : [[]]).flatMap((config) =>
    ofPlatforms.map((platform) => {
      const own = [...config, ...platform];
      const words = [...config, ...shared, ...platform, "--", ...operands.map(({ text }) => text)];
      return { name: own.join(" ") || "no config", open: () => open(opened, words) };
    }),
  );
}

/** By custom, a name that starts with `_` is that of a part of other configs. */
function configsIn({ workspace }: Opened): string[] {
  const lines = workspace.rcFiles.lines.filter(({ command }) => COMMANDS.includes(command));
  return [...new Set(lines.flatMap(({ config }) => config ?? []))].filter((name) => !name.startsWith("_"));
}

function open({ workspace, files, options }: Opened, words: readonly string[]): ReturnType<Build["open"]> {
  const flags = new Flags(workspace.rcFiles.lines, "build", words, options.host ?? "linux");
  const ofLoading = ({ final }: Flags): string =>
    JSON.stringify(
      final.filter(({ name }) => READ_BY_LOADING.test(name)).map(({ name, value }) => [name, value]),
    );
  if (ofLoading(flags) === ofLoading(workspace.flags)) return { workspace, flags };
  return { workspace: new LoadedWorkspace(files, { ...options, flags: words }), flags };
}

import { COMMAND_PARENTS } from "../../bazel/flags/flag-names";
import type { Flag } from "../../bazel/flags/flags";
import { Failure } from "../../host/failure";
import { didYouMean } from "../../text/spelling";
import { checkRcFiles } from "../../verify/bazelrc-expansion";
import { defineCommand, Status } from "../command";
import { openWorkspace, RC_OPTIONS } from "../options/workspace";
import { toJson } from "../reporters/json";
import { renderDiagnostic } from "../reporters/text";
import { printable } from "../terminal";

const WIDEST_COLUMN = 60;

export default defineCommand({
  operands: "COMMAND [BAZEL FLAGS]",
  description: `Shows the flags that a Bazel command would run with: the final value of each, and the line of a
.bazelrc file and the configs that it came from.`,
  options: {
    overridden: { help: "Also show the values that a later flag overrides" },
    format: { value: "FORMAT", choices: ["text", "json"], help: "Show as" },
    ...RC_OPTIONS,
  },
  firstWords: [...COMMAND_PARENTS.keys()],
  bazelFlags: [["--config=NAME, and any other", "As they would be given to the command"]],
  examples: [
    ["larkit flags build --config=release", "What a config comes to"],
    ["larkit flags test -c dbg --overridden", "Which line wins"],
  ],
  run([command = "", ...words], values, { out, err }, project) {
    if (!COMMAND_PARENTS.has(command))
      throw new Failure(
        command === "" || command.startsWith("-")
          ? "`flags` first takes a command of Bazel's, such as `build`"
          : `Bazel has no command \`${command}\`${didYouMean(command, COMMAND_PARENTS.keys())}`,
      );
    const { flags, rcFiles } = openWorkspace(project, command, words, values).workspace;
    const final = new Set(flags.final);
    const records = (values.overridden ? flags.all : [...final]).map((flag) => ({
      name: flag.name,
      value: flag.value,
      ...originOf(flag),
      configs: flag.configs,
      overridden: !final.has(flag),
    }));
    for (const warning of checkRcFiles(rcFiles)) err.write(`${renderDiagnostic(warning, err)}\n`);
    const rows = records.map(({ name, value, path, line, configs, overridden }) => {
      const origin = [
        path === null ? "command line" : `${path}:${line ?? ""}`,
        configs.length > 0 && `config ${configs.join(" > ")}`,
        overridden && "overridden",
      ];
      return [printable(`--${name}=${value}`), printable(origin.filter(Boolean).join(", "))] as const;
    });
    const width = Math.max(
      0,
      ...rows.map(([flag]) => flag.length).filter((length) => length <= WIDEST_COLUMN),
    );
    out.write(
      values.format === "json"
        ? toJson({ version: 1, flags: records })
        : rows.map(([flag, origin]) => `${flag.padEnd(width)}  ${origin}\n`).join(""),
    );
    if (records.length === 0) err.write("no flag is set\n");
    return Promise.resolve(Status.Fine);
  },
});

function originOf({ word: { place } }: Flag): { path: string | null; line: number | null } {
  return { path: place?.source.path ?? null, line: place?.source.line(place.span.start) ?? null };
}

import { listOf } from "../text/spelling";
import type { Command, Options } from "./command";

export function overview(summaries: readonly (readonly [name: string, summary: string])[]): string {
  return `larkit: a toolkit for Bazel and Starlark files

Usage: larkit COMMAND [ARGUMENTS]

Commands:
${table(summaries)}

\`larkit COMMAND --help\` describes a command, and \`larkit --version\` prints the version.
Exit status: 0 all is well; 1 something was found or failed in your files;
2 wrong usage, bad settings or an I/O error.
`;
}

export function commandHelp(name: string, command: Command, options: Options): string {
  const rows = Object.entries(options).map(([flag, { help, value, choices, short }]) => {
    const usage = `${short ? `-${short}, ` : ""}--${flag}${value ? ` ${value}` : ""}`;
    return [usage, choices ? `${help}: ${listOf(choices, "or")}` : help] as const;
  });
  return `Usage: larkit ${[name, command.operands, "[OPTIONS]"].filter(Boolean).join(" ")}

${command.description}

Options:
${table(rows)}
${command.bazelFlags ? `\nFlags as in Bazel, also from .bazelrc:\n${table(command.bazelFlags)}\n` : ""}
Examples:
${table(command.examples)}
`;
}

export function table(rows: readonly (readonly [string, string, unknown?])[]): string {
  const width = Math.max(...rows.map(([first]) => first.length));
  return rows.map(([first, second]) => `  ${first.padEnd(width)}  ${second}`).join("\n");
}

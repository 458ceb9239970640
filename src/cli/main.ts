import { version } from "../../package.json";
import { Failure } from "../host/failure";
import { SourceError } from "../text/diagnostic";
import { didYouMean } from "../text/spelling";
import { parseArguments } from "./arguments";
import { Status, type Command } from "./command";
import { commandHelp, overview } from "./help";
import { renderDiagnostic } from "./reporters/text";
import { Terminal } from "./terminal";

interface Entry {
  readonly summary: string;
  /** A command's code runs only when it is the one asked for. */
  readonly load: () => Promise<{ default: Command }>;
}

const COMMANDS = new Map<string, Entry>([
  ["fmt", { summary: "Format files, as buildifier does", load: () => import("./commands/fmt") }],
  ["lint", { summary: "Report mistakes, and fix them", load: () => import("./commands/lint") }],
  [
    "check",
    { summary: "Check formatting and lint in one pass, for CI", load: () => import("./commands/check") },
  ],
  [
    "edit",
    { summary: "Edit BUILD files by command, as buildozer does", load: () => import("./commands/edit") },
  ],
  ["eval", { summary: "Run plain Starlark", load: () => import("./commands/eval") }],
  ["explain", { summary: "Describe a lint rule", load: () => import("./commands/explain") }],
  ["init", { summary: "Write a first settings file", load: () => import("./commands/init") }],
  ["ast", { summary: "Print a file's syntax tree as JSON", load: () => import("./commands/ast") }],
]);

const ALIASES = new Map([["format", "fmt"]]);

export async function main(args: readonly string[]): Promise<Status> {
  const terminal = new Terminal();
  try {
    return await dispatch(args, terminal);
  } catch (error) {
    if (error instanceof SourceError) {
      terminal.err.write(renderDiagnostic(error.diagnostic, terminal.err));
      return Status.Found;
    }
    if (error instanceof Failure) terminal.error(error.message);
    else terminal.bug((error as Error).stack ?? String(error));
    return Status.Failed;
  }
}

async function dispatch([name, ...args]: readonly string[], terminal: Terminal): Promise<Status> {
  if (name === "--version" || name === "-V") {
    terminal.out.write(`larkit ${version}\n`);
    return Status.Fine;
  }
  if (name === "help" && args[0] !== undefined) return dispatch([args[0], "--help"], terminal);
  if (name === undefined || ["help", "--help", "-h"].includes(name)) {
    const text = overview(Array.from(COMMANDS, ([command, { summary }]) => [command, summary]));
    (name === undefined ? terminal.err : terminal.out).write(text);
    return name === undefined ? Status.Failed : Status.Fine;
  }
  const entry = COMMANDS.get(name);
  if (!entry) {
    const hint =
      didYouMean(ALIASES.get(name) ?? name, COMMANDS.keys()) || "; `larkit --help` lists the commands";
    throw new Failure(`unknown command \`${name}\`${hint}`);
  }
  const { default: command } = await entry.load();
  const options = { ...command.options, help: { short: "h", help: "Show this help" } };
  const { operands, values } = parseArguments(command.respell?.(args) ?? args, options);
  if (!values["help"]) return command.run(operands, values, terminal);
  terminal.out.write(commandHelp(name, command, options));
  return Status.Fine;
}

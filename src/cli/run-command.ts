import { FlagError } from "../bazel/bazelrc";
import { Failure } from "../host/failure";
import { LimitError } from "../starlark/limits";
import { SourceError } from "../text/diagnostic";
import { parseAmongBazelFlags, parseArguments } from "./arguments";
import { Status, type Command } from "./command";
import { commandHelp } from "./help";
import type { Program } from "./launch";
import { reportLimit } from "./limits";
import { renderDiagnostic } from "./reporters/text";
import { Terminal } from "./terminal";

/** What a command's bundle exports. */
export interface CommandBundle extends Program {
  readonly command: Command;
}

export async function runCommand(name: string, command: Command, args: readonly string[]): Promise<Status> {
  const terminal = new Terminal();
  try {
    const options = { ...command.options, help: { short: "h", help: "Show this help" } };
    const parse = command.bazelFlags ? parseAmongBazelFlags : parseArguments;
    const { operands, values } = parse(command.respell?.(args) ?? args, options);
    if (!values["help"]) return await command.run(operands, values, terminal);
    terminal.out.write(commandHelp(name, command, options));
    return Status.Fine;
  } catch (error) {
    if (error instanceof LimitError) return reportLimit(error, terminal);
    if (error instanceof SourceError) {
      terminal.err.write(renderDiagnostic(error.diagnostic, terminal.err));
      return Status.Found;
    }
    if (error instanceof Failure || error instanceof FlagError) terminal.error(error.message);
    else terminal.bug((error as Error).stack ?? String(error));
    return Status.Failed;
  }
}

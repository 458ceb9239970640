import { FlagError } from "../bazel/flags/bazelrc";
import { fromHere } from "../host/disk/folders";
import { Failure } from "../host/failure";
import type { Reuse } from "../project/kept-workspaces";
import { Project } from "../project/project";
import { LimitError } from "../starlark/limits";
import { SourceError } from "../text/diagnostic";
import { Status, type Command } from "./command";
import { commandHelp } from "./help";
import type { Program } from "./launch";
import { parseAmongBazelFlags, parseArguments } from "./options/arguments";
import { bazelVersionFrom } from "./options/bazel-version";
import { mayReuse } from "./options/caching";
import { reportLimit } from "./options/limits";
import { describePassedOver } from "./reporters/passed-over";
import { renderDiagnostic } from "./reporters/text";
import { Terminal } from "./terminal";

/** What a command's bundle exports. */
export interface CommandBundle extends Program {
  readonly command: Command;
}

export async function runCommand(
  name: string,
  command: Command,
  args: readonly string[],
  terminal = new Terminal(),
  reuse?: Reuse,
): Promise<Status> {
  let project: Project | undefined;
  try {
    const options = { ...command.options, help: { short: "h", help: "Show this help" } };
    const parse = command.bazelFlags ? parseAmongBazelFlags : parseArguments;
    const { operands, values } = parse(command.respell?.(args) ?? args, options);
    if (values["help"]) {
      terminal.out.write(commandHelp(name, command, options));
      return Status.Fine;
    }
    const { config, quiet, strict } = values;
    const settingsPath = typeof config === "string" ? config : undefined;
    project = new Project({
      settingsPath,
      allowsOutside: values["allow-outside"] === true,
      bazelVersion: bazelVersionFrom(values),
      usesCache: mayReuse(values["no-cache"] === true),
      reuse,
    });
    const status = await command.run(operands, values, terminal, project);
    for (const path of quiet ? [] : project.settings.borrowed.keys())
      terminal.note(
        `used ${fromHere(path)}, since larkit has no settings here; \`larkit init\` carries it over`,
      );
    if (project.hasRefusedCache && process.env["LARKIT_CACHE_DIR"] && !quiet)
      terminal.note(
        "LARKIT_CACHE_DIR lies in the checkout, where a pull request could fill it, so no cache was used",
      );
    return strict && project.checkout.passedOver.size > 0 ? Math.max(status, Status.Found) : status;
  } catch (error) {
    if (error instanceof LimitError) return reportLimit(error, terminal);
    if (error instanceof SourceError) {
      terminal.err.write(renderDiagnostic(error.diagnostic, terminal.err));
      return Status.Found;
    }
    if (error instanceof Failure || error instanceof FlagError) terminal.error(error.message);
    else terminal.bug((error as Error).stack ?? String(error));
    return Status.Failed;
  } finally {
    for (const note of project ? describePassedOver(project.checkout) : []) terminal.note(note);
  }
}

import { version } from "../../package.json";
import { didYouMean } from "../text/spelling";
import { Status } from "./command";
import { bundleOf, COMMANDS } from "./command-list";
import { overview } from "./help";
import { launch } from "./launch";
import { Terminal } from "./terminal";

const ALIASES = new Map([["format", "fmt"]]);

export async function main([name, ...args]: readonly string[]): Promise<Status> {
  if (name !== undefined && COMMANDS.has(name)) return launch(bundleOf(name), args);
  const terminal = new Terminal();
  if (name === "--version" || name === "-V") {
    terminal.out.write(`larkit ${version}\n`);
    return Status.Fine;
  }
  if (name === "help" && args[0] !== undefined) return main([args[0], "--help"]);
  if (name === undefined || ["help", "--help", "-h"].includes(name)) {
    (name === undefined ? terminal.err : terminal.out).write(overview([...COMMANDS]));
    return name === undefined ? Status.Failed : Status.Fine;
  }
  const hint =
    didYouMean(ALIASES.get(name) ?? name, COMMANDS.keys()) || "; `larkit --help` lists the commands";
  terminal.error(`unknown command \`${name}\`${hint}`);
  return Status.Failed;
}

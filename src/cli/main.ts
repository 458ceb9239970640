import { version } from "../../package.json";
import { didYouMean } from "../text/spelling";
import { Status } from "./command";
import { bundleOf, COMMANDS } from "./command-list";
import { overview } from "./help";
import { launch } from "./launch";
import { runOnServer } from "./server/client";
import { Terminal } from "./terminal";

/** What people try first, and what they mean. */
const MEANINGS = new Map(
  Object.entries({
    format: "fmt",
    fix: "lint --fix",
    rename: "refactor move",
    move: "refactor move",
    build: "verify",
    version: "--version",
    "-v": "--version",
  }),
);

export async function main([name, ...args]: readonly string[]): Promise<Status> {
  if (name !== undefined && COMMANDS.has(name))
    return (await runOnServer(name, args)) ?? launch(bundleOf(name), args);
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
  const meant = MEANINGS.get(name);
  const hint = meant
    ? `; did you mean \`${meant}\`?`
    : didYouMean(name, COMMANDS.keys()) || "; `larkit --help` lists the commands";
  terminal.error(`unknown command \`${name}\`${hint}`);
  return Status.Failed;
}

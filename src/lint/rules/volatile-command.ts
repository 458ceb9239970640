import { matchCommand } from "../../semantics/shell/actions";
import { programName, type ShellCommand } from "../../semantics/shell/shell";
import { inspectScripts } from "../handlers/scripts";
import { defineRule } from "../rule";

const COMMANDS = `date, hostname, whoami, id, logname, uname, uptime, uuidgen, git describe, git rev-parse,
  $RANDOM, $SRANDOM, $EPOCHSECONDS, $HOSTNAME`.split(/,\s+/);

/**
 * An action that asks for the time, the machine, the user or a random number.
 *
 * The same inputs then give another output, so builds cannot be reproduced, and what depends on it misses the
 * cache. Such facts belong in the workspace status, for stamped builds. `date` with a given time is fine.
 *
 * @bad BUILD
 * genrule(name = "built", outs = ["built.txt"], cmd = "echo built $$(date) > $@")
 * @good
 * genrule(name = "built", outs = ["built.txt"], cmd = "cp bazel-out/volatile-status.txt $@", stamp = True)
 */
export default defineRule<{ commands: readonly string[] }>({
  name: "volatile-command",
  preset: "hermetic",
  options: {
    commands: {
      default: COMMANDS,
      description: "the programs to report, each with its subcommands, if any; `$NAME` is a shell variable.",
    },
  },
  keywords: inspectScripts(({ commands, variables }, { options }) =>
    [
      ...commands.flatMap((each) => (isFixedDate(each) ? [] : (matchCommand(each, options.commands) ?? []))),
      ...Array.from(variables, (name) => `$${name}`).filter((name) => options.commands.includes(name)),
    ].map((phrase) => ({
      message: `\`${phrase}\` depends on when or where the build runs`,
      hint: "pass the value in as an input, or read it from the workspace status",
    })),
  ),
});

function isFixedDate(command: ShellCommand): boolean {
  const { args } = command;
  const isRelative = args.some((arg) => /\b(now|today|yesterday|tomorrow|ago)\b/.test(arg));
  return (
    programName(command) === "date" &&
    !isRelative &&
    args.some((arg) => /^(-u?[drf]|--(date|reference|file))/.test(arg))
  );
}

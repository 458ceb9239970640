/** Hands a command to the workspace's server, if there is one. This is part of the launcher, so it must stay small. */
import { addressInUse, identityOf, identityOfBuild, type Address } from "../../host/server/address";
import { Connection } from "../../host/server/connection";
import { decodeAnswer, type Answer } from "../../host/server/messages";
import type { Status } from "../command";
import { mayReuse } from "../options/caching";
import { Terminal } from "../terminal";

const SERVED_COMMANDS = ["query", "verify", "affected"];

/** These words name the client's own descriptors, or may write the user's files, or work out such a change. */
const FOR_CLIENT_ALONE =
  /(^|=)-$|\bdev\/(std|fd\/|tty)|\bproc\/(self|\d+)\/|^--(fix|unsafe-fixes|diff|update-baseline|output_file)(=|$)/;

/** An idle server greets at once, so one that takes longer is busy or hung. */
const GREETING_MS = 500;
const LONGEST_SILENCE_MS = 5000;

/** Gives undefined, with nothing printed, if this process must do the work. */
export async function runOnServer(command: string, args: readonly string[]): Promise<Status | undefined> {
  if (!SERVED_COMMANDS.includes(command) || !mayReuse(args.includes("--no-cache"))) return undefined;
  const address = addressInUse();
  if (!address || args.some((word) => FOR_CLIENT_ALONE.test(word))) return undefined;
  const terminal = new Terminal();
  const answer = await ask(address, command, args, terminal);
  for (const [stream, bytes] of answer?.output ?? [])
    (stream === "stdout" ? terminal.out : terminal.err).writeBytes(bytes);
  return answer?.status;
}

async function ask(
  { socket, root }: Address,
  command: string,
  args: readonly string[],
  { out, err }: Terminal,
): Promise<Answer | undefined> {
  const connection = new Connection(socket);
  try {
    const greeting = await connection.greeting(GREETING_MS);
    if (greeting?.root !== root || greeting.build !== identityOfBuild()) return undefined;
    const run = {
      command,
      args,
      folder: process.cwd(),
      folderIdentity: identityOf("."),
      environment: process.env,
      isTerminal: { stdout: out.isTerminal, stderr: err.isTerminal },
    };
    const received = await connection.send({ kind: "run", run }, LONGEST_SILENCE_MS);
    return received && decodeAnswer(received);
  } catch {
    // This happens while larkit's own files are being replaced.
    return undefined;
  } finally {
    connection.close();
  }
}

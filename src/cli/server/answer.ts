/** Runs a client's command in the server, with the command's own code. */
import { LOST_BYTE } from "../../host/disk/system";
import { identityOf } from "../../host/server/address";
import type { Answer, Run } from "../../host/server/messages";
import { Reuse, type KeptWorkspaces } from "../../project/kept-workspaces";
import affected from "../commands/affected";
import query from "../commands/query";
import verify from "../commands/verify";
import { runCommand } from "../run-command";
import { RecordingTerminal } from "./recording-terminal";

const COMMANDS = new Map(Object.entries({ query, verify, affected }));

/** Gives undefined unless the answer is surely that of a fresh run. The process takes on the client's folder and variables. */
export async function answer(
  run: Run,
  kept: KeptWorkspaces,
  isAbandoned: () => boolean,
): Promise<Answer | undefined> {
  const command = COMMANDS.get(run.command);
  if (!command || run.folder.includes(LOST_BYTE) || identityOf(run.folder) !== run.folderIdentity)
    return undefined;
  process.chdir(run.folder);
  setEnvironment(run.environment);
  kept.makeRoom();
  // A large output takes seconds to make, and the client needs signs of life then too.
  const terminal = new RecordingTerminal(run.isTerminal, isAbandoned);
  const reuse = new Reuse(kept, isAbandoned);
  const status = await runCommand(run.command, command, run.args, terminal, reuse);
  const isAsFresh = reuse.finish();
  // A cancelled run looks like a bug, and what it has loaded is sound.
  if (terminal.hasMetBug && !isAbandoned()) kept.forgetAll();
  return isAsFresh && terminal.isWhole && !terminal.hasMetBug
    ? { status, output: terminal.output }
    : undefined;
}

function setEnvironment(environment: Run["environment"]): void {
  for (const name of Object.keys(process.env))
    if (!Object.hasOwn(environment, name)) Reflect.deleteProperty(process.env, name);
  for (const [name, value] of Object.entries(environment))
    if (process.env[name] !== value) process.env[name] = value;
}

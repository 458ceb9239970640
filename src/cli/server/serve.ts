import type { Address } from "../../host/server/address";
import { Listener } from "../../host/server/listener";
import { KeptWorkspaces } from "../../project/kept-workspaces";
import { answer } from "./answer";

/** Makes this process the server of a workspace. Between runs it stands in no folder of the user's. */
export async function serve(address: Address, idleTimeoutSeconds: number): Promise<void> {
  const kept = new KeptWorkspaces();
  const leave = (): void => process.chdir("/");
  leave();
  await new Listener(address, idleTimeoutSeconds, (run, isAbandoned) =>
    answer(run, kept, isAbandoned).finally(leave),
  ).listen();
}

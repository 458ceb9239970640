/** Starts a server, looks at it, and stops it. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../failure";
import { childProcess } from "../on-demand";
import type { Address } from "./address";
import { Connection } from "./connection";
import type { Greeting } from "./messages";

/** A server that is `silent` is there, but busy or hung. */
export type Sighting = Greeting | "silent" | "absent";

const PATIENCE_MS = 3000;
const LONGEST_START_MS = 30_000;
const LOOK_EVERY_MS = 20;

export async function lookAt({ socket }: Address): Promise<Sighting> {
  const connection = new Connection(socket);
  const sighting = await sightingOn(connection);
  connection.close();
  return sighting;
}

/** A silent server loses its socket. No client then finds it, and it ends as soon as it notices. */
export async function stopServer({ socket }: Address): Promise<Sighting> {
  const connection = new Connection(socket);
  const sighting = await sightingOn(connection);
  const hasEnded = typeof sighting === "object" && (await connection.send({ kind: "stop" }, PATIENCE_MS));
  connection.close();
  if (hasEnded) return sighting;
  rmSync(socket, { force: true });
  return sighting === "absent" ? sighting : "silent";
}

/** Runs larkit with these arguments, apart from this terminal and these pipes, and waits until a server greets. */
export async function startServer(address: Address, args: readonly string[]): Promise<Greeting> {
  const child = childProcess().spawn(process.execPath, [join(__dirname, "larkit.js"), ...args], {
    detached: true,
    stdio: "ignore",
  });
  child.on("error", () => undefined).unref();
  const deadline = performance.now() + LONGEST_START_MS;
  for (let isLastLook = false; !isLastLook;) {
    await sleep(LOOK_EVERY_MS);
    // The child also ends if another has started at the same moment, and that one will do.
    isLastLook = child.exitCode !== null || child.signalCode !== null || performance.now() > deadline;
    const sighting = await lookAt(address);
    if (typeof sighting === "object") return sighting;
  }
  child.kill();
  throw new Failure("the server did not start; `larkit server run` shows why");
}

async function sightingOn(connection: Connection): Promise<Sighting> {
  return (await connection.greeting(PATIENCE_MS)) ?? (connection.isClosed ? "absent" : "silent");
}

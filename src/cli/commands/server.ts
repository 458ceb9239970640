import { Failure } from "../../host/failure";
import { addressInUse, identityOfBuild, prepareAddress } from "../../host/server/address";
import { lookAt, startServer, stopServer } from "../../host/server/control";
import { listOf } from "../../text/spelling";
import { defineCommand, Status } from "../command";
import { rejectChoice, wholeNumber } from "../options/arguments";
import { printable, type Terminal } from "../terminal";

const ACTIONS = new Map(Object.entries({ start, status, stop, run }));
const NAMES = [...ACTIONS.keys()];
const USUAL_IDLE_SECONDS = 3600;
const NONE_RUNS = "no server runs for this workspace\n";

export default defineCommand({
  operands: `(${NAMES.join(" | ")})`,
  description: `Keeps this workspace loaded, so that \`query\`, \`verify\` and \`affected\` load only what has changed.
They print just what they would without it. \`run\` is \`start\` in the foreground.`,
  firstWords: NAMES,
  options: {
    "idle-timeout": {
      value: "SECONDS",
      help: `End after so long without a request; ${USUAL_IDLE_SECONDS} by default`,
    },
  },
  examples: [
    ["larkit server start", "Make later queries in this workspace faster"],
    ["larkit server status", "Describe the server; the status is 1 if none runs"],
    ["larkit server stop", "End it, and free its memory"],
  ],
  run([name, ...others], values, terminal) {
    if (name === undefined || others.length > 0)
      throw new Failure(`\`server\` takes one word: ${listOf(NAMES, "or")}`);
    const action = ACTIONS.get(name) ?? rejectChoice("server", name, NAMES);
    return action(terminal, wholeNumber("--idle-timeout", values["idle-timeout"], 1) ?? USUAL_IDLE_SECONDS);
  },
});

async function start({ err }: Terminal, idleSeconds: number): Promise<Status> {
  const address = prepareAddress();
  const found = await lookAt(address);
  if (typeof found === "object" && found.build === identityOfBuild()) {
    err.write(`a server already runs for ${printable(found.root)}, with pid ${found.pid}\n`);
    return Status.Fine;
  }
  if (found !== "absent") await stopServer(address);
  const { root, pid } = await startServer(address, ["server", "run", `--idle-timeout=${idleSeconds}`]);
  err.write(`started a server for ${printable(root)}, with pid ${pid}\n`);
  return Status.Fine;
}

async function status(terminal: Terminal): Promise<Status> {
  const address = addressInUse();
  const found = address ? await lookAt(address) : "absent";
  if (typeof found === "string") {
    terminal.err.write(found === "absent" ? NONE_RUNS : "the server does not answer; it is busy or hung\n");
    return Status.Found;
  }
  await terminal.out.writeLines([
    `pid: ${found.pid}`,
    `root: ${printable(found.root)}`,
    `idle: ${Math.floor(found.idleSeconds)} of ${found.idleTimeoutSeconds} seconds`,
    `requests answered: ${found.answered}`,
  ]);
  if (found.build !== identityOfBuild())
    terminal.note("it is of another build of larkit, and so is not used; `larkit server start` replaces it");
  return Status.Fine;
}

async function stop({ err }: Terminal): Promise<Status> {
  const address = addressInUse();
  const found = address ? await stopServer(address) : "absent";
  if (found === "absent") err.write(NONE_RUNS);
  else if (found === "silent")
    err.write("the server is busy or hung; it gets no more requests, and ends when it wakes\n");
  else err.write(`stopped the server with pid ${found.pid}\n`);
  return Status.Fine;
}

async function run(_: Terminal, idleSeconds: number): Promise<Status> {
  const { serve } = await import("../server/serve");
  await serve(prepareAddress(), idleSeconds);
  return Status.Fine;
}

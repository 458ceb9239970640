/** A server's socket and its lifetime. It answers one request at a time. */
import { chmodSync, rmSync } from "node:fs";
import { createServer, type Server, type Socket } from "node:net";
import { errorCode, Failure, ioFailure } from "../failure";
import { identityOf, identityOfBuild, type Address } from "./address";
import { Connection } from "./connection";
import { encodeAnswer, lineOf, SIGN_OF_LIFE, type Answer, type Request, type Run } from "./messages";

/** Gives undefined where the client must do the work. It calls `isAbandoned` often, which also sends signs of life. */
export type Answerer = (run: Run, isAbandoned: () => boolean) => Promise<Answer | undefined>;

const CHECK_EVERY_MS = 500;
const SIGN_EVERY_MS = 200;
const PATIENCE_MS = 1000;

export class Listener {
  private readonly build = identityOfBuild();
  private socketIdentity: string | undefined;
  private answered = 0;
  private lastUsedAt = performance.now();
  private queue = Promise.resolve();

  constructor(
    private readonly address: Address,
    private readonly idleTimeoutSeconds: number,
    private readonly answer: Answerer,
  ) {}

  /** From here on, the listener ends the process. */
  async listen(): Promise<void> {
    const { socket } = this.address;
    const server = createServer((client) => this.greet(client));
    let error = await bind(server, socket);
    if (errorCode(error) === "EADDRINUSE" && (await isLeftOver(socket))) {
      rmSync(socket, { force: true });
      error = await bind(server, socket);
    }
    if (errorCode(error) === "EADDRINUSE")
      throw new Failure(`a server already runs for ${this.address.root}`);
    if (error) throw ioFailure("listen on", socket, error);
    chmodSync(socket, 0o600);
    this.socketIdentity = identityOf(socket);
    setInterval(() => this.isNeeded() || this.end(), CHECK_EVERY_MS);
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => this.end());
  }

  private get idleSeconds(): number {
    return (performance.now() - this.lastUsedAt) / 1000;
  }

  /** Of two servers that start at once on a socket that was left over, one may lose its own to the other. */
  private get ownsSocket(): boolean {
    return identityOf(this.address.socket) === this.socketIdentity;
  }

  private isNeeded(): boolean {
    const hasWorkspace = identityOf(this.address.root) !== undefined;
    return hasWorkspace && this.ownsSocket && this.idleSeconds < this.idleTimeoutSeconds;
  }

  private end(): never {
    if (this.ownsSocket) rmSync(this.address.socket, { force: true });
    process.exit(0);
  }

  private greet(client: Socket): void {
    const { build, answered, idleSeconds, idleTimeoutSeconds } = this;
    const { root } = this.address;
    let received = "";
    const onData = (text: string): void => {
      received += text;
      if (!text.endsWith("\n")) return;
      client.off("data", onData);
      this.queue = this.queue.then(() => this.serve(client, received)).catch(() => void client.destroy());
    };
    client.setEncoding("utf8").on("data", onData);
    client.on("error", () => client.destroy());
    client.write(lineOf({ build, root, pid: process.pid, answered, idleSeconds, idleTimeoutSeconds }));
  }

  private async serve(client: Socket, line: string): Promise<void> {
    const request = JSON.parse(line) as Request;
    if (request.kind === "stop") this.end();
    let signedAt = -Infinity;
    // The work never yields, but Node tries a write at once, and so learns at once that the client has gone.
    const isAbandoned = (): boolean => {
      if (client.writable && performance.now() - signedAt > SIGN_EVERY_MS) {
        signedAt = performance.now();
        client.write(SIGN_OF_LIFE);
      }
      return !client.writable;
    };
    const answer = isAbandoned() ? undefined : await this.answer(request.run, isAbandoned);
    this.lastUsedAt = performance.now();
    if (!answer || isAbandoned()) return void client.destroy();
    this.answered++;
    client.end(encodeAnswer(answer));
  }
}

function bind(server: Server, path: string): Promise<Error | undefined> {
  return new Promise((resolve) => server.on("error", resolve).listen(path, () => resolve(undefined)));
}

/** A server that was killed, or ran out of memory, leaves its socket behind. */
async function isLeftOver(socket: string): Promise<boolean> {
  const connection = new Connection(socket);
  const isGone = !(await connection.greeting(PATIENCE_MS)) && connection.isClosed;
  connection.close();
  return isGone;
}

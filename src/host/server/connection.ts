import type { Socket } from "node:net";
import { loadOnDemand } from "../on-demand";
import { lineOf, type Greeting, type Request } from "./messages";

/** A client's connection to a server. It throws nothing, and never waits long for a server that is silent. */
export class Connection {
  /** Whether the other end has closed, or was never there. */
  isClosed = false;
  private readonly socket: Socket;
  private chunks: Buffer[] = [];
  private wake: (() => void) | undefined;

  constructor(path: string) {
    this.socket = (loadOnDemand("node:net") as typeof import("node:net"))
      .connect(path)
      .on("data", (chunk: Buffer) => {
        this.chunks.push(chunk);
        this.wake?.();
      })
      // A close follows every error.
      .on("error", () => undefined)
      .on("close", () => {
        this.isClosed = true;
        this.wake?.();
      });
  }

  async greeting(patienceMs: number): Promise<Greeting | undefined> {
    while (!this.chunks.at(-1)?.includes("\n")) if (this.isClosed || !(await this.hears(patienceMs))) return;
    try {
      return JSON.parse(this.takeReceived().toString()) as Greeting;
    } catch {
      return undefined;
    }
  }

  /** Gives all that the server sends before it closes, or undefined if it falls silent. */
  async send(request: Request, patienceMs: number): Promise<Buffer | undefined> {
    this.socket.write(lineOf(request));
    while (!this.isClosed) if (!(await this.hears(patienceMs))) return undefined;
    return this.takeReceived();
  }

  close(): void {
    this.socket.destroy();
  }

  private takeReceived(): Buffer {
    const received = Buffer.concat(this.chunks);
    this.chunks = [];
    return received;
  }

  private hears(patienceMs: number): Promise<boolean> {
    return new Promise((resolve) => {
      // Node runs timers before it reads, and this process may be the one that was held up.
      const timer = setTimeout(() => setImmediate(resolve, false), patienceMs);
      this.wake = (): void => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }
}

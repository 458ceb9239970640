import { fstatSync, writeSync } from "node:fs";
import type picocolors from "picocolors";
import { errorCode } from "../host/failure";
import { loadOnDemand } from "../host/on-demand";
import { pause } from "../host/pause";
import { encode } from "../text/encoding";
import { Status } from "./command";

export type Colour = "red" | "green" | "yellow" | "cyan" | "bold" | "dim";

const LINES_PER_WRITE = 2000;
const LONGEST_PAUSE_MS = 50;

/** Standard output or standard error. */
export class Stream {
  private opened: NodeJS.WriteStream | undefined;
  private device: boolean | undefined;
  private colours: ReturnType<typeof picocolors.createColors> | null | undefined;

  constructor(protected readonly name: "stdout" | "stderr") {}

  get isTerminal(): boolean {
    return this.isDevice && this.stream.isTTY && process.env["TERM"] !== "dumb";
  }

  write(text: string): void {
    if (text !== "") this.writeBytes(encode(text));
  }

  writeBytes(bytes: Uint8Array): void {
    const rest = this.writeDirectly(bytes);
    if (rest.length > 0 && this.stream.writable) this.stream.write(rest);
  }

  /** Writes output that is too large to queue in memory. */
  async writeAndWait(text: string): Promise<void> {
    const rest = this.writeDirectly(encode(text));
    if (rest.length > 0 && this.stream.writable)
      await new Promise((resolve) => this.stream.write(rest, resolve));
  }

  async writeLines(lines: Iterable<string>, ending = "\n"): Promise<void> {
    let chunk: string[] = [];
    const flush = (): Promise<void> =>
      this.writeAndWait(chunk.map((line) => (this.isTerminal ? printable(line) : line) + ending).join(""));
    for (const line of lines) {
      chunk.push(line);
      if (chunk.length < LINES_PER_WRITE) continue;
      await flush();
      chunk = [];
    }
    await flush();
  }

  /** Writes users' text byte for byte into a pipe, and makes it safe to show on a terminal. */
  writeText(text: string): void {
    this.write(this.isTerminal ? text.split("\n").map(printable).join("\n") : text);
  }

  paint(colour: Colour, text: string): string {
    if (this.colours === undefined) {
      this.colours = this.wantsColour()
        ? (loadOnDemand("picocolors") as typeof picocolors).createColors(true)
        : null;
    }
    return this.colours?.[colour](text) ?? text;
  }

  /**
   * Node's streams take ten milliseconds to load, so they get only what a plain write fails on. They also queue
   * what a full pipe refuses, and the other stream would overtake that.
   */
  private writeDirectly(bytes: Uint8Array): Uint8Array {
    if (this.opened || this.isDevice) return bytes;
    let rest = bytes;
    for (let refusals = 0; rest.length > 0;) {
      try {
        rest = rest.subarray(writeSync(this.descriptor, rest));
        refusals = 0;
      } catch (error) {
        if (errorCode(error) !== "EAGAIN") break;
        refusals++;
        pause(Math.min(refusals / 10, LONGEST_PAUSE_MS));
      }
    }
    return rest;
  }

  private get descriptor(): number {
    return this.name === "stdout" ? 1 : 2;
  }

  private get isDevice(): boolean {
    return (this.device ??= fstatSync(this.descriptor).isCharacterDevice());
  }

  private wantsColour(): boolean {
    const { NO_COLOR, FORCE_COLOR } = process.env;
    if (NO_COLOR) return false;
    return FORCE_COLOR ? FORCE_COLOR !== "0" && FORCE_COLOR !== "false" : this.isTerminal;
  }

  private get stream(): NodeJS.WriteStream {
    return (this.opened ??= process[this.name].on("error", (error: Error) => {
      // A reader that has seen enough, such as `head`, is no failure.
      if (errorCode(error) === "EPIPE") return;
      if (this.name === "stdout")
        process.stderr.write(`larkit: error: cannot write the output: ${error.message}\n`);
      process.exit(Status.Failed);
    }));
  }
}

/** Results go to `out`; errors, progress and summaries go to `err`. */
export class Terminal {
  readonly out = new Stream("stdout");
  readonly err = new Stream("stderr");

  error(message: string): void {
    this.err.write(`larkit: ${this.err.paint("red", "error")}: ${printable(message)}\n`);
  }

  note(message: string): void {
    this.err.write(`${this.err.paint("cyan", "note")}: ${printable(message)}\n`);
  }

  bug(stack: string, path?: string): void {
    this.error(
      `this is a bug in larkit${path === undefined ? "" : `, met in ${path}`}; please report it with this trace:`,
    );
    this.err.write(`${stack.split("\n").map(printable).join("\n")}\n`);
  }
}

/** Users' text with control characters spelled out, so that it cannot steer a terminal or forge a line. */
export function printable(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(/(?!\t)[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu, (character) => {
    const code = character.charCodeAt(0);
    const isByte = code < 0x100 || (code & 0xff00) === 0xdc00;
    return isByte ? `\\x${(code & 0xff).toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

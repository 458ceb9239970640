import type { Run, StreamName } from "../../host/server/messages";
import { encode } from "../../text/encoding";
import { Stream, Terminal } from "../terminal";

/** A client that works alone writes as it goes, and so needs no memory for a larger output. */
const MOST_BYTES = 2 ** 29;

/** Holds what a command writes, in the form that suits the client's own streams. */
export class RecordingTerminal extends Terminal {
  override readonly out: Stream;
  override readonly err: Stream;
  readonly output: [StreamName, Uint8Array][] = [];
  hasMetBug = false;
  private size = 0;

  constructor(
    isTerminal: Run["isTerminal"],
    private readonly onWrite?: () => unknown,
  ) {
    super();
    this.out = new RecordingStream("stdout", isTerminal.stdout, this);
    this.err = new RecordingStream("stderr", isTerminal.stderr, this);
  }

  get isWhole(): boolean {
    return this.size <= MOST_BYTES;
  }

  record(stream: StreamName, bytes: Uint8Array): void {
    this.onWrite?.();
    this.size += bytes.length;
    if (this.isWhole) this.output.push([stream, bytes]);
  }

  override bug(): void {
    this.hasMetBug = true;
  }
}

class RecordingStream extends Stream {
  constructor(
    name: StreamName,
    private readonly isClientTerminal: boolean,
    private readonly terminal: RecordingTerminal,
  ) {
    super(name);
  }

  override get isTerminal(): boolean {
    return this.isClientTerminal;
  }

  override writeBytes(bytes: Uint8Array): void {
    this.terminal.record(this.name, bytes);
  }

  override writeAndWait(text: string): Promise<void> {
    this.writeBytes(encode(text));
    return Promise.resolve();
  }
}
